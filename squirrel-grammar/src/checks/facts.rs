//! The analyses that the checks share.

use super::property::{Condition, Property};
use crate::charset::CharSet;
use crate::graph;
use crate::model::{Expr, ExprKind, Grammar, Literal, Role, RuleId, Span};

pub struct Facts<'g> {
    pub grammar: &'g Grammar,
    /// Whether some input may match. It errs towards yes.
    pub can_match: Property,
    /// Whether a match may consume nothing. It errs towards yes.
    pub can_be_empty: Property,
    /// Whether every input matches. It errs towards no.
    pub always_matches: Property,
    /// Per rule, the number of its left-recursive cycle, if it is in one.
    cycles: Vec<Option<usize>>,
    /// Every character that the identifier rule may match.
    word_characters: CharSet,
}

/// A call that may be made before any input is consumed.
pub struct LeftCall {
    pub rule: RuleId,
    pub span: Span,
    /// Whether an odd number of `!` stand over it.
    pub is_negated: bool,
}

impl<'g> Facts<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let can_be_empty = Property::solve(grammar, Box::new(can_be_empty));
        let cycles = left_cycles(grammar, &can_be_empty);
        // A call that starts a seed fails, and so does the identifier rule on a reserved word.
        let may_refuse: Vec<_> = (grammar.rule_ids())
            .map(|rule| cycles[rule.0].is_some() || is_identifier(grammar, rule))
            .collect();
        Self {
            grammar,
            can_match: Property::solve(grammar, Box::new(can_match)),
            can_be_empty,
            always_matches: Property::solve(
                grammar,
                Box::new(move |expr| always_matches(expr, &may_refuse)),
            ),
            cycles,
            word_characters: word_characters(grammar),
        }
    }

    pub fn body(&self, rule: RuleId) -> &'g Expr {
        &self.grammar.rules[rule.0].body
    }

    pub fn name(&self, rule: RuleId) -> &'g str {
        &self.grammar.definition_of(rule).name
    }

    pub fn left_calls(&self, expr: &Expr) -> Vec<LeftCall> {
        left_calls(expr, false, &self.can_be_empty)
    }

    pub fn is_left_recursive(&self, rule: RuleId) -> bool {
        self.cycles[rule.0].is_some()
    }

    /// Whether each of the two rules may call the other before consuming input.
    pub fn share_a_cycle(&self, a: RuleId, b: RuleId) -> bool {
        self.is_left_recursive(a) && self.cycles[a.0] == self.cycles[b.0]
    }

    /// Whether a call of `rule` matches just what its body does.
    pub fn is_plain(&self, rule: RuleId) -> bool {
        !self.is_left_recursive(rule) && !is_identifier(self.grammar, rule)
    }

    /// Whether `literal` may need a word boundary after it. It errs towards yes.
    pub fn may_be_keyword(&self, literal: &Literal) -> bool {
        !self.word_characters.is_empty()
            && (literal.ignores_case
                || literal.text.chars().all(|it| self.word_characters.contains(it)))
    }
}

fn can_match(expr: &Expr) -> Condition<'_> {
    match &expr.kind {
        ExprKind::Literal(_)
        | ExprKind::Class { .. }
        | ExprKind::Function(_)
        | ExprKind::BackReference(_)
        | ExprKind::NotFollowedBy(_) => Condition::Known(true),
        _ => by_parts(expr),
    }
}

fn can_be_empty(expr: &Expr) -> Condition<'_> {
    match &expr.kind {
        ExprKind::Literal(literal) => Condition::Known(literal.text.is_empty()),
        ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) | ExprKind::BackReference(_) => {
            Condition::Known(true)
        }
        _ => by_parts(expr),
    }
}

fn always_matches<'e>(expr: &'e Expr, may_refuse: &[bool]) -> Condition<'e> {
    match &expr.kind {
        ExprKind::Literal(literal) => Condition::Known(literal.text.is_empty()),
        ExprKind::Call { rule, .. } if may_refuse[rule.0] => Condition::Known(false),
        ExprKind::NotFollowedBy(_) => Condition::Known(false),
        _ => by_parts(expr),
    }
}

/// That the parts needed for a match of `expr` have the property. No terminal has it.
fn by_parts(expr: &Expr) -> Condition<'_> {
    match &expr.kind {
        ExprKind::Call { rule, .. } => Condition::Rule(*rule),
        ExprKind::Repeat(repeat) if repeat.min == 0 => Condition::Known(true),
        ExprKind::Repeat(repeat) if repeat.min == 1 => Condition::All(vec![&repeat.item]),
        ExprKind::Choice(_) => Condition::Any(expr.children()),
        ExprKind::Literal(_)
        | ExprKind::Class { .. }
        | ExprKind::Function(_)
        | ExprKind::BackReference(_) => Condition::Known(false),
        _ => Condition::All(expr.children()),
    }
}

fn left_calls(expr: &Expr, is_negated: bool, can_be_empty: &Property) -> Vec<LeftCall> {
    let is_negated = is_negated != matches!(expr.kind, ExprKind::NotFollowedBy(_));
    if let ExprKind::Call { rule, .. } = expr.kind {
        return vec![LeftCall { rule, span: expr.span, is_negated }];
    }
    let mut calls = Vec::new();
    for child in expr.children() {
        calls.extend(left_calls(child, is_negated, can_be_empty));
        if !matches!(expr.kind, ExprKind::Choice(_)) && !can_be_empty.holds(child) {
            break;
        }
    }
    calls
}

fn left_cycles(grammar: &Grammar, can_be_empty: &Property) -> Vec<Option<usize>> {
    let callees =
        |body| left_calls(body, false, can_be_empty).iter().map(|call| call.rule.0).collect();
    let callees: Vec<Vec<usize>> = grammar.rules.iter().map(|rule| callees(&rule.body)).collect();
    let mut cycles = vec![None; callees.len()];
    for (number, component) in graph::components(&callees).iter().enumerate() {
        if graph::is_cycle(component, &callees) {
            component.iter().for_each(|&rule| cycles[rule] = Some(number));
        }
    }
    cycles
}

fn is_identifier(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar.definition_of(rule).role, Role::Identifier(_))
}

fn word_characters(grammar: &Grammar) -> CharSet {
    let identifier = grammar.rule_ids().filter(|&rule| is_identifier(grammar, rule));
    let mut ranges = Vec::new();
    for rule in grammar.reachable_from(identifier.collect()) {
        for expr in grammar.rules[rule.0].body.descendants() {
            match &expr.kind {
                ExprKind::Class { set, .. } => ranges.extend(set.ranges()),
                ExprKind::Literal(Literal { text, ignores_case: false }) => {
                    ranges.extend(text.chars().map(|it| (it, it)));
                }
                ExprKind::Literal(_) | ExprKind::Function(_) => return CharSet::any(),
                _ => {}
            }
        }
    }
    CharSet::from_ranges(ranges)
}
