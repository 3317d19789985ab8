//! Chooses the rules whose results generated code remembers.
//!
//! A row pays where backtracking can enter a costly rule twice at one position. This looks only a
//! short way, since a miss costs speed and no more: generated code that runs out of fuel hands over
//! to the machine, which has a row for every rule.

use squirrel_runtime::program::ByteSet;

use super::ir::{Expr, Grammar, Role, RowReason, Rule};
use crate::model::{self, Memo};

/// How many rules to look through from one expression.
const REACH: usize = 48;

pub(super) fn choose_rows(grammar: &mut Grammar, source: &model::Grammar) {
    let calls = grammar.call_graph();
    let mut reasons = vec![None; grammar.rules.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        let mut note = |rivals: &[Expr]| {
            for shared in shared_rules(grammar, &calls, rivals) {
                reasons[shared].get_or_insert(RowReason::Reentered(index));
            }
        };
        rule.body.visit(&mut |expr| match expr {
            Expr::Choice(alternatives) => note(alternatives),
            Expr::Search(search) => search.states().for_each(|routes| {
                note(&routes.into_iter().map(|(_, step)| step.clone()).collect::<Vec<_>>());
            }),
            Expr::Sequence(items) => {
                let can_give_way = |item: &Expr| {
                    matches!(item, Expr::Repeat(_) | Expr::Look { .. } | Expr::Choice(_))
                };
                for index in (1..items.len()).filter(|&index| can_give_way(&items[index - 1])) {
                    let rest = items[index..].iter().take(4).cloned();
                    note(&[items[index - 1].clone(), Expr::sequence(rest)]);
                }
            }
            _ => {}
        });
    }
    for (rule, inferred) in grammar.rules.iter_mut().zip(reasons) {
        rule.row = match rule.definition.map_or(Memo::Never, |id| source.definitions[id.0].memo) {
            _ if !rule.can_have_row() => None,
            Memo::Inferred => inferred,
            Memo::Always => Some(RowReason::Forced),
            Memo::Never => None,
        };
        rule.burns_fuel |= rule.row.is_some();
    }
}

impl Rule {
    /// Whether its position and its layout are all that its result depends on.
    pub(super) fn can_have_row(&self) -> bool {
        self.cycle.is_none() && self.captures == 0 && self.role != Role::Continuation
    }
}

/// The costly rules that two of `rivals` call, if the two can start alike.
fn shared_rules(grammar: &Grammar, calls: &[Vec<usize>], rivals: &[Expr]) -> Vec<usize> {
    let firsts: Vec<ByteSet> = rivals.iter().map(|rival| first_token(grammar, rival)).collect();
    let (mut seen, mut contested) = (ByteSet::EMPTY, ByteSet::EMPTY);
    for &first in &firsts {
        contested = contested | (seen & first);
        seen = seen | first;
    }
    let contenders = rivals.iter().zip(firsts).filter(|(_, first)| first.meets(contested));
    let mut called: Vec<usize> =
        contenders.flat_map(|(rival, _)| costly_calls(grammar, calls, rival)).collect();
    called.sort_unstable();
    called.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
}

/// The first bytes of `expr`, but for any spacing that it starts with.
fn first_token(grammar: &Grammar, expr: &Expr) -> ByteSet {
    match expr {
        Expr::Call(rule) if grammar.rules[*rule].role == Role::Spacing => ByteSet::EMPTY,
        Expr::Sequence(items) => {
            let count = items.iter().take_while(|item| grammar.facts(item).is_nullable).count();
            items
                .iter()
                .take(count + 1)
                .fold(ByteSet::EMPTY, |all, item| all | first_token(grammar, item))
        }
        _ if expr.children().is_empty() => grammar.facts(expr).first,
        _ => expr
            .children()
            .iter()
            .fold(ByteSet::EMPTY, |all, child| all | first_token(grammar, child)),
    }
}

/// The nearest rules below `expr` that nest, and its own calls of rules that branch into many.
fn costly_calls(grammar: &Grammar, calls: &[Vec<usize>], expr: &Expr) -> Vec<usize> {
    let mut reached = grammar.calls(expr);
    reached.sort_unstable();
    reached.dedup();
    let direct = reached.len();
    let mut next = 0;
    while next < reached.len().min(REACH) {
        if !grammar.rules[reached[next]].nests {
            for &callee in &calls[reached[next]] {
                if reached.len() < REACH && !reached.contains(&callee) {
                    reached.push(callee);
                }
            }
        }
        next += 1;
    }
    let branches = |rule: usize| calls[rule].iter().any(|&callee| !calls[callee].is_empty());
    let is_costly = |&(index, &rule): &(usize, &usize)| {
        grammar.rules[rule].nests
            || index < direct && grammar.rules[rule].role == Role::Phrase && branches(rule)
    };
    reached.iter().enumerate().filter(is_costly).map(|(_, &rule)| rule).collect()
}
