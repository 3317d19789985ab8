//! The runtime of the Squirrel parser generator: matching, recovery, trees and errors.
//!
//! Depend on `squirrel-peg`, which re-exports all that is stable here.

#![no_std]

extern crate alloc;

#[doc(hidden)]
pub mod program;

#[cfg(feature = "engine")]
mod error;
#[cfg(any(feature = "miette", feature = "render"))]
mod excerpt;
#[cfg(feature = "engine")]
mod location;
#[cfg(feature = "engine")]
mod log;
#[cfg(feature = "engine")]
mod machine;
#[cfg(feature = "engine")]
mod memo;
#[cfg(feature = "engine")]
mod native;
#[cfg(feature = "engine")]
mod options;
#[cfg(feature = "engine")]
mod parser;
#[cfg(feature = "engine")]
mod phases;
#[cfg(feature = "engine")]
mod record;
#[cfg(feature = "engine")]
mod recovery;
#[cfg(feature = "engine")]
mod rule;
#[cfg(feature = "engine")]
mod seed;
#[cfg(feature = "engine")]
mod text;
#[cfg(feature = "engine")]
mod tree;
#[cfg(feature = "engine")]
mod typed;

#[cfg(feature = "render")]
pub use self::excerpt::Rendered;
#[cfg(feature = "engine")]
pub use self::{
    error::{Error, ErrorKind, Expected},
    location::Location,
    options::{Options, Recovery},
    parser::Parser,
    rule::RuleType,
    tree::{Node, Piece, Step, Tree},
    typed::convert::{ConvertError, FromNode},
    typed::{Many, Missing, Mode, Recovered, Token, Valid, View},
};

/// What generated code, the other Squirrel crates and their tests need. It has no stable interface.
#[cfg(feature = "engine")]
#[doc(hidden)]
pub mod __private {
    pub use crate::machine::Observer;
    pub use crate::native::{Matcher, State, has};
    pub use crate::parser::{observe, parse_by_machine, parse_counting};
    pub use crate::program;
    pub use crate::typed::convert::{
        Depth, Fits, FromSource, Source, is_caseless, no_variant, or_broken, parse, with,
    };
    pub use crate::typed::fields::{chosen, is_whole, many, nodes, one, optional, parts, tokens};
}
