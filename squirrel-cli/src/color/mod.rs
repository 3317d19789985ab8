//! Highlighting, for the language servers and the playground.

pub mod language;
pub mod notation;

use std::ops::Range;

/// What a stretch of text is shown as: one of the protocol's types of semantic token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Keyword,
    Operator,
    Comment,
    String,
    Number,
    Regexp,
    Decorator,
    Variable,
    Function,
    Type,
    Namespace,
    Property,
    Parameter,
}

pub type Colored = (Range<usize>, Color);

impl Color {
    /// The protocol's name of each, in order.
    pub const NAMES: [&str; 13] = [
        "keyword",
        "operator",
        "comment",
        "string",
        "number",
        "regexp",
        "decorator",
        "variable",
        "function",
        "type",
        "namespace",
        "property",
        "parameter",
    ];
}
