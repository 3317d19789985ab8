//! An edit of a document, and the range of the tree that it changes.

use alloc::vec::Vec;
use core::ops::Range;

use crate::program::Kind;
use crate::tree::flat::{Flat, Move, Splice};
use crate::tree::record::Record;

/// `length` bytes in place of the `replaced` ones.
pub(super) struct Change {
    pub(super) replaced: Range<usize>,
    pub(super) length: usize,
}

/// Where a node starts or ends, in the new text.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Boundary {
    offset: usize,
    is_start: bool,
    kind: Kind,
}

impl Change {
    pub(super) fn new_end(&self) -> usize {
        self.replaced.start + self.length
    }

    /// How far the text after it moves. It wraps around.
    pub(super) fn distance(&self) -> u32 {
        self.new_end().wrapping_sub(self.replaced.end) as u32
    }

    /// The smallest range that holds the new bytes, and each boundary that only one of the `old`
    /// tree and the new has.
    pub(super) fn range_in(&self, old: &Flat, splice: &Splice) -> Range<usize> {
        let (mut dropped, mut next) = (Vec::new(), 0);
        for Move { from, .. } in &splice.moves {
            dropped.extend_from_slice(&old.records()[next..from.start]);
            next = from.end;
        }
        dropped.extend_from_slice(&old.records()[next..]);
        let added: Vec<Record> = splice.added.iter().map(|&(_, record)| record).collect();
        let old = self.boundaries(&dropped, self.replaced.end);
        let new = self.boundaries(&added, self.new_end());

        let same = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[same..], &new[same..]);
        let same =
            old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
        let differing = old[..old.len() - same].iter().chain(&new[..new.len() - same]);
        differing.fold(self.replaced.start..self.new_end(), |range, boundary| {
            range.start.min(boundary.offset)..range.end.max(boundary.offset)
        })
    }

    /// The boundaries of `records` in order, but for those from the edit's start to its `end`.
    fn boundaries(&self, records: &[Record], end: usize) -> Vec<Boundary> {
        let mut boundaries = Vec::with_capacity(2 * records.len());
        for record in records.iter().filter(|record| record.kind != Kind::Transparent) {
            for (offset, is_start) in [(record.start as usize, true), (record.end as usize, false)]
            {
                let offset = match offset.checked_sub(end) {
                    _ if offset < self.replaced.start => offset,
                    Some(past @ 1..) => self.new_end() + past,
                    _ => continue,
                };
                boundaries.push(Boundary { offset, is_start, kind: record.kind });
            }
        }
        boundaries.sort_by_key(|boundary| (boundary.offset, boundary.is_start));
        boundaries
    }
}
