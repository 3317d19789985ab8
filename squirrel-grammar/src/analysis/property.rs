//! Yes-or-no properties of expressions, solved through recursive rules in linear time.

use crate::model::{Expr, ExprKind, Grammar, RuleId};

/// What it takes for an expression to have a property.
pub enum Condition<'e> {
    Known(bool),
    All(Vec<&'e Expr>),
    Any(Vec<&'e Expr>),
    /// That the rule's body has it.
    Rule(RuleId),
}

impl Condition<'_> {
    /// Whether `expr` has a property, given which rules have it.
    pub fn holds(
        expr: &Expr,
        condition: &dyn Fn(&Expr) -> Condition<'_>,
        holds_for: &dyn Fn(RuleId) -> bool,
    ) -> bool {
        let holds = |input| Self::holds(input, condition, holds_for);
        match condition(expr) {
            Condition::Known(known) => known,
            Condition::All(inputs) => inputs.into_iter().all(holds),
            Condition::Any(inputs) => inputs.into_iter().any(holds),
            Condition::Rule(rule) => holds_for(rule),
        }
    }
}

/// That the parts needed for a match of `expr` have the property. No terminal has it.
pub fn by_parts(expr: &Expr) -> Condition<'_> {
    match &expr.kind {
        ExprKind::Call { rule, .. } => Condition::Rule(*rule),
        ExprKind::Repeat(repeat) if repeat.min == 0 => Condition::Known(true),
        ExprKind::Repeat(repeat) if repeat.min == 1 => Condition::All(vec![&repeat.item]),
        ExprKind::Choice(_) => Condition::Any(expr.children()),
        ExprKind::Literal(_)
        | ExprKind::Class { .. }
        | ExprKind::Function(_)
        | ExprKind::BackReference(_)
        | ExprKind::Line(_) => Condition::Known(false),
        _ => Condition::All(expr.children()),
    }
}

type Conditions = Box<dyn Fn(&Expr) -> Condition<'_>>;

/// The least solution of the conditions: nothing has the property only because it has it.
pub struct Property {
    condition: Conditions,
    rules: Vec<bool>,
}

impl Property {
    pub fn solve(grammar: &Grammar, condition: Conditions) -> Self {
        // The first gates stand for the rules, and each opens with its body.
        let rule_count = grammar.rules.len();
        let mut gates: Vec<_> =
            (0..rule_count).map(|_| Gate { waiting_for: 1, feeds: Vec::new() }).collect();
        let mut pending: Vec<_> = grammar.rules.iter().map(|rule| &rule.body).zip(0..).collect();
        let mut signals = Vec::new();
        while let Some((expr, parent)) = pending.pop() {
            let (waiting_for, inputs) = match condition(expr) {
                Condition::Known(holds) => (usize::from(!holds), Vec::new()),
                Condition::All(inputs) => (inputs.len(), inputs),
                Condition::Any(inputs) => (1, inputs),
                Condition::Rule(rule) => {
                    gates[rule.0].feeds.push(parent);
                    continue;
                }
            };
            pending.extend(inputs.into_iter().map(|input| (input, gates.len())));
            gates.push(Gate { waiting_for, feeds: vec![parent] });
            if waiting_for == 0 {
                signals.push(parent);
            }
        }
        while let Some(index) = signals.pop() {
            let gate = &mut gates[index];
            gate.waiting_for = gate.waiting_for.saturating_sub(1);
            if gate.waiting_for == 0 {
                signals.append(&mut gate.feeds);
            }
        }
        let rules = gates[..rule_count].iter().map(|gate| gate.waiting_for == 0).collect();
        Self { condition, rules }
    }

    pub fn holds(&self, expr: &Expr) -> bool {
        Condition::holds(expr, &self.condition, &|rule| self.holds_for(rule))
    }

    pub fn holds_for(&self, rule: RuleId) -> bool {
        self.rules[rule.0]
    }

    /// The rules whose lack of the property keeps `expr` from having it.
    pub fn obstacles(&self, expr: &Expr) -> Vec<RuleId> {
        match (self.condition)(expr) {
            _ if self.holds(expr) => Vec::new(),
            Condition::Known(_) => Vec::new(),
            Condition::All(inputs) | Condition::Any(inputs) => {
                inputs.into_iter().flat_map(|input| self.obstacles(input)).collect()
            }
            Condition::Rule(rule) => vec![rule],
        }
    }
}

/// A condition that is met once enough of its inputs are, and then signals the gates that it feeds.
struct Gate {
    waiting_for: usize,
    feeds: Vec<usize>,
}
