//! Repetitions, and the memo of their runs.
//!
//! A repetition entered again in the middle of a long run would match the rest of it again, which
//! is quadratic if it happens at every item. So a run leaves a waypoint now and then, and a later
//! run that comes to one goes straight to the end.

use super::reuse::Stand;
use super::stack::Frame;
use super::{Machine, Next};
use crate::matching::log::Nodes;
use crate::matching::memo::{Entry, Match};
use crate::matching::reuse::List;
use crate::matching::text::next_boundary;
use crate::program::{Kind, Op, RUN_ENDS_ROW, Reads, Shape};

/// The distance between the waypoints of a scan.
const SCAN_BLOCK: usize = 128;

impl Machine<'_> {
    /// Ends an item at `pos`, for the [`Op::Again`] at `address`.
    #[inline]
    pub(super) fn again(
        &mut self,
        max: u32,
        (row, reads): (Option<u32>, Option<Reads>),
        text: &str,
        address: usize,
        pos: usize,
    ) -> Option<Next> {
        self.spend(1);
        let mut frame = self.pop();
        let Op::Repeat { min, guard, shape, .. } = self.program.ops[frame.address as usize] else {
            return None;
        };
        if pos == frame.pos as usize && frame.count >= min {
            self.stack.push(frame);
            return None;
        }
        frame.count = if pos == frame.pos as usize { min } else { frame.count.saturating_add(1) };
        let mut may_leave_waypoint = true;
        if self.reuse.is_some()
            && (max, shape, self.registers.lexical) == (0, Shape::List, 0)
            && reads.is_none_or(|reads| !reads.captures)
            && frame.count >= min
            && pos > frame.pos as usize
        {
            let key = self.registers.context.key(reads, pos) as u32;
            let (list, is_first) =
                (List { address: address as u32, key }, frame.count == min.max(1));
            match self.pass_item(&frame, list, is_first, text.as_bytes(), pos) {
                Stand::Within => may_leave_waypoint = false,
                Stand::Between => {}
                Stand::Hopped(end) => {
                    self.stack.push(frame);
                    return Some((address, end));
                }
            }
        }
        if frame.count == max || frame.count >= min && self.rules_out(guard, text, pos) {
            self.end_run(&frame, pos);
            return Some((address + 1, pos));
        }
        // An empty first item may have read a seed, so only what follows real progress is shared.
        if let Some(row) = row.filter(|_| frame.count >= min && pos > frame.pos as usize) {
            let (row, key) = (self.row(row), self.registers.context.key(reads, pos));
            if let Some(end) = self.join_run(row, pos, key, shape) {
                self.end_run(&frame, end);
                return Some((address + 1, end));
            }
            if may_leave_waypoint && self.is_worth_remembering(&frame) {
                self.leave_waypoint(&mut frame, row, pos, key);
            }
        }
        (frame.pos, frame.mark) = (pos as u32, self.mark() as u32);
        self.stack.push(frame);
        Some((frame.address as usize + 1, pos))
    }

    fn leave_waypoint(&mut self, frame: &mut Frame, row: u32, pos: usize, key: u64) {
        // The way to the first waypoint is taken again each time, so it stays in the debt.
        if frame.run == 0 {
            self.runs += 1;
            (frame.run, frame.debt) = (self.runs, self.registers.debt);
        }
        self.registers.debt = frame.debt;
        let nodes = self.pin_nodes(self.mark());
        self.memo.set(row, pos, key, Entry::Waypoint { run: frame.run, nodes });
    }

    /// If an earlier run passed `pos`, takes over the rest of it and gives its end.
    #[inline]
    fn join_run(&mut self, row: u32, pos: usize, key: u64, shape: Shape) -> Option<usize> {
        let (nodes, rest) = self.run_through(row, pos, key)?;
        let rest = rest?;
        let end = rest.end as usize;
        let call = self.open_rule()?;
        if let Some(log) = &mut self.log {
            log.reuse_run(nodes.through(rest.nodes), pos);
            if shape == Shape::Growth {
                log.close(Kind::Transparent, call.pos as usize..end, call.mark as usize);
            }
        }
        Some(end)
    }

    /// The waypoint at this place and the result of its run, if that has ended.
    #[inline]
    pub(super) fn run_through(
        &self,
        row: u32,
        pos: usize,
        key: u64,
    ) -> Option<(Nodes, Option<Match>)> {
        let Entry::Waypoint { run, nodes } = self.memo.get(row, pos, key)? else { return None };
        Some((nodes, self.memo.result(RUN_ENDS_ROW, run as usize, 0)?))
    }

    #[inline]
    pub(super) fn end_run(&mut self, frame: &Frame, end: usize) {
        if frame.run != 0 {
            let result = self.pin(Some(end), 0);
            self.memo.set(RUN_ENDS_ROW, frame.run as usize, 0, Entry::Result(result));
        }
    }

    /// The end of the run of bytes of `set` from `start`, or a place in it at which to pause.
    #[inline]
    pub(super) fn scan(
        &mut self,
        text: &str,
        start: usize,
        set: u32,
        row: u32,
        pause_at: usize,
    ) -> usize {
        let (input, set) = (text.as_bytes(), &self.program.sets[set as usize]);
        let run_within = |from: usize, to: usize| {
            from + input[from..to.min(input.len())].iter().take_while(|&&b| set.contains(b)).count()
        };
        if (start + 1..start + 2 * SCAN_BLOCK).contains(&pause_at) {
            let end = run_within(start, next_boundary(text, pause_at));
            self.spend(((end - start) / 16) as u32);
            return end;
        }
        let first_block = start / SCAN_BLOCK + 2;
        let (mut block, mut end) = (first_block, run_within(start, first_block * SCAN_BLOCK));
        self.spend(((end - start) / 16) as u32);
        while end == block * SCAN_BLOCK {
            if let Some(Some(rest)) = self.memo.result(row, block, 0) {
                end = rest.end as usize;
                break;
            }
            block += 1;
            end = run_within(end, block * SCAN_BLOCK);
            self.work += SCAN_BLOCK as u64 / 16;
        }
        for passed in first_block..block {
            let rest = Match { end: end as u32, nodes: Nodes::default() };
            self.memo.set(row, passed, 0, Entry::Result(Some(rest)));
        }
        end
    }
}
