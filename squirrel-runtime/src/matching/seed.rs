//! Left recursion by growing a seed, for generated code and the machine alike.
//!
//! A caller runs [`Member::enter`]. If that knows no result, it evaluates the rule's body and
//! hands the outcome to [`Member::advance`], again and again until that gives the result.
//!
//! Each cycle has its own version counter at each position. The first of its rules to be called
//! there is the head, and starts with a new version. So a rule's result never depends on which
//! other rules were tried before it.

use crate::matching::memo::{Entry, Match, Memo};
use crate::program::Member;

/// What follows an evaluation of a rule's body.
pub(crate) enum Growth {
    Again,
    Done(Option<Match>),
}

impl Member {
    /// The rule's result or seed at `pos`, or `None` if its body has to be evaluated. The row
    /// `results` holds what it gave as the head.
    pub(crate) fn enter(self, memo: &mut Memo, results: u32, pos: usize) -> Option<Option<Match>> {
        let (current, head) = self.cycle_at(memo, pos);
        if head.is_none() {
            if let Some(result) = memo.result(results, pos) {
                return Some(result);
            }
            memo.set(
                self.cycle,
                pos,
                Entry::Cycle { version: current + 1, head: Some(self.seeds) },
            );
        } else {
            match memo.get(self.seeds, pos) {
                Some(Entry::Entered) => {
                    memo.set(self.seeds, pos, Entry::Seed(None));
                    return Some(None);
                }
                Some(Entry::Seed(seed)) => return Some(seed),
                Some(Entry::Versioned { result, version }) if version == current => {
                    return Some(result);
                }
                _ => {}
            }
        }
        // This also clears a stale result, which must not become the length to beat.
        memo.set(self.seeds, pos, Entry::Entered);
        None
    }

    pub(crate) fn advance(
        self,
        memo: &mut Memo,
        results: u32,
        pos: usize,
        outcome: Option<Match>,
    ) -> Growth {
        let (version, head) = self.cycle_at(memo, pos);
        let end = |result: Option<Match>| result.map(|found| found.end);
        let result = match memo.get(self.seeds, pos) {
            Some(Entry::Seed(seed)) if end(outcome) > end(seed) => {
                memo.set(self.seeds, pos, Entry::Seed(outcome));
                memo.set(self.cycle, pos, Entry::Cycle { version: version + 1, head });
                return Growth::Again;
            }
            Some(Entry::Seed(seed)) => seed,
            _ => outcome,
        };
        memo.set(self.seeds, pos, Entry::Versioned { result, version });
        if head == Some(self.seeds) {
            memo.set(self.cycle, pos, Entry::Cycle { version, head: None });
            memo.set(results, pos, Entry::Result(result));
        }
        Growth::Done(result)
    }

    fn cycle_at(self, memo: &Memo, pos: usize) -> (u32, Option<u32>) {
        match memo.get(self.cycle, pos) {
            Some(Entry::Cycle { version, head }) => (version, head),
            _ => (0, None),
        }
    }
}
