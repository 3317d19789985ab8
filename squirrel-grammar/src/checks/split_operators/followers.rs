//! Which ASCII characters can come straight after each terminal. It errs towards fewer.

use squirrel_runtime::program::ByteSet;

use super::MAX_ROUNDS;
use crate::charset::CharSet;
use crate::checks::facts::Facts;
use crate::model::{Expr, ExprKind, RuleId};

/// A literal or a class outside lookahead.
pub struct Terminal<'g> {
    pub expr: &'g Expr,
    pub rule: RuleId,
    pub followers: ByteSet,
}

pub fn terminals<'g>(facts: &Facts<'g>) -> Vec<Terminal<'g>> {
    let none = vec![ByteSet::EMPTY; facts.grammar.rules.len()];
    let mut sets = Sets { facts, first: none.clone(), followers: none, terminals: Vec::new() };
    for _ in 0..MAX_ROUNDS {
        let before = sets.first.clone();
        for &rule in &facts.in_use {
            sets.first[rule.0] = sets.first_of(facts.body(rule), ByteSet::EMPTY);
        }
        if sets.first == before {
            break;
        }
    }
    for _ in 0..MAX_ROUNDS {
        let before = sets.followers.clone();
        sets.terminals.clear();
        for &rule in facts.in_use.iter().rev() {
            sets.hand_down(facts.body(rule), sets.followers[rule.0], rule);
        }
        if sets.followers == before {
            break;
        }
    }
    sets.terminals
}

struct Sets<'a, 'g> {
    facts: &'a Facts<'g>,
    /// What each rule can start with, and what can come after it.
    first: Vec<ByteSet>,
    followers: Vec<ByteSet>,
    terminals: Vec<Terminal<'g>>,
}

impl<'g> Sets<'_, 'g> {
    /// What can stand where `expr` starts, if one of `after` stands where it ends.
    fn first_of(&self, expr: &Expr, after: ByteSet) -> ByteSet {
        let if_empty = |can_be_empty| if can_be_empty { after } else { ByteSet::EMPTY };
        match &expr.kind {
            ExprKind::Literal(literal) => {
                literal.text.bytes().next().map_or(after, |byte| ByteSet::range(byte, byte))
            }
            ExprKind::Class { set, .. } => ascii(set),
            ExprKind::Call { rule, .. } => {
                self.first[rule.0] | if_empty(self.facts.grammar.rules[rule.0].can_be_empty)
            }
            ExprKind::Sequence(items) => {
                items.iter().rev().fold(after, |after, item| self.first_of(item, after))
            }
            ExprKind::Choice(all) => {
                all.iter().fold(ByteSet::EMPTY, |set, one| set | self.first_of(one, after))
            }
            ExprKind::Repeat(repeat) => {
                self.first_of(&repeat.item, after) | if_empty(repeat.min == 0)
            }
            ExprKind::FollowedBy(inner) => after & self.first_of(inner, after),
            ExprKind::NotFollowedBy(inner) => after & !self.first_of(inner, ByteSet::EMPTY),
            ExprKind::Label(_, inner) | ExprKind::Capture(inner) | ExprKind::Block(_, inner) => {
                self.first_of(inner, after)
            }
            ExprKind::Function(_) | ExprKind::BackReference(_) | ExprKind::Line(_) => {
                ByteSet::EMPTY
            }
        }
    }

    /// Tells the parts of `expr`, in the body of `rule`, what follows them.
    fn hand_down(&mut self, expr: &'g Expr, mut after: ByteSet, rule: RuleId) {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Class { .. } => {
                self.terminals.push(Terminal { expr, rule, followers: after });
            }
            ExprKind::Call { rule, .. } => self.followers[rule.0] = self.followers[rule.0] | after,
            ExprKind::Sequence(items) => {
                for item in items.iter().rev() {
                    self.hand_down(item, after, rule);
                    after = self.first_of(item, after);
                }
            }
            ExprKind::Repeat(repeat) if repeat.max != Some(1) => {
                let mut again = self.first_of(&repeat.item, after);
                if let Some(separator) = &repeat.separator {
                    self.hand_down(&separator.expr, again, rule);
                    again = self.first_of(&separator.expr, again);
                }
                self.hand_down(&repeat.item, after | again, rule);
            }
            ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => {}
            _ => expr.children().into_iter().for_each(|part| self.hand_down(part, after, rule)),
        }
    }
}

fn ascii(set: &CharSet) -> ByteSet {
    let ranges = set.ranges().iter().take_while(|(low, _)| low.is_ascii());
    ranges.fold(ByteSet::EMPTY, |bytes, &(low, high)| {
        bytes | ByteSet::range(low as u8, high.min('\x7f') as u8)
    })
}
