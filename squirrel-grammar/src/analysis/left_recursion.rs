//! What can match empty input, which calls come before any input, and the cycles of those.

use super::property::{Condition, Property, by_parts};
use crate::graph;
use crate::model::{Expr, ExprKind, Grammar, RuleId, Span};

/// A call that may be made before any input is consumed.
#[derive(Clone, Copy, Debug)]
pub struct LeftCall {
    /// The rule called.
    pub rule: RuleId,
    /// Where the call stands.
    pub span: Span,
    /// Whether an odd number of `!` stand over it.
    pub is_negated: bool,
}

pub(super) fn find_cycles(grammar: &mut Grammar) {
    let can_be_empty = Property::solve(grammar, Box::new(emptiness));
    for (index, rule) in grammar.rules.iter_mut().enumerate() {
        rule.can_be_empty = can_be_empty.holds_for(RuleId(index));
    }

    let callees = |body| grammar.left_calls(body).iter().map(|call| call.rule.0).collect();
    let callees: Vec<Vec<usize>> = grammar.rules.iter().map(|rule| callees(&rule.body)).collect();
    let cycles = graph::components(&callees);
    let cycles = cycles.iter().filter(|component| graph::is_cycle(component, &callees));
    for (number, cycle) in cycles.enumerate() {
        cycle.iter().for_each(|&rule| grammar.rules[rule].cycle = Some(number));
        for &rule in cycle {
            let mut body = grammar.rules[rule].body.clone();
            mark_recursion(grammar, &mut body, number);
            grammar.rules[rule].body = body;
        }
    }
}

fn mark_recursion(grammar: &Grammar, expr: &mut Expr, cycle: usize) {
    if let ExprKind::Call { rule, is_left_recursive, .. } = &mut expr.kind {
        *is_left_recursive = grammar.rules[rule.0].cycle == Some(cycle);
    }
    let count = grammar.left_children(expr).len();
    for child in expr.children_mut().into_iter().take(count) {
        mark_recursion(grammar, child, cycle);
    }
}

pub(crate) fn emptiness(expr: &Expr) -> Condition<'_> {
    match &expr.kind {
        ExprKind::Literal(literal) => Condition::Known(literal.text.is_empty()),
        ExprKind::FollowedBy(_)
        | ExprKind::NotFollowedBy(_)
        | ExprKind::BackReference(_)
        | ExprKind::Line(_) => Condition::Known(true),
        _ => by_parts(expr),
    }
}

impl Grammar {
    /// Whether a match of `expr` may consume nothing. It errs towards yes.
    pub fn can_be_empty(&self, expr: &Expr) -> bool {
        Condition::holds(expr, &emptiness, &|rule| self.rules[rule.0].can_be_empty)
    }

    /// The expressions directly inside `expr` that can start where it does.
    pub fn left_children<'e>(&self, expr: &'e Expr) -> Vec<&'e Expr> {
        let mut children = expr.children();
        if !matches!(expr.kind, ExprKind::Choice(_))
            && let Some(last) = children.iter().position(|child| !self.can_be_empty(child))
        {
            children.truncate(last + 1);
        }
        children
    }

    /// The calls that `expr` may make before it consumes any input.
    pub fn left_calls(&self, expr: &Expr) -> Vec<LeftCall> {
        let (mut calls, mut pending) = (Vec::new(), vec![(expr, false)]);
        while let Some((expr, is_negated)) = pending.pop() {
            let is_negated = is_negated != matches!(expr.kind, ExprKind::NotFollowedBy(_));
            calls.extend(expr.callee().map(|rule| LeftCall { rule, span: expr.span, is_negated }));
            let children = self.left_children(expr).into_iter().rev();
            pending.extend(children.map(|child| (child, is_negated)));
        }
        calls
    }

    /// The rules of the cycle with this number, in order.
    pub fn cycle_members(&self, cycle: usize) -> impl Iterator<Item = RuleId> {
        self.rule_ids().filter(move |rule| self.rules[rule.0].cycle == Some(cycle))
    }

    /// Whether any rule of the cycle with this number is marked `@longest`.
    pub fn is_longest(&self, cycle: usize) -> bool {
        self.cycle_members(cycle).any(|rule| self.definition_of(rule).longest.is_some())
    }
}
