//! The names that may stand at the cursor.

use lsp_types::{CompletionItem, CompletionItemKind as Kind};
use squirrel_grammar::notation::{Token, TokenKind};
use squirrel_grammar::sources::Lookup;
use squirrel_grammar::syntax::Name;

use super::hover::forms;
use super::workspace::{Cursor, OpenFile};
use crate::color::Color;
use crate::color::notation::{colors, rule_at};

pub fn offers(cursor: Cursor<'_>) -> Vec<CompletionItem> {
    let tokens = &cursor.file.source().tokens;
    let mut before = &tokens[..tokens.partition_point(|token| token.span.start < cursor.offset)];
    if let [rest @ .., Token { kind: TokenKind::Name(_), span, .. }] = before
        && cursor.touches(*span)
    {
        before = rest;
    }
    let mut items = match before.last().map(|token| &token.kind) {
        _ if is_in_text(cursor) => Vec::new(),
        Some(TokenKind::Punct('@')) => {
            forms().map(|form| item(form.name, Kind::Keyword, form.meaning)).collect()
        }
        _ => names(cursor, &qualifiers(before)),
    };
    items.sort_by(|one, other| one.label.cmp(&other.label));
    items
}

/// Whether the cursor is in a comment, a literal or a class.
fn is_in_text(Cursor { file, offset }: Cursor<'_>) -> bool {
    let offset = offset - file.source().span.start;
    colors(file.source()).into_iter().any(|(span, color)| match color {
        Color::Comment => span.start < offset && offset <= span.end,
        Color::String | Color::Regexp => span.start < offset && offset < span.end,
        _ => false,
    })
}

/// The names in the `a::b::` that `tokens` end with.
fn qualifiers(mut tokens: &[Token]) -> Vec<Name> {
    let mut names = Vec::new();
    while let [rest @ .., Token { kind: TokenKind::Name(text), span, .. }, first, second] = tokens
        && [first, second].iter().all(|token| token.kind == TokenKind::Punct(':'))
    {
        names.push(Name { text: text.clone(), span: *span });
        tokens = rest;
    }
    names.reverse();
    names
}

fn names(cursor: Cursor<'_>, qualifiers: &[Name]) -> Vec<CompletionItem> {
    let OpenFile { reading, id } = cursor.file;
    let languages = &reading.loaded.languages;
    let home = languages.ids().find(|&language| languages[language].files.contains(&id));
    let Lookup::Found(language) = languages.look_up(home.unwrap_or_default(), qualifiers) else {
        return Vec::new();
    };
    let rules = languages[language].files.iter().flat_map(|&id| &reading.file(id).rules);
    let rules = rules.map(|rule| item(&rule.name.text, Kind::Function, &rule.docs.join("\n")));
    let aliases = languages[language].aliases.keys().map(|name| item(name, Kind::Module, ""));
    let enclosing = rule_at(cursor.file.source(), cursor.offset).filter(|_| qualifiers.is_empty());
    let parameters = enclosing.into_iter().flat_map(|rule| &rule.parameters);
    rules
        .chain(aliases)
        .chain(parameters.map(|name| item(&name.text, Kind::Variable, "")))
        .collect()
}

fn item(label: &str, kind: Kind, docs: &str) -> CompletionItem {
    let documentation = (!docs.is_empty()).then(|| docs.trim().to_owned().into());
    CompletionItem {
        label: label.to_owned(),
        kind: Some(kind),
        documentation,
        ..Default::default()
    }
}
