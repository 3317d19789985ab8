//! The tokens of a tree: each keyword, operator, bracket, token and piece of trivia by itself.
//!
//! A parse records none of them. They are found afterwards, one *segment* at a time: a node that is
//! a token, some skipped text, or else what a node has between two of its children. The tree has
//! settled which rule that text belongs to, so the [`scanner`] has only a few things to tell apart.
//!
//! To find and cut a segment is nearly always quick. As with [`relatives`](super::relatives), the
//! work is charged for, and once it has cost as much as to cut the whole input, that is done and kept.

mod scanner;
mod segment;
mod token;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::{Bound, Range, RangeBounds};

use self::scanner::{Scanner, TermLists};
use self::segment::Segment;
use self::token::Entry;
pub use self::token::{SyntaxToken, TokenKind};
use super::once::{Earned, Once};
use super::{Node, Tree};
use crate::RuleType;

/// What a tree keeps between questions about tokens.
#[derive(Default)]
pub(super) struct Tokens {
    term_lists: Once<TermLists>,
    all: Earned<Vec<Entry>>,
}

impl<'i, R: RuleType> Tree<'i, R> {
    /// The tokens that overlap a `range` of the input, in order, or backwards with `rev`.
    ///
    /// Every byte of the input is in exactly one token, and no token is empty. They are found as
    /// they are asked for, so a short range costs little in a long file.
    pub fn tokens(
        &self,
        range: impl RangeBounds<usize>,
    ) -> impl DoubleEndedIterator<Item = SyntaxToken<'_, 'i, R>> + Clone {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => usize::MAX,
        };
        Run { tree: self, rest: start..end.min(self.input.len()), near: Cow::Borrowed(&[]) }
    }

    /// The token that holds the byte at `offset`. For a cursor, this is the token on its right.
    pub fn token_at(&self, offset: usize) -> Option<SyntaxToken<'_, 'i, R>> {
        self.tokens(offset..).next()
    }

    /// The token that holds the byte before `offset`. For a cursor, this is the token on its left.
    pub fn token_before(&self, offset: usize) -> Option<SyntaxToken<'_, 'i, R>> {
        self.token_at(offset.checked_sub(1)?)
    }

    /// Tokens in order, of which one holds the byte at `offset`.
    fn tokens_near(&self, offset: usize) -> Cow<'_, [Entry]> {
        let price = 4 * (self.input.len() + self.flat.records().len());
        let cut_all = || {
            let mut scanner = Scanner::new(self, 0);
            Segment::all(self).for_each(|segment| scanner.cut(&segment));
            scanner.finish().0
        };
        if let Some(all) = self.tokens.all.get(price, cut_all) {
            return Cow::Borrowed(all);
        }
        let (segment, steps_to_find) = Segment::at(self, offset);
        let mut scanner = Scanner::new(self, segment.span.start);
        scanner.cut(&segment);
        let (entries, steps_to_cut) = scanner.finish();
        self.tokens.all.charge(steps_to_find + steps_to_cut);
        Cow::Owned(entries)
    }

    /// The comments between `offset` and the token before it that is neither blank nor a comment.
    fn comments_before(
        &self,
        offset: usize,
    ) -> impl DoubleEndedIterator<Item = SyntaxToken<'_, 'i, R>> + Clone {
        let gap = self.tokens(..offset).rev().take_while(SyntaxToken::is_in_gap);
        self.comments(gap.last().map_or(offset, |first| first.span().start)..offset)
    }

    /// The same up to the next such token.
    fn comments_after(
        &self,
        offset: usize,
    ) -> impl DoubleEndedIterator<Item = SyntaxToken<'_, 'i, R>> + Clone {
        let gap = self.tokens(offset..).take_while(SyntaxToken::is_in_gap);
        self.comments(offset..gap.last().map_or(offset, |last| last.span().end))
    }

    fn comments(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = SyntaxToken<'_, 'i, R>> + Clone {
        self.tokens(range).filter(|token| token.kind() == TokenKind::Comment)
    }
}

impl<'t, 'i, R: RuleType> Node<'t, 'i, R> {
    /// The tokens of this node's text, in order, or backwards with `rev`: see [`Tree::tokens`].
    ///
    /// A node that is a part of a token gives that whole token.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = SyntaxToken<'t, 'i, R>> + Clone {
        self.tree.tokens(self.span())
    }

    /// The comments between this node and the token before it, in order, such as its doc comment.
    pub fn comments_before(
        self,
    ) -> impl DoubleEndedIterator<Item = SyntaxToken<'t, 'i, R>> + Clone {
        self.tree.comments_before(self.span().start)
    }

    /// The comments between this node and the token after it, in order.
    pub fn comments_after(self) -> impl DoubleEndedIterator<Item = SyntaxToken<'t, 'i, R>> + Clone {
        self.tree.comments_after(self.span().end)
    }
}

/// The tokens that overlap the `rest` of a range.
#[derive(Clone)]
struct Run<'t, 'i, R> {
    tree: &'t Tree<'i, R>,
    rest: Range<usize>,
    /// The tokens around the latest.
    near: Cow<'t, [Entry]>,
}

impl<'t, 'i, R: RuleType> Run<'t, 'i, R> {
    fn token_at(&mut self, offset: usize) -> SyntaxToken<'t, 'i, R> {
        let find = |near: &[Entry]| {
            let found = near.get(near.partition_point(|entry| entry.end <= offset));
            found.copied().filter(|entry| entry.start <= offset)
        };
        let entry = find(&self.near).or_else(|| {
            self.near = self.tree.tokens_near(offset);
            find(&self.near)
        });
        SyntaxToken::new(self.tree, entry.expect("every byte is in a token"))
    }
}

impl<'t, 'i, R: RuleType> Iterator for Run<'t, 'i, R> {
    type Item = SyntaxToken<'t, 'i, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let token = self.token_at(self.rest.clone().next()?);
        self.rest.start = token.span().end;
        Some(token)
    }
}

impl<R: RuleType> DoubleEndedIterator for Run<'_, '_, R> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let token = self.token_at(self.rest.clone().next_back()?);
        self.rest.end = token.span().start;
        Some(token)
    }
}
