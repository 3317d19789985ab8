//! The keywords that may come at a cursor, and the file's own names if one of those may.

use std::collections::BTreeMap;

use lsp_types::{CompletionItem, CompletionItemKind as Kind, TextEdit};
use squirrel::{Expected, TokenKind};

use crate::color::Color;
use crate::color::language::{color, is_name};
use crate::lsp::text::Text;
use crate::nodes::Tree;

pub fn offers(tree: &Tree<'_>, text: Text<'_>, offset: usize) -> Vec<CompletionItem> {
    let completion = tree.completion(offset);
    let (mut words, mut rules) = (BTreeMap::new(), Vec::new());
    for offer in completion.offers() {
        match offer.expected() {
            Expected::Literal(word) if word.contains(char::is_alphabetic) => {
                words.insert(word.as_str(), Kind::Keyword);
            }
            Expected::Rule(_) if !rules.contains(&offer.rule()) => rules.push(offer.rule()),
            _ => {}
        }
    }

    // The word at the cursor is no name of the file's, unless it stands elsewhere too.
    let typed = completion.span();
    let others =
        tree.tokens(..).filter(|token| typed.is_empty() || token.span().start != typed.start);
    for token in others.take_while(|_| !rules.is_empty()) {
        // An offer does not say which rule a hidden token is.
        let is_hidden = token.node().rule() != token.rule();
        let is_wanted =
            token.rule().is_some() && rules.contains(&token.rule().filter(|_| !is_hidden));
        if is_wanted
            && !token.node().is_skipped()
            && (is_name(token) || token.kind() == TokenKind::Keyword)
        {
            let known = words.entry(token.text()).or_insert(Kind::Variable);
            if *known == Kind::Variable {
                *known = kind(color(token));
            }
        }
    }

    let item = |(word, kind): (&str, _)| CompletionItem {
        label: word.to_owned(),
        kind: Some(kind),
        text_edit: Some(TextEdit::new(text.range(typed.clone()), word.to_owned()).into()),
        ..Default::default()
    };
    words.into_iter().map(item).collect()
}

fn kind(color: Option<Color>) -> Kind {
    match color {
        Some(Color::Keyword) => Kind::Keyword,
        Some(Color::Function) => Kind::Function,
        Some(Color::Type) => Kind::Class,
        Some(Color::Namespace) => Kind::Module,
        Some(Color::Property) => Kind::Field,
        _ => Kind::Variable,
    }
}
