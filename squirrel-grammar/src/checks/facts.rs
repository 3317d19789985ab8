//! The analyses that the checks share.

use crate::analysis::property::{Condition, Property, by_parts};
use crate::model::{Expr, ExprKind, Grammar, Literal, Role, RuleId};

pub struct Facts<'g> {
    pub grammar: &'g Grammar,
    /// Whether some input may match. It errs towards yes.
    pub can_match: Property,
    /// Whether every input matches. It errs towards no.
    pub always_matches: Property,
    /// The left-recursive cycles, by their numbers.
    pub cycles: Vec<Cycle>,
}

#[derive(Default)]
pub struct Cycle {
    pub members: Vec<RuleId>,
    pub is_longest: bool,
}

impl<'g> Facts<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        // A call that starts a seed fails, and so does the identifier rule on a reserved word.
        let may_refuse: Vec<_> = (grammar.rule_ids())
            .map(|rule| grammar.rules[rule.0].cycle.is_some() || is_identifier(grammar, rule))
            .collect();
        Self {
            grammar,
            can_match: Property::solve(grammar, Box::new(can_match)),
            always_matches: Property::solve(
                grammar,
                Box::new(move |expr| always_matches(expr, &may_refuse)),
            ),
            cycles: cycles(grammar),
        }
    }

    pub fn body(&self, rule: RuleId) -> &'g Expr {
        &self.grammar.rules[rule.0].body
    }

    pub fn name(&self, rule: RuleId) -> &'g str {
        &self.grammar.definition_of(rule).name
    }

    pub fn is_left_recursive(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule.0].cycle.is_some()
    }

    /// Whether `rule` is in a cycle that is marked `@longest`.
    pub fn is_longest(&self, rule: RuleId) -> bool {
        self.grammar.rules[rule.0].cycle.is_some_and(|cycle| self.cycles[cycle].is_longest)
    }

    /// Whether every alternative of `choice` is tried, in the body of `rule`.
    pub fn is_unordered(&self, rule: RuleId, choice: &Expr) -> bool {
        self.is_longest(rule)
            && (std::ptr::eq(choice, self.body(rule).unlabelled()) || recurses(choice))
    }

    /// Whether each of the two rules may call the other before consuming input.
    pub fn share_a_cycle(&self, a: RuleId, b: RuleId) -> bool {
        self.is_left_recursive(a) && self.grammar.rules[a.0].cycle == self.grammar.rules[b.0].cycle
    }

    /// Whether a call of `rule` matches just what its body does.
    pub fn is_plain(&self, rule: RuleId) -> bool {
        !self.is_left_recursive(rule) && !is_identifier(self.grammar, rule)
    }

    /// Whether `literal` is a keyword or an operator anywhere.
    pub fn may_be_keyword(&self, literal: &Literal) -> bool {
        let mut words = self.grammar.lexicons.iter().flat_map(|lexicon| &lexicon.words);
        words.any(|word| word.literal == *literal)
    }
}

/// Whether `expr` holds a left-recursive call.
pub fn recurses(expr: &Expr) -> bool {
    expr.descendants().any(|it| matches!(it.kind, ExprKind::Call { is_left_recursive: true, .. }))
}

fn cycles(grammar: &Grammar) -> Vec<Cycle> {
    let mut cycles: Vec<Cycle> = Vec::new();
    for rule in grammar.rule_ids() {
        let Some(number) = grammar.rules[rule.0].cycle else { continue };
        cycles.resize_with(cycles.len().max(number + 1), Cycle::default);
        cycles[number].members.push(rule);
        cycles[number].is_longest |= grammar.definition_of(rule).longest.is_some();
    }
    cycles
}

fn can_match(expr: &Expr) -> Condition<'_> {
    match &expr.kind {
        ExprKind::Literal(_)
        | ExprKind::Class { .. }
        | ExprKind::Function(_)
        | ExprKind::BackReference(_)
        | ExprKind::Line(_)
        | ExprKind::NotFollowedBy(_) => Condition::Known(true),
        _ => by_parts(expr),
    }
}

fn always_matches<'e>(expr: &'e Expr, may_refuse: &[bool]) -> Condition<'e> {
    match &expr.kind {
        ExprKind::Literal(literal) => Condition::Known(literal.text.is_empty()),
        ExprKind::Call { rule, .. } if may_refuse[rule.0] => Condition::Known(false),
        ExprKind::NotFollowedBy(_) | ExprKind::Block(..) => Condition::Known(false),
        _ => by_parts(expr),
    }
}

fn is_identifier(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar.definition_of(rule).role, Role::Identifier(_))
}
