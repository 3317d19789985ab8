//! What `@longest` asks of its cycle: that each step starts with a member, and adds text to it.

use rustc_hash::FxHashMap;

use super::facts::Facts;
use crate::analysis::property::Condition;
use crate::diagnostic::{Code, Diagnostic};
use crate::graph;
use crate::model::{Expr, ExprKind, Grammar, RuleId, Span};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    check_marks(facts.grammar, diagnostics);
    for cycle in facts.cycles.iter().filter(|cycle| cycle.is_longest) {
        let before = diagnostics.len();
        diagnostics.extend(cycle.members.iter().filter_map(|&rule| empty_member(rule, facts)));
        // An empty member would make every call behind it look misplaced.
        if diagnostics.len() > before {
            continue;
        }
        let mut walk = Walk { grammar: facts.grammar, bare_calls: Vec::new(), diagnostics };
        let bare_calls: Vec<_> = (cycle.members.iter())
            .map(|&rule| {
                walk.visit(facts.body(rule), true);
                std::mem::take(&mut walk.bare_calls)
            })
            .collect();
        check_progress(&cycle.members, &bare_calls, facts, diagnostics);
    }
}

fn check_marks(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let mut is_idle = vec![None; grammar.definitions.len()];
    for rule in &grammar.rules {
        *is_idle[rule.definition.0].get_or_insert(true) &= rule.cycle.is_none();
    }
    for (definition, is_idle) in grammar.definitions.iter().zip(is_idle) {
        if let (Some(span), Some(true)) = (definition.longest, is_idle) {
            let message =
                format!("`@longest` has no effect, as `{}` is not left-recursive", definition.name);
            let help = "remove it; in any other choice, put the longer alternative first";
            diagnostics.push(Diagnostic::new(Code::Unused, span, message, help));
        }
    }
}

/// The error for a member that can be empty whether or not the others can.
fn empty_member(rule: RuleId, facts: &Facts) -> Option<Diagnostic> {
    let culprit = facts.body(rule).alternatives().iter().find(|alternative| {
        let can_be_empty = |callee: RuleId| {
            facts.grammar.rules[callee.0].can_be_empty && !facts.share_a_cycle(rule, callee)
        };
        Condition::holds(alternative, &crate::analysis::emptiness, &can_be_empty)
    })?;
    let name = facts.name(rule);
    let message = format!("`{name}` can match empty input, which `@longest` does not allow");
    let help = format!("make it take some text, and write `{name}?` where it may be left out");
    Some(Diagnostic::new(Code::InvalidLongest, culprit.span, message, help))
}

/// Goes down the left edge of a member's body.
struct Walk<'a> {
    grammar: &'a Grammar,
    /// The left-recursive calls that can be all of a match.
    bare_calls: Vec<(RuleId, Span)>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Walk<'_> {
    /// `is_bare` says that all that comes after `expr` can be empty.
    fn visit(&mut self, expr: &Expr, is_bare: bool) {
        const BEHIND: &str = "write one alternative with what comes before it and one without, \
                              or move that into the base cases";
        match &expr.kind {
            ExprKind::Call { rule, is_left_recursive: true, .. } if is_bare => {
                self.bare_calls.push((*rule, expr.span));
            }
            ExprKind::Label(_, inner) => self.visit(inner, is_bare),
            ExprKind::Choice(alternatives) => {
                alternatives.iter().for_each(|alternative| self.visit(alternative, is_bare));
            }
            ExprKind::Sequence(items) => {
                let Some((first, rest)) = items.split_first() else { return };
                self.visit(first, is_bare && rest.iter().all(|it| self.grammar.can_be_empty(it)));
                for item in rest {
                    self.refuse(item, "behind something that can be empty", BEHIND);
                }
            }
            ExprKind::Repeat(repeat) => {
                if repeat.max != Some(1) && self.grammar.can_be_empty(&repeat.item) {
                    let help = "make each item of the repetition take some text";
                    return self.refuse(expr, "in a repetition whose items can be empty", help);
                }
                self.visit(&repeat.item, is_bare && repeat.min <= 1);
                if let Some(separator) = &repeat.separator {
                    self.refuse(&separator.expr, "in a separator", BEHIND);
                }
            }
            ExprKind::FollowedBy(inner) | ExprKind::NotFollowedBy(inner) => {
                self.refuse(inner, "in lookahead", "look ahead where the cycle is called");
            }
            ExprKind::Capture(inner) => {
                self.refuse(inner, "in a capture", "capture it where the cycle is called");
            }
            _ => {}
        }
    }

    fn refuse(&mut self, expr: &Expr, place: &str, help: &str) {
        for call in expr.descendants() {
            if let ExprKind::Call { rule, is_left_recursive: true, .. } = call.kind {
                let name = &self.grammar.definition_of(rule).name;
                let message = format!(
                    "`@longest` needs `{name}` to be first in its alternative, but it is {place}"
                );
                let mistake = Diagnostic::new(Code::InvalidLongest, call.span, message, help);
                self.diagnostics.push(mistake);
            }
        }
    }
}

/// A member that can be itself and no more would have endlessly many trees for one text.
fn check_progress(
    members: &[RuleId],
    bare_calls: &[Vec<(RuleId, Span)>],
    facts: &Facts,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let index: FxHashMap<RuleId, usize> = members.iter().copied().zip(0..).collect();
    let callees = |calls: &Vec<_>| calls.iter().map(|(rule, _)| index[rule]).collect();
    let callees: Vec<Vec<usize>> = bare_calls.iter().map(callees).collect();
    for component in graph::components(&callees) {
        let Some(&last) = component.iter().max() else { continue };
        let mut calls = bare_calls[last].iter();
        if let Some(&(rule, span)) = calls.find(|(rule, _)| component.contains(&index[rule])) {
            let name = facts.name(rule);
            let message = format!(
                "`{name}` can be itself with no more text, which `@longest` does not allow"
            );
            let help = "make something after this call required, or remove the alternative";
            diagnostics.push(Diagnostic::new(Code::InvalidLongest, span, message, help));
        }
    }
}
