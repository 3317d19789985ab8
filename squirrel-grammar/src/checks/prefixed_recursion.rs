//! Recursion that is left recursion only while its prefix is empty, as in `L <- _ L "," W / _ W`.
//!
//! Once the prefix takes text, the inner `L` starts afresh and takes all the commas, so the outer
//! one finds none and falls back to its base case.

use super::facts::Facts;
use crate::analysis::property::{Condition, Property};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Line};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let mut takes_text = None;
    let ordered = facts.cycles.iter().filter(|cycle| !cycle.is_longest);
    let members = ordered.flat_map(|cycle| &cycle.members);
    for expr in members.flat_map(|&rule| facts.body(rule).descendants()) {
        let ExprKind::Sequence(items) = &expr.kind else { continue };
        let calls =
            items.iter().enumerate().skip(1).flat_map(|(index, item)| {
                item.descendants().map(move |call| (&items[..index], call))
            });
        for (before, call) in calls {
            let ExprKind::Call { rule, is_left_recursive: true, .. } = call.kind else { continue };
            let takes_text = takes_text
                .get_or_insert_with(|| Property::solve(facts.grammar, Box::new(can_take_text)));
            let Some(prefix) = before.iter().find(|item| takes_text.holds(item)) else { continue };
            let name = facts.name(rule);
            let message = format!(
                "where its prefix takes text, this `{name}` starts afresh and leaves nothing for \
                 what follows it"
            );
            let help = format!(
                "put `{name}` first, and move the prefix into the base cases; \
                 for spacing, use `@trivia`"
            );
            let warning = Diagnostic::new(Code::RecursionBehindPrefix, call.span, message, help);
            diagnostics.push(warning.with_related(prefix.span, "this can be empty or take text"));
        }
    }
}

fn can_take_text(expr: &Expr) -> Condition<'_> {
    match &expr.kind {
        ExprKind::Literal(literal) => Condition::Known(!literal.text.is_empty()),
        ExprKind::Call { rule, .. } => Condition::Rule(*rule),
        ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) | ExprKind::Line(Line::Ended) => {
            Condition::Known(false)
        }
        ExprKind::Class { .. }
        | ExprKind::Function(_)
        | ExprKind::BackReference(_)
        | ExprKind::Line(_) => Condition::Known(true),
        _ => Condition::Any(expr.children()),
    }
}
