//! Left-recursive cycles, found the slow and obvious way.

use std::collections::BTreeSet;

use squirrel_grammar::model::{Expr, ExprKind, Grammar, RuleId};

#[derive(Clone)]
pub struct Cycles {
    nullable: Vec<bool>,
    /// For each rule in a cycle, the least rule of that cycle.
    least: Vec<Option<RuleId>>,
}

impl Cycles {
    pub fn of(grammar: &Grammar) -> Self {
        let bodies = || grammar.rules.iter().map(|rule| &rule.body);
        let mut nullable = vec![false; grammar.rules.len()];
        for _ in &grammar.rules {
            nullable =
                bodies().map(|body| left_calls(body, &nullable, &mut BTreeSet::new())).collect();
        }
        let mut reached = vec![BTreeSet::new(); grammar.rules.len()];
        for (body, calls) in bodies().zip(&mut reached) {
            left_calls(body, &nullable, calls);
        }
        for between in grammar.rule_ids() {
            let further = reached[between.0].clone();
            for set in reached.iter_mut().filter(|set| set.contains(&between)) {
                set.extend(&further);
            }
        }
        let least = |rule: RuleId| {
            reached[rule.0].iter().copied().find(|other| reached[other.0].contains(&rule))
        };
        Self { least: grammar.rule_ids().map(least).collect(), nullable }
    }

    pub fn cycle_of(&self, rule: RuleId) -> Option<RuleId> {
        self.least[rule.0]
    }

    /// The rules in the cycle of `rule`.
    pub fn members(&self, rule: RuleId) -> impl Iterator<Item = RuleId> {
        let all = (0..self.least.len()).map(RuleId);
        all.filter(move |&other| self.cycle_of(other) == self.cycle_of(rule))
    }

    /// Whether `expr` can call a rule in the cycle of `rule` where it starts.
    pub fn recurses(&self, expr: &Expr, rule: RuleId) -> bool {
        let mut calls = BTreeSet::new();
        left_calls(expr, &self.nullable, &mut calls);
        calls.into_iter().any(|callee| self.cycle_of(callee) == self.cycle_of(rule))
    }
}

/// Adds the rules that `expr` can call where it starts, and tells whether it can match nothing.
fn left_calls(expr: &Expr, nullable: &[bool], calls: &mut BTreeSet<RuleId>) -> bool {
    let mut within = |inner: &Expr| left_calls(inner, nullable, calls);
    match &expr.kind {
        ExprKind::Literal(literal) => literal.text.is_empty(),
        ExprKind::Class { .. } | ExprKind::Function(_) => false,
        ExprKind::BackReference(_) | ExprKind::Line(_) => true,
        ExprKind::Sequence(items) => items.iter().all(within),
        ExprKind::Choice(alternatives) => alternatives.iter().filter(|one| within(one)).count() > 0,
        ExprKind::FollowedBy(inner) | ExprKind::NotFollowedBy(inner) => within(inner) | true,
        ExprKind::Label(_, inner) | ExprKind::Capture(inner) | ExprKind::Block(_, inner) => {
            within(inner)
        }
        ExprKind::Repeat(repeat) => {
            let item = within(&repeat.item);
            let separator =
                item && repeat.separator.as_ref().is_none_or(|separator| within(&separator.expr));
            repeat.min == 0 || item && (separator || repeat.min == 1)
        }
        ExprKind::Call { rule, .. } => {
            calls.insert(*rule);
            nullable[rule.0]
        }
    }
}
