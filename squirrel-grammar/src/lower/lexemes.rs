//! What recovery needs to know about a grammar's tokens and brackets.

use squirrel_runtime::program::{ByteSet, is_word_character};

use super::ir::{Expr, Grammar, Role};

/// Whatever can start with more ASCII characters than this is free text, and would swallow tokens.
const MOST_FIRST_BYTES: u32 = 80;

/// Two literals in a sequence that open and close a construct, each with its index.
pub(super) type Pair<'g> = [(usize, &'g str); 2];

impl Grammar {
    /// The terminals that stand outside tokens, and the calls of tokens and spacing.
    pub(super) fn lexemes(&self) -> Vec<&Expr> {
        let mut is_in_token = vec![false; self.rules.len()];
        for rule in
            self.rules.iter().filter(|rule| matches!(rule.role, Role::Token | Role::Spacing))
        {
            self.calls(&rule.body).into_iter().for_each(|callee| is_in_token[callee] = true);
        }
        let is_phrase = |rule: usize| {
            matches!(self.rules[rule].role, Role::Phrase | Role::Helper | Role::Continuation)
        };
        let roots = self.entries.iter().flatten().enumerate();
        let roots =
            roots.filter(|&(index, &rule)| index == 0 || is_phrase(rule) && !is_in_token[rule]);
        let mut pending: Vec<usize> = roots.map(|(_, &rule)| rule).collect();
        let mut is_seen = vec![false; self.rules.len()];
        let mut lexemes = Vec::new();
        while let Some(rule) = pending.pop() {
            if std::mem::replace(&mut is_seen[rule], true) {
                continue;
            }
            self.rules[rule].body.visit_consuming(&mut |expr| match expr {
                Expr::Call(callee) if is_phrase(*callee) => pending.push(*callee),
                // It cannot be run alone.
                Expr::Call(callee) if self.rules[*callee].captures > 0 => {}
                Expr::Call(_)
                | Expr::Literal(_)
                | Expr::Word(_)
                | Expr::Class(..)
                | Expr::Function(_) => lexemes.push(expr),
                _ => {}
            });
        }
        let preamble = self.preamble();
        lexemes.retain(|&lexeme| preamble.is_none_or(|preamble| !std::ptr::eq(lexeme, preamble)));
        lexemes.retain(|lexeme| {
            let first = self.facts(lexeme).first;
            let ascii = first & !ByteSet::WIDE;
            first == ByteSet::ALL && self.has_function(lexeme)
                || ascii.0.iter().map(|bits| bits.count_ones()).sum::<u32>() <= MOST_FIRST_BYTES
        });
        lexemes
    }

    /// An optional call that only the start of the input can hold, such as of a shebang line.
    /// Elsewhere its text is other tokens.
    fn preamble(&self) -> Option<&Expr> {
        let start = (*self.entries.first()?)?;
        let Expr::Sequence(items) = &self.rules[start].body else { return None };
        let mut item = items.first()?.as_optional()?;
        let is_called = self.rules.iter().any(|rule| self.calls(&rule.body).contains(&start));
        while let Expr::Node(..) | Expr::Spaced(_) = item {
            item = &item.children()[0];
        }
        (!is_called && matches!(item, Expr::Call(_))).then_some(item)
    }

    fn has_function(&self, lexeme: &Expr) -> bool {
        let body = if let Expr::Call(rule) = lexeme { &self.rules[*rule].body } else { lexeme };
        body.contains(|expr| matches!(expr, Expr::Function(_)))
    }

    /// The brackets among `items`, and their first and last if both are words. Pairs nest.
    pub(super) fn pairs<'g>(&'g self, items: &'g [Expr]) -> Vec<Pair<'g>> {
        let mut open: Vec<(usize, &str)> = Vec::new();
        let mut pairs = Vec::new();
        let literals = items
            .iter()
            .enumerate()
            .filter_map(|(index, item)| Some((index, self.sole_literal(item)?)));
        let literals: Vec<_> = literals.collect();
        for &(index, text) in &literals {
            let closes = |opener: &str| {
                [('(', ')'), ('[', ']'), ('{', '}')]
                    .iter()
                    .any(|&(a, b)| opener.contains(a) && text.contains(b))
            };
            match open.pop_if(|&mut (_, opener)| closes(opener)) {
                Some(opener) => pairs.push([opener, (index, text)]),
                None if text.contains(['(', '[', '{']) => open.push((index, text)),
                None => {}
            }
        }
        let last =
            items.iter().rposition(|item| !matches!(item, Expr::Look { .. } | Expr::Wrap(_)));
        if let [opener @ (0, _), .., closer] = literals[..]
            && Some(closer.0) == last
            && [opener.1, closer.1].iter().all(|word| word.chars().all(is_word_character))
            && items.iter().any(|item| {
                matches!(item, Expr::Call(_) | Expr::Node(..) | Expr::Repeat(_) | Expr::Spaced(_))
                    && self.facts(item).makes_nodes
                    && !matches!(item, Expr::Call(rule) if self.rules[*rule].role == Role::Spacing)
            })
        {
            pairs.push([opener, closer]);
        }
        pairs
    }

    /// The text of `expr` if it is one literal, perhaps with a boundary, perhaps through a call.
    fn sole_literal<'g>(&'g self, expr: &'g Expr) -> Option<&'g str> {
        let body = if let Expr::Call(rule) = expr { &self.rules[*rule].body } else { expr };
        let bounded = match body.items() {
            [literal, Expr::Look { .. }] => literal,
            _ => body,
        };
        Some(&bounded.literal()?.text)
    }
}
