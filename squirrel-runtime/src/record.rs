//! The sixteen bytes that stand for a node, both while parsing and in the finished tree.

use core::ops::Range;

/// What a record stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A match of the rule with this index.
    Rule(u16),
    /// A match of a rule that was skipped as trivia.
    Trivia(u16),
    /// The match of a labelled expression. Only typed views see it.
    Field(u16),
    /// A node that nothing sees: its children show through.
    Transparent,
    /// Input that recovery skipped.
    Skipped,
    /// An element that recovery marked missing, as an index into the program's symbols.
    Missing(u16),
    /// The same, for an element that would have made a node.
    MissingNode(u16),
    /// In the log only: a rule's match that gives way to a child with the same span.
    Collapsing(u16),
    /// In the log only: covers records that backtracking dropped but the memo still needs.
    Gap,
    /// In the log only: stands for the records `start..end`.
    Link,
    /// In the log only: no record before it reaches past `start`.
    Limit,
}

impl Kind {
    /// Whether users see the record as a node.
    pub(crate) fn is_visible(self) -> bool {
        !matches!(self, Self::Field(_) | Self::Transparent)
    }
}

/// One node. Records lie in post-order: each comes right after its descendants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// In the log, how many records before this one it covers. In a tree, see [`crate::tree::flat`].
    pub(crate) link: u32,
    pub(crate) kind: Kind,
}

impl Record {
    /// Offsets fit: longer input is refused before parsing starts.
    #[inline]
    pub(crate) fn new(kind: Kind, span: Range<usize>, link: usize) -> Self {
        Self { start: span.start as u32, end: span.end as u32, link: link as u32, kind }
    }

    pub(crate) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
