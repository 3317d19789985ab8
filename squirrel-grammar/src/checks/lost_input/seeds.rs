//! Grows the seeds of one cycle as the engines do, on a sentence of symbols.

use rustc_hash::FxHashMap;

use crate::checks::facts::Facts;
use crate::checks::spellings::{MAX_COUNT, Spelling};
use crate::model::{Expr, ExprKind, Repeat, RuleId};

/// The most steps for all the sentences of one cycle, and the most expressions that may be open.
const STEPS: usize = 100_000;
const DEEPEST: usize = 200;

pub struct Seeds<'a> {
    facts: &'a Facts<'a>,
    sentence: Spelling<'a>,
    /// What each member has matched from the start of the sentence.
    entries: FxHashMap<RuleId, Entry>,
    /// How often a seed has grown.
    version: usize,
    /// Whether a member with no entry is evaluated, or just fails.
    may_grow: bool,
    steps_left: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
enum Entry {
    Open { seed: Option<usize>, is_read: bool },
    Done { end: Option<usize>, version: usize },
}

impl<'a> Seeds<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let (sentence, entries) = Default::default();
        Self { facts, sentence, entries, version: 0, may_grow: true, steps_left: STEPS, depth: 0 }
    }

    pub fn read(&mut self, sentence: impl Iterator<Item = &'a Expr>) {
        self.sentence = sentence.collect();
    }

    /// Whether `entry` surely does not match the whole sentence.
    pub fn stops_early(&mut self, entry: RuleId) -> bool {
        self.entries.clear();
        self.may_grow = true;
        self.member(entry) != Some(self.sentence.len()) && self.steps_left > 0
    }

    /// Whether an alternative of `member` gets to `end`, given only this `seed` of a member.
    pub fn can_extend(
        &mut self,
        seed: Option<(RuleId, usize)>,
        member: RuleId,
        end: usize,
    ) -> bool {
        let entry = |(rule, end)| (rule, Entry::Open { seed: Some(end), is_read: false });
        self.entries = seed.map(entry).into_iter().collect();
        self.may_grow = false;
        self.facts.body(member).alternatives().iter().any(|it| self.expr(it, 0) == Some(end))
    }

    fn member(&mut self, rule: RuleId) -> Option<usize> {
        match self.entries.get_mut(&rule) {
            Some(Entry::Open { seed, is_read }) => {
                *is_read = true;
                return *seed;
            }
            Some(&mut Entry::Done { end, version }) if version == self.version => return end,
            _ if !self.may_grow => return None,
            _ => {}
        }
        let mut seed = None;
        loop {
            self.entries.insert(rule, Entry::Open { seed, is_read: seed.is_some() });
            let outcome = self.expr(self.facts.body(rule), 0);
            if outcome <= seed {
                break;
            }
            seed = outcome;
            if !matches!(self.entries[&rule], Entry::Open { is_read: true, .. }) {
                break;
            }
            self.version += 1;
        }
        self.entries.insert(rule, Entry::Done { end: seed, version: self.version });
        seed
    }

    fn expr(&mut self, expr: &Expr, pos: usize) -> Option<usize> {
        if self.depth == DEEPEST {
            self.steps_left = 0;
        }
        self.steps_left = self.steps_left.checked_sub(1)?;
        self.depth += 1;
        let expr = expr.unlabelled();
        let end = match &expr.kind {
            ExprKind::Call { rule, is_left_recursive: true, .. } if pos == 0 => self.member(*rule),
            ExprKind::Sequence(items) => items.iter().try_fold(pos, |pos, it| self.expr(it, pos)),
            ExprKind::Choice(all) => all.iter().find_map(|one| self.expr(one, pos)),
            ExprKind::Repeat(repeat) if repeat.min <= MAX_COUNT => self.repeat(repeat, pos),
            _ => self.sentence.get(pos).filter(|next| is_same(next, expr)).map(|_| pos + 1),
        };
        self.depth -= 1;
        end
    }

    fn repeat(&mut self, repeat: &Repeat, mut pos: usize) -> Option<usize> {
        let mut count = 0;
        while Some(count) != repeat.max {
            let start = match &repeat.separator {
                Some(separator) if count > 0 => self.expr(&separator.expr, pos),
                _ => Some(pos),
            };
            match start.and_then(|start| self.expr(&repeat.item, start)) {
                Some(end) if end > pos => (pos, count) = (end, count + 1),
                Some(_) => return Some(pos),
                None => break,
            }
        }
        (count >= repeat.min).then_some(pos)
    }
}

fn is_same(one: &Expr, other: &Expr) -> bool {
    one == other || one.callee().is_some() && one.callee() == other.callee()
}
