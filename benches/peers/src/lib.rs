//! The parsers that Squirrel is measured against, each written for speed in its own library's idiom.
//!
//! This crate does not depend on Squirrel, so its machine code stays put while Squirrel is tuned.

pub mod arithmetic;
pub mod hand_written;
pub mod json;
pub mod tree_sitter;
