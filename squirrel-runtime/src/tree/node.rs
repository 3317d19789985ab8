//! A place in a tree, and what is at and below it.

use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use super::Tree;
use super::flat::Edge;
use crate::program::Kind;
use crate::tree::record::Record;
use crate::{Error, Location, RuleType};

/// A match of a rule, a stretch of skipped text or a missing element.
///
/// It borrows the tree for `'t`; its text borrows only the input, for `'i`. Two nodes are equal if
/// they are the same node of the same tree.
#[derive(Clone, Copy)]
pub struct Node<'t, 'i, R> {
    pub(super) tree: &'t Tree<'i, R>,
    pub(super) index: usize,
}

/// One step of [`Node::walk`]. There will never be a third kind, so a `match` needs no wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'t, 'i, R: RuleType> {
    /// Before a node's children.
    Enter(Node<'t, 'i, R>),
    /// After them.
    Leave(Node<'t, 'i, R>),
}

/// A stretch of the input that belongs to a node and to none of its children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece<'t, 'i, R: RuleType> {
    node: Node<'t, 'i, R>,
    span: Range<usize>,
}

impl<'t, 'i, R: RuleType> Node<'t, 'i, R> {
    pub(super) fn new(tree: &'t Tree<'i, R>, index: usize) -> Self {
        Self { tree, index }
    }

    /// The rule that matched, or `None` for skipped text and missing elements.
    pub fn rule(self) -> Option<R> {
        match self.record().kind {
            Kind::Rule(rule) | Kind::Trivia(rule) => Some(self.tree.start_rule.sibling(rule)),
            _ => None,
        }
    }

    /// The bytes of the input that the node covers.
    pub fn span(self) -> Range<usize> {
        let span = self.record().span();
        // Only the tree of refused input is too long for its records to say so.
        if self.record().end == u32::MAX { span.start..self.tree.input.len() } else { span }
    }

    /// The input that the node covers.
    pub fn text(self) -> &'i str {
        &self.tree.input[self.span()]
    }

    /// The line and column at which the node starts.
    pub fn location(self) -> Location {
        self.tree.location(self.span().start)
    }

    /// Whether this is text that recovery skipped.
    pub fn is_skipped(self) -> bool {
        self.record().kind == Kind::Skipped
    }

    /// Whether this is an element that recovery marked missing. Its span is empty.
    pub fn is_missing(self) -> bool {
        matches!(self.record().kind, Kind::Missing(_) | Kind::MissingNode(_))
    }

    /// Whether this is a match of a `@trivia` rule, such as a comment.
    pub fn is_trivia(self) -> bool {
        matches!(self.record().kind, Kind::Trivia(_))
    }

    /// The error that this node stands for, if it is skipped text or a missing element.
    pub fn error(self) -> Option<&'t Error> {
        self.error_index().map(|index| &self.tree.errors[index])
    }

    /// Whether this node, or any below it, is skipped text or a missing element.
    pub fn has_errors(self) -> bool {
        let (errors, span) = (self.tree.errors(), self.span());
        let first = errors.partition_point(|error| error.span().end < span.start);
        let mut near =
            errors[first..].iter().map(Error::span).take_while(|error| error.start <= span.end);
        // An error that only touches the node may lie on either side of its edge.
        near.clone().any(|error| error.start < span.end && span.start < error.end)
            || near.next().is_some() && self.tree.relatives.has_errors(&self.tree.flat, self.index)
    }

    /// All the nodes below this one, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().skip(1).filter_map(|step| match step {
            Step::Enter(node) => Some(node),
            Step::Leave(_) => None,
        })
    }

    /// Enters and leaves this node and all below it, depth first, in constant space.
    pub fn walk(self) -> impl Iterator<Item = Step<'t, 'i, R>> + Clone {
        self.tree.flat.edges(self.index).filter_map(move |edge| {
            let (Edge::Enter(index) | Edge::Leave(index)) = edge;
            let node = self.at(index);
            node.is_visible().then_some(match edge {
                Edge::Enter(_) => Step::Enter(node),
                Edge::Leave(_) => Step::Leave(node),
            })
        })
    }

    /// The node's text, cut wherever a node starts or ends. Joined, the pieces give it back byte
    /// for byte: terminals, trivia and skipped text included. No piece is empty.
    pub fn pieces(self) -> impl Iterator<Item = Piece<'t, 'i, R>> + Clone {
        let (mut start, mut open) = (self.span().start, Vec::new());
        self.walk().filter_map(move |step| {
            let (node, end) = match step {
                Step::Enter(child) => {
                    let parent = open.last().copied();
                    open.push(child);
                    (parent?, child.span().start)
                }
                Step::Leave(node) => (open.pop()?, node.span().end),
            };
            let span = core::mem::replace(&mut start, end)..end;
            (!span.is_empty()).then_some(Piece { node, span })
        })
    }

    pub(crate) fn record(self) -> Record {
        self.tree.flat.records()[self.index]
    }

    pub(crate) fn tree(self) -> &'t Tree<'i, R> {
        self.tree
    }

    pub(super) fn error_index(self) -> Option<usize> {
        let errors = self.tree.errors();
        // A known mistake may end where the error of this node starts.
        let is_before = |error: &Error| {
            (error.span().end, error.kind() != crate::ErrorKind::Mistake) < (self.span().end, true)
        };
        let index = || errors.partition_point(is_before);
        self.record().kind.is_error().then(index).filter(|&index| index < errors.len())
    }

    pub(super) fn is_visible(self) -> bool {
        self.record().kind.is_visible()
    }

    /// Whether a label can stand for this node.
    pub(super) fn is_element(self) -> bool {
        matches!(self.record().kind, Kind::Rule(_) | Kind::MissingNode(_))
    }

    pub(super) fn at(self, index: usize) -> Self {
        Self { tree: self.tree, index }
    }
}

impl<R> PartialEq for Node<'_, '_, R> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<R> Eq for Node<'_, '_, R> {}

impl<R> Hash for Node<'_, '_, R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl<'t, 'i, R: RuleType> Piece<'t, 'i, R> {
    /// The deepest node that covers the piece.
    pub fn node(&self) -> Node<'t, 'i, R> {
        self.node
    }

    /// The bytes of the input that the piece covers.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The input that the piece covers.
    pub fn text(&self) -> &'i str {
        &self.node.tree.input[self.span()]
    }
}
