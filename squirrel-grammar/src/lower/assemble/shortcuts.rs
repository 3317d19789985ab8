//! The tables by which the machine leaves out code: guards, switches and shortcuts for calls.

use squirrel_runtime::program::{ByteSet, Cue, CueSet, Guard, Op, Shortcut};

use super::Assembler;
use crate::lower::LoneName;
use crate::lower::cues::{Cues, ascii};
use crate::lower::ir::{Expr, Role, Rule};
use crate::lower::prediction::{Prediction, UNKNOWN};

/// How many cues bytes have.
const BYTE_CUES: usize = 128;

/// An alternative of a choice, and where it stands in the code.
pub(super) struct Case<'e> {
    pub(super) alternative: &'e Expr,
    pub(super) start: u32,
    /// Past the op that tests it and opens the choice.
    pub(super) body: u32,
}

impl<'g> Assembler<'g> {
    /// A guard that fails only where `expr` would.
    pub(super) fn guard(&mut self, expr: &Expr) -> Option<u32> {
        match self.grammar.past_spacing(expr).filter(|_| self.may_look_ahead()) {
            Some((spacing, first)) => {
                let cues = self.by_words().map(|it| self.cues_past_spacing(it, expr));
                Some(self.add_guard(Some(spacing as u32), first, cues))
            }
            None => self.guard_here(expr),
        }
    }

    /// The same, but it does not look past spacing.
    pub(super) fn guard_here(&mut self, expr: &Expr) -> Option<u32> {
        let first = self.grammar.facts(expr).guard().filter(|_| self.may_look_ahead())?;
        let cues = self.by_words().map(|prediction| prediction.cues(self.grammar, expr));
        Some(self.add_guard(None, first, cues))
    }

    fn add_guard(&mut self, spacing: Option<u32>, first: ByteSet, cues: Option<Cues>) -> u32 {
        let cues = cues.filter(Cues::has_words).map(|cues| self.tables.cue_set(packed(cues)));
        self.tables.guard(Guard { spacing, first, cues })
    }

    /// The cues that can follow the spacing that `expr` starts with.
    fn cues_past_spacing(&self, prediction: &Prediction, expr: &Expr) -> Cues {
        let within = |part| self.cues_past_spacing(prediction, part);
        match expr {
            Expr::Sequence(items) => {
                let wraps = items.iter().take_while(|item| matches!(item, Expr::Wrap(_))).count();
                match &items[wraps..] {
                    [Expr::Call(_), rest @ ..] => prediction.cues_of_sequence(self.grammar, rest),
                    rest => rest.first().map_or(Cues::ALL, within),
                }
            }
            Expr::Spaced(spaced) => prediction.cues(self.grammar, &spaced.inner),
            Expr::Choice(all) => all.iter().fold(Cues::NONE, |any, one| any | within(one)),
            _ => Cues::ALL,
        }
    }

    /// The prediction, unless the code is within a token, where words seldom start.
    fn by_words(&self) -> Option<&'g Prediction> {
        let is_phrase =
            |rule: &Rule| !rule.is_lexical && !matches!(rule.role, Role::Token | Role::Spacing);
        self.prediction.filter(|_| self.rule.is_some_and(is_phrase))
    }

    /// The op at `address` that switches among `cases`.
    pub(super) fn switch(&mut self, address: u32, cases: &[Case<'_>]) -> Op {
        let by_words = self.by_words().map(|prediction| {
            let cues = cases.iter().map(|case| prediction.cues(self.grammar, case.alternative));
            cues.collect::<Vec<_>>()
        });
        let by_words = by_words.filter(|all| all.iter().filter(|it| it.has_words()).count() > 1);
        let reads_words = by_words.is_some();
        let viable = by_words.unwrap_or_else(|| {
            let firsts = cases.iter().map(|case| self.grammar.facts(case.alternative).guard());
            let bytes = firsts.map(|first| first.map_or(u128::MAX, ascii) | UNKNOWN);
            bytes.map(|bytes| Cues { bytes, ..Cues::NONE }).collect()
        });

        // From any earlier alternative, the tests lead on to one that is too far to jump to.
        let jump = |target: u32| {
            let earlier = cases.iter().rev().map(|case| case.start).filter(|&it| it < target);
            let mut stops = [target].into_iter().chain(earlier);
            stops.find_map(|stop| u8::try_from(stop - address).ok()).unwrap_or(1)
        };
        // Where none can match, the last is left to fail.
        let length = if reads_words { Cue::COUNT } else { BYTE_CUES };
        let mut jumps = vec![cases.last().map_or(1, |last| jump(last.start)); length];
        let mut later = Cues::NONE;
        for (case, &cues) in cases.iter().zip(&viable).rev() {
            for (cues, target) in [(cues & later, case.start), (cues & !later, case.body)] {
                let jump = jump(target);
                members(packed(cues)).for_each(|index| jumps[index] = jump);
            }
            later = later | cues;
        }
        Op::Switch { jumps: self.tables.jumps(jumps), reads_words }
    }

    pub(super) fn shortcut(&mut self, index: usize) -> Option<Shortcut> {
        let (rule, tables) = (&self.grammar.rules[index], &mut self.tables);
        if rule.role == Role::Spacing {
            let Expr::Repeat(repeat) = &rule.body else { return None };
            return Some(Shortcut::Blanks(tables.set(self.grammar.run_of(repeat)?)));
        }
        let LoneName { cues, nodes } = tables.lone_names.get(index)?.clone()?;
        let (cues, first) = (tables.cue_set(packed(cues)), tables.kinds.len() as u32);
        tables.kinds.extend(nodes);
        Some(Shortcut::Name { cues, first, end: tables.kinds.len() as u32 })
    }
}

fn packed(Cues { bytes, names, keywords: ByteSet([a, b, c, d]) }: Cues) -> CueSet {
    let [bytes, names] = [bytes, names].map(|bits| [bits as u64, (bits >> 64) as u64]);
    CueSet([bytes[0], bytes[1], names[0], names[1], a, b, c, d])
}

/// The indices of the cues in a set.
fn members(CueSet(words): CueSet) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(word, mut bits)| {
        std::iter::from_fn(move || {
            let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(64 * word + bit)
        })
    })
}
