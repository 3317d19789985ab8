//! How unlikely each part of a repair is. The search takes the repair with the least total.
//!
//! None of this knows any language. It assumes that a fault is most often one token, that it lies
//! on one line, and that lines tend to hold whole constructs and to be left unfinished.

use super::Problem;
use super::edit::Edit;
use super::lexer::{Token, TokenKind};
use crate::Recovery;
use crate::program::{Form, is_word_character};

pub(super) type Cost = u32;

/// Each error, however small.
pub(super) const ERROR: Cost = 100;
/// An error at a foreign character, which no repair before it could avoid but by skipping.
pub(super) const FOREIGN_ERROR: Cost = 4;
/// Making the last error larger, in place of a new one.
pub(super) const MERGE: Cost = 50;
/// Each token between an edit and the place after it where the parser is stuck.
pub(super) const STEP_BACK: Cost = 2;
/// Each line break among those tokens.
pub(super) const LINE_BACK: Cost = 4;
/// Skipping the first token of a line, when the line before may be the unfinished one.
pub(super) const NEXT_LINE: Cost = 9;
/// Leaving an operator at the start or the end of a line, where it joins two lines.
pub(super) const DANGLING: Cost = 24;
/// A keyword in place of a word that is spelt nearly like it.
pub(super) const SLIP: Cost = 8;
/// An edge of an edit that lies within a token.
pub(super) const SPLIT: Cost = 12;
/// Letting the tokens on either side of skipped text run together.
pub(super) const GLUE: Cost = 16;
/// Ending a token that runs over many lines at the end of the input.
pub(super) const RUNAWAY: Cost = 120;
/// Opening a token that takes in later lines: as bad as a [`relapse`] after two tokens.
pub(super) const SWALLOWING: Cost = 56;
/// The most tokens that [`relapse`] tells apart.
pub(super) const RELAPSE_TOKENS: usize = 8;
/// How far back to look for the start of a line.
const LONGEST_LINE: usize = 256;

/// What has been skipped so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Skipped {
    pub(super) cost: Cost,
    known_tokens: u32,
    line_breaks: u32,
}

impl Skipped {
    /// With one more token, which may follow or hold a line break.
    pub(super) fn and(mut self, token: &Token, breaks_line: bool, recovery: Recovery) -> Self {
        if breaks_line {
            self.cost += if self.line_breaks == 0 { 50 } else { 10 };
            self.line_breaks += 1;
        }
        self.cost += match (token.kind, self.known_tokens) {
            (TokenKind::Foreign | TokenKind::Rest, _) => 3,
            (TokenKind::Known, 0) => 14,
            (TokenKind::Known, 1) => 8,
            // Where elements can be missing, one fault seldom takes a long skip.
            (TokenKind::Known, _) if recovery == Recovery::Repair => 12,
            (TokenKind::Known, _) if self.line_breaks == 0 => 2,
            (TokenKind::Known, _) => 5,
        };
        self.known_tokens += u32::from(token.kind == TokenKind::Known);
        self
    }

    /// Marking an element missing in its place. Foreign text is often a token gone wrong.
    pub(super) fn replacement(self) -> Cost {
        if self.known_tokens == 0 { 16 } else { missing(1, false) }
    }

    /// What it adds if the skip does not start a line. Not ending one adds twice as much.
    pub(super) fn ragged_edge(self) -> Cost {
        (4 * self.known_tokens).saturating_sub(1).min(48)
    }
}

/// Whether a line that starts with `token` most likely goes on with the one before.
pub(super) fn joins_line_before(token: &str) -> bool {
    token == "(" || token == "," || is_operator(token)
}

/// Whether a line that ends with `token` most likely goes on with the next.
pub(super) fn joins_line_after(token: &str) -> bool {
    token == "(" || is_operator(token)
}

fn is_operator(token: &str) -> bool {
    !token.contains(|c| is_word_character(c) || "()[]{}\"'`,;".contains(c))
}

/// Marking `count` elements missing, at the end of a line or elsewhere.
pub(super) fn missing(count: usize, is_at_line_end: bool) -> Cost {
    let more = count as Cost - 1;
    if is_at_line_end { 13 + 5 * more } else { 22 + 16 * more }
}

/// What the elements of `edit` add to that for being what they are. It `is_early` if the parse
/// got past its place.
pub(super) fn inserted(
    edit: &Edit,
    problem: &Problem<'_>,
    ends_line: bool,
    is_early: bool,
) -> Cost {
    // Of anything but a literal, there is no telling what it should have been.
    let made_up = edit
        .missing
        .iter()
        .filter(|(symbol, _)| problem.program.symbols[*symbol as usize].form != Form::Literal);
    let last = edit.missing.last().filter(|_| ends_line);
    let last = last.map(|(_, part)| &edit.text[part.clone()]);
    let joins = |last: &&str| joins_line_after(last) || is_early && *last == ",";
    let dangles = last
        .filter(joins)
        .is_some_and(|last| !line_before_ends_in(problem.input, edit.skipped.start, last));
    4 * made_up.count() as Cost + if dangles { DANGLING } else { 0 }
}

/// Whether the line before the one at `offset` ends in `token`, as it may if each holds an item.
fn line_before_ends_in(input: &str, offset: usize, token: &str) -> bool {
    let near = &input.as_bytes()[offset.saturating_sub(LONGEST_LINE)..offset];
    let line_start = near.iter().rposition(|&byte| byte == b'\n' || byte == b'\r');
    line_start.is_some_and(|start| near[..start].trim_ascii_end().ends_with(token.as_bytes()))
}

/// What `edit` marks missing at the end of the input, after skipping this many tokens.
pub(super) fn cut_short(edit: &Edit, skipped_tokens: usize) -> Cost {
    match (edit.missing.len(), skipped_tokens) {
        (0, _) => 0,
        (_, 0 | 1) => 12,
        // Text that is wrong and also ends too soon has two faults.
        _ => 12 + ERROR,
    }
}

/// A line that ends as `alike` of the `lines` around it do, which may include itself.
pub(super) fn odd_ending(alike: usize, lines: usize) -> Cost {
    match (alike, lines) {
        (2.., _) | (_, 0..8) => 0,
        (_, 8..16) => 8,
        _ => 16,
    }
}

/// Being stuck again after only this many tokens.
pub(super) fn relapse(tokens: usize) -> Cost {
    [120, 80, 56, 40, 28, 20, 12, 6].get(tokens).copied().unwrap_or(0)
}
