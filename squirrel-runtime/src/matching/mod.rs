//! Matching text against a grammar: two engines, and what they share.

pub(crate) mod log;
pub(crate) mod machine;
pub(crate) mod memo;
pub(crate) mod native;
pub(crate) mod seed;
pub(crate) mod text;
