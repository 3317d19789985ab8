//! The ways from a node to those around it.
//!
//! A step may have to walk some way, but [`relatives`](super::relatives) keeps any series of steps
//! linear in its length and the size of the tree.

use core::ops::Range;

use super::Node;
use super::flat::Edge;
use super::relatives::Holder;
use crate::RuleType;
use crate::program::Kind;

impl<'t, 'i, R: RuleType> Node<'t, 'i, R> {
    /// The node that this one is a child of, or `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.index != self.tree.flat.root()).then(|| self.at(self.holder().parent as usize))
    }

    /// The parent, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        self.and_ancestors().skip(1)
    }

    /// The nodes directly below this one, in input order, or backwards with `rev`. Terminals are
    /// not among them.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        Children { parent: self, front: Edge::Enter(self.index), end: self.index }
    }

    /// The first of the [children](Self::children).
    pub fn first_child(self) -> Option<Self> {
        self.children().next()
    }

    /// The last of the [children](Self::children).
    pub fn last_child(self) -> Option<Self> {
        self.children().next_back()
    }

    /// The parent's child after this one.
    pub fn next_sibling(self) -> Option<Self> {
        let is_visible =
            |&(Edge::Enter(index) | Edge::Leave(index)): &Edge| self.at(index).is_visible();
        match self.tree.flat.onwards(self.index).find(is_visible)? {
            Edge::Enter(sibling) => Some(self.at(sibling)),
            Edge::Leave(_) => None,
        }
    }

    /// The parent's child before this one.
    pub fn previous_sibling(self) -> Option<Self> {
        self.last_among(self.parent()?.first_record()..self.first_record())
    }

    /// The label under which the parent has this node, or the innermost if there are several.
    /// Trivia and skipped text have none.
    pub fn label(self) -> Option<&'t str> {
        let label = self.holder().label.filter(|_| self.is_element())?;
        Some(self.tree.start_rule.label_at(label))
    }

    /// The name and the span of each match of a label in this node's rule, in input order. These are
    /// what a [view](crate::View)'s methods give, for code that has no views.
    pub fn labels(self) -> impl Iterator<Item = (&'t str, Range<usize>)> + Clone {
        let (flat, mut edge) = (&self.tree.flat, Edge::Enter(self.index));
        let own = core::iter::from_fn(move || {
            let found = self.at(flat.next_below(self.index, &mut edge, |_| true)?);
            if !found.is_visible() {
                edge = Edge::Enter(found.index);
            }
            Some(found)
        });
        own.filter_map(move |found| match found.record().kind {
            Kind::Field(label) => Some((self.tree.start_rule.label_at(label), found.span())),
            _ => None,
        })
    }

    /// The topmost records below this one, visible or not, of a kind that `is_wanted` accepts.
    pub(crate) fn below<F: Fn(Kind) -> bool + Clone>(
        self,
        is_wanted: F,
    ) -> impl Iterator<Item = Self> + Clone {
        let (flat, mut edge) = (&self.tree.flat, Edge::Enter(self.index));
        core::iter::from_fn(move || {
            let found = flat.next_below(self.index, &mut edge, |record| is_wanted(record.kind))?;
            Some(self.at(found))
        })
    }

    pub(super) fn and_ancestors(self) -> impl Iterator<Item = Self> + Clone {
        // Unlike `successors`, this looks for no parent that is not asked for.
        let mut latest: Option<Self> = None;
        core::iter::from_fn(move || {
            latest = Some(latest.map_or(Some(self), Self::parent)?);
            latest
        })
    }

    fn holder(self) -> Holder {
        self.tree.relatives.holder(&self.tree.flat, self.index)
    }

    fn first_record(self) -> usize {
        self.tree.relatives.first(&self.tree.flat, self.index)
    }

    /// The last visible one of some `records`. In post-order, none of the others holds it.
    fn last_among(self, records: Range<usize>) -> Option<Self> {
        records.rev().map(|index| self.at(index)).find(|node| node.is_visible())
    }
}

#[derive(Clone)]
struct Children<'t, 'i, R> {
    parent: Node<'t, 'i, R>,
    /// The way into the parent, or else out of the latest child taken from the front.
    front: Edge,
    /// The children from this record on have been taken from the back.
    end: usize,
}

impl<'t, 'i, R: RuleType> Iterator for Children<'t, 'i, R> {
    type Item = Node<'t, 'i, R>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Node { tree, index } = self.parent;
        let child = tree.flat.next_below(index, &mut self.front, |it| it.kind.is_visible())?;
        (child < self.end).then(|| self.parent.at(child))
    }

    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }
}

impl<R: RuleType> DoubleEndedIterator for Children<'_, '_, R> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let start = match self.front {
            Edge::Enter(_) => self.parent.first_record(),
            Edge::Leave(taken) => taken + 1,
        };
        let child = self.parent.last_among(start..self.end)?;
        self.end = child.first_record();
        Some(child)
    }
}
