//! Keeps reserved words from being identifiers.
//!
//! A keyword asks how much the identifier rule would match, and the identifier rule refuses
//! keywords. So a rule that reserves words is cut in two: the refusal, and a copy of the rest, which
//! is what words consult.

use std::cmp::Reverse;

use super::ir::{Expr, Grammar, Word};
use crate::model;

/// Makes room for those copies, and gives per lexicon the rule that its words consult.
pub(super) fn add_lexicons(grammar: &mut Grammar, source: &model::Grammar) -> Vec<usize> {
    let rules = source.lexicons.iter().map(|lexicon| {
        if lexicon.reserved.is_empty() {
            return lexicon.rule.0;
        }
        grammar.rules.push(grammar.rules[lexicon.rule.0].clone());
        grammar.rules.len() - 1
    });
    rules.collect()
}

pub(super) fn reserve_words(grammar: &mut Grammar, source: &model::Grammar, copies: &[usize]) {
    for (lexicon, &copy) in source.lexicons.iter().zip(copies) {
        let identifier = lexicon.rule.0;
        if copy == identifier {
            continue;
        }
        let mut words = lexicon.reserved.clone();
        words.sort_by_cached_key(|word| Reverse(word.literal.text.to_lowercase()));
        let words =
            words.into_iter().map(|word| Expr::Word(Box::new(Word { word, lexicon: copy })));
        let refusal = Expr::sequence([Expr::choice(words).not(), Expr::Call(copy)]);
        grammar.rules[copy].body = std::mem::replace(&mut grammar.rules[identifier].body, refusal);

        // The copy takes the rule's place in any cycle.
        let Some(cycle) = grammar.rules[identifier].cycle.take() else { continue };
        for rule in grammar.rules.iter_mut().filter(|rule| rule.cycle == Some(cycle)) {
            rule.body.rewrite(&mut |expr| match expr {
                Expr::Recursion(callee) if callee == identifier => Expr::Recursion(copy),
                other => other,
            });
        }
    }
}
