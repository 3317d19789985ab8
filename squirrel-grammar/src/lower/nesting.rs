//! Chooses the rules at which generated code checks its depth and its fuel.

use super::ir::{Expr, Grammar};
use crate::graph;

/// The longest chain of calls with no check of the stack.
const MOST_UNCHECKED_CALLS: usize = 48;
/// The most expressions that a call may run without burning fuel.
const MOST_UNCHARGED: usize = 256;

pub(super) fn place_guards(grammar: &mut Grammar) {
    let calls = grammar.call_graph();
    // Per rule that is finished: its longest chain of unchecked calls, and its uncharged size.
    let mut measures: Vec<Option<(usize, usize)>> = vec![None; grammar.rules.len()];
    for index in graph::post_order(&calls) {
        let (mut height, mut size) = (0, 0);
        grammar.rules[index]
            .body
            .visit(&mut |expr| size += usize::from(!matches!(expr, Expr::Call(_))));
        for &callee in &calls[index] {
            let callee_measures = measures[callee];
            let callee = &mut grammar.rules[callee];
            // A callee that is not finished is open in the search, so this call closes a cycle.
            callee.nests |= callee_measures.is_none();
            let (below, weight) = callee_measures.unwrap_or_default();
            height = height.max(if callee.nests { 0 } else { below + 1 });
            size += if callee.burns_fuel { 1 } else { weight + 1 };
        }
        let rule = &mut grammar.rules[index];
        rule.nests |= height > MOST_UNCHECKED_CALLS;
        rule.burns_fuel = rule.nests || size > MOST_UNCHARGED;
        measures[index] = Some((height, size));
    }
}
