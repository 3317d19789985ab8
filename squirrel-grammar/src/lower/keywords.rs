//! Gives word-like literals their boundary, and keeps reserved words from being identifiers.

use std::cmp::Reverse;

use super::ir::{Expr, Grammar};
use crate::charset::CharSet;
use crate::model::{self, Literal, Reserved, Role};

pub(super) fn bound_keywords(grammar: &mut Grammar, source: &model::Grammar) {
    let mut definitions = source.definitions.iter().zip(&grammar.entries);
    let Some((identifier, reserved)) =
        definitions.find_map(|(definition, &entry)| match &definition.role {
            Role::Identifier(reserved) => Some((entry?, reserved)),
            _ => None,
        })
    else {
        return;
    };
    let first = grammar.rules[identifier].facts.first;
    let (anywhere, repeated) = characters(grammar, identifier);
    let inner = if repeated.is_empty() { anywhere.clone() } else { repeated };
    let is_word = |literal: &Literal| {
        // A literal that ignores case is a word if any of its spellings is.
        let cases =
            [literal.text.clone(), literal.text.to_lowercase(), literal.text.to_uppercase()];
        cases[..if literal.ignores_case { 3 } else { 1 }].iter().any(|text| {
            let mut characters = text.chars();
            first.contains(text.as_bytes()[0])
                && characters.next().is_some_and(|start| anywhere.contains(start))
                && characters.all(|character| inner.contains(character))
        })
    };
    let boundary = Expr::Class(inner.clone(), String::new()).not();

    let mut keywords = Vec::new();
    for rule in grammar.rules.iter_mut().filter(|rule| !rule.is_lexical) {
        rule.body.rewrite(&mut |expr| match expr {
            Expr::Literal(literal) if is_word(&literal) => {
                keywords.push((rule.definition, literal.clone()));
                Expr::Sequence(vec![Expr::Literal(literal), boundary.clone()])
            }
            other => other,
        });
    }

    let mut words = match reserved {
        Reserved::Words(words) => {
            words.iter().filter(|word| !word.text.is_empty()).cloned().collect()
        }
        Reserved::KeywordsBut(_) => in_phrases(grammar, keywords),
    };
    // A word goes before those that it starts with, which would hide it.
    words.sort_by_key(|word| {
        (Reverse(word.text.to_lowercase()), word.text.clone(), word.ignores_case)
    });
    words.dedup();
    if !words.is_empty() {
        let word = Expr::sequence([Expr::choice(words.into_iter().map(Expr::Literal)), boundary]);
        let body = &mut grammar.rules[identifier].body;
        *body = Expr::sequence([word.not(), std::mem::replace(body, Expr::EMPTY)]);
    }
}

impl Expr {
    /// Whether this is the boundary after a keyword: the only class that the author did not spell.
    pub(super) fn is_keyword_boundary(&self) -> bool {
        matches!(self, Self::Look { inner, .. } if matches!(&**inner, Self::Class(_, spelling) if spelling.is_empty()))
    }
}

/// The `keywords` but those of rules that only tokens call.
fn in_phrases(
    grammar: &Grammar,
    keywords: Vec<(Option<model::DefinitionId>, Literal)>,
) -> Vec<Literal> {
    let (mut in_tokens, mut in_phrases) =
        (vec![false; grammar.entries.len()], vec![false; grammar.entries.len()]);
    for rule in &grammar.rules {
        let users = if rule.is_lexical { &mut in_tokens } else { &mut in_phrases };
        for callee in grammar.calls(&rule.body) {
            if let Some(definition) = grammar.rules[callee].definition {
                users[definition.0] = true;
            }
        }
    }
    let counts = |id: model::DefinitionId| id.0 == 0 || in_phrases[id.0] || !in_tokens[id.0];
    keywords
        .into_iter()
        .filter(|(definition, _)| definition.is_some_and(counts))
        .map(|(_, word)| word)
        .collect()
}

/// The characters that `rule` can match: all of them, and those within repetitions.
fn characters(grammar: &Grammar, rule: usize) -> (CharSet, CharSet) {
    let mut sets = [CharSet::default(), CharSet::default()];
    let mut is_seen = vec![[false; 2]; grammar.rules.len()];
    let mut pending = vec![(&grammar.rules[rule].body, false)];
    while let Some((expr, is_repeated)) = pending.pop() {
        let set = &mut sets[usize::from(is_repeated)];
        match expr {
            Expr::Class(class, _) => *set = set.union(class),
            Expr::Literal(literal) => {
                *set = set.union(&CharSet::from_ranges(literal.text.chars().map(|c| (c, c))))
            }
            Expr::Call(callee)
                if !std::mem::replace(&mut is_seen[*callee][usize::from(is_repeated)], true) =>
            {
                pending.push((&grammar.rules[*callee].body, is_repeated));
            }
            Expr::Look { .. } => {}
            Expr::Repeat(repeat) => pending.push((&repeat.item, true)),
            _ => pending.extend(expr.children().iter().map(|child| (child, is_repeated))),
        }
    }
    let [once, repeated] = sets;
    (once.union(&repeated), repeated)
}
