//! Syntax errors, and their wording.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};
use core::ops::Range;

use crate::Location;

/// A syntax error. `Display` gives its message and where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Details {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Range<usize>,
    pub(crate) location: Location,
    pub(crate) found: Option<String>,
    pub(crate) expected: Vec<Expected>,
    pub(crate) missing: Vec<Expected>,
    /// The bracket or token that is still open, and where it starts.
    pub(crate) opened: Option<(Expected, Location)>,
    pub(crate) wording: Wording,
    /// The last character of the input, which is as near to the end as miette can point.
    pub(crate) last_character: Range<usize>,
}

/// What only the message needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wording {
    /// What the repair shows to belong here, to be named in place of all that could.
    pub(crate) likeliest: Option<Expected>,
    pub(crate) setting: Option<Setting>,
    /// What was found is on a later line, and may be sound.
    pub(crate) hides_found: bool,
    pub(crate) misindent: Option<Misindent>,
    /// The grammar's own message.
    pub(crate) given: Option<String>,
}

/// What is wrong with a line's indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misindent {
    TooDeep,
    NoBlock,
    Tabs,
    /// It would do, but the lines after it show that it was not meant.
    Unlike,
}

/// What was being parsed at an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    AfterLiteral(String),
    /// The rule with this name lacks only its last element.
    AfterRule(String),
    InRule(String),
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The grammar allows other things here than what was found.
    Mismatch,
    /// What was found fits nowhere in the grammar, or nothing can be named in its place.
    Unexpected,
    /// A bracket or block is never closed.
    Unclosed,
    /// A string, a comment or a similar token never ends.
    Unterminated,
    /// A line is at the wrong depth, in a grammar where that counts.
    Indentation,
    /// The text matches a rule that the grammar marks as a `@mistake`.
    Mistake,
    /// The input is nested beyond [`Options::max_nesting`](crate::Options::max_nesting).
    TooDeep,
    /// The input is 4 GiB or longer.
    TooLong,
}

/// Something that the grammar allows at an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expected {
    /// This text.
    Literal(String),
    /// A character of the class with this spelling, such as `[0-9]`.
    Class(String),
    /// The rule with this name, or with this `@name`.
    Rule(String),
    /// The end of the input.
    EndOfInput,
}

impl Error {
    pub(crate) fn limit(kind: ErrorKind, span: Range<usize>, location: Location) -> Self {
        let (expected, missing) = (Vec::new(), Vec::new());
        Self(Box::new(Details {
            kind,
            span,
            location,
            found: None,
            expected,
            missing,
            opened: None,
            wording: Wording::default(),
            last_character: 0..0,
        }))
    }

    pub(crate) fn mistake(
        message: &str,
        input: &str,
        span: Range<usize>,
        location: Location,
    ) -> Self {
        let mut error = Self::limit(ErrorKind::Mistake, span.clone(), location);
        error.0.found = excerpt_of(&input[span]);
        error.0.wording.given = Some(message.into());
        error.0.last_character = last_character(input);
        error
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes that recovery skipped: an empty range if elements are only missing.
    ///
    /// From a strict parse, it is the token at which the parser was stuck. For a
    /// [`Mistake`](ErrorKind::Mistake), it is what the rule matched.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The place that the message speaks of: where the mistake most likely is, or from a strict
    /// parse where the parser was stuck. Recovery may skip text elsewhere to make up for it.
    pub fn location(&self) -> Location {
        self.0.location
    }

    /// The token that was found, cut short if it is long, or `None` if the input ended first.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// What could have stood there, with whatever ends the open construct first.
    ///
    /// Whitespace and comments are left out. A long list is shortened by naming rules in place of
    /// what they start with, and then by leaving out operators that would only go on with an
    /// expression.
    pub fn expected(&self) -> &[Expected] {
        &self.0.expected
    }

    /// The elements that recovery marked missing, in order, at the end of [`span`](Self::span).
    pub fn missing(&self) -> &[Expected] {
        &self.0.missing
    }

    /// Where the bracket, block or token starts that should have ended here.
    pub fn opened_at(&self) -> Option<Location> {
        self.0.opened.as_ref().map(|&(_, location)| location)
    }

    /// The message alone, such as ``expected `)` or `,`, found `end` ``. It is one line, and shows
    /// control characters escaped.
    pub fn message(&self) -> impl Display + '_ {
        Message(&self.0)
    }
}

/// As much of `text` as a message quotes, unless it is empty.
pub(crate) fn excerpt_of(text: &str) -> Option<String> {
    const MOST_QUOTED: usize = 24;
    let mut characters = text.chars();
    let mut quoted: String = characters.by_ref().take(MOST_QUOTED).collect();
    quoted.extend(characters.next().map(|_| '…'));
    (!quoted.is_empty()).then_some(quoted)
}

