//! The ops that read and change the [context](crate::matching::context).
//!
//! Each change opens a frame that holds what it replaced, so that both going on and backtracking
//! restore it.

use super::Machine;
use super::stack::Frame;
use crate::matching::context::CapturesId;
use crate::matching::layout::{Indent, break_after, is_on, open_block};
use crate::program::Op;

impl Machine<'_> {
    /// Runs the op at `address`, or gives `None` if it fails.
    pub(super) fn change_context(
        &mut self,
        input: &[u8],
        address: usize,
        pos: usize,
    ) -> Option<()> {
        let (old, here) = (self.registers.context, self.frame(address, pos));
        match self.program.ops[address] {
            Op::Line { line, .. } => {
                is_on(line, input, pos, old.break_at, old.indent).then_some(())?
            }
            Op::Block { block, .. } => {
                self.registers.context.indent =
                    open_block(block, input, pos, old.break_at, old.indent)?;
                self.stack.push(Frame { count: old.indent.bits(), ..here });
            }
            Op::AfterTrivia => {
                let start = self.open_frames().next()?.pos as usize;
                self.registers.context.break_at = break_after(input, start, pos, old.break_at);
                self.stack.push(Frame { count: old.break_at as u32, ..here });
            }
            Op::Capture { is_first } => {
                let start = self.pop().pos;
                self.hold(input, Frame { pos: start, mark: pos as u32, ..here }, is_first);
            }
            Op::Pass { depth, is_first } => {
                let Frame { pos, mark, .. } = self.capture(depth)?;
                self.hold(input, Frame { pos, mark, ..here }, is_first);
            }
            op => unreachable!("{op:?} has nothing to do with the context"),
        }
        Some(())
    }

    fn hold(&mut self, input: &[u8], capture: Frame, is_first: bool) {
        let old = self.registers.context.captures;
        let outer = if is_first { CapturesId::default() } else { old };
        let text = &input[capture.pos as usize..capture.mark as usize];
        self.registers.context.captures = self.captures.intern(outer, text);
        self.stack.push(Frame { count: old.0, ..capture });
    }

    /// The frame of the capture that is `depth` below the latest.
    pub(super) fn capture(&self, depth: u32) -> Option<Frame> {
        let ops = self.program.ops;
        let mut captures = self.open_frames().filter(|it| ops[it.address as usize].holds_capture());
        captures.nth(depth as usize)
    }

    /// Undoes any change that `frame` was opened for.
    #[inline]
    pub(super) fn restore_context(&mut self, frame: &Frame) {
        let context = &mut self.registers.context;
        match self.program.ops[frame.address as usize] {
            Op::Block { .. } => context.indent = Indent::from_bits(frame.count),
            Op::AfterTrivia => context.break_at = frame.count as usize,
            Op::Capture { .. } | Op::Pass { .. } => context.captures = CapturesId(frame.count),
            _ => {}
        }
    }
}
