//! Which tokens follow which in the text around an error, and which end and start its lines.
//!
//! If a list nearby has a `,` at the end of each line, then `,` is the likelier of two repairs that
//! parse equally well. The count is rough, so that it is quick: each mark is a token by itself, all
//! names are alike, and strings are read as if they were code.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::costs::{self, Cost};
use super::lexer::Lexer;
use super::lines::{self, Line};
use crate::matching::text::next_boundary;
use crate::program::{ByteSet, Program};

/// How many bytes on either side of an error are read.
const WINDOW: usize = 1024;
/// Among fewer pairs than this, it means less that one was not seen.
const ENOUGH: Cost = 128;
/// How many counters the pairs share.
const COUNTERS: usize = 4096;

/// What the count tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Mark(u8),
    /// A keyword, by its hash.
    Keyword(u8),
    Name,
    Number,
    /// The end of a line, and how the next is indented beside it.
    LineEnd(Ordering),
    LineStart,
}

pub(super) struct Usage {
    /// The hashes of the grammar's words.
    keywords: ByteSet,
    /// By the hash of a pair of shapes, how often it was seen.
    counts: Vec<u8>,
    total: Cost,
}

impl Usage {
    pub(super) fn around(offset: usize, program: &Program<'_>, lexer: &mut Lexer<'_>) -> Self {
        let words = program.literals().map(|symbol| program.bytes_of(symbol));
        let hashes = words.filter(|word| word.iter().all(|&byte| is_word(byte))).map(hash);
        let keywords = hashes.fold(ByteSet::EMPTY, |all, hash| all | ByteSet::range(hash, hash));
        let mut usage = Self { keywords, counts: alloc::vec![0; COUNTERS], total: 0 };

        let input = lexer.input();
        let text = &input[..next_boundary(input, offset + WINDOW)];
        let mut end = next_boundary(text, offset.saturating_sub(WINDOW));
        let (mut last, mut indent) = (Shape::LineStart, 0);
        loop {
            let start = lexer.skip_spacing(text, end);
            let Some(character) = text[start..].chars().next() else { return usage };
            if lines::has_line_break(&text[end..start]) {
                let next = Line::at(text, start).map_or(indent, |line| line.indent);
                usage.count(last, Shape::LineEnd(next.cmp(&indent)));
                (last, indent) = (Shape::LineStart, next);
            }
            let word = text[start..].bytes().take_while(|&byte| is_word(byte)).count();
            end = start + word.max(character.len_utf8());
            let shape = usage.shape(&text.as_bytes()[start..end]);
            usage.count(core::mem::replace(&mut last, shape), shape);
        }
    }

    /// The shape that `text` starts with.
    pub(super) fn first_of(&self, text: &str) -> Shape {
        let word = text.bytes().take_while(|&byte| is_word(byte)).count();
        self.shape(&text.as_bytes()[..word.max(1).min(text.len())])
    }

    /// The shape that `text` ends with.
    pub(super) fn last_of(&self, text: &str) -> Shape {
        let word = text.bytes().rev().take_while(|&byte| is_word(byte)).count();
        self.shape(&text.as_bytes()[text.len().saturating_sub(word.max(1))..])
    }

    /// How odd it is for `right` to follow `left`.
    pub(super) fn oddity(&self, left: Shape, right: Shape) -> Cost {
        let unseen = costs::UNSEEN * self.total.min(ENOUGH) / ENOUGH;
        unseen.checked_shr(self.counts[counter(left, right)].into()).unwrap_or(0)
    }

    fn count(&mut self, left: Shape, right: Shape) {
        let count = &mut self.counts[counter(left, right)];
        *count = count.saturating_add(1);
        self.total += 1;
    }

    fn shape(&self, token: &[u8]) -> Shape {
        match *token {
            [b'0'..=b'9', ..] => Shape::Number,
            [mark, ..] if !is_word(mark) => Shape::Mark(mark),
            _ if self.keywords.contains(hash(token)) => Shape::Keyword(hash(token)),
            _ => Shape::Name,
        }
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn hash(word: &[u8]) -> u8 {
    word.iter().fold(0, |hash: u8, byte| hash.wrapping_mul(31).wrapping_add(byte | 0x20))
}

fn counter(left: Shape, right: Shape) -> usize {
    let number = |shape| match shape {
        Shape::Mark(byte) => u32::from(byte),
        Shape::Keyword(hash) => 256 + u32::from(hash),
        Shape::Name => 512,
        Shape::Number => 513,
        Shape::LineStart => 514,
        Shape::LineEnd(next) => (516 + next as i32) as u32,
    };
    ((number(left) << 10 | number(right)).wrapping_mul(0x9e37_79b9) >> 20) as usize % COUNTERS
}
