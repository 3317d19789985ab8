//! Turns a log with gaps and links into plain nodes, reading it backwards.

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
    let mut unread = Unread { first: 0, end: log.len(), floor: 0 };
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
                let linked = Unread { first, end, floor: record.link };
                suspended.push(core::mem::replace(&mut unread, linked));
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
