//! From a place in the input to the nodes there, and between offsets and lines and columns.

use core::ops::Range;

use super::{Node, Tree};
use crate::RuleType;
use crate::errors::location::{Location, LocationIndex};

impl<'i, R: RuleType> Tree<'i, R> {
    /// The deepest node that holds the byte at `offset`, or `None` if the input is not that long.
    /// For a cursor, this is the node on its right.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'i, R>> {
        if offset >= self.input.len() {
            return None;
        }
        // In post-order ends never fall, so this is the node or a descendant of it further on.
        let index = self.flat.records().partition_point(|record| record.end as usize <= offset);
        let found = Node::new(self, index.min(self.flat.root()));
        let holds = |node: &Node<'_, 'i, R>| node.is_visible() && node.span().start <= offset;
        found.and_ancestors().find(holds)
    }

    /// The deepest node that holds the byte before `offset`, or `None` if there is no such byte.
    /// For a cursor, this is the node on its left.
    pub fn node_before(&self, offset: usize) -> Option<Node<'_, 'i, R>> {
        self.node_at(offset.checked_sub(1)?)
    }

    /// The smallest node that covers `range`, or `None` if that is not a range of the input.
    ///
    /// An empty range gets the shorter of the nodes on its two sides, and on a tie the right one.
    pub fn node_covering(&self, range: Range<usize>) -> Option<Node<'_, 'i, R>> {
        if range.start > range.end || range.end > self.input.len() {
            return None;
        }
        let left = self.node_before(range.start).filter(|_| range.is_empty());
        let sides = self.node_at(range.start).into_iter().chain(left);
        let nearest = sides.min_by_key(|node| node.span().len()).unwrap_or(self.root());
        nearest.and_ancestors().find(|node| range.end <= node.span().end)
    }

    /// The line and column of the byte at `offset`, in constant time after a first call.
    ///
    /// An offset inside a character gives that character, and one past the end gives the end.
    pub fn location(&self, offset: usize) -> Location {
        self.locations().locate(self.input, offset)
    }

    /// The offset of a `line` and a `column` in characters, which both count from 1.
    ///
    /// A column past the end of its line gives that end, and a line past the last gives the end of
    /// the input.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        self.locations().offset(self.input, (line, column), Location::column)
    }

    /// The same for a `column` in UTF-16 code units. One inside a character gives that character.
    ///
    /// A language server gets the line and the column each less 1.
    pub fn offset_utf16(&self, line: usize, column: usize) -> usize {
        self.locations().offset(self.input, (line, column), Location::utf16_column)
    }

    fn locations(&self) -> &LocationIndex {
        self.locations.get_or_init(|| LocationIndex::new(self.input))
    }
}
