//! The front end of the Squirrel parser generator, shared by `grammar!` and run-time grammars.
//!
//! This crate is an implementation detail of `squirrel-peg` and has no stable interface.

pub mod charset;
mod graph;
pub mod lower;
pub mod model;
pub mod views;
