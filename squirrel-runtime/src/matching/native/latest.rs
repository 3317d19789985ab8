//! What generated code has just read, which the next alternative is likely to ask for again.
//!
//! Unlike the memo, these copy their nodes. So they pin nothing in the log, and cost no memory
//! beyond a few slots.

use alloc::vec::Vec;
use core::ops::Range;

use super::State;
use super::rows::Call;
use crate::program::{Cue, KEPT_SPACINGS};
use crate::tree::record::Record;

/// Enough that the words of a short expression seldom share a slot.
const KEPT_CUES: usize = 32;
/// The most nodes to copy, and how many for a unit of fuel. A larger result is left to the memo.
const MOST_NODES: usize = 1024;
const NODES_PER_FUEL: usize = 16;
/// No input is as long as this.
const NOWHERE: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Latest {
    cues: [Word; KEPT_CUES],
    spacings: [Kept; KEPT_SPACINGS],
    results: Vec<Kept>,
}

#[derive(Clone, Copy, Debug)]
struct Word {
    start: u32,
    length: u16,
    cue: Cue,
}

/// The result of a call.
#[derive(Debug)]
struct Kept {
    pos: usize,
    key: u64,
    end: usize,
    nodes: Vec<Record>,
}

impl Kept {
    const NONE: Self = Self { pos: NOWHERE as usize, key: 0, end: 0, nodes: Vec::new() };

    #[inline]
    fn set(&mut self, span: Range<usize>, nodes: &[Record]) {
        (self.pos, self.end) = (span.start, span.end);
        self.nodes.clear();
        if !nodes.is_empty() {
            self.nodes.extend_from_slice(nodes);
        }
    }
}

impl Latest {
    pub(super) const NONE: Self = Self {
        cues: [Word { start: NOWHERE, length: 0, cue: Cue::UNKNOWN }; KEPT_CUES],
        spacings: [Kept::NONE; KEPT_SPACINGS],
        results: Vec::new(),
    };
}

impl<const TREE: bool> State<'_, TREE> {
    /// The cue at `pos` and the end of the word there, if they have just been read.
    #[inline]
    pub fn known_cue(&self, pos: usize) -> Option<(Cue, usize)> {
        let Word { start, length, cue } = self.latest.cues[pos % KEPT_CUES];
        if start == pos as u32 { Some((cue, pos + length as usize)) } else { None }
    }

    /// Notes the cue of the text at `span`, and gives it back with the end.
    #[inline]
    pub fn keep_cue(&mut self, cue: Cue, span: Range<usize>) -> (Cue, usize) {
        if let Ok(length) = u16::try_from(span.end - span.start) {
            self.latest.cues[span.start % KEPT_CUES] =
                Word { start: span.start as u32, length, cue };
        }
        (cue, span.end)
    }

    /// Where the spacing with this `slot` ends, if it has just been matched at `pos`.
    #[inline]
    pub fn known_spacing(&self, slot: usize, pos: usize) -> Option<usize> {
        let spacing = &self.latest.spacings[slot];
        (pos == spacing.pos).then_some(spacing.end)
    }

    /// Makes the nodes of that spacing again.
    #[inline]
    pub fn repeat_spacing(&mut self, slot: usize) {
        if TREE && !self.latest.spacings[slot].nodes.is_empty() {
            self.copy_spacing(slot);
        }
    }

    #[cold]
    fn copy_spacing(&mut self, slot: usize) {
        let nodes = &self.latest.spacings[slot].nodes;
        self.fuel -= nodes.len() as i64;
        self.log.extend(nodes);
    }

    /// Notes a match of the spacing with this `slot`, which made the nodes since `mark`.
    #[inline]
    pub fn keep_spacing(&mut self, slot: usize, span: Range<usize>, mark: usize) {
        if let Some(nodes) = self.log.movable(mark) {
            self.latest.spacings[slot].set(span, nodes);
        }
    }

    /// As [`recall`](Self::recall), for a rule that keeps its latest result in `slot`.
    #[inline]
    pub fn recall_latest(
        &mut self,
        slot: usize,
        row: u32,
        pos: usize,
        key: u64,
    ) -> Result<Option<usize>, Call> {
        match self.latest.results.get(slot) {
            Some(kept) if kept.pos == pos && kept.key == key => {
                self.fuel -= (kept.nodes.len() / NODES_PER_FUEL) as i64;
                self.log.extend(&kept.nodes);
                Ok((kept.end != NOWHERE as usize).then_some(kept.end))
            }
            _ => self.recall(row, pos, key),
        }
    }

    /// As [`remember`](Self::remember), for the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_latest(&mut self, slot: usize, call: Call, end: Option<usize>) -> Option<usize> {
        let nodes = if end.is_some() { self.log.movable(call.mark) } else { Some(&[][..]) };
        match nodes {
            Some(nodes) if nodes.len() <= MOST_NODES => {
                let results = &mut self.latest.results;
                if results.len() <= slot {
                    add_slots(results, slot + 1);
                }
                results[slot].key = call.key;
                results[slot].set(call.pos..end.unwrap_or(NOWHERE as usize), nodes);
                self.remember(call, end)
            }
            _ => self.remember_at_once(call, end),
        }
    }
}

#[cold]
fn add_slots(results: &mut Vec<Kept>, count: usize) {
    results.resize_with(count, || Kept::NONE);
}
