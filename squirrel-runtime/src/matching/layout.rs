//! Line breaks and indentation: what `@newline`, `@nextline`, `@deeper` and blocks ask of the text.
//!
//! Each test is a function of the text and of two values that flow down from callers: the
//! [`Indent`] of the enclosing block, and `break_at`, the position at which trivia that held a line
//! break has just ended.

use core::cmp::Ordering;

use crate::program::{Block, Line};

/// A `break_at` that is no position.
pub const NO_BREAK: usize = u32::MAX as usize;

/// How far back to look for the start of a line, past anything but blanks.
const LONGEST_LEAD: usize = 1024;
const TAB_STOP: u32 = 8;
const MOST_COLUMNS: u32 = (1 << 15) - 1;

/// The width of the text before a token. It is measured twice, with a tab as one column and as
/// reaching the next tab stop, and two are ordered only if both measures agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Indent {
    pub(crate) characters: u16,
    pub(crate) columns: u16,
}

impl Indent {
    /// That of the top level.
    pub const NONE: Self = Self { characters: 0, columns: 0 };

    fn of(lead: &[u8]) -> Option<Self> {
        let (mut characters, mut columns) = (0, 0);
        for byte in lead {
            (characters, columns) = match byte {
                b'\t' => (characters + 1, (columns / TAB_STOP + 1) * TAB_STOP),
                b'\x0c' => (0, 0),
                0x80..0xc0 => continue,
                _ => (characters + 1, columns + 1),
            };
            if columns > MOST_COLUMNS {
                return None;
            }
        }
        Some(Self { characters: characters as u16, columns: columns as u16 })
    }

    /// Distinct values give distinct bits, and leave the lowest clear.
    pub(crate) fn bits(self) -> u32 {
        u32::from(self.characters) << 16 | u32::from(self.columns) << 1
    }

    pub(crate) fn from_bits(bits: u32) -> Self {
        Self { characters: (bits >> 16) as u16, columns: bits as u16 >> 1 }
    }
}

impl PartialOrd for Indent {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.columns.cmp(&other.columns))
            .filter(|&order| order == self.characters.cmp(&other.characters))
    }
}

/// What `break_at` is after the trivia from `start` to `end`.
#[inline]
pub fn break_after(input: &[u8], start: usize, end: usize, break_at: usize) -> usize {
    if break_at == start || holds_line_break(&input[start..end]) { end } else { break_at }
}

fn holds_line_break(trivia: &[u8]) -> bool {
    (0..trivia.len()).any(|index| match trivia[index] {
        b'\n' | b'\r' => true,
        // The line separator and the paragraph separator.
        0xe2 => matches!(trivia[index + 1..], [0x80, 0xa8 | 0xa9, ..]),
        _ => false,
    })
}

/// Whether the token at `pos` stands as `line` asks.
#[inline]
pub fn is_on(line: Line, input: &[u8], pos: usize, break_at: usize, indent: Indent) -> bool {
    match line {
        Line::Ended => break_at == pos || input.get(pos).is_none_or(is_line_end),
        Line::Next => indent_of_line(input, pos, break_at) == Some(indent),
        Line::Deeper => indent_of_line(input, pos, break_at).is_some_and(|found| found > indent),
    }
}

/// The indentation of a block whose first item is at `pos`, if one can start there.
pub fn open_block(
    block: Block,
    input: &[u8],
    pos: usize,
    break_at: usize,
    enclosing: Indent,
) -> Option<Indent> {
    match block {
        Block::Indented => indent_of_line(input, pos, break_at).filter(|&found| found > enclosing),
        Block::Aligned => Indent::of(&input[line_start(input, blanks_before(input, pos))?..pos]),
    }
}

/// The indentation of the line that the token at `pos` starts, if it starts one.
pub(crate) fn indent_of_line(input: &[u8], pos: usize, break_at: usize) -> Option<Indent> {
    let blanks = blanks_before(input, pos);
    if is_line_start(input, blanks) {
        return Indent::of(&input[blanks..pos]);
    }
    // Only trivia stands before it on its line, such as the end of a comment.
    let line = &input[line_start(input, (break_at == pos).then_some(blanks)?)?..pos];
    Indent::of(&line[..line.iter().take_while(|byte| is_blank(byte)).count()])
}

/// Where the blanks that end at `pos` start.
fn blanks_before(input: &[u8], pos: usize) -> usize {
    let blanks = input[..pos].iter().rev().take(MOST_COLUMNS as usize + 1);
    pos - blanks.take_while(|byte| is_blank(byte)).count()
}

fn line_start(input: &[u8], pos: usize) -> Option<usize> {
    (pos.saturating_sub(LONGEST_LEAD)..=pos).rev().find(|&start| is_line_start(input, start))
}

fn is_line_start(input: &[u8], pos: usize) -> bool {
    input[..pos].last().is_none_or(is_line_end) || input[..pos] == *"\u{feff}".as_bytes()
}

pub(crate) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\x0c')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn indent(lead: &str) -> Indent {
        indent_of_line(lead.as_bytes(), lead.len(), NO_BREAK).unwrap()
    }

    #[test]
    fn tabs_and_spaces_are_ordered_only_where_any_width_of_tab_would_agree() {
        assert!(indent("\t ") > indent("\t") && indent("\t\t") > indent(" "));
        assert_eq!(indent("\t").partial_cmp(&indent("        ")), None);
        assert_eq!(indent("\t").partial_cmp(&indent("    ")), None);
        assert_eq!(indent("x\r  \x0c "), indent("\u{feff} "));
        assert_eq!(Indent::from_bits(indent("\t ").bits()), indent("\t "));
    }
}
