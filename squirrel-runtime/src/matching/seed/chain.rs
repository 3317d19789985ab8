//! When a seed may grow as another did, although it started elsewhere.
//!
//! ```text
//! Doc <- (Call / .)*;   Call <- Prefix "()";   Prefix <- Call / Prefix "." Name / Name;
//! ```
//!
//! On `a.a.a.a…` this grows `Prefix` from each name to the end, only to find no `()`. To be linear,
//! a later growth must jump over the steps that an earlier one took.
//!
//! A step from the seed's end `e` alternates between two kinds of work. What goes on from the seed
//! depends only on `e`. What goes on from the rule's start is the same at every step. The step's
//! *trace* records each change between the two: each call of a rule of the cycle, and each return
//! to the start. If a growth has once made a step with some trace, then its start suits that trace,
//! and it makes the same step wherever any other growth did. So the key of a chain is the set of
//! traces that it has shown, and two chains with one key go on alike until one shows a new trace.
//!
//! That holds only while what goes on from the start ends before `e`. Other steps are not shared.

use super::{Members, Seeds, is_small, only};
use crate::matching::context::mix;
use crate::matching::memo::Match;

/// The most distinct traces that one chain tells apart.
const MOST_TRACES: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Chain {
    /// Of the step in progress.
    trace: u64,
    /// Whether that step has met a match as long as the seed that is not built on it.
    is_tied_to_start: bool,
    /// The sum of the distinct traces so far, which lie in [`Seeds::traces`] from `first_trace` on.
    key: u64,
    first_trace: usize,
    /// A hash of all steps but those that repeat a trace. It is a part of the caller's trace.
    summary: u64,
    /// What the waypoints since the key last changed are called, or 0 before the first.
    run: u32,
    steps: u32,
}

/// A step of a chain, as the memo needs to know it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// What a chain must have shown to go on as this one does, or 0 if nothing is known.
    pub(crate) key: u64,
    /// A run that this step does not belong to, and the seed's end before it.
    pub(crate) ended_run: Option<(u32, u32)>,
    /// How many steps the chain has made.
    pub(crate) steps: u32,
}

impl Chain {
    pub(super) fn new(first_trace: usize) -> Self {
        Self {
            trace: 0,
            is_tied_to_start: false,
            key: 0,
            first_trace,
            summary: 0,
            run: 0,
            steps: 0,
        }
    }
}

impl Seeds {
    /// Notes that the code at `address` runs at `pos`, if that is the start of the growing `cycle`.
    pub(crate) fn trace(&mut self, cycle: u32, pos: usize, address: usize) {
        if self.is_growing(cycle, pos) {
            self.heads.top().origins = 0;
            self.note(address as u64);
        }
    }

    /// Notes a rule's `result`, which is built on the seeds `origins`.
    pub(super) fn note_result(&mut self, result: Option<Match>, origins: Members) {
        let Some(Match { end, .. }) = result else { return self.note(u64::MAX) };
        self.note(mix(origins as u64, (origins >> u64::BITS) as u64));
        let Some(head) = self.heads.last() else { return };
        for open in &mut self.open.tail(head.first_open)[head.first_open..] {
            let seed = self.slots[head.first_slot + open.member].result;
            open.chain.is_tied_to_start |=
                origins & only(open.member) == 0 && seed.is_none_or(|seed| seed.end <= end);
        }
    }

    fn note(&mut self, event: u64) {
        let chain = &mut self.open.top().chain;
        chain.trace = mix(chain.trace, event);
    }

    /// Ends a step that has made the seed grow from `seed_end`.
    pub(super) fn link(&mut self, seed_end: Option<u32>) -> Link {
        let can_share = is_small(self.cycle());
        let chain = &mut self.open.top().chain;
        let trace = core::mem::take(&mut chain.trace);
        let is_shared = !core::mem::take(&mut chain.is_tied_to_start) && can_share;
        let known = &self.traces[chain.first_trace..];
        let mut ended_run = None;
        if !is_shared || !known.contains(&trace) {
            chain.summary = mix(chain.summary, trace);
            ended_run = Some(core::mem::take(&mut chain.run)).filter(|&run| run != 0).zip(seed_end);
            if is_shared && known.len() < MOST_TRACES {
                self.traces.push(trace);
                chain.key = chain.key.wrapping_add(trace);
            }
        }
        chain.steps += 1;
        Link { key: chain.key, ended_run, steps: chain.steps }
    }

    /// Ends the `chain` of a rule that has been closed, and gives its run.
    pub(super) fn end_chain(&mut self, chain: Chain, is_head: bool) -> u32 {
        self.traces.tail(chain.first_trace).truncate(chain.first_trace);
        if !is_head {
            self.note(mix(chain.summary, chain.trace));
        }
        chain.run
    }

    /// The run of the innermost open rule's chain: 0 until the caller names one.
    pub(crate) fn run(&mut self) -> &mut u32 {
        &mut self.open.top().chain.run
    }

    /// Moves the end of the innermost open rule's seed, but not its nodes.
    pub(crate) fn jump(&mut self, end: u32) {
        let member = self.open.top().member;
        if let Some(seed) = &mut self.cycle()[member].result {
            debug_assert!(seed.end < end);
            seed.end = end;
        }
        self.heads.top().has_jumped = true;
    }
}
