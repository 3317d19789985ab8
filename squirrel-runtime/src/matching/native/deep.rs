//! Deep input: a call for which there is no stack left goes to the machine, and the rest of the
//! parse stays in generated code.
//!
//! The machine writes to the same log, and one machine serves all such calls. Its memo therefore
//! answers those that backtracking makes again, and all of them together take linear time.
//!
//! A rule that is given captures, continues its caller or reads a seed needs more than a position
//! and a layout. It goes on into a reserve of stack, in which another rule nearly always comes up.

use alloc::boxed::Box;

use super::{Extent, State, stack_address};
use crate::matching::context::Context;
use crate::matching::layout::Indent;
use crate::matching::log::Log;
use crate::matching::machine::{Machine, Outcome};
use crate::program::Program;

/// With the reserve, half of a small thread. The rest is for the caller and the machine.
pub(crate) const STACK_BYTES: usize = 48 << 10;
const RESERVE_BYTES: usize = 16 << 10;

/// A call of a rule, as the machine needs it.
#[derive(Clone, Copy, Debug)]
pub struct DeepCall {
    /// The grammar.
    pub program: &'static Program<'static>,
    /// The rule.
    pub procedure: u32,
    /// Where it starts.
    pub pos: usize,
    /// Where trivia that held a line break has just ended.
    pub break_at: usize,
    /// The indentation of the enclosing block.
    pub indent: Indent,
}

impl<const TREE: bool> State<'_, TREE> {
    /// Goes one level of nesting deeper, unless the call has to be [handed over](Self::hand_over).
    #[inline]
    pub fn try_descend(&mut self) -> bool {
        let has_room = self.levels_left > 0 && self.has_stack(0);
        if has_room {
            self.levels_left -= 1;
        }
        has_room
    }

    /// Goes one level deeper, into the reserve if need be, or gives up.
    #[inline]
    pub fn descend(&mut self) -> Option<()> {
        if self.levels_left == 0 || !self.has_stack(RESERVE_BYTES) {
            self.give_up();
            return None;
        }
        self.levels_left -= 1;
        Some(())
    }

    /// Comes back up a level.
    #[inline]
    pub fn ascend(&mut self) {
        self.levels_left += 1;
    }

    /// Whether a call at `pos` of a rule of `cycle` has to be handed over, and can be.
    #[inline]
    pub fn is_too_deep_to_grow(&self, cycle: u32, pos: usize) -> bool {
        !self.has_stack(0) && !self.seeds.is_growing(cycle, pos)
    }

    /// Has the machine make a call. Near the nesting limit it gives up.
    #[cold]
    pub fn hand_over(&mut self, call: DeepCall) -> Option<usize> {
        let log = TREE.then_some(&mut self.log);
        match interpret(&mut self.machine, call, self.text, log, self.levels_left) {
            Outcome::Matched(end) => Some(end),
            Outcome::Failed => None,
            Outcome::Paused | Outcome::TooDeep(_) => {
                self.give_up();
                None
            }
        }
    }

    /// Makes any nodes that the machine has put off, if the parse `has_matched`, and gives its work.
    pub(super) fn dismiss_machine(&mut self, has_matched: bool) -> u64 {
        let Some(mut machine) = self.machine.take() else { return 0 };
        if has_matched {
            machine.log = Some(core::mem::take(&mut self.log));
            self.log = machine.take_log(self.text);
        }
        machine.work
    }

    /// The stack may grow either way.
    #[inline]
    fn has_stack(&self, reserve: usize) -> bool {
        let height = stack_address().wrapping_add(reserve).wrapping_sub(self.stack_floor);
        height <= 2 * (STACK_BYTES + reserve)
    }

    #[inline]
    fn give_up(&mut self) {
        self.unburnt += core::mem::replace(&mut self.fuel, -1);
    }
}

fn interpret(
    machine: &mut Option<Box<Machine<'static>>>,
    DeepCall { program, procedure, pos, break_at, indent }: DeepCall,
    text: &str,
    mut log: Option<&mut Log>,
    levels: usize,
) -> Outcome {
    let machine =
        machine.get_or_insert_with(|| Box::new(Machine::new(*program, Extent::Prefix, levels)));
    machine.start(program.procedures[procedure as usize].stub(), pos);
    machine.registers.context = Context { indent, break_at, ..Context::default() };
    (machine.max_nesting, machine.log) = (levels, log.as_deref_mut().map(core::mem::take));
    let outcome = machine.finish(text);
    if let Some(log) = log {
        *log = machine.log.take().unwrap_or_default();
    }
    outcome
}
