//! Alternatives that an earlier one always beats, as in `">" / ">>"`.

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::glance::Glance;
use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Literal, Span};

/// How many earlier alternatives each one's first character is tried against, to stay linear.
const MAX_CATCHERS: usize = 32;

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    for rule in facts.grammar.rule_ids() {
        for expr in facts.body(rule).descendants() {
            if let ExprKind::Choice(alternatives) = &expr.kind
                && !facts.is_unordered(rule, expr)
            {
                check_choice(alternatives, facts, diagnostics);
            }
        }
    }
}

fn check_choice(alternatives: &[Expr], facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let mut prefixes = Prefixes::default();
    let mut catchers: Vec<(CharSet, Span)> = Vec::new();
    for (index, alternative) in alternatives.iter().enumerate() {
        let winner = prefixes.insert(&steps(alternative, facts), alternative.span);
        if let Some(winner) = winner.or_else(|| catcher(alternative, &catchers, facts)) {
            let help = "move it before the alternative that beats it, or remove it";
            diagnostics.push(
                unreachable(alternative, help)
                    .with_related(winner, "wherever it could match, this matches first"),
            );
            continue;
        }
        if let Some(next) =
            alternatives.get(index + 1).filter(|_| facts.always_matches.holds(alternative))
        {
            let help = "move the alternative that never fails to the end";
            return diagnostics
                .push(unreachable(next, help).with_related(alternative.span, "this never fails"));
        }
        if catchers.len() < MAX_CATCHERS {
            catchers.extend(
                Glance::new(facts).matches_on(alternative).map(|set| (set, alternative.span)),
            );
        }
    }
}

fn unreachable(alternative: &Expr, help: &str) -> Diagnostic {
    let message = "this alternative is never reached";
    Diagnostic::new(Code::UnreachableAlternative, alternative.span, message, help)
}

/// The earlier alternative that matches on every character that `alternative` can start with.
fn catcher(alternative: &Expr, catchers: &[(CharSet, Span)], facts: &Facts) -> Option<Span> {
    if catchers.is_empty() {
        return None;
    }
    let first = Glance::new(facts).needs_one_of(alternative)?;
    catchers.iter().find(|(caught, _)| first.is_subset(caught)).map(|&(_, span)| span)
}

/// A part of an alternative. One whose steps begin with all those of another matches only if that does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step<'g> {
    Character {
        value: char,
        ignores_case: bool,
    },
    /// What may lie after a literal: trivia, or the boundary of a keyword.
    Gap,
    Other(&'g Expr),
}

/// The steps of `alternative`, or none if it cannot be compared.
fn steps<'g>(alternative: &'g Expr, facts: &Facts<'g>) -> Vec<Step<'g>> {
    let items = alternative.items();
    let mut steps = Vec::new();
    for (index, item) in items.iter().map(Expr::unlabelled).enumerate() {
        match literal_of(item, facts) {
            Some(literal @ &Literal { ref text, ignores_case }) => {
                steps.extend(text.chars().map(|value| Step::Character { value, ignores_case }));
                if index + 1 < items.len() || facts.may_be_keyword(literal) {
                    steps.push(Step::Gap);
                }
            }
            // Two functions that compare equal may stand for different mistakes.
            None if item.descendants().any(|it| matches!(it.kind, ExprKind::Function(_))) => {
                return Vec::new();
            }
            None => steps.push(Step::Other(item)),
        }
    }
    steps
}

/// The literal that `item` is, or that the rule that it calls is.
fn literal_of<'g>(item: &'g Expr, facts: &Facts<'g>) -> Option<&'g Literal> {
    match &item.kind {
        ExprKind::Literal(literal) => Some(literal),
        ExprKind::Call { rule, .. } => match &facts.body(*rule).kind {
            // In a token, a word has no boundary, so it is not the same as that word here.
            ExprKind::Literal(literal) if !facts.may_be_keyword(literal) => Some(literal),
            _ => None,
        },
        _ => None,
    }
}

/// A trie of the alternatives so far. Its root is node 0.
#[derive(Default)]
struct Prefixes<'g> {
    edges: FxHashMap<(usize, Step<'g>), usize>,
    /// The alternative that ends at a node.
    ends: FxHashMap<usize, Span>,
}

impl<'g> Prefixes<'g> {
    /// Adds an alternative, unless it begins with an earlier one, whose place is then returned.
    fn insert(&mut self, steps: &[Step<'g>], alternative: Span) -> Option<Span> {
        let mut node = 0;
        for &step in steps {
            let fresh = self.edges.len() + 1;
            node = *self.edges.entry((node, step)).or_insert(fresh);
            if let Some(&earlier) = self.ends.get(&node) {
                return Some(earlier);
            }
        }
        self.ends.insert(node, alternative);
        None
    }
}
