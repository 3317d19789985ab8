//! Left recursion that is no plain loop, in generated code.

use core::ops::Range;

use super::State;
use crate::matching::memo::Entry;
use crate::matching::seed::{Finished, Growth};
use crate::program::Member;

impl<const TREE: bool> State<'_, TREE> {
    /// Grows a seed at `pos` for the rule with this `body` and memo `row`. With no `key`, its
    /// result is not remembered.
    pub fn grown(
        &mut self,
        member: Member,
        (row, key): (u32, Option<u64>),
        pos: usize,
        body: &dyn Fn(&mut Self) -> Option<usize>,
    ) -> Option<usize> {
        let key = key.filter(|_| !self.seeds.is_growing(member.cycle, pos));
        let known = key.and_then(|key| self.memo.result(row, pos, key));
        if let Some(result) = known.or_else(|| self.seeds.enter(member, pos)) {
            return self.reuse(result);
        }
        let mark = self.mark();
        loop {
            let end = self.step().and_then(|()| body(self));
            let outcome = self.pin(end, mark);
            self.rewind(mark);
            if let Growth::Done(Finished { result, .. }) = self.seeds.advance(outcome) {
                if let Some(key) = key {
                    self.memo.set(row, pos, key, Entry::Result(result));
                }
                return self.reuse(result);
            }
        }
    }

    /// Starts the search of a `@longest` cycle.
    #[inline]
    pub fn begin_search(&mut self) {
        self.searches.begin(&self.log);
    }

    /// Starts a route.
    #[inline]
    pub fn route(&mut self) {
        if TREE {
            self.searches.cover(&mut self.log);
        }
    }

    /// Makes a node of `rule` around the branch and its route so far, unless that is one node.
    #[inline]
    pub fn collapse_branch(&mut self, rule: u16, span: Range<usize>, mark: usize) {
        if TREE {
            self.log.collapse_shared(rule, span, mark);
        }
    }

    /// Ends a route to `state`, which has matched up to `end`.
    pub fn reach(&mut self, state: u32, rank: u32, end: usize) {
        self.searches.reach(state, rank, end, &self.log);
    }

    /// Takes the current branch as the answer so far.
    #[inline]
    pub fn goal(&mut self, end: usize) {
        self.searches.accept(end);
    }

    /// The end and the state of the next branch, if there is one and fuel for it.
    #[inline]
    pub fn next_branch(&mut self) -> Option<(usize, u32)> {
        self.step()?;
        self.searches.next(&mut self.log)
    }

    /// Ends the search, and gives the end of its answer.
    #[inline]
    pub fn end_search(&mut self) -> Option<usize> {
        self.searches.end(&mut self.log)
    }
}
