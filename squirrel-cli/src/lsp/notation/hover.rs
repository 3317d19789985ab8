//! What is known of the rule or the attribute at the cursor.

use lsp_types::{Hover, MarkupContent, MarkupKind};
use squirrel_grammar::Use;
use squirrel_grammar::lower::Rewrites;
use squirrel_grammar::model::{self, Span};
use squirrel_grammar::notation::TokenKind;
use squirrel_grammar::notation::forms::{ATTRIBUTES, Form, IMPORT, LAYOUT};

use super::names::use_at;
use super::workspace::Cursor;
use crate::commands::check::explain;
use crate::grammar::Grammar;

pub fn hover(cursor: Cursor<'_>) -> Option<Hover> {
    let (span, value) = about_rule(cursor).or_else(|| about_form(cursor))?;
    let contents = MarkupContent { kind: MarkupKind::Markdown, value }.into();
    Some(Hover { contents, range: Some(cursor.file.reading.range(span)) })
}

/// Every form that starts with `@`.
pub fn forms() -> impl Iterator<Item = &'static Form> {
    ATTRIBUTES.iter().chain(LAYOUT).chain([&IMPORT])
}

fn about_rule(cursor: Cursor<'_>) -> Option<(Span, String)> {
    let (Use { name, definition }, loaded) = (use_at(cursor)?, &cursor.file.reading.loaded);
    let file = loaded.sources.file_of(definition);
    let rule = file.rules.iter().find(|rule| rule.name.span == definition)?;
    let docs = rule.docs.iter().map(|line| line.strip_prefix(' ').unwrap_or(line));
    let mut paragraphs = vec![
        format!("````peg\n{}\n````", &file.text[file.range(rule.span)]),
        docs.collect::<Vec<_>>().join("\n"),
    ];
    paragraphs.extend(loaded.grammar.iter().flat_map(|model| findings(model, definition)));
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    Some((name, paragraphs.join("\n\n")))
}

/// What `check --explain` says of the rule whose name is defined at `span`.
fn findings(model: &model::Grammar, span: Span) -> Vec<String> {
    let is_it = |name: &str| model.definitions.iter().any(|it| it.span == span && it.name == name);
    let mut lines = Vec::new();
    for (title, findings) in explain(&Grammar::compile(model, Rewrites::All)) {
        let own = findings.into_iter().filter(|(names, _)| names.split(", ").any(is_it));
        lines.extend(own.map(|(names, remark)| format!("**{title}**, `{names}`: {remark}")));
    }
    lines
}

fn about_form(cursor: Cursor<'_>) -> Option<(Span, String)> {
    cursor.file.source().tokens.windows(2).find_map(|pair| {
        let (TokenKind::Punct('@'), TokenKind::Name(name)) = (&pair[0].kind, &pair[1].kind) else {
            return None;
        };
        let span = Span { start: pair[0].span.start, end: pair[1].span.end };
        let form = forms().find(|form| form.name == name).filter(|_| cursor.touches(span))?;
        Some((span, format!("{}\n\n{}", form.usage, form.meaning)))
    })
}
