//! Matching text against a grammar: two engines, and what they share.

pub(crate) mod context;
pub(crate) mod layout;
pub(crate) mod log;
mod longest;
pub(crate) mod machine;
pub(crate) mod memo;
pub(crate) mod native;
pub(crate) mod reuse;
mod seed;
pub(crate) mod text;
mod undoable;
