//! Text from outside, made safe to show on one line.

use std::fmt::{self, Display, Formatter, Write};

/// Text with the characters escaped that a terminal would hide or obey.
pub struct Printable<'t>(pub &'t str);

/// The start of a text, in quotes and with Rust's escapes.
pub struct Excerpt<'t>(pub &'t str);

impl Display for Printable<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| {
            if is_disruptive(character) {
                character.escape_default().fmt(f)
            } else {
                f.write_char(character)
            }
        })
    }
}

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const MOST_CHARACTERS: usize = 40;
        match self.0.char_indices().nth(MOST_CHARACTERS) {
            Some((cut, _)) => write!(f, "{:?}…", &self.0[..cut]),
            None => write!(f, "{:?}", self.0),
        }
    }
}

/// Whether `character` is a control character, ends a line or changes the direction of text.
pub fn is_disruptive(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
