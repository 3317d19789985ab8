//! The nodes made so far, as a list that backtracking cuts short.
//!
//! The memo refers to ranges of this list, so those are pinned: backtracking over them leaves a
//! [`Kind::Gap`], and reusing them adds a [`Kind::Link`]. Both take constant time, and
//! [`resolve`] replaces them when the parse is over.

mod resolve;

use alloc::vec::Vec;
use core::ops::Range;

use crate::program::Kind;
use crate::tree::record::Record;

/// A range of the log.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Nodes {
    first: u32,
    last: u32,
}

impl Nodes {
    /// From the start of this range to the end of `later`.
    pub(crate) fn through(self, later: Self) -> Self {
        Self { first: self.first, last: later.last }
    }
}

/// The log as it was at some time, for as long as nothing is rewound past that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Snapshot {
    length: u32,
    plain_from: u32,
}

impl Snapshot {
    #[inline]
    pub(crate) fn mark(self) -> usize {
        self.length as usize
    }
}

#[derive(Debug, Default)]
pub(crate) struct Log {
    records: Vec<Record>,
    /// Records below this index must stay.
    pinned: usize,
    /// Records from this index on are all plain nodes.
    plain_from: usize,
}

impl Log {
    /// A log with room for what most languages make of `length` bytes.
    #[inline]
    pub(crate) fn for_input(length: usize) -> Self {
        Self { records: Vec::with_capacity(length / 12 + 16), pinned: 0, plain_from: 0 }
    }

