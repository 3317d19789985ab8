//! The analyses that the checks share.

use crate::analysis::property::{Condition, Property, by_parts};
use crate::charset::CharSet;
use crate::graph;
use crate::model::{Expr, ExprKind, Grammar, Literal, Role, RuleId};
use crate::notation::quote;

pub struct Facts<'g> {
    pub grammar: &'g Grammar,
    /// Whether some input may match. It errs towards yes.
    pub can_match: Property,
    /// Whether every input matches. It errs towards no.
    pub always_matches: Property,
    /// The left-recursive cycles, by their numbers.
    pub cycles: Vec<Cycle>,
    /// The start rule, trivia, and the rules that no other calls.
    pub roots: Vec<RuleId>,
    /// All that those lead to, callees first. It leaves out the copy of a rule that only a parse
    /// from that rule would use.
    pub in_use: Vec<RuleId>,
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
        let roots = roots(grammar);
        Self {
            grammar,
            can_match: Property::solve(grammar, Box::new(can_match)),
            always_matches: Property::solve(
                grammar,
                Box::new(move |expr| always_matches(expr, &may_refuse)),
            ),
            cycles: cycles(grammar),
            in_use: in_use(grammar, &roots),
            roots,
        }
    }

    pub fn body(&self, rule: RuleId) -> &'g Expr {
        &self.grammar.rules[rule.0].body
    }

    pub fn name(&self, rule: RuleId) -> &'g str {
        &self.grammar.definition_of(rule).name
    }

    /// `expr` as a message shows it.
    pub fn spell(&self, expr: &Expr) -> String {
        match &expr.unlabelled().kind {
            ExprKind::Literal(literal) => {
                quote(&literal.text) + if literal.ignores_case { "i" } else { "" }
            }
            ExprKind::Class { spelling, set } if *set != CharSet::any() => spelling.clone(),
            ExprKind::Class { .. } => ".".to_owned(),
            ExprKind::Call { rule, .. } => self.name(*rule).to_owned(),
            _ => "(…)".to_owned(),
        }
    }

    pub fn share_a_region(&self, a: RuleId, b: RuleId) -> bool {
        self.grammar.rules[a.0].region == self.grammar.rules[b.0].region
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

    /// Whether `literal` is a keyword that the identifier rule `rule` matches too.
    pub fn is_unreserved_word(&self, literal: &Literal, rule: RuleId) -> bool {
        self.grammar.lexicons.iter().filter(|lexicon| lexicon.rule == rule).any(|lexicon| {
            lexicon.words.iter().any(|word| word.literal == *literal && word.is_matched_whole)
                && !(lexicon.reserved.iter())
                    .any(|word| word.literal.text.to_lowercase() == literal.text.to_lowercase())
        })
    }
}

/// Whether `expr` holds a left-recursive call.
pub fn recurses(expr: &Expr) -> bool {
    expr.descendants().any(|it| matches!(it.kind, ExprKind::Call { is_left_recursive: true, .. }))
}

pub fn is_lookahead(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_))
}

fn roots(grammar: &Grammar) -> Vec<RuleId> {
    let mut is_called = vec![false; grammar.definitions.len()];
    for rule in &grammar.rules {
        for callee in rule.body.descendants().filter_map(Expr::callee) {
            let callee = grammar.rules[callee.0].definition;
            is_called[callee.0] |= callee != rule.definition;
        }
    }
    let trivia = grammar.spacings.iter().flatten().copied();
    trivia.clone().for_each(|rule| is_called[grammar.rules[rule.0].definition.0] = true);
    is_called.iter_mut().take(1).for_each(|start| *start = false);
    let definitions = grammar.definitions.iter().zip(is_called);
    definitions
        .filter_map(|(definition, is_called)| definition.rule.filter(|_| !is_called))
        .chain(trivia)
        .collect()
}

fn in_use(grammar: &Grammar, roots: &[RuleId]) -> Vec<RuleId> {
    let mut is_used = vec![false; grammar.rules.len()];
    grammar.reachable_from(roots.to_vec()).iter().for_each(|rule| is_used[rule.0] = true);
    let callees = |body: &Expr| body.descendants().filter_map(|it| Some(it.callee()?.0)).collect();
    let callees: Vec<Vec<usize>> = grammar.rules.iter().map(|rule| callees(&rule.body)).collect();
    graph::post_order(&callees).into_iter().filter(|&rule| is_used[rule]).map(RuleId).collect()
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
