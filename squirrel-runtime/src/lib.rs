//! The runtime of the Squirrel parser generator: matching, recovery, trees and errors.
//!
//! Depend on `squirrel-peg`, which re-exports all that is stable here.

#![no_std]

extern crate alloc;

mod byteset;
mod error;
#[cfg(any(feature = "miette", feature = "render"))]
mod excerpt;
mod location;
mod log;
mod machine;
mod memo;
mod native;
mod options;
mod parser;
mod phases;
#[doc(hidden)]
pub mod program;
mod record;
mod recovery;
mod rule;
mod seed;
mod text;
mod tree;
mod typed;

pub use error::{Error, ErrorKind, Expected};
#[cfg(feature = "render")]
pub use excerpt::Rendered;
pub use location::Location;
pub use options::{Options, Recovery};
pub use parser::Parser;
pub use rule::RuleType;
pub use tree::{Node, Piece, Step, Tree};
pub use typed::convert::{ConvertError, FromNode};
pub use typed::{Many, Missing, Mode, Recovered, Token, Valid, View};

/// What generated code, the other Squirrel crates and their tests need. It has no stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::machine::{Observer, RUN_ENDS_ROW};
    pub use crate::native::{Matcher, State, has};
    pub use crate::parser::{observe, parse_by_machine, parse_counting};
    pub use crate::program;
    pub use crate::text::{fold, is_word_character};
    pub use crate::typed::convert::{Depth, Fits, FromSource, Source, parse, with};
    pub use crate::typed::fields::{chosen, is_whole, many, nodes, one, optional, tokens};
}
