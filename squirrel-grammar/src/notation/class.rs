//! Character classes, and their two spellings: bare as in `[a-z_]`, quoted as in `['a'-'z' '_']`.

use super::TokenKind;
use super::escape::{Written, escape};
use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Span;

/// A class with its ranges in the order written.
pub struct Class {
    is_negated: bool,
    ranges: Vec<(char, char)>,
}

impl Class {
    /// Reads what stands between the brackets. A `-` that joins no two characters is a member.
    pub fn new(characters: &[Written]) -> Self {
        let is_negated = characters.first().is_some_and(|first| first.is_plain('^'));
        let mut rest = &characters[usize::from(is_negated)..];
        let mut ranges = Vec::new();
        loop {
            let (low, high, after) = match rest {
                [low, dash, high, after @ ..] if dash.is_plain('-') => (low, high, after),
                [single, after @ ..] => (single, single, after),
                [] => return Self { is_negated, ranges },
            };
            ranges.push((low.value, high.value));
            rest = after;
        }
    }

    /// The token for this class, which stands at `span`.
    pub fn to_token(&self, span: Span) -> Result<TokenKind, Diagnostic> {
        let mistake = |message: &str, help: &str| {
            Err(Diagnostic::new(Code::InvalidClass, span, message, help))
        };
        if let Some(&(high, low)) = self.ranges.iter().find(|(first, last)| first > last) {
            let (low, high) = (bare(low), bare(high));
            let help = format!("write `{low}-{high}`, or put the `-` last if it is a member");
            return mistake(&format!("the range `{high}-{low}` runs backwards"), &help);
        }
        if self.is_negated && self.ranges.is_empty() {
            let help = "write `.` for any character, or `\"^\"` for a caret";
            return mistake("this class excludes nothing", help);
        }
        let listed = CharSet::from_ranges(self.ranges.iter().copied());
        let set = if self.is_negated { listed.complement() } else { listed };
        if set.is_empty() {
            let help = "list the characters to match, as in `[a-z_]`; a `]` is `\\]` in a file";
            return mistake("this class matches no character", help);
        }
        Ok(TokenKind::Class { set, spelling: self.bare_spelling() })
    }

    /// The class as a file would have it.
    pub fn bare_spelling(&self) -> String {
        let members = self.spell_ranges(bare).concat();
        let prefix = match self.is_negated {
            true => "^",
            false if members.starts_with('^') => "\\",
            false => "",
        };
        format!("[{prefix}{members}]")
    }

    /// The class in the form that always works inline.
    pub fn quoted_spelling(&self) -> String {
        let members = self.spell_ranges(|member| format!("'{}'", escape(member, "'"))).join(" ");
        format!("[{}{members}]", if self.is_negated { "^" } else { "" })
    }

    fn spell_ranges(&self, spell: fn(char) -> String) -> Vec<String> {
        let spell_range = |&(low, high): &(char, char)| {
            if low == high { spell(low) } else { format!("{}-{}", spell(low), spell(high)) }
        };
        self.ranges.iter().map(spell_range).collect()
    }
}

/// Warns of a class in a file that has the same quote twice, which only makes sense as quoting.
pub fn check_quotes(characters: &[Written], span: Span) -> Option<Diagnostic> {
    let is_paired = |&quote: &char| characters.iter().filter(|it| it.is_plain(quote)).count() >= 2;
    let quote = ['\'', '"'].into_iter().find(is_paired)?;

    let (mut meant, mut is_inside) = (Vec::new(), false);
    for &character in characters {
        if character.is_plain(quote) {
            is_inside = !is_inside;
        } else if is_inside {
            meant.push(Written { is_escaped: true, ..character });
        } else if character.value != ' ' {
            meant.push(character);
        }
    }
    let help = if is_inside || meant.is_empty() {
        format!("list `{quote}` only once")
    } else {
        format!("write `{}`", Class::new(&meant).bare_spelling())
    };
    let message = "quotes are ordinary characters in a file's classes";
    Some(Diagnostic::new(Code::QuotesInClass, span, message, help))
}

fn bare(member: char) -> String {
    escape(member, "]-")
}
