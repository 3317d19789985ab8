//! The rules that skip trivia, and their calls: plain ones wherever nothing has to be given back.

use squirrel_runtime::program::Kind;

use super::ir::{Expr, Grammar, Rule, Spaced};
use crate::charset::CharSet;
use crate::model::{self, RuleId, Visibility};

/// What layout skips besides trivia.
pub(super) fn blank() -> Expr {
    let set = CharSet::from_ranges([' ', '\t', '\x0c', '\r', '\n'].map(|blank| (blank, blank)));
    Expr::Class(set, r"[ \t\r\n]".to_owned())
}

/// Adds a rule that skips any number of `trivia` and of `other`.
pub(super) fn add_skip(
    grammar: &mut Grammar,
    source: &model::Grammar,
    trivia: &[RuleId],
    other: Option<Expr>,
) -> usize {
    let calls = trivia.iter().map(|&rule| match source.definition_of(rule).visibility {
        Visibility::Hidden => Expr::Call(rule.0),
        Visibility::Visible | Visibility::Collapsing => {
            let kind = Kind::Trivia(source.rules[rule.0].definition.0 as u16);
            Expr::Node(kind, Box::new(Expr::Call(rule.0)))
        }
    });
    let items = calls.chain(other);
    // In a choice, a trivia rule that matched nothing would keep the others from being tried.
    let any = if trivia.iter().any(|rule| source.rules[rule.0].can_be_empty) {
        Expr::sequence(items.map(|item| item.repeated(0, None)))
    } else {
        Expr::choice(items)
    };
    let mut skip = Rule::new(None, any.repeated(0, None), true);
    skip.facts.is_nullable = true;
    grammar.skips.push(grammar.rules.len());
    grammar.rules.push(skip);
    grammar.rules.len() - 1
}

pub(super) fn place_skips(grammar: &mut Grammar) {
    for index in 0..grammar.rules.len() {
        let mut body = std::mem::replace(&mut grammar.rules[index].body, Expr::EMPTY);
        body.rewrite(&mut |expr| match expr {
            Expr::Spaced(spaced) if spaced.gives_back => {
                after_trivia(grammar, spaced.skip, spaced.inner)
            }
            other => other,
        });
        grammar.rules[index].body = body;
    }
}

fn after_trivia(grammar: &Grammar, skip: usize, inner: Expr) -> Expr {
    let facts = grammar.facts(&inner);
    match inner.as_optional() {
        // Each of its items skips trivia already.
        _ if matches!(inner, Expr::Repeat(_)) => inner,
        _ if !facts.is_nullable && !facts.reads.line_break => {
            Expr::sequence([Expr::Call(skip), inner])
        }
        Some(some) => after_trivia(grammar, skip, some.clone()).optional(),
        None => Expr::Spaced(Box::new(Spaced { skip, inner, gives_back: facts.is_nullable })),
    }
}
