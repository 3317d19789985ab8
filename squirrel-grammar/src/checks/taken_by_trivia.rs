//! What is looked for where it has just been skipped, as `"\n"` is if line breaks are trivia.

use super::facts::{Facts, is_lookahead};
use super::glance::Glance;
use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Literal, Region, RuleId};

/// How many expressions are visited to judge one call of a token.
const REACH: usize = 64;

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let grammar = facts.grammar;
    let skipped: Vec<_> =
        grammar.spacings.iter().map(|trivia| Skipped::by(trivia, facts)).collect();
    let starts_unspaced = starts_unspaced(facts);
    for &rule in facts.in_use.iter().filter(|&&rule| !grammar.trivia_in(rule).is_empty()) {
        if let Region::Phrase(spacing) = grammar.rules[rule.0].region {
            let mut walk = Walk { facts, rule, skipped: &skipped[spacing.0], diagnostics };
            walk.visit(facts.body(rule), !starts_unspaced[rule.0], false);
        }
    }
}

/// Which rules can start where other trivia than their own has been skipped, or none.
fn starts_unspaced(facts: &Facts) -> Vec<bool> {
    let mut is_unspaced = vec![false; facts.grammar.rules.len()];
    let mut pending = Vec::new();
    for &caller in &facts.in_use {
        let callees = facts.body(caller).descendants().filter_map(Expr::callee);
        pending.extend(callees.filter(|&callee| !facts.share_a_region(caller, callee)));
    }
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut is_unspaced[rule.0], true) {
            pending.extend(facts.grammar.left_calls(facts.body(rule)).iter().map(|call| call.rule));
        }
    }
    is_unspaced
}

/// What one choice of trivia surely consumes.
struct Skipped<'g> {
    rules: &'g [RuleId],
    characters: CharSet,
    /// Texts such as `//`, after which a trivia rule cannot fail.
    openers: Vec<&'g str>,
}

impl<'g> Skipped<'g> {
    fn by(rules: &'g [RuleId], facts: &Facts<'g>) -> Self {
        let mut skipped = Self { rules, characters: CharSet::default(), openers: Vec::new() };
        for body in rules.iter().map(|&rule| facts.body(rule)) {
            let characters = Glance::new(facts).matches_on(body).unwrap_or_default();
            skipped.characters = skipped.characters.union(&characters);
            let sure = body.alternatives().iter().filter(|alternative| {
                alternative.items().iter().skip(1).all(|item| facts.always_matches.holds(item))
            });
            skipped.openers.extend(sure.filter_map(leading_text));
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

/// What an expression can do straight after trivia, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Prospect {
    Fails,
    IsEmpty,
    Unknown,
}

struct Walk<'a> {
    facts: &'a Facts<'a>,
    rule: RuleId,
    skipped: &'a Skipped<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Walk<'_> {
    /// `is_spaced` says that the rule's trivia has surely been skipped before `expr`.
    fn visit(&mut self, expr: &Expr, is_spaced: bool, is_test: bool) {
        let children = expr.children();
        // The report on a rule of this region belongs in that rule.
        let is_own = |callee| self.facts.share_a_region(self.rule, callee);
        if is_spaced && children.is_empty() && !expr.callee().is_some_and(is_own) {
            self.judge(expr, is_test);
        }
        let is_sequence = matches!(expr.kind, ExprKind::Sequence(_));
        for (index, child) in children.into_iter().enumerate() {
            self.visit(child, is_spaced || is_sequence && index > 0, is_test || is_lookahead(expr));
        }
    }

    fn judge(&mut self, expr: &Expr, is_test: bool) {
        let mut probe = Probe { walk: self, steps_left: REACH, misses_line_break: false };
        let (prospect, misses_line_break) = (probe.prospect(expr), probe.misses_line_break);
        let message = match prospect {
            Prospect::Fails => "this never matches: it has been skipped as trivia by then",
            _ if is_test && misses_line_break => {
                "this never sees a line break: it has been skipped as trivia by then"
            }
            _ => return,
        };
        let help = match misses_line_break {
            true => {
                "test for the end of a line with `@newline`, or give this rule a `@spacing(…)` \
                 that leaves line breaks"
            }
            false => "remove it here, or give this rule a `@spacing(…)` that leaves it",
        };
        self.diagnostics.push(Diagnostic::new(Code::TakenByTrivia, expr.span, message, help));
    }
}

struct Probe<'a> {
    walk: &'a Walk<'a>,
    steps_left: usize,
    /// Whether it has looked for a line break where there can be none.
    misses_line_break: bool,
}

impl Probe<'_> {
    fn prospect(&mut self, expr: &Expr) -> Prospect {
        let Some(steps_left) = self.steps_left.checked_sub(1) else { return Prospect::Unknown };
        self.steps_left = steps_left;
        let Walk { facts, skipped, .. } = self.walk;
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Class { .. } => self.terminal(expr),
            ExprKind::Call { rule, .. } => {
                let prospect = self.prospect(facts.body(*rule));
                match (skipped.rules.contains(rule), facts.grammar.rules[rule.0].can_be_empty) {
                    (true, true) => Prospect::IsEmpty,
                    (true, false) => Prospect::Fails,
                    // A rule with trivia of its own may move on before it looks.
                    _ if !facts.grammar.trivia_in(*rule).is_empty() => Prospect::Unknown,
                    _ => prospect,
                }
            }
            ExprKind::Sequence(items) => (items.iter().map(|item| self.prospect(item)))
                .find(|&prospect| prospect != Prospect::IsEmpty)
                .unwrap_or(Prospect::IsEmpty),
            ExprKind::Choice(all) => {
                all.iter().map(|one| self.prospect(one)).max().unwrap_or(Prospect::Fails)
            }
            ExprKind::Repeat(repeat) => match self.prospect(&repeat.item) {
                Prospect::Fails if repeat.min == 0 => Prospect::IsEmpty,
                Prospect::IsEmpty if repeat.separator.is_some() => Prospect::Unknown,
                prospect => prospect,
            },
            ExprKind::Label(_, inner) | ExprKind::Capture(inner) => self.prospect(inner),
            ExprKind::FollowedBy(inner) => self.prospect(inner).min(Prospect::IsEmpty),
            ExprKind::NotFollowedBy(_) => Prospect::IsEmpty,
            _ => Prospect::Unknown,
        }
    }

    fn terminal(&mut self, terminal: &Expr) -> Prospect {
        let Walk { facts, skipped, .. } = self.walk;
        let Some(first) = Glance::new(facts).needs_one_of(terminal) else {
            return Prospect::Unknown;
        };
        self.misses_line_break |=
            first.contains('\n') && !first.contains('a') && skipped.characters.contains('\n');
        let is_opened = |text: &str| skipped.openers.iter().any(|opener| text.starts_with(opener));
        match first.is_subset(&skipped.characters) || leading_text(terminal).is_some_and(is_opened)
        {
            true => Prospect::Fails,
            false => Prospect::Unknown,
        }
    }
}
