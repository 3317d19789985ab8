//! Nesting that the notation does not show: once lowered, a capture holds all the items after it.

use crate::diagnostic::Diagnostic;
use crate::limits::{MAX_DEPTH, too_deep};
use crate::model::{Expr, ExprKind, Grammar, Span};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for span in
        grammar.rules.iter().filter_map(|rule| first_too_deep(&rule.body, 1 + rule.captures))
    {
        let help = "each capture in scope counts as a level, so move some into rules of their own";
        diagnostics.push(Diagnostic { help: help.to_owned(), ..too_deep(span) });
    }
}

fn first_too_deep(expr: &Expr, mut depth: usize) -> Option<Span> {
    if depth > MAX_DEPTH {
        return Some(expr.span);
    }
    expr.children().into_iter().find_map(|child| {
        let found = first_too_deep(child, depth + 1);
        depth += usize::from(matches!(child.kind, ExprKind::Capture(_)));
        found
    })
}