    /// The place to [`rewind`](Self::rewind) to, or to [`close`](Self::close) a node from.
    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.records.len()
    }

    /// Makes a node whose descendants are the records since `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(&mut self, kind: Kind, span: Range<usize>, mark: usize) {
        self.records.push(Record::new(kind, span, self.records.len() - mark));
    }

    /// Makes a node of `rule`, unless the records since `mark` are one node with the same span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn collapse(&mut self, rule: u16, span: Range<usize>, mark: usize) {
        // The usual case is an operand with no operator.
        if let Some(&Record { kind: Kind::Rule(_), start, end, link }) = self.records.last()
            && link as usize + mark + 1 == self.records.len()
            && (start, end) == (span.start as u32, span.end as u32)
        {
            return;
        }
        self.collapse_in_full(rule, span, mark);
    }

    /// The same, but it drops no record, since a snapshot may hold it.
    #[inline]
    pub(crate) fn collapse_shared(&mut self, rule: u16, span: Range<usize>, mark: usize) {
        let pinned = core::mem::replace(&mut self.pinned, self.records.len());
        self.collapse(rule, span, mark);
        self.pinned = pinned;
    }

    fn collapse_in_full(&mut self, rule: u16, span: Range<usize>, mark: usize) {
        let size = self.records.len() - mark;
        match wrappers_of_sole_child(self.records[mark..].iter().rev(), size, &span) {
            Some(wrappers) if self.records.len() - wrappers >= self.pinned => {
                self.records.truncate(self.records.len() - wrappers);
            }
            None if mark >= self.plain_from => self.close(Kind::Rule(rule), span, mark),
            _ => self.close_indirect(Kind::Collapsing(rule), span, mark),
        }
    }

    /// Makes a record that [`resolve`] has to look at.
    pub(crate) fn close_indirect(&mut self, kind: Kind, span: Range<usize>, mark: usize) {
        self.close(kind, span, mark);
        self.plain_from = self.records.len();
    }

    /// Drops the records since `mark`.
    #[inline]
    pub(crate) fn rewind(&mut self, mark: usize) {
        if mark >= self.pinned {
            self.records.truncate(mark);
        } else {
            self.leave_gap(mark);
        }
    }

    #[cold]
    fn leave_gap(&mut self, mark: usize) {
        self.records.truncate(self.pinned);
        self.close_indirect(Kind::Gap, 0..0, mark);
    }

    #[inline]
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot { length: self.records.len() as u32, plain_from: self.plain_from as u32 }
    }

    /// Drops the records since `snapshot`.
    #[inline]
    pub(crate) fn return_to(&mut self, snapshot: Snapshot) {
        self.plain_from = snapshot.plain_from as usize;
        self.rewind(snapshot.mark());
    }

    /// Hides the records since `mark`, but leaves them for a snapshot to return to.
    #[inline]
    pub(crate) fn cover(&mut self, mark: usize) {
        if mark < self.records.len() {
            self.close_indirect(Kind::Gap, 0..0, mark);
        }
    }

    /// Makes the records since `mark` read as they did at `snapshot`, and drops none.
    #[cold]
    pub(crate) fn repeat_snapshot(&mut self, mark: usize, snapshot: Snapshot) {
        self.cover(mark);
        self.reuse(Nodes { first: mark as u32, last: snapshot.length });
    }

    /// Adds a record that stands for nodes not yet made, to be [filled](Self::fill_deferred) in.
    pub(crate) fn defer(&mut self, number: usize) {
        self.close_indirect(Kind::Deferred, number..number, self.mark());
    }

    /// Has `make` add the nodes of each deferred record that is part of the tree, given its number.
    pub(crate) fn fill_deferred(&mut self, make: &mut dyn FnMut(&mut Self, usize)) {
        let tree = self.pin(0);
        let mut unread = Vec::from([tree]);
        while let Some(Nodes { first, mut last }) = unread.pop() {
            while last > first {
                last -= 1;
                let Record { kind, start, end, link } = self.records[last as usize];
                match kind {
                    Kind::Gap => last -= link,
                    Kind::Link => unread.push(Nodes { first: start, last: end }),
                    Kind::Deferred => {
                        let mark = self.mark();
                        make(self, start as usize);
                        self.records[last as usize] = Record::new(Kind::Link, mark..self.mark(), 0);
                        unread.push(self.pin(mark));
                    }
                    _ => {}
                }
            }
        }
        self.cover(tree.last as usize);
    }

    /// Keeps the records since `mark` for [`reuse`](Self::reuse).
    pub(crate) fn pin(&mut self, mark: usize) -> Nodes {
        if mark < self.records.len() {
            self.pinned = self.records.len();
        }
        Nodes { first: mark as u32, last: self.records.len() as u32 }
    }

    /// Adds pinned records again.
    pub(crate) fn reuse(&mut self, nodes: Nodes) {
        self.reuse_run(nodes, 0);
    }

    /// Adds again the records of a repetition's items from offset `from` on. Any that start
    /// earlier wrap a seed, and will wrap what the next record closed does.
    pub(crate) fn reuse_run(&mut self, nodes: Nodes, from: usize) {
        if nodes.first < nodes.last {
            let records = nodes.first as usize..nodes.last as usize;
            self.records.push(Record::new(Kind::Link, records, from));
            self.plain_from = self.records.len();
        }
    }

    /// Undoes a skip of trivia from `offset` and `mark`, after which the element that made the
    /// records since `element` matched nothing. Its empty nodes move back to `offset`.
    #[inline]
    pub(crate) fn give_back(&mut self, offset: usize, mark: usize, element: usize) {
        if element == self.mark() {
            return self.rewind(mark);
        }
        if mark >= self.pinned.max(self.plain_from) {
            self.records.drain(mark..element);
            for record in &mut self.records[mark..] {
                (record.start, record.end) = (offset as u32, offset as u32);
            }
            return;
        }
        let nodes = self.pin(element);
        self.rewind(mark);
        self.reuse(nodes);
        self.close_indirect(Kind::Limit, offset..offset, self.mark());
    }

    /// The records since `mark`, if they would mean the same anywhere in the log.
    #[inline]
    pub(crate) fn movable(&self, mark: usize) -> Option<&[Record]> {
        (mark >= self.plain_from || mark == self.mark()).then(|| &self.records[mark..])
    }

    /// Adds records that [`movable`](Self::movable) gave.
    #[inline]
    pub(crate) fn extend(&mut self, records: &[Record]) {
        self.records.extend_from_slice(records);
    }

    /// The nodes of the parse, each with the number of its descendants.
    #[inline]
    pub(crate) fn finish(self) -> Vec<Record> {
        if self.plain_from == 0 { self.records } else { resolve::resolve(self.records) }
    }
}

/// If `size` descendants, given last first, are one node with this `span`: how many invisible
/// records lie around it.
#[inline]
fn wrappers_of_sole_child<'r>(
    descendants: impl Iterator<Item = &'r Record>,
    size: usize,
    span: &Range<usize>,
) -> Option<usize> {
    for (wrappers, record) in descendants.enumerate() {
        if record.link as usize + wrappers + 1 != size {
            return None;
        }
        match record.kind {
            Kind::Field(_) | Kind::Transparent => {}
            Kind::Rule(_) if record.span() == *span => return Some(wrappers),
            _ => return None,
        }
    }
    None
}
