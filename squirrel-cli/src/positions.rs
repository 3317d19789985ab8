//! Places in a text as editors and browsers count them.
//!
//! A tree can tell much the same, but a grammar's text has none.

use std::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    Utf16,
}

/// Turns offsets into lines and columns from 0, and back, in logarithmic time.
#[derive(Debug)]
pub struct Positions {
    /// Each without its line break. There is at least one.
    lines: Vec<Range<usize>>,
    /// The end of each character that has fewer units than bytes, after one for the start.
    marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug)]
struct Mark {
    bytes: usize,
    units: usize,
}

impl Positions {
    pub fn new(text: &str, unit: Unit) -> Self {
        let (mut lines, mut start) = (Vec::new(), 0);
        for end in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()) {
            if end >= start {
                lines.push(start..end);
                start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
            }
        }
        lines.push(start..text.len());

        let mut marks = vec![Mark { bytes: 0, units: 0 }];
        if unit == Unit::Utf16 && !text.is_ascii() {
            let mut saved = 0;
            for (start, character) in text.char_indices().filter(|(_, found)| !found.is_ascii()) {
                saved += character.len_utf8() - character.len_utf16();
                let bytes = start + character.len_utf8();
                marks.push(Mark { bytes, units: bytes - saved });
            }
        }
        Self { lines, marks }
    }

    /// The units before the character that starts at `offset`.
    pub fn units(&self, offset: usize) -> usize {
        let mark = self.marks[self.marks.partition_point(|mark| mark.bytes <= offset) - 1];
        mark.units + offset - mark.bytes
    }

    pub fn line(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.start <= offset) - 1
    }

    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        let Range { start, end } = self.lines[line];
        (line, self.units(offset.min(end)) - self.units(start))
    }

    /// The offset at a line and a column, which may be inside a character.
    ///
    /// A column past the end of its line is that end. The start of the line after the last is the
    /// end of the text, since editors say so when they take the last line to have a line break.
    pub fn offset(&self, line: usize, column: usize) -> Option<usize> {
        let Some(&Range { start, end }) = self.lines.get(line) else {
            let last = self.lines.last().filter(|_| (line, column) == (self.lines.len(), 0));
            return last.map(|last| last.end);
        };
        let units = self.units(start).saturating_add(column).min(self.units(end));
        let mark = self.marks[self.marks.partition_point(|mark| mark.units <= units) - 1];
        Some(mark.bytes + units - mark.units)
    }

    /// The parts of `span` that lie on each line, without line breaks. None is empty.
    pub fn split(&self, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let lines = &self.lines[self.line(span.start)..=self.line(span.end)];
        let parts =
            lines.iter().map(move |line| line.start.max(span.start)..line.end.min(span.end));
        parts.filter(|part| !part.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "\u{feff}aé\r\n😀b\r\rc\n";

    #[test]
    fn each_line_break_and_width_is_counted() {
        let offsets = [0, 3, 4, 6, 8, 12, 13, 14, 15, 17];
        let lines = [0, 0, 0, 0, 1, 1, 1, 2, 3, 4];
        for (unit, columns) in [
            (Unit::Utf8, [0, 3, 4, 6, 0, 4, 5, 0, 0, 0]),
            (Unit::Utf16, [0, 1, 2, 3, 0, 2, 3, 0, 0, 0]),
        ] {
            let positions = Positions::new(TEXT, unit);
            for ((offset, line), column) in offsets.into_iter().zip(lines).zip(columns) {
                assert_eq!(positions.line_and_column(offset), (line, column));
                assert_eq!(positions.offset(line, column), Some(offset));
            }
        }
    }

    #[test]
    fn places_past_the_end() {
        let positions = Positions::new(TEXT, Unit::Utf16);
        let places = [(0, 99), (5, 0), (5, 1), (6, 0)];
        let offsets = places.map(|(line, column)| positions.offset(line, column));
        assert_eq!(offsets, [Some(6), Some(17), None, None]);
    }
}
