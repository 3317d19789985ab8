//! Navigation in an array of post-order records, with one link per record and no stack.
//!
//! A node with children links to its first child, which lies before it. A leaf has no use for
//! that, so it links to the largest subtree that starts with it, which lies at or after it. The
//! record after a node is therefore either a leaf that leads to its next sibling, or its parent.
//!
//! ```text
//! R(A(x y) B(z))    record   x    y    A    z    B    R
//!                   links to R    y    x    B    z    A
//!                   link     +5   0    -2   +1   -1   -3
//! ```
//!
//! A link is a distance, so that records can be moved. It wraps around for those that lead back.

mod splice;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Deref;

pub(crate) use self::splice::{Move, Splice};
use crate::tree::record::Record;

/// One side of a record, in a walk around the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    Enter(usize),
    Leave(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Flat<Records = Vec<Record>> {
    records: Records,
}

/// The records of a tree, which may be its own or a document's.
pub(super) type Held<'r> = Flat<Cow<'r, [Record]>>;

/// Links the record at `index`, which holds its number of descendants, given that those are linked.
#[inline]
fn link(records: &mut [Record], index: usize) {
    let size = records[index].link;
    let leaf = index - size as usize;
    // The largest subtree so far that starts with this leaf is the first child.
    records[index].link = records[leaf].link.wrapping_sub(size);
    records[leaf].link = size;
}

impl Flat {
    /// Links records that hold their numbers of descendants. The last is the root.
    pub(crate) fn new(mut records: Vec<Record>) -> Self {
        for index in 0..records.len() {
            link(&mut records, index);
        }
        Self { records }
    }

    #[inline]
    pub(super) fn owned<'r>(self) -> Held<'r> {
        Flat { records: Cow::Owned(self.records) }
    }

    #[inline]
    pub(super) fn borrowed(&self) -> Held<'_> {
        Flat { records: Cow::Borrowed(&self.records) }
    }
}

impl<Records: Deref<Target = [Record]>> Flat<Records> {
    #[inline]
    pub(crate) fn records(&self) -> &[Record] {
        &self.records
    }

    #[inline]
    pub(crate) fn root(&self) -> usize {
        self.records.len() - 1
    }

    /// The record that the one at `index` links to.
    #[inline]
    fn target(&self, index: usize) -> usize {
        (index as u32).wrapping_add(self.records[index].link) as usize
    }

    #[inline]
    pub(crate) fn first_child(&self, index: usize) -> Option<usize> {
        Some(self.target(index)).filter(|&child| child < index)
    }

    /// The edge that follows any but the root's last.
    #[inline]
    pub(crate) fn after(&self, edge: Edge) -> Edge {
        match edge {
            Edge::Enter(index) => self.first_child(index).map_or(Edge::Leave(index), Edge::Enter),
            Edge::Leave(index) => match self.target(index + 1) {
                sibling if sibling > index => Edge::Enter(sibling),
                _ => Edge::Leave(index + 1),
            },
        }
    }

    /// Every edge of the subtree at `index`, in order.
    pub(crate) fn edges(&self, index: usize) -> impl Iterator<Item = Edge> + Clone {
        core::iter::successors(Some(Edge::Enter(index)), move |&edge| {
            (edge != Edge::Leave(index)).then(|| self.after(edge))
        })
    }

    /// The edges after the subtree at `index`, passing over the inside of each visible record.
    /// The first to leave a visible record leaves the parent, and those that enter one before that
    /// enter the later siblings.
    pub(crate) fn onwards(&self, index: usize) -> impl Iterator<Item = Edge> + Clone {
        let next = move |&edge: &Edge| match edge {
            Edge::Leave(index) if index == self.root() => None,
            Edge::Enter(index) if self.records[index].kind.is_visible() => {
                Some(self.after(Edge::Leave(index)))
            }
            _ => Some(self.after(edge)),
        };
        core::iter::successors(next(&Edge::Leave(index)), next)
    }

    /// Moves `edge` on to the next topmost record below `index` that `is_wanted` accepts.
    #[inline]
    pub(crate) fn next_below(
        &self,
        index: usize,
        edge: &mut Edge,
        is_wanted: impl Fn(Record) -> bool,
    ) -> Option<usize> {
        while *edge != Edge::Leave(index) {
            *edge = self.after(*edge);
            if let Edge::Enter(found) = *edge
                && is_wanted(self.records[found])
            {
                *edge = Edge::Leave(found);
                return Some(found);
            }
        }
        None
    }
}
