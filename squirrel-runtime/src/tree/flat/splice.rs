//! Turns a tree into a similar one in place: most records only move.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Flat, link};
use crate::program::Kind;
use crate::tree::record::Record;

/// A new tree, as whole subtrees of the old one and new records among them.
#[derive(Debug, Default)]
pub(crate) struct Splice {
    /// In order, which is the same in both trees.
    pub(crate) moves: Vec<Move>,
    /// In order, each with its index. They hold their numbers of descendants.
    pub(crate) added: Vec<(usize, Record)>,
    /// How many records the new tree has.
    pub(crate) length: usize,
}

/// Neighbouring subtrees that are kept.
#[derive(Debug)]
pub(crate) struct Move {
    pub(crate) from: Range<usize>,
    pub(crate) to: usize,
    /// What to add to their offsets. It wraps around.
    pub(crate) distance: u32,
}

impl Splice {
    /// Adds a record around those from the index `mark` on.
    pub(crate) fn close(&mut self, record: Record, mark: usize) {
        self.added.push((self.length, Record { link: (self.length - mark) as u32, ..record }));
        self.length += 1;
    }

    pub(crate) fn keep(&mut self, from: Range<usize>, distance: u32) {
        debug_assert!(self.moves.last().is_none_or(|last| last.from.end <= from.start));
        let to = self.length;
        self.length += from.len();
        self.moves.extend((!from.is_empty()).then_some(Move { from, to, distance }));
    }
}

impl Flat {
    pub(crate) fn splice(&mut self, splice: &Splice) {
        // The first leaf of a move may have been that of a node around it too.
        for Move { from, .. } in &splice.moves {
            let mut subtree = self.target(from.start);
            while subtree >= from.end {
                subtree = self.target(subtree);
            }
            self.records[from.start].link = (subtree - from.start) as u32;
        }
        if self.records.capacity() < splice.length {
            // Edits add a little at a time, and doubling would waste much of a large tree.
            self.records.reserve_exact(splice.length + splice.length / 16 - self.records.len());
        }
        let length = splice.length.max(self.records.len());
        self.records.resize(length, Record::new(Kind::Transparent, 0..0, 0));
        // In this order no move overwrites one that is still to come.
        let backwards = splice.moves.iter().filter(|step| step.to <= step.from.start);
        let forwards = splice.moves.iter().filter(|step| step.to > step.from.start).rev();
        backwards.chain(forwards).for_each(|step| step.apply(&mut self.records));
        self.records.truncate(splice.length);
        self.records.shrink_to(2 * splice.length);
        for &(index, record) in &splice.added {
            self.records[index] = record;
            link(&mut self.records, index);
        }
    }
}

impl Move {
    /// How many records to move at a time: few enough to be in the cache when they are shifted.
    const BLOCK: usize = 512;

    fn apply(&self, records: &mut [Record]) {
        let Self { ref from, to, distance } = *self;
        if to == from.start && distance == 0 {
            return;
        }
        let blocks = from.len().div_ceil(Self::BLOCK);
        for step in 0..blocks {
            let skipped = Self::BLOCK * if to > from.start { blocks - 1 - step } else { step };
            let length = Self::BLOCK.min(from.len() - skipped);
            if to != from.start {
                records
                    .copy_within(from.start + skipped..from.start + skipped + length, to + skipped);
            }
            for record in &mut records[to + skipped..][..length] {
                record.start = record.start.wrapping_add(distance);
                record.end = record.end.wrapping_add(distance);
            }
        }
    }
}
