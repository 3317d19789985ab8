//! Lines and columns.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::matching::text::{content_start, previous_boundary};

/// A place in the input. Lines and columns count from 1, and `Display` gives `line:column`.
///
/// A line ends with `\n`, `\r\n` or a lone `\r`, as in the Language Server Protocol. A byte order
/// mark at the start takes no column.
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
        Self::start(input).moved_to(input, offset.min(input.len()))
    }

    fn start(input: &str) -> Self {
        Self { offset: content_start(input), line: 1, column: 1, utf16_column: 1 }
    }

    /// The location of a later `offset`, which may be inside a character.
    fn moved_to(mut self, input: &str, offset: usize) -> Self {
        let (bytes, mut start) = (input.as_bytes(), self.offset.min(offset));
        let lines = count_lines(bytes, start..offset);
        if lines > 0 {
            start = (start..offset).rfind(|&at| ends_line(bytes, at)).map_or(start, |at| at + 1);
            (self.line, self.column, self.utf16_column) = (self.line + lines, 1, 1);
        }
        let rest = &bytes[start..offset];
        let characters = count(rest, rest, |byte, _| !matches!(byte, 0x80..0xc0));
        self.column += characters;
        self.utf16_column += characters + count(rest, rest, |byte, _| byte >= 0xf0);
        Self { offset, ..self }
    }
}

/// Whether the byte `at` an offset is the last of a line break.
fn ends_line(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
}

/// How many line breaks end within `range`.
pub(super) fn count_lines(bytes: &[u8], range: Range<usize>) -> usize {
    let Some(last) = range.clone().next_back() else { return 0 };
    let (these, nexts) = (&bytes[range.start..last], &bytes[range.start + 1..=last]);
    count(these, nexts, |this, next| (this == b'\n') | (this == b'\r') & (next != b'\n'))
        + usize::from(ends_line(bytes, last))
}

/// How many pairs of `these` bytes and `those` pass a `test`.
fn count(these: &[u8], those: &[u8], test: impl Fn(u8, u8) -> bool) -> usize {
    // With no branches and sums that fit a byte, the compiler counts many bytes at a time.
    const CHUNK: usize = 128;
    let passes = |sum: u8, (&this, &that)| sum + u8::from(test(this, that));
    let chunks = these.chunks(CHUNK).zip(those.chunks(CHUNK));
    chunks.map(|(these, those)| usize::from(these.iter().zip(those).fold(0, passes))).sum()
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
    spacing: usize,
}

impl LocationIndex {
    const SPACING: usize = 256;

    /// An index of all or the start of an input.
    pub(crate) fn new(input: &str) -> Self {
        Self::for_few(input, input.len())
    }

    /// The same for about this many look-ups, which is quicker to build.
    pub(crate) fn for_few(input: &str, look_ups: usize) -> Self {
        let spacing = Self::SPACING.max(input.len() / look_ups.max(1) / 16);
        // None stands at the end, which may be the middle of a `\r\n`.
        let mut milestones = Vec::from([Location::start(input)]);
        for (index, offset) in (spacing..input.len()).step_by(spacing).enumerate() {
            milestones.push(milestones[index].moved_to(input, offset));
        }
        Self { milestones, spacing }
    }

    pub(crate) fn locate(&self, input: &str, offset: usize) -> Location {
        let offset = previous_boundary(input, offset);
        self.milestones[(offset / self.spacing).min(self.milestones.len() - 1)]
            .moved_to(input, offset)
    }

    /// The last offset that is not past a line and a column, which `column_of` counts.
    pub(crate) fn offset(
        &self,
        input: &str,
        (line, column): (usize, usize),
        column_of: fn(Location) -> usize,
    ) -> usize {
        let place = |location: Location| (location.line, column_of(location));
        let passed = self.milestones.partition_point(|&near| place(near) < (line, column));
        let mut location = self.locate(input, self.milestones[passed.saturating_sub(1)].offset);
        for character in input[location.offset..].chars() {
            let next = location.moved_to(input, location.offset + character.len_utf8());
            if place(next) > (line, column) {
                break;
            }
            location = next;
        }
        let (before, after) = input.split_at(location.offset);
        location.offset - usize::from(before.ends_with('\r') && after.starts_with('\n'))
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
    fn each_kind_of_line_break_ends_one_line_wherever_the_milestones_fall() {
        for (width, ending) in (250..260).flat_map(|n| ["\n", "\r\n", "\r"].map(|it| (n, it))) {
            let line = "😀é".repeat(20) + &"a".repeat(width - 120);
            let input = [line.as_str(), ending, ending].concat().repeat(3);
            let index = LocationIndex::new(&input);
            for (number, start) in (0..3).map(|n| (2 * n + 1, n * input.len() / 3)) {
                for (column, (at, _)) in (1..).zip(line.char_indices()) {
                    let found = index.locate(&input, start + at);
                    assert_eq!((found.line(), found.column()), (number, column));
                    let units = (number, found.utf16_column());
                    assert_eq!(
                        index.offset(&input, (number, column), Location::column),
                        start + at
                    );
                    assert_eq!(index.offset(&input, units, Location::utf16_column), start + at);
                }
                assert_eq!(index.offset(&input, (number, 999), Location::column), start + width);
            }
            assert_eq!(Location::of(&input, input.len()).line(), 7);
        }
    }

    #[test]
    fn columns_count_characters_and_code_units() {
        let location = Location::of("\u{feff}é😀x", 9);
        assert_eq!((location.line(), location.column(), location.utf16_column()), (1, 3, 4));
    }
}
