//! Left recursion that is no plain loop: [seeds](crate::matching::seed) and
//! [searches](crate::matching::longest), kept linear.
//!
//! Both leave waypoints, as [repetitions](super::runs) do, and one that comes to another's waypoint
//! jumps to where that ended. Its nodes are then unknown. But a chain that is met again and again
//! nearly always loses, and an attempt that lost needs no nodes. So the log gets a placeholder, and
//! the few that the finished tree holds are matched once more, step by step.

use super::stack::{Frame, Top};
use super::{Machine, Next, Outcome};
use crate::matching::context::{Context, mix};
use crate::matching::log::{Log, Nodes};
use crate::matching::memo::{Entry, Match};
use crate::matching::seed::{Finished, Growth, Link};
use crate::program::{Member, Op, Procedure, RUN_ENDS_ROW};

/// How many steps lie between two waypoints.
const WAYPOINT_SPACING: u32 = 8;

/// A call that has matched, but whose nodes are not known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Deferred {
    stub: u32,
    start: usize,
    end: usize,
    context: Context,
}

impl Machine<'_> {
    /// The result or seed of the cycle's rule that the op at `address` calls, if one is known.
    pub(super) fn enter_cycle(
        &mut self,
        procedure: &Procedure,
        member: Member,
        address: usize,
        pos: usize,
    ) -> Option<Option<Match>> {
        if self.seeds.is_growing(member.cycle, pos) {
            self.seeds.trace(member.cycle, pos, address);
        } else if let Some(result) = self.recall(procedure, pos) {
            return Some(result);
        }
        self.seeds.enter(member, pos)
    }

    /// Takes the `end` of an evaluation of the call in `frame`. Gives its result, or `None` if the
    /// body has to be evaluated again.
    pub(super) fn grow(
        &mut self,
        procedure: &Procedure,
        frame: Frame,
        end: Option<usize>,
    ) -> Option<Option<Match>> {
        let start = frame.pos as usize;
        let outcome = self.pin(end, frame.mark);
        self.rewind(frame.mark);
        self.leave(end.unwrap_or(start));
        match self.seeds.advance(outcome) {
            Growth::Again(link) => {
                self.follow_chain(procedure, link, start, end?);
                None
            }
            Growth::Done(Finished { mut result, is_head, has_jumped, run }) => {
                self.end_chain(run, result.map(|found| found.end));
                if let Some(found) = &mut result
                    && is_head
                    && has_jumped
                    && !self.is_filling_root()
                {
                    let mark = self.mark();
                    self.defer(procedure, start, found.end as usize);
                    found.nodes = self.pin_nodes(mark);
                    self.rewind(mark as u32);
                }
                if is_head {
                    self.remember(procedure, start, result);
                }
                Some(result)
            }
        }
    }

    /// Jumps along any earlier chain that went on from `end` as this one will, or leaves a waypoint.
    fn follow_chain(&mut self, procedure: &Procedure, link: Link, start: usize, end: usize) {
        if let Some((run, end)) = link.ended_run {
            self.end_chain(run, Some(end));
        }
        let Some(member) = procedure.member.filter(|_| link.key != 0 && self.can_defer(procedure))
        else {
            return;
        };
        let row = self.row(member.chains);
        let key = mix(link.key, self.registers.context.key(procedure.reads, end));
        // In a call that is being filled in, only a seed that outgrows the call is sure to lose.
        let filled = self.filling.as_ref().filter(|span| span.start == start);
        let least = filled.map_or(end, |span| span.end.max(end));
        match self.run_through(row, end, key) {
            Some((_, Some(rest))) if rest.end as usize > least => self.seeds.jump(rest.end),
            _ if link.steps.is_multiple_of(WAYPOINT_SPACING) => {
                let run = *self.seeds.run();
                *self.seeds.run() = self.mark_way(run, row, end, key);
            }
            _ => {}
        }
    }

    /// Runs the op of a search at `address`.
    pub(super) fn search(&mut self, address: usize, pos: usize) -> Option<Next> {
        let mut no_log = Log::default();
        let log = self.log.as_mut().unwrap_or(&mut no_log);
        match self.program.ops[address] {
            Op::Search => {
                self.searches.begin(log);
                self.open(address, pos);
            }
            Op::Route => self.searches.cover(log),
            Op::Goal => self.searches.accept(pos),
            Op::Reach { state, rank } => {
                self.searches.reach(state, rank, pos, log);
                self.leave(pos);
                return Some((address + 1, self.pop().pos as usize));
            }
            Op::NextBranch { exit, row, .. } => {
                let next = self.searches.next(log);
                return self.take_branch(next, pos, self.row(row), exit as usize);
            }
            op => unreachable!("{op:?} is no part of a search"),
        }
        Some((address + 1, pos))
    }

    /// Goes from the branch at `pos` to the `next`, or ends the search.
    fn take_branch(
        &mut self,
        next: Option<(usize, u32)>,
        pos: usize,
        row: u32,
        exit: usize,
    ) -> Option<Next> {
        self.spend(1);
        let mut frame = self.pop();
        let call = self.open_rule()?;
        let (procedure, start) = (self.program.callee(call.address as usize)?, frame.pos as usize);
        let filled = self.filling.as_ref().filter(|_| call.below == Top::default());
        let (limit, may_jump) = filled.map_or((usize::MAX, true), |span| (span.end, false));
        let mut jump = None;
        if let Some((end, state)) = next.filter(|&(end, _)| end <= limit) {
            let is_shared = may_jump && end > pos && self.can_defer(procedure);
            let context = self.registers.context.key(procedure.reads, end);
            let key = mix(mix(self.searches.frontier(), state.into()), context);
            if let Some((_, answer)) = self.run_through(row, end, key).filter(|_| is_shared) {
                jump = answer.map(|found| found.end as usize).filter(|&found| found >= end);
            } else {
                frame.count += u32::from(is_shared);
                if is_shared && frame.count.is_multiple_of(WAYPOINT_SPACING) {
                    frame.run = self.mark_way(frame.run, row, end, key);
                }
                self.stack.push(frame);
                return Some((state as usize, end));
            }
        }
        let answer = self.searches.end(self.log.as_mut().unwrap_or(&mut Log::default()));
        if let Some(end) = jump {
            self.rewind(frame.mark);
            self.defer(procedure, start, end);
        }
        let end = jump.or(answer);
        self.end_chain(frame.run, end.map(|end| end as u32));
        Some((exit, end?))
    }

    /// Leaves a waypoint of `run`, or of a new run if that is 0, and gives the run.
    fn mark_way(&mut self, mut run: u32, row: u32, pos: usize, key: u64) -> u32 {
        if run == 0 {
            self.runs += 1;
            run = self.runs;
        }
        self.memo.set(row, pos, key, Entry::Waypoint { run, nodes: Nodes::default() });
        run
    }

    fn end_chain(&mut self, run: u32, end: Option<u32>) {
        if run != 0 {
            let result = end.map(|end| Match { end, nodes: Nodes::default() });
            self.memo.set(RUN_ENDS_ROW, run as usize, 0, Entry::Result(result));
        }
    }

    /// Captures live on the stack, which is gone by the time that nodes are filled in.
    fn can_defer(&self, procedure: &Procedure) -> bool {
        self.log.is_none() || procedure.reads.is_none_or(|reads| !reads.captures)
    }

    fn defer(&mut self, procedure: &Procedure, start: usize, end: usize) {
        if let Some(log) = &mut self.log {
            log.defer(self.deferred.len());
            let context = self.registers.context;
            self.deferred.push(Deferred { stub: procedure.stub(), start, end, context });
        }
    }

    /// Whether the call that starts or ends now is the one being filled in.
    #[inline]
    pub(super) fn is_filling_root(&self) -> bool {
        self.filling.is_some() && self.stack.top() == Top::default()
    }

    /// The nodes of a parse of `text` that has matched.
    pub(crate) fn take_log(&mut self, text: &str) -> Log {
        let mut log = self.log.take().unwrap_or_default();
        if !self.deferred.is_empty() {
            self.max_nesting = usize::MAX;
            log.fill_deferred(&mut |log, number| {
                let Deferred { stub, start, end, context } = self.deferred[number];
                self.start(stub, start);
                (self.registers.context, self.filling) = (context, Some(start..end));
                self.log = Some(core::mem::take(log));
                let outcome = self.finish(text);
                debug_assert_eq!(outcome, Outcome::Matched(end));
                *log = self.log.take().unwrap_or_default();
            });
        }
        log
    }
}
