//! The ways to run a grammar, and the order in which the engines and recovery take their turns.

pub(crate) mod options;
pub(crate) mod parser;
pub(crate) mod phases;
pub(crate) mod rule;
