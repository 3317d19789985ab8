//! Parsers of JSON. Those written here list the nodes of `grammars/json.peg`, less the root.

pub mod chumsky;
pub mod descent;
pub mod pest;
pub mod rust_peg;
pub mod winnow;

mod class;
#[cfg(test)]
mod tests;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Object,
    Member,
    Array,
    String,
    Number,
    True,
    False,
    Null,
}

/// One entry of a flat tree, in which children come before their parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

impl Node {
    fn new(kind: Kind, start: usize, end: usize) -> Self {
        Self { kind, start: start as u32, end: end as u32 }
    }
}

/// An empty tree with enough room that typical text never makes it grow.
fn nodes_for(text: &str) -> Vec<Node> {
    Vec::with_capacity(text.len() / 8 + 16)
}
