//! Parsers of Lua 5.4. Each builds a tree of its own design, so node counts are not comparable.

pub mod full_moon;
pub mod tree_sitter;
