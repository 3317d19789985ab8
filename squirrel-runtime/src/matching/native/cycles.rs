//! Left recursion that is no plain loop, in generated code.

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
}
