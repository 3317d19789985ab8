//! The tokens that grammar files and inline grammars have in common.

use super::quote;
use crate::charset::CharSet;
use crate::model::{Literal, Span};

/// A token of the notation.
#[derive(Clone, Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands.
    pub span: Span,
    /// Whether white space is known to follow it. This tells `< -` from `<-`.
    pub is_spaced: bool,
    /// The lines of the doc comment before it, each without its `///`.
    pub docs: Vec<String>,
}

/// The kinds of [`Token`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An identifier, with its `r#` if it has one.
    Name(String),
    /// A number, as written.
    Number(String),
    /// `"text"`, `'c'` or `"text"i`.
    Literal(Literal),
    /// `[a-z]`.
    Class {
        /// The members.
        set: CharSet,
        /// The class as a file would have it.
        spelling: String,
    },
    /// Any other character. Operators such as `<-` are several of these.
    Punct(char),
    /// A terminal with a mistake in it, which has been reported.
    Invalid,
    /// A terminal or comment that has no end and may have swallowed anything. It has been reported.
    Unclosed,
}

impl TokenKind {
    /// What a message calls it.
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Name(text) | Self::Number(text) | Self::Class { spelling: text, .. } => {
                format!("`{text}`")
            }
            Self::Literal(literal) => format!("`{}`", quote(&literal.text)),
            Self::Punct(plain) if plain.is_ascii_graphic() => format!("`{plain}`"),
            Self::Punct(other) => format!("`{}`", other.escape_debug()),
            Self::Invalid | Self::Unclosed => "a terminal".to_owned(),
        }
    }
}
