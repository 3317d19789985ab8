//! Navigation in an array of post-order records, with one link per record and no stack.
//!
//! A node with children links to its first child, which lies before it. A leaf has no use for
//! that, so it links to the largest subtree that starts with it, which lies at or after it. The
//! record after a node is therefore either a leaf that leads to its next sibling, or its parent.

use alloc::vec;
use alloc::vec::Vec;

use crate::tree::record::Record;

/// One side of a record, in a walk around the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    Enter(usize),
    Leave(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Flat {
    records: Vec<Record>,
}

impl Flat {
    /// Links records that hold their numbers of descendants. The last is the root.
    pub(crate) fn new(mut records: Vec<Record>) -> Self {
        for index in 0..records.len() {
            let leaf = index - records[index].link as usize;
            records[index].link = records[leaf].link;
            records[leaf].link = index as u32;
        }
        Self { records }
    }

    #[inline]
    pub(crate) fn records(&self) -> &[Record] {
        &self.records
    }

    #[inline]
    pub(crate) fn root(&self) -> usize {
        self.records.len() - 1
    }

    /// The edge that follows any but the root's last.
    #[inline]
    pub(crate) fn after(&self, edge: Edge) -> Edge {
        match edge {
            Edge::Enter(index) => match self.records[index].link as usize {
                child if child < index => Edge::Enter(child),
                _ => Edge::Leave(index),
            },
            Edge::Leave(index) => match self.records[index + 1].link as usize {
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

    /// The topmost records below `index` that `is_wanted` accepts, in order.
    pub(crate) fn below<F: Fn(Record) -> bool + Clone>(
        &self,
        index: usize,
        is_wanted: F,
    ) -> impl Iterator<Item = usize> + Clone + use<'_, F> {
        let mut edge = Edge::Enter(index);
        core::iter::from_fn(move || {
            while edge != Edge::Leave(index) {
                edge = self.after(edge);
                if let Edge::Enter(found) = edge
                    && is_wanted(self.records[found])
                {
                    edge = Edge::Leave(found);
                    return Some(found);
                }
            }
            None
        })
    }

    /// For each record, its nearest visible ancestor. The root is its own.
    pub(crate) fn parents(&self) -> Vec<u32> {
        let mut parents = vec![0; self.records.len()];
        let mut current = self.root();
        for edge in self.edges(self.root()) {
            match edge {
                Edge::Enter(index) => {
                    parents[index] = current as u32;
                    if self.records[index].kind.is_visible() {
                        current = index;
                    }
                }
                Edge::Leave(index) => current = parents[index] as usize,
            }
        }
        parents
    }
}
