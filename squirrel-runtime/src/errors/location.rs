//! Lines and columns.

use alloc::vec::Vec;
use core::fmt;

use crate::matching::text::content_start;

/// A place in the input. Lines and columns count from 1, and `Display` gives `line:column`.
///
/// A line ends with `\n` or `\r\n`. A byte order mark at the start takes no column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    offset: usize,
    line: usize,
    column: usize,
    utf16_column: usize,
}

impl Location {
    /// The offset in bytes, from 0.
    pub fn offset(self) -> usize {
        self.offset
    }

    /// The line.
    pub fn line(self) -> usize {
        self.line
    }

    /// The column, in characters. A tab is one.
    pub fn column(self) -> usize {
        self.column
    }

    /// The column in UTF-16 code units. A language server sends this and the line, each less 1.
    pub fn utf16_column(self) -> usize {
        self.utf16_column
    }

    /// The location of one offset. For many, build a [`LocationIndex`].
    pub(crate) fn of(input: &str, offset: usize) -> Self {
        Self::start(input).moved_to(input, offset)
    }

    fn start(input: &str) -> Self {
        Self { offset: content_start(input), line: 1, column: 1, utf16_column: 1 }
    }

    fn moved_to(mut self, input: &str, offset: usize) -> Self {
        for &byte in input.as_bytes().get(self.offset..offset).unwrap_or_default() {
            match byte {
                b'\n' => (self.line, self.column, self.utf16_column) = (self.line + 1, 1, 1),
                0x80..0xc0 => {}
                _ => {
                    self.column += 1;
                    self.utf16_column += if byte >= 0xf0 { 2 } else { 1 };
                }
            }
        }
        Self { offset, ..self }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The locations of evenly spaced bytes, so that neither many lines nor long ones slow a look-up.
#[derive(Clone, Debug)]
pub(crate) struct LocationIndex {
    milestones: Vec<Location>,
}

impl LocationIndex {
    const SPACING: usize = 256;

    /// An index of all or the start of an input.
    pub(crate) fn new(input: &str) -> Self {
        let mut milestones = Vec::from([Location::start(input)]);
        for (index, offset) in (Self::SPACING..=input.len()).step_by(Self::SPACING).enumerate() {
            milestones.push(milestones[index].moved_to(input, offset));
        }
        Self { milestones }
    }

    pub(crate) fn locate(&self, input: &str, offset: usize) -> Location {
        let mut offset = offset.min(input.len());
        while !input.is_char_boundary(offset) {
            offset -= 1;
        }
        self.milestones[(offset / Self::SPACING).min(self.milestones.len() - 1)]
            .moved_to(input, offset)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_agrees_with_counting_from_the_start() {
        let input = alloc::format!("\u{feff}{}", "aé😀\t".repeat(70) + "\r\n").repeat(3);
        let index = LocationIndex::new(&input);
        for (offset, _) in input.char_indices() {
            assert_eq!(index.locate(&input, offset), Location::of(&input, offset));
        }
    }

    #[test]
    fn columns_count_characters_and_code_units() {
        let location = Location::of("\u{feff}é😀x", 9);
        assert_eq!((location.line(), location.column(), location.utf16_column()), (1, 3, 4));
    }
}
