//! Chooses the rules at which generated code checks its depth and its fuel, and those to inline.

use super::ir::{Expr, Grammar};
use crate::graph;

/// The longest chain of calls with no check of the stack.
const MOST_UNCHECKED_CALLS: usize = 48;
/// The most expressions that a call may run without burning fuel.
const MOST_UNCHARGED: usize = 256;
/// The most expressions that inlining one rule may add to the code.
const MOST_COPIED: usize = 320;
/// The most rules that take over the check from a choice among them.
const MOST_HEIRS: usize = 3;

pub(super) fn place_guards(grammar: &mut Grammar) {
    let mut calls = grammar.call_graph();
    break_cycles(grammar, &calls);
    let sizes: Vec<usize> = grammar.rules.iter().map(|rule| rule.body.size()).collect();
    let mut uses = vec![0; calls.len()];
    calls.iter().flatten().for_each(|&callee| uses[callee] += 1);
    calls.iter_mut().for_each(|callees| callees.retain(|&callee| !grammar.rules[callee].nests));

    // Per rule: its longest chain of unchecked calls, and what it runs without burning fuel.
    let (mut heights, mut weights) = (vec![0; calls.len()], vec![0; calls.len()]);
    let mut inlined_sizes = vec![0; calls.len()];
    for index in graph::post_order(&calls) {
        let size =
            sizes[index] + calls[index].iter().map(|&callee| inlined_sizes[callee]).sum::<usize>();
        let height = 1 + calls[index].iter().map(|&callee| heights[callee]).max().unwrap_or(0);
        let weight =
            sizes[index] + calls[index].iter().map(|&callee| weights[callee]).sum::<usize>();
        let rule = &mut grammar.rules[index];
        rule.nests |= height > MOST_UNCHECKED_CALLS;
        rule.burns_fuel = rule.nests || weight > MOST_UNCHARGED;
        rule.is_inlined =
            !rule.nests && rule.cycle.is_none() && size * uses[index].max(2) <= MOST_COPIED;
        inlined_sizes[index] = if rule.is_inlined { size } else { 0 };
        heights[index] = if rule.nests { 0 } else { height };
        weights[index] = if rule.burns_fuel { 0 } else { weight };
    }
}

/// Marks a rule in every cycle of calls.
fn break_cycles(grammar: &mut Grammar, calls: &[Vec<usize>]) {
    let (mut is_finished, mut closes_cycle) = (vec![false; calls.len()], vec![false; calls.len()]);
    for rule in graph::post_order(calls) {
        calls[rule].iter().for_each(|&callee| closes_cycle[callee] |= !is_finished[callee]);
        is_finished[rule] = true;
    }
    for rule in (0..calls.len()).filter(|&rule| closes_cycle[rule]) {
        // In `Value <- Object / Array / Number`, a number need not pay for the check.
        let mut heirs = calls[rule].clone();
        heirs.retain(|&callee| grammar.rules[callee].reaches_recursion);
        let is_call = |alternative: &Expr| matches!(alternative.unwrapped().0, Expr::Call(_));
        let only_chooses =
            matches!(&grammar.rules[rule].body, Expr::Choice(all) if all.iter().all(is_call));
        if !only_chooses || heirs.len() > MOST_HEIRS || heirs.iter().any(|&heir| closes_cycle[heir])
        {
            heirs = vec![rule];
        }
        heirs.into_iter().for_each(|heir| grammar.rules[heir].nests = true);
    }
}
