//! Ordinary rules that a token calls, where they skip no trivia: the `a + b` of `"${a + b}"`.
//!
//! Most rules that tokens call are meant as parts of tokens. One is taken for more if phrases call
//! it too, or if it is made of tokens and stands between two literals.

use rustc_hash::FxHashSet;

use super::facts::{Facts, is_lookahead};
use crate::analysis::property::{Condition, Property};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{DefinitionId, Expr, ExprKind, Grammar, Region, Role, RuleId, Spacing};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let grammar = facts.grammar;
    if grammar.spacings.iter().all(Vec::is_empty) {
        return;
    }
    let phrases = facts.in_use.iter().filter(|&&rule| !grammar.trivia_in(rule).is_empty());
    let phrases: FxHashSet<DefinitionId> =
        phrases.map(|it| grammar.rules[it.0].definition).collect();
    let is_phrase_too = |rule: RuleId| phrases.contains(&grammar.rules[rule.0].definition);
    let has_gaps = through_parts(grammar, |expr, _| has_gap(expr));
    let has_tokens = through_parts(grammar, |expr, roles| {
        expr.callee().is_some_and(|rule| roles[rule.0] == Part::Token)
    });

    let tokens = facts.in_use.iter().filter(|rule| grammar.rules[rule.0].region == Region::Token);
    for &caller in tokens.filter(|&&rule| !is_phrase_too(rule)) {
        let body = facts.body(caller);
        let enclosed: FxHashSet<_> =
            body.descendants().flat_map(enclosed).map(|it| it.span).collect();
        for call in body.descendants() {
            if let Some(rule) = call.callee()
                && part(grammar, rule) == Part::Inherited
                && has_gaps.holds_for(rule)
                && (is_phrase_too(rule)
                    || enclosed.contains(&call.span) && has_tokens.holds_for(rule))
            {
                let name = facts.name(rule);
                let message = format!("`{name}` is part of a token here, so it skips no trivia");
                let help = format!(
                    "move it, with any brackets around it, to a rule marked `@spacing`; \
                     if it should never skip any, mark `{name}` as a `@token`"
                );
                diagnostics.push(Diagnostic::new(Code::LosesTrivia, call.span, message, help));
            }
        }
    }
}

/// What decides the trivia of a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Inherited,
    Token,
    Spaced,
}

fn part(grammar: &Grammar, rule: RuleId) -> Part {
    let definition = grammar.definition_of(rule);
    match (&definition.role, &definition.spacing) {
        (Role::Phrase, Spacing::Inherited) => Part::Inherited,
        (Role::Phrase, _) => Part::Spaced,
        _ => Part::Token,
    }
}

/// Whether a rule holds an expression that `is_wanted`, or hands its region down to one that does.
fn through_parts(grammar: &Grammar, is_wanted: fn(&Expr, &[Part]) -> bool) -> Property {
    let parts: Vec<_> = grammar.rule_ids().map(|rule| part(grammar, rule)).collect();
    Property::solve(
        grammar,
        Box::new(move |expr| match expr.callee() {
            _ if is_wanted(expr, &parts) => Condition::Known(true),
            Some(rule) if parts[rule.0] == Part::Inherited => Condition::Rule(rule),
            _ => Condition::Any(expr.children()),
        }),
    )
}

/// Whether trivia could stand between two parts of `expr`.
fn has_gap(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sequence(items) => items.iter().filter(|item| !is_lookahead(item)).count() > 1,
        ExprKind::Repeat(repeat) => repeat.max != Some(1),
        _ => false,
    }
}

/// All that stands between the first and the last item of a sequence, if those are literals.
fn enclosed(expr: &Expr) -> Vec<&Expr> {
    let is_literal = |item: &Expr| matches!(item.kind, ExprKind::Literal(_));
    match expr.items() {
        [open, inside @ .., close] if is_literal(open) && is_literal(close) => {
            inside.iter().map(Expr::unlabelled).collect()
        }
        _ => Vec::new(),
    }
}
