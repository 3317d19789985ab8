//! Separated lists and blocks nested so deeply that lowering them would take exponential time.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::MAX_LIST_DEPTH;
use crate::model::{Expr, ExprKind, Grammar};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let too_deep = grammar.rules.iter().filter_map(|rule| list_beyond(&rule.body, MAX_LIST_DEPTH));
    diagnostics.extend(too_deep.map(|list| {
        let message = format!("this list is inside {MAX_LIST_DEPTH} others");
        Diagnostic::new(Code::TooDeep, list.span, message, "move it into a rule of its own")
    }));
}

/// The first list in `expr` that has `room` lists around it.
fn list_beyond(expr: &Expr, room: usize) -> Option<&Expr> {
    let is_list = match &expr.kind {
        ExprKind::Repeat(repeat) => repeat.separator.is_some(),
        kind => matches!(kind, ExprKind::Block(..)),
    };
    match room.checked_sub(is_list.into()) {
        Some(room) => expr.children().into_iter().find_map(|child| list_beyond(child, room)),
        None => Some(expr),
    }
}
