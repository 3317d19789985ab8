//! What a short look at the start of an expression shows, through the rules that it calls.

use super::facts::Facts;
use crate::charset::CharSet;
use crate::model::{Expr, ExprKind, RuleId};

/// How many expressions a glance visits. This bounds its time and its stack, whatever the grammar.
const REACH: usize = 64;

/// One question about one expression. Out of reach, it knows nothing.
pub struct Glance<'a> {
    facts: &'a Facts<'a>,
    steps_left: usize,
}

impl<'a> Glance<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        Self { facts, steps_left: REACH }
    }

    /// Characters of which one must come next for `expr` to match, if that is known.
    pub fn needs_one_of(&mut self, expr: &Expr) -> Option<CharSet> {
        let mut all = CharSet::default();
        let is_known = self.starts_with(expr, &mut |set| {
            all = all.union(set);
            true
        });
        is_known.then_some(all)
    }

    /// Whether `expr` is known to start with a character of one of several sets, which all `fit`.
    pub fn starts_with(&mut self, expr: &Expr, fits: &mut dyn FnMut(&CharSet) -> bool) -> bool {
        self.step().is_some()
            && match &expr.unlabelled().kind {
                ExprKind::Literal(literal) if !literal.ignores_case => {
                    literal.text.chars().next().is_some_and(|it| fits(&CharSet::single(it)))
                }
                ExprKind::Class { set, .. } => fits(set),
                ExprKind::Call { rule, .. } => self.starts_with(self.facts.body(*rule), fits),
                ExprKind::Sequence(items) => {
                    items.first().is_some_and(|it| self.starts_with(it, fits))
                }
                ExprKind::FollowedBy(inner) => self.starts_with(inner, fits),
                ExprKind::Repeat(repeat) => repeat.min > 0 && self.starts_with(&repeat.item, fits),
                ExprKind::Choice(all) => all.iter().all(|one| self.starts_with(one, fits)),
                _ => false,
            }
    }

    /// Characters of which any is enough for `expr` to match, if some are known.
    pub fn matches_on(&mut self, expr: &Expr) -> Option<CharSet> {
        self.step()?;
        let facts = self.facts;
        match &expr.unlabelled().kind {
            ExprKind::Literal(literal) if !facts.may_be_keyword(literal) => {
                literal.text.parse().ok().map(CharSet::single)
            }
            ExprKind::Class { set, .. } => Some(set.clone()),
            ExprKind::Call { rule, .. } if facts.is_plain(*rule) => {
                self.matches_on(facts.body(*rule))
            }
            ExprKind::Sequence(items) => {
                let (first, rest) = items.split_first()?;
                let is_rest_sure =
                    rest.iter().all(|it| self.step().is_some() && facts.always_matches.holds(it));
                self.matches_on(first).filter(|_| is_rest_sure)
            }
            ExprKind::Repeat(repeat) if repeat.min <= 1 => self.matches_on(&repeat.item),
            ExprKind::Choice(alternatives) => {
                let sets = alternatives.iter().take(REACH).filter_map(|it| self.matches_on(it));
                sets.reduce(|a, b| a.union(&b))
            }
            _ => None,
        }
    }

    /// Whether `narrow` starts with one of the alternatives of `wide`.
    pub fn has_as_a_case(&mut self, wide: &Expr, narrow: &Expr) -> bool {
        let facts = self.facts;
        let Some(first) = narrow.items().first().map(Expr::unlabelled) else { return false };
        self.step().is_some()
            && match (&wide.unlabelled().kind, &first.kind) {
                // Two functions that compare equal may stand for different mistakes.
                (ExprKind::Function(_), _) => false,
                _ if wide.unlabelled() == narrow.unlabelled() || wide.unlabelled() == first => true,
                (ExprKind::Choice(all), _) => all.iter().any(|one| self.has_as_a_case(one, narrow)),
                (ExprKind::Call { rule, .. }, _) if facts.is_plain(*rule) => {
                    self.has_as_a_case(facts.body(*rule), narrow)
                }
                (ExprKind::Call { rule, .. }, ExprKind::Literal(literal)) => {
                    facts.is_unreserved_word(literal, *rule)
                }
                (ExprKind::Literal(short), ExprKind::Literal(long)) => {
                    long.text.starts_with(&short.text)
                        && (short.ignores_case || !long.ignores_case)
                        && !facts.may_be_keyword(short)
                }
                _ => false,
            }
    }

    /// Whether `expr` is known to match only where `seed` has matched.
    pub fn needs_seed(&mut self, expr: &Expr, seed: RuleId) -> bool {
        self.step().is_some()
            && match &expr.unlabelled().kind {
                ExprKind::Call { rule, .. } => {
                    *rule == seed || self.needs_seed(self.facts.body(*rule), seed)
                }
                ExprKind::Sequence(items) => {
                    items.first().is_some_and(|it| self.needs_seed(it, seed))
                }
                ExprKind::Repeat(repeat) => repeat.min > 0 && self.needs_seed(&repeat.item, seed),
                ExprKind::Choice(alternatives) => {
                    alternatives.iter().all(|it| self.needs_seed(it, seed))
                }
                _ => false,
            }
    }

    fn step(&mut self) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        Some(())
    }
}
