//! Lines and their indentation, in any text. A line ends with `\n`, `\r\n` or a lone `\r`.

use core::ops::Range;

use super::lexer::Lexer;
use crate::matching::text::content_start;

/// A longer line was not laid out by a person, and its indentation says nothing.
const LONGEST_LINE: usize = 1024;
const TAB_STOP: usize = 8;

/// A line that is not blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Line {
    /// Where its text starts, after the indentation.
    pub(super) start: usize,
    pub(super) indent: usize,
}

pub(super) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

pub(super) fn has_line_break(text: &str) -> bool {
    text.bytes().any(is_line_break)
}

/// Where the line that holds `pos` begins, indentation included.
pub(super) fn margin(text: &str, pos: usize) -> Option<usize> {
    let from = pos.saturating_sub(LONGEST_LINE);
    let line_break = text.as_bytes()[from..pos].iter().rposition(|&byte| is_line_break(byte));
    let first = (from == 0).then(|| content_start(text).min(pos));
    line_break.map(|index| from + index + 1).or(first)
}

/// Where the line that holds `pos` ends, before its line break.
pub(super) fn end(text: &str, pos: usize) -> Option<usize> {
    let rest = &text.as_bytes()[pos..text.len().min(pos + LONGEST_LINE)];
    let last = (pos + rest.len() == text.len()).then_some(rest.len());
    rest.iter().position(|&byte| is_line_break(byte)).or(last).map(|length| pos + length)
}

/// `span` with the rest of its first and last lines.
pub(super) fn around(text: &str, span: Range<usize>) -> Range<usize> {
    margin(text, span.start).unwrap_or(span.start)..end(text, span.end).unwrap_or(span.end)
}

pub(super) fn touches(span: &Range<usize>, other: &Range<usize>) -> bool {
    span.start <= other.end && other.start <= span.end
}

impl Line {
    /// The line that holds `pos`.
    pub(super) fn at(text: &str, pos: usize) -> Option<Self> {
        let mut line = Self { start: margin(text, pos)?, indent: 0 };
        loop {
            line.indent = match text.as_bytes().get(line.start) {
                Some(b' ') => line.indent + 1,
                Some(b'\t') => (line.indent + 1).next_multiple_of(TAB_STOP),
                _ => return Some(line),
            };
            line.start += 1;
        }
    }

    /// The next line that has more than comments.
    pub(super) fn next(self, text: &str, lexer: &mut Lexer<'_>) -> Option<Self> {
        let start = lexer.skip_spacing(text, end(text, self.start)?);
        Self::at(text, start).filter(|_| start < text.len())
    }

    /// The last line before this one that is not blank, and does not start with a comment.
    pub(super) fn previous(mut self, text: &str, lexer: &mut Lexer<'_>) -> Option<Self> {
        let text = &text[..self.start];
        loop {
            let end = text[..self.start].trim_ascii_end().len();
            self = Self::at(text, end).filter(|line| line.start < end)?;
            if lexer.skip_spacing(text, self.start) < end {
                return Some(self);
            }
        }
    }
}
