//! What the text of each rule's nodes can hold, for cutting it into tokens after a parse.

/// Groups of terms. Each rule of the grammar has the group with its own index, skipped text has the
/// next, and the rest are parts of those.
#[derive(Clone, Copy, Debug)]
pub struct Glossary<'g> {
    /// Per rule of the grammar, what its nodes are.
    pub articles: &'g [Article],
    /// Per group, where in `terms` it starts; and then where the last one ends.
    pub groups: &'g [u32],
    /// The terms of all groups.
    pub terms: &'g [Term],
}

/// What the nodes of a rule are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Article {
    /// What their text is, where no term matches it.
    pub sort: Sort,
    /// Whether each is one token, with any nodes below it.
    pub is_whole: bool,
    /// Whether one can lie within a token.
    pub is_part: bool,
}

/// What the grammar says of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// It is one of a few texts, and its spelling tells the rest.
    Fixed,
    /// It matches the `@identifier` rule.
    Identifier,
    /// It is any other token.
    Open,
    /// It is whitespace or a comment.
    Trivia,
}

/// Something that a node's text can hold outside its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Term {
    /// The text of this symbol.
    Literal(u32),
    /// The same in any case.
    Caseless(u32),
    /// A byte of this set.
    Punctuation(u32),
    /// A run of the whitespace in `set`, which is trivia of a `rule` or of layout.
    Blanks { set: u32, rule: Option<u16> },
    /// What the code at `address` matches, which starts in the set `first`: a token of a `rule`.
    Code { address: u32, first: u32, sort: Sort, rule: u16 },
    /// Any text, by way of a class, a function or a capture.
    Text,
    /// The terms of this group.
    Group(u32),
}
