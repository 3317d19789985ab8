//! Left-recursive cycles, found the slow and obvious way.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use squirrel_grammar::model::{Expr, ExprKind, Grammar, Role, RuleId};

/// A rule, inside a token or outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Instance {
    pub rule: RuleId,
    pub is_lexical: bool,
}

impl Instance {
    pub fn called_from(grammar: &Grammar, rule: RuleId, is_lexical: bool) -> Self {
        let has_tokens = grammar
            .definitions
            .iter()
            .any(|rule| matches!(rule.role, Role::Trivia | Role::Identifier(_)));
        Self {
            rule,
            is_lexical: is_lexical && has_tokens
                || grammar.definition_of(rule).role != Role::Phrase,
        }
    }
}

/// For each rule in a cycle, the least rule of that cycle.
pub fn cycles(grammar: &Grammar) -> HashMap<Instance, Instance> {
    let mut nullable = vec![false; grammar.rules.len()];
    for _ in &grammar.rules {
        nullable = grammar
            .rules
            .iter()
            .map(|rule| left_calls(&rule.body, &nullable, &mut Vec::new()))
            .collect();
    }
    let mut reached = BTreeMap::new();
    for (index, is_lexical) in
        (0..grammar.rules.len()).flat_map(|index| [(index, false), (index, true)])
    {
        let mut calls = Vec::new();
        left_calls(&grammar.rules[index].body, &nullable, &mut calls);
        let calls: BTreeSet<_> = calls
            .into_iter()
            .map(|rule| Instance::called_from(grammar, rule, is_lexical))
            .collect();
        reached.insert(Instance { rule: RuleId(index), is_lexical }, calls);
    }
    for _ in &grammar.rules {
        let before = reached.clone();
        reached
            .values_mut()
            .for_each(|set| set.extend(set.clone().iter().flat_map(|callee| &before[callee])));
    }
    let least =
        |rule: &Instance| reached[rule].iter().copied().find(|other| reached[other].contains(rule));
    reached.keys().filter_map(|rule| Some((*rule, least(rule)?))).collect()
}

/// Adds the rules that `expr` can call where it starts, and tells whether it can match nothing.
fn left_calls(expr: &Expr, nullable: &[bool], calls: &mut Vec<RuleId>) -> bool {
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
            calls.push(*rule);
            nullable[rule.0]
        }
    }
}
