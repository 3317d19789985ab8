//! Characters that repeat where trivia is skipped, so that `Number <- [0-9]+` matches `1 2`.

use super::facts::{Facts, is_lookahead};
use super::glance::Glance;
use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, RuleId, Visibility};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    for &rule in facts.in_use.iter().filter(|&&rule| !facts.grammar.trivia_in(rule).is_empty()) {
        for expr in facts.body(rule).descendants() {
            if let ExprKind::Repeat(repeat) = &expr.kind
                && repeat.max != Some(1)
                && repeat.separator.is_none()
                && spells_words(repeat.item.alternatives(), rule, facts)
            {
                let message =
                    "trivia is skipped between these characters, so they run on across it";
                let help =
                    format!("mark `{}` as a `@token`, or move this to one", facts.name(rule));
                diagnostics.push(Diagnostic::new(Code::MissingToken, expr.span, message, help));
            }
        }
    }
}

/// Whether a loop over these `alternatives` takes letters one by one, for their own sake.
fn spells_words(alternatives: &[Expr], rule: RuleId, facts: &Facts) -> bool {
    let nests = alternatives.iter().any(|it| it.unlabelled().callee() == Some(rule));
    let mut classes = alternatives.iter().filter_map(|it| character(it, rule, facts));
    classes.any(|set| {
        // In `"(" (Group / Text / [^()])* ")"` the class only passes over what is of no interest.
        let stops_at_bracket = ")]}".chars().any(|it| !set.contains(it));
        let passes_over = set.contains('é') && set.contains('+') && alternatives.len() > 1;
        "0aA".chars().any(|it| set.contains(it)) && !(passes_over && (stops_at_bracket || nests))
    })
}

/// What `expr` matches, if that is one character of a class, after any lookahead.
fn character(expr: &Expr, rule: RuleId, facts: &Facts) -> Option<CharSet> {
    let mut consuming = expr.items().iter().filter(|item| !is_lookahead(item));
    let (Some(only), None) = (consuming.next(), consuming.next()) else { return None };
    let only = match only.kind {
        ExprKind::Call { rule: callee, visibility: Visibility::Hidden, .. }
            if facts.share_a_region(rule, callee) =>
        {
            facts.body(callee)
        }
        _ => only,
    };
    let ExprKind::Class { set, .. } = &only.kind else { return None };
    let refused = expr.items().iter().filter_map(|item| match &item.kind {
        ExprKind::NotFollowedBy(inner) => Glance::new(facts).matches_on(inner),
        _ => None,
    });
    Some(refused.fold(set.clone(), |set, refused| set.difference(&refused)))
}