pub(crate) fn last_character(input: &str) -> Range<usize> {
    input.char_indices().next_back().map_or(0, |(start, _)| start)..input.len()
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let location = self.location();
        write!(f, "line {}, column {}: {}", location.line(), location.column(), self.message())
    }
}

impl core::error::Error for Error {}

struct Message<'e>(&'e Details);

impl Display for Message<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        /// A longer list helps nobody.
        const MOST_NAMED: usize = 8;
        let Details { kind, expected, opened, wording, .. } = self.0;
        let found = self.0.found.clone().map_or(Expected::EndOfInput, Expected::Literal);
        let named = wording.likeliest.as_ref().map_or(&expected[..], core::slice::from_ref);
        match (kind, opened) {
            (ErrorKind::TooDeep, _) => f.write_str("the input is nested too deeply"),
            (ErrorKind::TooLong, _) => f.write_str("the input is too long: the limit is 4 GiB"),
            (ErrorKind::Mistake, _) => Escaped(wording.given.as_deref().unwrap_or_default()).fmt(f),
(ErrorKind::Indentation, _) => f.write_str(match wording.misindent {
    Some(Misindent::TooDeep) => "unexpected indentation: no block opens here",
    Some(Misindent::NoBlock) => "the indentation of this line matches no open block",
    Some(Misindent::Tabs) => "tabs and spaces are mixed, so the indentation of this line cannot be compared with that of its block",
    Some(Misindent::Unlike) | None => "the indentation of this line is unlike that of the rest of its block",
}),
(ErrorKind::Unterminated, Some((token, _))) => {
                write!(f, "unterminated {}", Noun(&token.to_string()))
            }
            (ErrorKind::Unclosed, Some((opener, at))) => {
                write!(f, "the {opener} on line {} is never closed: expected {}", at.line(), OneOf(named))
            }
            (ErrorKind::Mismatch, _) if named.len() <= MOST_NAMED => {
                write!(f, "expected {}", OneOf(named))?;
                match (opened, &wording.setting) {
                    (Some((opener, at)), _) if named == [opener.clone()] => {
                        write!(f, " to match the one on line {}", at.line())?;
                    }
                    (_, Some(setting)) => setting.fmt(f)?,
                    _ => {}
                }
                if wording.hides_found { Ok(()) } else { write!(f, ", found {found}") }
            }
            (ErrorKind::Mismatch, _) => {
                write!(f, "unexpected {found}")?;
                wording.setting.as_ref().map_or(Ok(()), |setting| setting.fmt(f))
            }
            _ => write!(f, "unexpected {found}"),
        }
    }
}

impl Display for Setting {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::AfterLiteral(text) => write!(f, " after {}", Quoted(text)),
            // A letter or two is no noun.
            Self::AfterRule(name) | Self::InRule(name) if name.len() < 3 => Ok(()),
            Self::AfterRule(name) => write!(f, " after the {}", Noun(name)),
            Self::InRule(name) => write!(f, " in the {}", Noun(name)),
        }
    }
}

/// A rule's name or `@name` as a noun with no article: `ClassBody` gives "class body", and
/// `sql::Query` "sql query".
struct Noun<'t>(&'t str);

impl Display for Noun<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = self.0;
        if name.contains(' ') {
            let noun = ["a ", "an ", "the "].iter().find_map(|article| name.strip_prefix(article));
            return Escaped(noun.unwrap_or(name)).fmt(f);
        }
        let (mut words, mut last) = (String::new(), ' ');
        for character in name.replace("::", "_").trim_matches('_').chars() {
            if character.is_uppercase() && last.is_lowercase() {
                words.push(' ');
            }
            last = if character == '_' { ' ' } else { character };
            words.extend(last.to_lowercase());
        }
        Escaped(&words).fmt(f)
    }
}

/// A list in words: "a, b or c".
struct OneOf<'e>(&'e [Expected]);

impl Display for OneOf<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(index, item)| {
            let joint = match index {
                0 => "",
                _ if index + 1 == self.0.len() => " or ",
                _ => ", ",
            };
            write!(f, "{joint}{item}")
        })
    }
}

/// Text between backticks, or between quotes if it has a backtick itself.
struct Quoted<'t>(&'t str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mark = if self.0.contains('`') { '"' } else { '`' };
        write!(f, "{mark}{}{mark}", Escaped(self.0))
    }
}

impl Display for Expected {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => Quoted(text).fmt(f),
            Self::Class(text) | Self::Rule(text) => Escaped(text).fmt(f),
            Self::EndOfInput => f.write_str("end of input"),
        }
    }
}

/// Text with the characters escaped that a terminal would hide or obey.
pub(crate) struct Escaped<'t>(pub(crate) &'t str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '\\' | '"' | '\'' => f.write_char(character),
            // After a letter, a combining mark counts as printable.
            _ if ['a', character].iter().collect::<String>().escape_debug().count() == 2 => {
                f.write_char(character)
            }
            _ => character.escape_debug().fmt(f),
        })
    }
}
