//! The parts of the input that are cut into tokens each by itself.

use alloc::vec::Vec;
use core::ops::Range;

use crate::program::{Article, Kind, Sort};
use crate::{Node, RuleType, Step, Tree};

/// A node that is one token or is skipped, or else what a node has between two of its children.
pub(super) struct Segment<'t, 'i, R> {
    pub(super) node: Node<'t, 'i, R>,
    pub(super) span: Range<usize>,
}

impl<'t, 'i, R: RuleType> Segment<'t, 'i, R> {
    /// The segment that holds the byte at `offset`, and the steps that it took to find.
    pub(super) fn at(tree: &'t Tree<'i, R>, offset: usize) -> (Self, usize) {
        // In post-order ends never fall. Visible records before this place are earlier children of
        // the node or lie before it, and the first one after it is the node or in its next child.
        let (records, root) = (tree.flat.records(), tree.flat.root());
        let place = records.partition_point(|record| record.end as usize <= offset).min(root);
        let is_visible = |&index: &usize| records[index].kind.is_visible();
        let after = (place..root).find(is_visible).unwrap_or(root);
        let before = (0..place).rfind(is_visible);
        let mut steps = after - before.unwrap_or(0);

        let (mut node, mut next_child) = (Node::new(tree, after), None);
        while node.span().start > offset {
            (next_child, steps) = (Some(node), steps + 1);
            node = node.parent().unwrap_or(tree.root());
        }
        let start = before.map_or(0, |index| records[index].end as usize).max(node.span().start);
        let end = next_child.map_or(node.span().end, |child| child.span().start);

        let mut segment = Self { node, span: start..end };
        for holder in node.and_ancestors() {
            steps += 1;
            if holder.is_whole() {
                segment = Self { node: holder, span: holder.span() };
            }
            if !holder.article().is_some_and(|article| article.is_part) {
                break;
            }
        }
        (segment, steps)
    }

    /// Every segment, in order.
    pub(super) fn all(tree: &'t Tree<'i, R>) -> impl Iterator<Item = Self> {
        let (mut start, mut open) = (0, Vec::<Node<'t, 'i, R>>::new());
        tree.root().walk().filter_map(move |step| {
            let holder = open.last().copied();
            let is_in_token = holder.is_some_and(Node::is_whole);
            let (node, end) = match step {
                Step::Enter(_) if is_in_token => return None,
                Step::Leave(node) if Some(node) != holder => return None,
                Step::Enter(child) => {
                    open.push(child);
                    (holder?, child.span().start)
                }
                Step::Leave(node) => (open.pop()?, node.span().end),
            };
            Some(Self { node, span: core::mem::replace(&mut start, end)..end })
        })
    }
}

impl<R: RuleType> Node<'_, '_, R> {
    /// The index of this node's rule, if it has one.
    pub(super) fn rule_index(self) -> Option<u16> {
        self.rule().map(R::index)
    }

    pub(super) fn article(self) -> Option<Article> {
        let articles = self.tree.start_rule.program().glossary.articles;
        match self.record().kind {
            Kind::Rule(rule) => Some(articles[usize::from(rule)]),
            // Any rule can be skipped as trivia, and is read as a token then.
            Kind::Trivia(rule) => Some(match articles[usize::from(rule)] {
                article @ Article { sort: Sort::Trivia, .. } => article,
                article => Article { sort: Sort::Trivia, is_whole: true, ..article },
            }),
            _ => None,
        }
    }

    /// Whether this node is one token. The root is not, since it holds the trivia around its match.
    pub(super) fn is_whole(self) -> bool {
        self.article().is_some_and(|article| article.is_whole) && self != self.tree.root()
    }
}
