//! How unlikely each part of a repair is. The search takes the repair with the least total.
//!
//! None of this knows any language. It assumes only that a fault is most often one token, that it
//! most often lies on one line, and that a line is more often left unfinished than not.

use super::lexer::{Token, TokenKind};

pub(super) type Cost = u32;

/// Each error, however small.
pub(super) const ERROR: Cost = 60;
/// An error at a foreign character, which no repair before it could have avoided but by skipping.
pub(super) const SKIPPABLE: Cost = 2;
/// Each token that an edit lies before the place where the parser is stuck.
pub(super) const STEP_BACK: Cost = 1;
/// Each line break that an edit lies before it, beyond the one just before it.
pub(super) const LINE_BACK: Cost = 6;
/// Making the last error larger, in place of a new one.
pub(super) const MERGE: Cost = 20;
/// An edge of an edit that lies within a token.
pub(super) const SPLIT: Cost = 6;
/// Letting the tokens on either side of skipped text run together.
pub(super) const GLUE: Cost = 8;
/// Ending a token that runs over many lines at the end of the input.
pub(super) const RUNAWAY: Cost = 70;
/// Any number of elements missing at the end of the input.
pub(super) const CUT_SHORT: Cost = 8;

/// Skipping `token`, as the one with this index among those skipped.
pub(super) fn skip(token: &Token, index: usize) -> Cost {
    match (token.kind, index) {
        (TokenKind::Foreign | TokenKind::Rest, _) => 2,
        (TokenKind::Known, 0..4) => 10,
        (TokenKind::Known, 4..16) => 4,
        (TokenKind::Known, _) => 1,
    }
}

/// Skipping a line break after this many tokens.
pub(super) fn skipped_line(tokens: usize) -> Cost {
    if tokens < 16 { 12 } else { 2 }
}

/// Marking `count` elements missing, at the end of a line or elsewhere.
pub(super) fn missing(count: usize, is_at_line_end: bool) -> Cost {
    let more = count as Cost - 1;
    if is_at_line_end { 8 + 4 * more } else { 11 + 10 * more }
}

/// Being stuck again after only this many tokens.
pub(super) fn relapse(tokens: usize) -> Cost {
    [60, 40, 28, 20, 14, 10, 6, 3].get(tokens).copied().unwrap_or(0)
}

/// The most tokens that [`relapse`] tells apart.
pub(super) const RELAPSE_TOKENS: usize = 8;
