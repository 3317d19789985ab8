//! Turns a log with gaps and links into plain nodes.
//!
//! ```text
//! log      x  A  Gap(2)  Link(0..2)  y  B(5)      `A` was matched, dropped and reused
//! nodes                  x  A        y  B(3)
//! ```
//!
//! The log is read backwards, since a gap or a node tells how many records before it it covers. A
//! link suspends the range that is being read, and starts on its own. A node stays *open* until its
//! descendants have been read, and only then is their number known. Most subtrees hold only plain
//! nodes, and are copied whole.

use alloc::vec::Vec;

use super::wrappers_of_sole_child;
use crate::program::Kind;
use crate::tree::record::Record;

/// The part of a range of the log that is still unread.
struct Unread {
    first: usize,
    end: usize,
    /// Records that start before this offset wrap a seed from outside the range.
    floor: u32,
    /// The records from here to `end` are all plain nodes. It is past `end` until that is known.
    plain_from: usize,
}

impl Unread {
    fn new(first: usize, end: usize, floor: u32) -> Self {
        Self { first, end, floor, plain_from: usize::MAX }
    }

    /// Whether the records from `first` to the end are all plain nodes.
    fn is_plain_from(&mut self, first: usize, log: &[Record]) -> bool {
        if self.plain_from > self.end {
            let is_indirect = |record: &Record| {
                matches!(record.kind, Kind::Collapsing(_) | Kind::Gap | Kind::Link | Kind::Limit)
            };
            let last_indirect = log[self.first..self.end].iter().rposition(is_indirect);
            self.plain_from = self.first + last_indirect.map_or(0, |index| index + 1);
        }
        first >= self.plain_from
    }
}

/// A node whose descendants are still being read.
#[derive(Clone, Copy)]
struct Open {
    index: usize,
    /// Where in the log its descendants start.
    first: usize,
    /// How many links lead to the range that holds them.
    depth: usize,
}

pub(super) fn resolve(log: &[Record]) -> Vec<Record> {
    let mut reversed: Vec<Record> = Vec::with_capacity(log.len());
    let mut open: Vec<Open> = Vec::new();
    let mut suspended: Vec<Unread> = Vec::new();
    let mut unread = Unread::new(0, log.len(), 0);
    let mut limit = u32::MAX;
    loop {
        while let Some(&node) = open.last()
            && node.depth == suspended.len()
            && unread.end <= node.first
        {
            open.pop();
            close(&mut reversed[node.index..]);
        }
        if unread.end == unread.first {
            let Some(outer) = suspended.pop() else { break };
            unread = outer;
            continue;
        }
        unread.end -= 1;
        let mut record = log[unread.end];
        match record.kind {
            Kind::Gap => unread.end -= record.link as usize,
            Kind::Limit => limit = limit.min(record.start),
            Kind::Link => {
                let (first, end) = (record.start as usize, record.end as usize);
                let linked = Unread::new(first, end, record.link);
                suspended.push(core::mem::replace(&mut unread, linked));
            }
            Kind::Rule(_) | Kind::Field(_)
                if record.start >= unread.floor
                    && record.end <= limit
                    && unread.is_plain_from(unread.end - record.link as usize, log) =>
            {
                let first = unread.end - record.link as usize;
                reversed.extend(log[first..=unread.end].iter().rev());
                unread.end = first;
            }
            _ => {
                let index = reversed.len();
                if record.start < unread.floor
                    && let Some(&outer) = open.last()
                {
                    // It closes with the node around the link, not within this range.
                    record.start = reversed[outer.index].start;
                    open.push(Open { index, ..outer });
                } else if record.link > 0 || matches!(record.kind, Kind::Collapsing(_)) {
                    let first = unread.end - record.link as usize;
                    open.push(Open { index, first, depth: suspended.len() });
                }
                let (start, end) = (record.start.min(limit), record.end.min(limit));
                reversed.push(Record { start, end, ..record });
            }
        }
    }
    debug_assert!(open.is_empty(), "every node lies within its range");
    reversed.reverse();
    reversed
}

/// Completes the first of `records`, given that the rest are its descendants.
fn close(records: &mut [Record]) {
    let size = records.len() - 1;
    records[0].link = size as u32;
    if let Kind::Collapsing(rule) = records[0].kind {
        match wrappers_of_sole_child(records[1..].iter(), size, &records[0].span()) {
            Some(wrappers) => {
                records[..=wrappers].iter_mut().for_each(|record| record.kind = Kind::Transparent);
            }
            None => records[0].kind = Kind::Rule(rule),
        }
    }
}
