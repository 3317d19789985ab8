//! What surprises people about trivia being skipped for them.

use super::facts::Facts;
use super::glance::Glance;
use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Grammar, Role, RuleId, Visibility};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let Some(skipped) = skipped_characters(facts) else { return };
    for rule in phrases(facts.grammar) {
        for expr in facts.body(rule).descendants() {
            if is_taken_by_trivia(expr, &skipped, facts) {
                let message = "this never matches: it has been skipped as trivia by then";
                let help = "remove it here, or change the `@trivia` rules so that they leave it";
                diagnostics.push(Diagnostic::new(Code::TakenByTrivia, expr.span, message, help));
            }
            if let ExprKind::Repeat(repeat) = &expr.kind
                && repeat.max != Some(1)
                && repeat.separator.is_none()
                && repeat.item.alternatives().iter().any(|item| is_letter(item, facts))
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

/// Characters that trivia surely consumes, if the grammar has any trivia.
fn skipped_characters(facts: &Facts) -> Option<CharSet> {
    let mut skipped = None;
    for rule in facts.grammar.rule_ids() {
        if facts.grammar.definition_of(rule).role == Role::Trivia {
            let own = Glance::new(facts).matches_on(facts.body(rule)).unwrap_or_default();
            skipped = Some(own.union(&skipped.unwrap_or_default()));
        }
    }
    skipped
}

/// The rules that the start rule reaches outside tokens. Trivia is skipped before all their parts.
fn phrases(grammar: &Grammar) -> Vec<RuleId> {
    let start = grammar.definitions.first().and_then(|start| start.rule);
    grammar.reachable_through(Vec::from_iter(start), |rule| rule.role == Role::Phrase)
}

fn is_taken_by_trivia(expr: &Expr, skipped: &CharSet, facts: &Facts) -> bool {
    let role = expr.callee().map(|rule| &facts.grammar.definition_of(rule).role);
    match role {
        Some(Role::Trivia) => !facts.can_be_empty.holds(expr),
        // The report belongs in that rule, or at a part of this expression.
        Some(Role::Phrase) => false,
        None if !expr.children().is_empty() => false,
        _ => Glance::new(facts).needs_one_of(expr).is_some_and(|first| first.is_subset(skipped)),
    }
}

/// Whether `expr` is one character of a class with letters or digits, after any lookahead.
fn is_letter(expr: &Expr, facts: &Facts) -> bool {
    let is_lookahead =
        |item: &&Expr| matches!(item.kind, ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_));
    let mut consuming = expr.items().iter().filter(|item| !is_lookahead(item));
    let (Some(only), None) = (consuming.next(), consuming.next()) else { return false };
    let only = match only.kind {
        ExprKind::Call { rule, visibility: Visibility::Hidden }
            if facts.grammar.definition_of(rule).role == Role::Phrase =>
        {
            facts.body(rule)
        }
        _ => only,
    };
    matches!(&only.kind, ExprKind::Class { set, .. } if "0aA".chars().any(|it| set.contains(it)))
}
