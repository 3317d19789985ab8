//! How the lines near an error end. A repair should leave lines that end like their neighbours.

use alloc::vec::Vec;

use super::costs::{self, Cost};
use super::edit::Edit;
use super::site::Site;
use super::workshop::Workshop;

/// How many tokens on either side of the error are looked at, if the budget allows.
const SAMPLE: usize = 96;
/// A line end within this many tokens of the error may be its cause.
const NEAR: usize = 8;

/// The last byte of a line, with all those of words and strings as one kind.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Ending(u8);

impl Ending {
    /// The ending of the last line of `text`, unless that is blank.
    fn of(text: &str) -> Option<Self> {
        match text.bytes().rfind(|byte| !matches!(byte, b' ' | b'\t'))? {
            b'\r' | b'\n' => None,
            b'"' | b'\'' | b'_' => Some(Self(0)),
            byte => Some(Self(if byte.is_ascii_punctuation() { byte } else { 0 })),
        }
    }
}

pub(super) struct Layout {
    /// Those of the lines in the sample, comments aside.
    endings: Vec<Ending>,
    /// The oddity of the line end just before the error or just after it, whichever is odder.
    at_error: Cost,
}

impl Layout {
    pub(super) fn around(site: &mut Site, shop: &mut Workshop<'_>) -> Self {
        let (mut endings, mut before, mut after) = (Vec::new(), None, None);
        let ahead = if shop.is_short() { NEAR } else { SAMPLE };
        for next in site.at.saturating_sub(SAMPLE) + 1..site.at + ahead {
            let Some(end) = site.token(next - 1, &mut shop.lexer).map(|token| token.span.end)
            else {
                break;
            };
            if site.is_line_edge(next, &mut shop.lexer)
                && let Some(ending) = Ending::of(&shop.problem.input[..end])
            {
                endings.push(ending);
                match next.abs_diff(site.at) {
                    NEAR.. => {}
                    _ if next <= site.at => before = Some(ending),
                    _ => after = after.or(Some(ending)),
                }
            }
        }
        let layout = Self { endings, at_error: 0 };
        Self { at_error: layout.oddity(before).max(layout.oddity(after)), ..layout }
    }

    /// How odd the line ends at the error still are after `edit`.
    pub(super) fn cost(&self, edit: &Edit, input: &str, ends_line: bool) -> Cost {
        if !ends_line {
            return self.at_error;
        }
        let old = Ending::of(&input[..edit.skipped.end]);
        let new = Ending::of(&edit.text).or_else(|| Ending::of(&input[..edit.skipped.start]));
        (self.at_error + self.oddity(new)).saturating_sub(self.oddity(old))
    }

    fn oddity(&self, ending: Option<Ending>) -> Cost {
        let alike = |ending| self.endings.iter().filter(|&&other| other == ending).count();
        ending.map_or(0, |ending| costs::odd_ending(alike(ending), self.endings.len()))
    }
}
