//! Labels in lookahead, which makes no nodes for them to name.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Grammar, Span};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut pending: Vec<(&Expr, Option<Span>)> =
        grammar.rules.iter().map(|rule| (&rule.body, None)).collect();
    while let Some((expr, mut lookahead)) = pending.pop() {
        match (&expr.kind, lookahead) {
            (ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_), _) => {
                lookahead = Some(expr.span)
            }
            (ExprKind::Label(label, _), Some(lookahead)) => {
                let message =
                    format!("the label `{}` is inside lookahead", grammar.labels[label.0]);
                let help = "remove the label: `&` and `!` leave nothing in the tree";
                let mistake = Diagnostic::new(Code::LabelInLookahead, expr.span, message, help);
                diagnostics.push(match lookahead.contains(expr.span) {
                    true => mistake,
                    false => mistake.with_related(lookahead, "it is passed to this lookahead"),
                });
            }
            _ => {}
        }
        pending.extend(expr.children().into_iter().map(|child| (child, lookahead)));
    }
}
