//! Which suspects are tried before their longer operator, at one position.
//!
//! An expression tries terminals where it starts. It also tries some where it ends: those that
//! would have made it longer. `Bit <- Bit "&" Unary / Unary` ends by trying `"&"`, so in
//! `And <- And "&&" Bit / Bit` that is tried before `"&&"`.

use rustc_hash::FxHashMap;

use super::{MAX_ROUNDS, Suspect, operator};
use crate::checks::facts::Facts;
use crate::model::{Expr, ExprKind, Span};

/// A set of suspects, with a bit for each.
type Suspects = u128;
pub const MAX_SUSPECTS: usize = Suspects::BITS as usize;

/// How many alternatives before it each one is compared with, to stay linear.
const MAX_RIVALS: usize = 8;

/// What is tried at one position.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Tries {
    /// The suspects that can be tried there before their longer operator.
    short: Suspects,
    /// Those whose longer operator surely is tried.
    long: Suspects,
}

impl Tries {
    /// What is tried at a position that is never reached.
    const UNREACHED: Self = Self { short: 0, long: Suspects::MAX };

    /// What is tried at a position that can be reached in two ways.
    fn or(self, other: Self) -> Self {
        Self { short: self.short | other.short, long: self.long & other.long }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct RuleTries {
    start: Tries,
    /// Where a match that took some text ends.
    end: Tries,
    /// After that, to grow its seed.
    growth: Tries,
}

pub fn tried_first<'s, 'g>(
    facts: &Facts,
    suspects: &'s [Suspect<'g>],
) -> impl Iterator<Item = &'s Suspect<'g>> + use<'s, 'g> {
    let none = Tries::default();
    let unknown = RuleTries { start: none, end: Tries::UNREACHED, growth: none };
    let mut order = Order {
        facts,
        short: FxHashMap::default(),
        long: FxHashMap::default(),
        rules: vec![unknown; facts.grammar.rules.len()],
        guilty: 0,
    };
    for (index, suspect) in suspects.iter().enumerate() {
        *order.short.entry(suspect.span).or_default() |= 1 << index;
        *order.long.entry(suspect.long).or_default() |= 1 << index;
    }
    let is_settled = !suspects.is_empty() && (0..MAX_ROUNDS).any(|_| order.round());
    let guilty = if is_settled { order.guilty } else { 0 };
    suspects.iter().zip(0..).filter(move |(_, index)| guilty >> index & 1 == 1).map(|(it, _)| it)
}

struct Order<'a> {
    facts: &'a Facts<'a>,
    /// The suspects at each place, and those of each longer operator.
    short: FxHashMap<Span, Suspects>,
    long: FxHashMap<&'a str, Suspects>,
    rules: Vec<RuleTries>,
    guilty: Suspects,
}

impl Order<'_> {
    /// Goes through the rules once, and tells whether that changed nothing.
    fn round(&mut self) -> bool {
        let before = self.rules.clone();
        self.guilty = 0;
        for &rule in &self.facts.in_use {
            let body = self.facts.body(rule);
            let (start, end, growth) = (self.start(body), self.end(body), self.growth(body));
            self.rules[rule.0] = RuleTries { start, end, growth };
        }
        self.rules == before
    }

    /// One after the other at one position, which is where a suspect is found guilty.
    fn then(&mut self, first: Tries, next: Tries) -> Tries {
        self.guilty |= first.short & next.long;
        Tries { short: first.short | next.short & !first.long, long: first.long | next.long }
    }

    fn in_turn<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        tries: fn(&mut Self, &Expr) -> Tries,
    ) -> Tries {
        exprs.into_iter().fold(Tries::default(), |before, expr| {
            let next = tries(self, expr);
            self.then(before, next)
        })
    }

    fn start(&mut self, expr: &Expr) -> Tries {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Class { .. } => Tries {
                short: self.short.get(&expr.span).copied().unwrap_or(0),
                long: operator(expr).and_then(|text| self.long.get(text)).copied().unwrap_or(0),
            },
            ExprKind::Call { rule, is_left_recursive: false, .. } => self.rules[rule.0].start,
            _ => self.in_turn(self.facts.grammar.left_children(expr), Self::start),
        }
    }

    fn start_of_all(&mut self, items: &[Expr]) -> Tries {
        let required = items.iter().position(|item| !self.facts.grammar.can_be_empty(item));
        self.in_turn(&items[..required.map_or(items.len(), |index| index + 1)], Self::start)
    }

    fn growth(&mut self, expr: &Expr) -> Tries {
        let is_recursive = |expr: &Expr| {
            matches!(expr.unlabelled().kind, ExprKind::Call { is_left_recursive: true, .. })
        };
        match (&expr.unlabelled().kind, expr.items()) {
            (ExprKind::Choice(alternatives), _) => self.in_turn(alternatives, Self::growth),
            (ExprKind::Call { rule, is_left_recursive: true, .. }, _) => self.rules[rule.0].growth,
            (_, [first, rest @ ..]) if is_recursive(first) => self.start_of_all(rest),
            _ => Tries::default(),
        }
    }

    /// What is tried where a match of `expr` ends, if it took some text.
    fn end(&mut self, expr: &Expr) -> Tries {
        match &expr.kind {
            ExprKind::Call { rule, is_left_recursive: true, .. } => self.rules[rule.0].end,
            ExprKind::Call { rule, .. } => {
                self.then(self.rules[rule.0].end, self.rules[rule.0].growth)
            }
            ExprKind::Sequence(items) => self.end_of_all(items, &[]),
            ExprKind::Choice(all) => (0..all.len()).fold(Tries::UNREACHED, |tries, index| {
                let rivals = &all[index.saturating_sub(MAX_RIVALS)..index];
                tries.or(self.end_of_all(all[index].items(), rivals))
            }),
            ExprKind::Repeat(repeat) if repeat.max != Some(1) => {
                let again = repeat.separator.as_ref().map_or(&repeat.item, |it| &it.expr);
                let (end, again) = (self.end(&repeat.item), self.start(again));
                self.then(end, again)
            }
            ExprKind::Repeat(repeat) => self.end(&repeat.item),
            ExprKind::Label(_, inner) | ExprKind::Capture(inner) | ExprKind::Block(_, inner) => {
                self.end(inner)
            }
            ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_) => Tries::UNREACHED,
            _ => Tries::default(),
        }
    }

    /// The same for a sequence. Each of the `rivals` was tried before it, and has tried its own
    /// next item where the two part: `Unary "&" Bit / Unary` ends by trying `"&"`.
    fn end_of_all(&mut self, items: &[Expr], rivals: &[Expr]) -> Tries {
        let shared = |rival: &Expr| {
            let pairs = rival.items().iter().zip(items);
            pairs.take_while(|(one, other)| one.unlabelled() == other.unlabelled()).count()
        };
        let rivals: Vec<_> = rivals.iter().map(|rival| (shared(rival), rival.items())).collect();
        let mut tries = Tries::UNREACHED;
        for (item, count) in items.iter().zip(1..) {
            let start = self.start(item);
            let (if_empty, end) = (self.then(tries, start), self.end(item));
            tries = if self.facts.grammar.can_be_empty(item) { end.or(if_empty) } else { end };
            for (_, rival) in rivals.iter().filter(|&&(shared, _)| shared == count) {
                let next = self.start_of_all(&rival[count..]);
                tries = self.then(tries, next);
            }
        }
        tries
    }
}
