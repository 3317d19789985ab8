//! Loops that can go round without consuming input, as in `("a"?)*`.

use super::facts::Facts;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    for expr in facts.grammar.rules.iter().flat_map(|rule| rule.body.descendants()) {
        let item = match &expr.kind {
            ExprKind::Repeat(repeat) if repeat.max.is_none() => &repeat.item,
            ExprKind::Block(_, item) => item,
            _ => continue,
        };
        // A separator that consumes input is enough: the fields of a CSV file may be empty.
        if !expr.children().iter().all(|part| facts.grammar.can_be_empty(part)) {
            continue;
        }
        let culprit = culprit(item, facts);
        let fix = match culprit.kind {
            ExprKind::NotFollowedBy(_) => {
                "lookahead consumes nothing, so follow it with what to take, as in `(!e .)*`"
            }
            ExprKind::Repeat(_) => {
                "make the body take something, with `+` for `*` or without the `?`"
            }
            _ => "make every way through the body take a character",
        };
        let help = format!("{fix}; if it always does, put `@allow(empty_loop)` before the rule");
        let message = "the body of this loop can match empty input";
        let mistake = Diagnostic::new(Code::EmptyLoop, expr.span, message, help);
        let is_obvious = culprit.span == item.span && expr.span.contains(culprit.span);
        diagnostics.push(match is_obvious {
            true => mistake,
            false => mistake.with_related(culprit.span, "this can match empty input"),
        });
    }
}

/// The alternative of `body` that can be empty, or all of `body` if it is not a choice.
fn culprit<'e>(body: &'e Expr, facts: &Facts) -> &'e Expr {
    body.alternatives().iter().find(|it| facts.grammar.can_be_empty(it)).unwrap_or(body)
}
