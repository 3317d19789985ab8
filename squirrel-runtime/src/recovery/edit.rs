//! A repair of the input at one place.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::program::{Program, is_word_character};

/// Skips some of the input, and puts text for missing elements in its place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Edit {
    pub(super) skipped: Range<usize>,
    /// What the parser reads instead. Users never see it.
    pub(super) text: String,
    /// What each missing element is called, and its part of `text`.
    pub(super) missing: Vec<(Name, Range<usize>)>,
}

/// What an element is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    Symbol(u32),
    /// It repeats a capture, so messages quote its text. The symbol is that of the rule it is in.
    Captured(u32),
}

/// Something that can be missing, and the shortest text that would do for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Element<'g> {
    pub(super) name: Name,
    pub(super) text: Cow<'g, str>,
    /// Whether it goes on with a token, so that no space may come before it.
    pub(super) is_inside_token: bool,
}

impl Name {
    pub(super) fn symbol(self) -> u32 {
        let (Self::Symbol(symbol) | Self::Captured(symbol)) = self;
        symbol
    }
}

impl Edit {
    /// An edit with nothing in place of what it skips.
    pub(super) fn skip(skipped: Range<usize>) -> Self {
        Self { skipped, ..Self::default() }
    }

    /// Whether it puts in elements anywhere but at the `end` of the input.
    pub(super) fn is_made_up_before(&self, end: usize) -> bool {
        !self.missing.is_empty() && self.skipped.end < end
    }

    /// One edit with the effect of this and `next`, which also skips the `input` between them.
    pub(super) fn joined(&self, next: &Self, input: &str) -> Self {
        let mut text = [&self.text, &input[self.skipped.end..next.skipped.start]].concat();
        let moved = |(name, part): &(Name, Range<usize>)| {
            (*name, text.len() + part.start..text.len() + part.end)
        };
        let missing = self.missing.iter().cloned().chain(next.missing.iter().map(moved)).collect();
        text.push_str(&next.text);
        Self { skipped: self.skipped.start..next.skipped.end, text, missing }
    }
}

/// Keeps the tokens on either side of an edit from running together.
pub(super) struct Spacer {
    has_spacing: bool,
    /// The pairs of marks that stand side by side in some literal, sorted.
    pairs: Vec<[u8; 2]>,
}

impl Spacer {
    pub(super) fn new(program: &Program<'_>) -> Self {
        let pairs = program.literals().flat_map(|symbol| program.bytes_of(symbol).windows(2));
        let marks = pairs.filter(|pair| !pair[0].is_ascii_alphabetic());
        let mut pairs: Vec<_> = marks.map(|pair| [pair[0], pair[1]]).collect();
        pairs.sort_unstable();
        Self { has_spacing: program.has_spacing(), pairs }
    }

    /// Whether `left` and `right` would read differently with no space between them.
    pub(super) fn must_part(&self, left: &str, right: &str) -> bool {
        let (Some(last), Some(first)) = (left.chars().next_back(), right.chars().next()) else {
            return false;
        };
        let pair = [left.as_bytes()[left.len() - 1], right.as_bytes()[0]];
        self.has_spacing
            && (is_word_character(last) && is_word_character(first)
                || self.pairs.binary_search(&pair).is_ok())
    }

    /// The edit that puts `elements` in place of the `skipped` part of `input`.
    pub(super) fn edit(
        &self,
        input: &str,
        skipped: Range<usize>,
        elements: &[Element<'_>],
    ) -> Edit {
        let (before, after) = (&input[..skipped.start], &input[skipped.end..]);
        let mut edit = Edit::skip(skipped);
        let part = |text: &mut String, next: &str| {
            if self.must_part(if text.is_empty() { before } else { text }, next) {
                text.push(' ');
            }
        };
        for element in elements {
            if !element.is_inside_token {
                part(&mut edit.text, &element.text);
            }
            let start = edit.text.len();
            edit.text.push_str(&element.text);
            // A line break that has to come first is no part of the element.
            let blanks = match element.text.trim_ascii_start().len() {
                0 => 0,
                rest => element.text.len() - rest,
            };
            edit.missing.push((element.name, start + blanks..edit.text.len()));
        }
        part(&mut edit.text, after);
        edit
    }
}
