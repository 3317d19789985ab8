//! What may be typed at a cursor.

use alloc::vec::Vec;
use core::ops::Range;

use super::{TokenKind, Tree};
use crate::matching::text::previous_boundary;
use crate::program::is_word_character;
use crate::recovery::{Problem, Prospect, prospects};
use crate::{Expected, Options, Recovery, RuleType};

/// What may be typed at a cursor: see [`Tree::completion`].
#[derive(Clone, Debug)]
pub struct Completion<'i, R> {
    word: &'i str,
    start: usize,
    offers: Vec<Offer<R>>,
}

/// A literal or a token that may come next, and the place in the tree that it would fill.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer<R> {
    expected: Expected,
    rule: Option<R>,
    parent: R,
    label: Option<u16>,
}

impl<'i, R: RuleType> Tree<'i, R> {
    /// Everything that may start at `offset`, or at the start of the word that it ends or is in.
    ///
    /// Only the text before that counts, and errors in it are repaired. Within a string or a comment
    /// nothing is offered. An offset inside a character counts as its start, and one past the end of
    /// the input as that end.
    pub fn completion(&self, offset: usize) -> Completion<'i, R> {
        let offset = previous_boundary(self.input, offset);
        let word_start = self.input[..offset].trim_end_matches(is_word_character).len();
        let (start, may_start) =
            match self.token_before(offset).map(|token| (token.kind(), token.span())) {
                Some((TokenKind::Identifier | TokenKind::Keyword, span)) => (span.start, true),
                Some((TokenKind::Whitespace, _)) | None => (offset, true),
                Some((TokenKind::Comment, span)) if offset < span.end => (word_start, false),
                Some((_, span)) if word_start <= span.start => (span.start, true),
                Some((TokenKind::Other, span)) if offset < span.end || word_start < offset => {
                    (word_start, false)
                }
                Some(_) => (word_start, true),
            };
        let options = Options::new().recovery(Recovery::Repair);
        let problem = Problem {
            program: self.start_rule.program(),
            start: self.start_rule.index(),
            input: &self.input[..start],
            options: &options,
            kept: self.stretches,
        };
        let offer = |Prospect { symbol, rule, parent, label }| Offer {
            expected: problem.program.expected(symbol),
            rule: rule.map(|rule| self.start_rule.sibling(rule)),
            parent: parent.map_or(self.start_rule, |parent| self.start_rule.sibling(parent)),
            label,
        };
        let is_short_enough = start < u32::MAX as usize;
        let found = if may_start && is_short_enough { prospects(problem) } else { Vec::new() };
        Completion {
            word: &self.input[start..offset],
            start,
            offers: found.into_iter().map(offer).collect(),
        }
    }
}

impl<'i, R> Completion<'i, R> {
    /// The part of a word that stands before the cursor, which may be empty.
    pub fn word(&self) -> &'i str {
        self.word
    }

    /// The bytes of that [word](Self::word), which an offer would replace.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.word.len()
    }

    /// All that may start where the word does, whether or not it starts with the word. What would
    /// end the open construct comes first. One thing is offered once for each place that it can fill.
    pub fn offers(&self) -> &[Offer<R>] {
        &self.offers
    }
}

impl<R: RuleType> Offer<R> {
    /// The literal or the class, or what messages call the token.
    pub fn expected(&self) -> &Expected {
        &self.expected
    }

    /// The rule of the token's own node, if it makes one.
    pub fn rule(&self) -> Option<R> {
        self.rule
    }

    /// The rule of the node that it would stand in, if that were finished in the shortest way.
    pub fn parent(&self) -> R {
        self.parent
    }

    /// The label that it would have there.
    pub fn label(&self) -> Option<&str> {
        self.label.map(|label| self.parent.label_at(label))
    }
}
