//! The runtime of the Squirrel parser generator: matching, recovery, trees and errors.
//!
//! Depend on `squirrel-peg`, which re-exports all that is stable here.

#![no_std]

extern crate alloc;

#[doc(hidden)]
pub mod program;

#[cfg(feature = "engine")]
mod document;
#[cfg(feature = "engine")]
mod errors;
#[cfg(feature = "engine")]
mod matching;
#[cfg(feature = "engine")]
mod parse;
#[cfg(feature = "engine")]
mod recovery;
#[cfg(feature = "engine")]
mod tree;

#[cfg(feature = "render")]
pub use self::errors::excerpt::Rendered;
#[cfg(feature = "serde")]
pub use self::tree::Json;
#[cfg(feature = "engine")]
pub use self::{
    document::{Document, EditError},
    errors::error::{Error, ErrorKind, Expected},
    errors::location::Location,
    parse::options::{Options, Recovery},
    parse::parser::Parser,
    parse::rule::{RuleType, UnknownRule},
    tree::typed::convert::{ConvertError, FromNode},
    tree::typed::{Many, Missing, Mode, Recovered, Token, Valid, View},
    tree::{Completion, Node, Offer, Piece, Step, SyntaxToken, TokenKind, Tree},
};

/// What generated code, the other Squirrel crates and their tests need. It has no stable interface.
#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod __private {
    pub use crate::document::document_cost;
    pub use crate::matching::context::layout_key;
    pub use crate::matching::layout::{Indent, NO_BREAK, break_after, is_on, open_block};
    pub use crate::matching::machine::Observer;
    pub use crate::matching::native::{DeepCall, Matcher, State, has};
    pub use crate::parse::options::with_stack;
    pub use crate::parse::parser::{farthest, observe, parse_by_machine, parse_counting};
    pub use crate::parse::rule::find_rule;
    pub use crate::program;
    #[cfg(feature = "serde")]
    pub use crate::tree::leaf_text;
    pub use crate::tree::typed::checks::{
        Derived, HasLabel, NotDerived, Pass, Probe, Spelling, Spellings, lacking, never_ends,
        spellings_of,
    };
    pub use crate::tree::typed::draft::{Converter, Draft};
    pub use crate::tree::typed::fields::{
        chosen, is_whole, many, nodes, one, optional, parts, tokens,
    };
    pub use crate::tree::typed::sources::{
        Fits, FromSource, Source, apart, by_text, is_caseless, parse, with,
    };
}
