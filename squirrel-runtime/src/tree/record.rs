//! The sixteen bytes that stand for a node, both while parsing and in the finished tree.

use core::ops::Range;

use crate::program::Kind;

impl Kind {
    /// Whether users see the record as a node.
    pub(crate) fn is_visible(self) -> bool {
        !matches!(self, Self::Field(_) | Self::Transparent | Self::Stretch(_) | Self::Mistake(_))
    }

    /// Whether the record stands for an error.
    pub(crate) fn is_error(self) -> bool {
        matches!(self, Self::Skipped | Self::Missing(_) | Self::MissingNode(_) | Self::Mistake(_))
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

const _: () = assert!(size_of::<Record>() == 16);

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
