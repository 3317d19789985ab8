//! The result of a parse.

pub(crate) mod flat;
mod node;
mod print;
pub(crate) mod record;
pub(crate) mod typed;

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

pub use self::node::{Node, Piece, Step};
use crate::errors::location::{Location, LocationIndex};
use crate::{Error, RuleType};
use flat::Flat;

/// A syntax tree that spans its input, and the errors found in it.
///
/// Nothing that walks, prints, clones, compares or drops a tree recurses, so any depth is safe.
/// `Display` and `Debug` print one node per line.
#[derive(Clone)]
pub struct Tree<'i, R> {
    input: &'i str,
    start_rule: R,
    flat: Flat,
    errors: Vec<Error>,
    // Most users never ask for these, so they are built on first use.
    parents: OnceBox<Vec<u32>>,
    locations: OnceBox<LocationIndex>,
}

impl<'i, R: RuleType> Tree<'i, R> {
    #[inline]
    pub(crate) fn new(input: &'i str, start_rule: R, flat: Flat, errors: Vec<Error>) -> Self {
        Self { input, start_rule, flat, errors, parents: OnceBox::new(), locations: OnceBox::new() }
    }

    /// The node of the start rule, which spans the whole input.
    pub fn root(&self) -> Node<'_, 'i, R> {
        Node::new(self, self.flat.root())
    }

    /// The syntax errors, in input order. Their spans do not overlap.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// The deepest node that holds the byte at `offset`, or `None` if the input is not that long.
    ///
    /// Takes time in proportion to the depth of the tree, after a first call that indexes it.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'i, R>> {
        if offset >= self.input.len() {
            return None;
        }
        // In post-order ends never fall, so this is the node or a descendant of it further on.
        let records = self.flat.records();
        let mut index = records.partition_point(|record| record.end as usize <= offset);
        index = index.min(self.flat.root());
        while records[index].start as usize > offset || !records[index].kind.is_visible() {
            index = self.parent_of(index);
        }
        Some(Node::new(self, index))
    }

    /// The line and column of the byte at `offset`, in constant time after a first call.
    ///
    /// An offset inside a character gives that character, and one past the end gives the end.
    pub fn location(&self, offset: usize) -> Location {
        let index = self.locations.get_or_init(|| Box::new(LocationIndex::new(self.input)));
        index.locate(self.input, offset)
    }

    fn parent_of(&self, index: usize) -> usize {
        self.parents.get_or_init(|| Box::new(self.flat.parents()))[index] as usize
    }
}

/// Trees are equal if they have the same input, errors and nodes.
impl<R: RuleType> PartialEq for Tree<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        let shape = |step: Step<'_, '_, R>| match step {
            Step::Enter(node) => Some((node.record().kind, node.span())),
            Step::Leave(_) => None,
        };
        (self.start_rule, self.input, &self.errors)
            == (other.start_rule, other.input, &other.errors)
            && self.root().walk().map(shape).eq(other.root().walk().map(shape))
    }
}

impl<R: RuleType> Eq for Tree<'_, R> {}
