//! What the code of a rule shows about its form: its lists, its literals and how it can start.

use alloc::vec::Vec;

use crate::matching::machine::stack::Frame;
use crate::program::{Form, Op, Procedure, Program, Role, Shape};

pub(super) fn is_list(op: Op) -> bool {
    matches!(op, Op::Repeat { shape: Shape::List, .. })
}

/// Whether `rule` needs nothing before its `list`.
pub(super) fn heads_rule(program: &Program<'_>, list: &Frame, rule: &Procedure) -> bool {
    let terminals = |address: u32| program.distances[address as usize] / Op::TERMINAL_COST;
    terminals(rule.address) == terminals(list.address)
}

/// The terminals and calls, but those of spacing, that come before `address` in its alternative of
/// `rule`, latest first.
pub(super) fn elements_before<'p>(
    program: &'p Program<'_>,
    rule: &Procedure,
    address: usize,
) -> impl Iterator<Item = Op> + 'p {
    // The start of the alternative after the one that is being passed over.
    let (mut lookaheads, mut passing) = (0, None);
    let addresses = ((rule.address as usize).min(address)..address).rev();
    addresses.filter_map(move |at| {
        let op = program.ops[at];
        match (op, passing) {
            (Op::Choice { otherwise, .. } | Op::Guard { otherwise, .. }, Some(next))
                if otherwise as usize == next =>
            {
                passing = None
            }
            (_, Some(_)) => return None,
            (Op::Commit { to, .. } | Op::Jump { to }, _) if to as usize >= address => {
                passing = Some(at + 1)
            }
            (Op::EndLook, _) => lookaheads += 1,
            (Op::Look { .. }, _) => lookaheads -= 1,
            _ => {}
        }
        let is_element = match op {
            Op::Call { procedure, .. } => {
                !matches!(program.procedures[procedure as usize].role, Role::Spacing(_))
            }
            _ => op.symbol().is_some(),
        };
        (is_element && lookaheads == 0).then_some(op)
    })
}

/// Whether `op` is a literal, or calls a rule that is no more than one.
pub(super) fn is_literal(program: &Program<'_>, mut op: Op) -> bool {
    if let Op::Call { procedure, .. } = op {
        let rule = &program.procedures[procedure as usize];
        let address = rule.address as usize;
        if rule.role == Role::Token || program.distances[address] / Op::TERMINAL_COST != 1 {
            return false;
        }
        op = match program.ops[address] {
            Op::Look { after, .. } => program.ops[after as usize],
            first => first,
        };
    }
    op.symbol().is_some_and(|symbol| program.symbols[symbol as usize].form == Form::Literal)
}

/// Whether an item of the repetition at `list` can start, after any separator, with a terminal or a
/// token that `matches` accepts.
pub(super) fn can_start_item(
    program: &Program<'_>,
    list: usize,
    matches: &mut dyn FnMut(Op) -> bool,
) -> bool {
    let Op::Repeat { exit, .. } = program.ops[list] else { return false };
    let mut is_seen = alloc::vec![false; program.ops.len()];
    let mut pending = Vec::from([list + 1]);
    while let Some(address) = pending.pop() {
        if core::mem::replace(&mut is_seen[address], true) {
            continue;
        }
        let op = program.ops[address];
        match (op, program.callee(address)) {
            (_, Some(callee)) if callee.role == Role::Token && matches(op) => return true,
            (_, Some(callee)) => {
                pending.extend((!callee.role.is_lexical()).then_some(callee.address as usize));
                pending.extend(is_optional(program, callee).then_some(address + 1));
            }
            (Op::Return | Op::Again { .. }, _) => {}
            (Op::Line { .. } | Op::Block { .. }, _) => pending.push(address + 1),
            _ if op.symbol().is_some() && matches(op) => return true,
            _ if op.symbol().is_some() => {
                pending.extend((list..exit as usize).contains(&address).then_some(address + 1));
            }
            _ => {
                pending.extend(op.successors(address));
                pending.extend(matches!(op, Op::Repeat { .. }).then_some(address + 1));
            }
        }
    }
    false
}

/// Whether `rule` can match with no terminal.
pub(super) fn is_optional(program: &Program<'_>, rule: &Procedure) -> bool {
    program.distances[rule.address as usize] < Op::TERMINAL_COST
}

/// The address of the first literal on the shortest way from `address` to the end of its rule.
pub(super) fn owed_literal(program: &Program<'_>, mut address: usize) -> Option<usize> {
    while (Op::TERMINAL_COST..u32::MAX).contains(&program.distances[address]) {
        if is_literal(program, program.ops[address]) {
            return Some(address);
        }
        address = match program.ops[address] {
            // One literal among several alternatives is no closer.
            Op::Choice { otherwise, .. } | Op::Guard { otherwise, .. } => {
                match program.ops[otherwise as usize - 1] {
                    Op::Commit { to, .. } | Op::Jump { to } if to >= otherwise => to as usize,
                    _ => otherwise as usize,
                }
            }
            _ => shortest_successor(program, address),
        };
    }
    None
}

/// The op that follows the one at `address` on a shortest way to the end of its procedure.
pub(super) fn shortest_successor(program: &Program<'_>, address: usize) -> usize {
    let [first, second] = program.ops[address].successors(address);
    if program.distances[second] < program.distances[first] { second } else { first }
}
