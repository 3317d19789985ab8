//! A repair of the input at one place.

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
    /// The symbol of each missing element, and its part of `text`.
    pub(super) missing: Vec<(u32, Range<usize>)>,
}

/// Something that can be missing, and the shortest text that would do for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Element {
    pub(super) symbol: u32,
    pub(super) text: String,
    /// Whether it goes on with a token, so that no space may come before it.
    pub(super) is_inside_token: bool,
}

impl Edit {
    /// An edit with nothing in place of what it skips.
    pub(super) fn skip(skipped: Range<usize>) -> Self {
        Self { skipped, ..Self::default() }
    }

    /// What it marks missing, taken as whole tokens.
    pub(super) fn elements(&self) -> Vec<Element> {
        let element = |(symbol, part): &(u32, Range<usize>)| Element {
            symbol: *symbol,
            text: self.text[part.clone()].into(),
            is_inside_token: false,
        };
        self.missing.iter().map(element).collect()
    }

    /// The same, with its text on a new line.
    pub(super) fn after_line_break(&self) -> Self {
        let missing =
            self.missing.iter().map(|(symbol, part)| (*symbol, part.start + 1..part.end + 1));
        Self {
            skipped: self.skipped.clone(),
            text: ["\n", &self.text].concat(),
            missing: missing.collect(),
        }
    }
}

/// Keeps the tokens on either side of an edit from running together.
pub(super) struct Spacer<'g> {
    has_spacing: bool,
    /// The pairs of bytes that stand side by side in some literal, sorted.
    pairs: Vec<&'g [u8]>,
}

impl<'g> Spacer<'g> {
    pub(super) fn new(program: &Program<'g>) -> Self {
        let pairs = program.literals().flat_map(|symbol| program.bytes_of(symbol).windows(2));
        let mut pairs: Vec<_> = pairs.filter(|pair| !pair[0].is_ascii_alphabetic()).collect();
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
                || self.pairs.binary_search(&pair.as_slice()).is_ok())
    }

    /// The edit that puts `elements` in place of the `skipped` part of `input`.
    pub(super) fn edit(&self, input: &str, skipped: Range<usize>, elements: &[Element]) -> Edit {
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
            edit.missing.push((element.symbol, start..edit.text.len()));
        }
        part(&mut edit.text, after);
        edit
    }
}
