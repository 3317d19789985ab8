//! What surprises people about trivia being skipped for them.

use super::facts::Facts;
use super::glance::Glance;
use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Grammar, Literal, Role, RuleId, Visibility};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let Some(skipped) = Skipped::of(facts) else { return };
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

/// What trivia surely consumes.
#[derive(Default)]
struct Skipped<'g> {
    characters: CharSet,
    /// Texts such as `//`, after which a trivia rule cannot fail.
    openers: Vec<&'g str>,
}

impl<'g> Skipped<'g> {
    /// `None` if the grammar has no trivia.
    fn of(facts: &Facts<'g>) -> Option<Self> {
        let mut skipped = None;
        for rule in facts.grammar.rule_ids() {
            if facts.grammar.definition_of(rule).role == Role::Trivia {
                let Self { characters, openers } = skipped.get_or_insert_default();
                let body = facts.body(rule);
                *characters =
                    characters.union(&Glance::new(facts).matches_on(body).unwrap_or_default());
                if body.items().iter().skip(1).all(|item| facts.always_matches.holds(item)) {
                    openers.extend(leading_text(body));
                }
            }
        }
        skipped
    }
}

/// The text of the literal that `expr` is or starts with, if it has only one spelling.
fn leading_text(expr: &Expr) -> Option<&str> {
    match &expr.items().first()?.kind {
        ExprKind::Literal(Literal { text, ignores_case: false }) if !text.is_empty() => Some(text),
        _ => None,
    }
}

/// The rules that the start rule reaches outside tokens. Trivia is skipped before all their parts.
fn phrases(grammar: &Grammar) -> Vec<RuleId> {
    let start = grammar.definitions.first().and_then(|start| start.rule);
    grammar.reachable_through(Vec::from_iter(start), |rule| rule.role == Role::Phrase)
}

fn is_taken_by_trivia(expr: &Expr, skipped: &Skipped, facts: &Facts) -> bool {
    let role = expr.callee().map(|rule| &facts.grammar.definition_of(rule).role);
    match role {
        Some(Role::Trivia) => !facts.grammar.can_be_empty(expr),
        // The report belongs in that rule, or at a part of this expression.
        Some(Role::Phrase) => false,
        None if !expr.children().is_empty() => false,
        _ => {
            let text = leading_text(expr.callee().map_or(expr, |token| facts.body(token)));
            let first = Glance::new(facts).needs_one_of(expr);
            text.is_some_and(|text| skipped.openers.iter().any(|opener| text.starts_with(opener)))
                || first.is_some_and(|first| first.is_subset(&skipped.characters))
        }
    }
}

/// Whether `expr` is one character of a class with letters or digits, after any lookahead.
fn is_letter(expr: &Expr, facts: &Facts) -> bool {
    let is_lookahead =
        |item: &&Expr| matches!(item.kind, ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_));
    let mut consuming = expr.items().iter().filter(|item| !is_lookahead(item));
    let (Some(only), None) = (consuming.next(), consuming.next()) else { return false };
    let only = match only.kind {
        ExprKind::Call { rule, visibility: Visibility::Hidden, .. }
            if facts.grammar.definition_of(rule).role == Role::Phrase =>
        {
            facts.body(rule)
        }
        _ => only,
    };
    matches!(&only.kind, ExprKind::Class { set, .. } if "0aA".chars().any(|it| set.contains(it)))
}
