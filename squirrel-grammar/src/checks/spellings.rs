//! A few ways to write out an expression, for checks that try it on examples.

use crate::model::{Expr, ExprKind, Grammar, Repeat};

/// The most spellings of one expression, the most items of a repetition, and the most expressions
/// that are visited.
const MAX_SPELLINGS: usize = 48;
pub const MAX_COUNT: u32 = 4;
const REACH: usize = 256;

/// Expressions that follow each other and are not taken apart: terminals, calls, lookahead and such.
pub type Spelling<'g> = Vec<&'g Expr>;

/// Whether a spelling holds calls, or what their rules match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    Kept,
    Expanded,
}

/// A short spelling of `expr`, then others that differ from it in one alternative or option.
pub fn spellings<'g>(grammar: &'g Grammar, expr: &'g Expr, calls: Calls) -> Vec<Spelling<'g>> {
    Speller { grammar, calls, steps_left: REACH }.spell(expr)
}

struct Speller<'g> {
    grammar: &'g Grammar,
    calls: Calls,
    steps_left: usize,
}

impl<'g> Speller<'g> {
    fn spell(&mut self, expr: &'g Expr) -> Vec<Spelling<'g>> {
        let Some(steps_left) = self.steps_left.checked_sub(1) else { return Vec::new() };
        self.steps_left = steps_left;
        let expr = expr.unlabelled();
        let mut found = match &expr.kind {
            ExprKind::Call { rule, .. } if self.calls == Calls::Expanded => {
                self.spell(&self.grammar.rules[rule.0].body)
            }
            ExprKind::Choice(all) => all.iter().flat_map(|one| self.spell(one)).collect(),
            ExprKind::Sequence(items) => self.sequence(&Vec::from_iter(items)),
            ExprKind::Repeat(repeat) if repeat.min <= MAX_COUNT => self.repeat(repeat),
            _ => vec![vec![expr]],
        };
        found.truncate(MAX_SPELLINGS);
        found
    }

    fn repeat(&mut self, repeat: &'g Repeat) -> Vec<Spelling<'g>> {
        let mut items = vec![&repeat.item];
        for _ in 1..repeat.min {
            items.extend(repeat.separator.as_ref().map(|separator| &separator.expr));
            items.push(&repeat.item);
        }
        let none = (repeat.min == 0).then(Vec::new);
        none.into_iter().chain(self.sequence(&items)).collect()
    }

    fn sequence(&mut self, items: &[&'g Expr]) -> Vec<Spelling<'g>> {
        let parts: Vec<_> = items.iter().map(|item| self.spell(item)).collect();
        let Some(usual) = parts.iter().map(|part| part.first()).collect::<Option<Vec<_>>>() else {
            return Vec::new();
        };
        let join = |parts: &[&Spelling<'g>]| parts.iter().copied().flatten().copied().collect();
        let mut found = vec![join(&usual)];
        for (index, part) in parts.iter().enumerate() {
            for other in &part[1..] {
                found.push(join(&[&usual[..index], &[other], &usual[index + 1..]].concat()));
            }
        }
        found
    }
}
