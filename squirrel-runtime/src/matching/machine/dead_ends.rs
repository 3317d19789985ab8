//! List items whose failure is known to fail the whole parse.
//!
//! When a statement fails, the parser goes on to undo every block around it and to try their other
//! alternatives, in vain. Recovery would pay for that at each of its many tries. So it asks once:
//! if this item failed, would the parse fail with no look at the text that is being edited? If so,
//! any later failure of that item has the same end, and the machine stops there.

use super::stack::Top;
use super::{Machine, Outcome, Stop};
use crate::program::Op;

impl Machine<'_> {
    /// Fails the list item whose frame is the top of `item`, and runs on. If the parse then fails
    /// without reaching past `limit`, this gives its reach. The machine must be restored afterwards.
    pub(crate) fn reach_of_failure(
        &mut self,
        text: &str,
        item: Top,
        limit: usize,
    ) -> Option<usize> {
        let program = self.program;
        let grows = |address: u32| {
            let callee = program.callee(address as usize);
            callee.is_some_and(|callee| callee.member.is_some())
                || program.ops[address as usize] == Op::Search
        };
        while self.stack.top() > item {
            // A cycle has state beside the stack, which only its own end puts away.
            let frame = self.stack.pop().filter(|frame| !grows(frame.address))?;
            self.restore_context(&frame);
            if let Some(callee) = program.callee(frame.address as usize) {
                self.registers.nesting -= usize::from(callee.nests);
                self.registers.lexical -= u32::from(callee.role.is_lexical());
            }
        }
        let frame = self.open_frames().next()?;
        // The item may call into a cycle that starts where it does.
        let mut here = self.open_frames().take_while(|below| below.pos == frame.pos);
        if here.any(|below| grows(below.address)) || self.registers.lexical > 0 {
            return None;
        }
        drop(here);
        self.registers.token_at_end = None;
        if let Some(next) = self.backtrack(text, frame.address as usize, frame.pos as usize) {
            (self.registers.address, self.registers.pos) = next;
            self.reuse.iter_mut().for_each(|reuse| reuse.is_supposing = true);
            let outcome = self.run(text, Stop::at(limit));
            self.reuse.iter_mut().for_each(|reuse| reuse.is_supposing = false);
            (outcome == Outcome::Failed).then_some(())?;
        }
        Some(self.registers.reach()).filter(|&reach| reach <= limit)
    }
}
