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
//! nodes, and are moved whole.
//!
//! Nodes are written backwards too, into the same buffer. Reading mostly moves only downwards, as
//! above, and so stays ahead of writing. If it does not, the nodes get room of their own.

use alloc::vec::Vec;
use core::ops::Range;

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
    fn new(Range { start: first, end }: Range<usize>, floor: u32) -> Self {
        Self { first, end, floor, plain_from: usize::MAX }
    }

    /// Where the plain nodes at its end start.
    fn plain_from(&mut self, log: &[Record]) -> usize {
        if self.plain_from > self.end {
            let is_indirect = |record: &Record| {
                matches!(record.kind, Kind::Collapsing(_) | Kind::Gap | Kind::Link | Kind::Limit)
            };
            let last_indirect = log[self.first..self.end].iter().rposition(is_indirect);
            self.plain_from = self.first + last_indirect.map_or(0, |index| index + 1);
        }
        self.plain_from
    }

    /// Starts on the range of `link`, and gives the one that is left for it. Any gaps before the
    /// link are passed first, since they may be written over by the time that it has been read.
    fn follow(&mut self, link: Record, log: &[Record]) -> Self {
        while let [.., Record { kind: Kind::Gap, link: covered, .. }] = log[self.first..self.end] {
            self.end -= 1 + covered as usize;
        }
        core::mem::replace(self, Self::new(link.span(), link.link))
    }
}

/// A node whose descendants are still being read.
#[derive(Clone, Copy)]
struct Open {
    /// Where it has been written.
    index: usize,
    /// Where in the log its descendants start.
    first: usize,
    /// How many links lead to the range that holds them.
    depth: usize,
}

pub(super) fn resolve(mut records: Vec<Record>) -> Vec<Record> {
    let length = records.len();
    let room = room_needed(&records);
    records.reserve_exact(room);
    records.resize(length + room, Record::new(Kind::Gap, 0..0, 0));
    let first = write_nodes(&mut records, length);
    debug_assert!(room == 0 || first >= length, "the nodes fit in their room");
    records.drain(..first);
    records.shrink_to(length);
    records
}

/// How many records to add for the nodes: none if each record that is read lies below the last.
fn room_needed(log: &[Record]) -> usize {
    let (mut count, mut lowest, mut only_descends) = (0, log.len(), true);
    let mut ranges = Vec::from([Unread::new(0..log.len(), 0)]);
    while let Some(mut unread) = ranges.pop() {
        while unread.first < unread.end {
            only_descends &= unread.end <= lowest;
            let plain_from = unread.plain_from(log);
            if plain_from < unread.end {
                count += unread.end - plain_from;
                (unread.end, lowest) = (plain_from, plain_from);
                continue;
            }
            unread.end -= 1;
            lowest = unread.end;
            let record = log[unread.end];
            match record.kind {
                Kind::Gap => unread.end -= record.link as usize,
                Kind::Link => ranges.push(unread.follow(record, log)),
                _ => count += 1,
            }
        }
    }
    if only_descends { 0 } else { count }
}

/// Writes at the end of `records` the nodes of the log in the first `length`, and gives their start.
fn write_nodes(records: &mut [Record], length: usize) -> usize {
    let mut written = records.len();
    let mut open: Vec<Open> = Vec::new();
    let mut suspended: Vec<Unread> = Vec::new();
    let mut unread = Unread::new(0..length, 0);
    let mut limit = u32::MAX;
    loop {
        while let Some(&node) = open.last()
            && node.depth == suspended.len()
            && unread.end <= node.first
        {
            open.pop();
            close(&mut records[written..=node.index]);
        }
        if unread.end == unread.first {
            let Some(outer) = suspended.pop() else { break };
            unread = outer;
            continue;
        }
        debug_assert!(unread.end <= written, "reading stays ahead of writing");
        let plain_from = unread.plain_from(records);
        unread.end -= 1;
        let mut record = records[unread.end];
        let first = unread.end.wrapping_sub(record.link as usize);
        match record.kind {
            Kind::Gap => unread.end = first,
            Kind::Limit => limit = limit.min(record.start),
            Kind::Link => suspended.push(unread.follow(record, records)),
            _ if (plain_from..=unread.end).contains(&first)
                && record.start >= unread.floor
                && record.end <= limit =>
            {
                written -= record.link as usize + 1;
                records.copy_within(first..=unread.end, written);
                unread.end = first;
            }
            _ => {
                written -= 1;
                if record.start < unread.floor
                    && let Some(&outer) = open.last()
                {
                    // It closes with the node around the link, not within this range.
                    record.start = records[outer.index].start;
                    open.push(Open { index: written, ..outer });
                } else if record.link > 0 || matches!(record.kind, Kind::Collapsing(_)) {
                    open.push(Open { index: written, first, depth: suspended.len() });
                }
                let (start, end) = (record.start.min(limit), record.end.min(limit));
                records[written] = Record { start, end, ..record };
            }
        }
    }
    debug_assert!(open.is_empty(), "every node lies within its range");
    written
}

/// Completes the last of `records`, given that the rest are its descendants.
fn close(records: &mut [Record]) {
    let size = records.len() - 1;
    records[size].link = size as u32;
    if let Kind::Collapsing(rule) = records[size].kind {
        match wrappers_of_sole_child(records[..size].iter().rev(), size, &records[size].span()) {
            Some(wrappers) => {
                let vanishing = &mut records[size - wrappers..];
                vanishing.iter_mut().for_each(|record| record.kind = Kind::Transparent);
            }
            None => records[size].kind = Kind::Rule(rule),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn links(log: &[(Kind, Range<usize>, usize)]) -> (usize, Vec<(Kind, u32)>) {
        let log = Vec::from_iter(log.iter().map(|it| Record::new(it.0, it.1.clone(), it.2)));
        (room_needed(&log), resolve(log).iter().map(|node| (node.kind, node.link)).collect())
    }

    #[test]
    fn nodes_need_room_only_if_the_log_is_read_out_of_order() {
        let [x, a, y, b] = [0, 1, 2, 3].map(Kind::Rule);
        let dropped = [(x, 0..1, 0), (a, 0..1, 1), (Kind::Gap, 0..0, 2)];
        let (link, leaf, root) = ((Kind::Link, 0..2, 0), (y, 1..1, 0), (b, 0..1, 5));
        let in_order = [&dropped[..], &[link.clone(), leaf.clone(), root.clone()]].concat();
        assert_eq!(links(&in_order), (0, Vec::from([(x, 0), (a, 1), (y, 0), (b, 3)])));
        let swapped = [&dropped[..], &[leaf, link, root]].concat();
        assert_eq!(links(&swapped), (4, Vec::from([(y, 0), (x, 0), (a, 1), (b, 3)])));
    }
}
