//! The kinds of node.

/// What a record stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A match of the rule with this index.
    Rule(u16),
    /// A match of a rule that was skipped as trivia.
    Trivia(u16),
    /// The match of a labelled expression. Only typed views see it.
    Field(u16),
    /// A node that nothing sees: its children show through.
    Transparent,
    /// A match of the `@mistake` rule with this index. Only its error shows.
    Mistake(u16),
    /// Input that recovery skipped.
    Skipped,
    /// An element that recovery marked missing.
    Missing(PackedSymbol),
    /// The same, for an element that would have made a node.
    MissingNode(PackedSymbol),
    /// While a document is parsed: items of a list, with the number of a note about them.
    Stretch(PackedSymbol),
    /// In the log only: a rule's match that gives way to a child with the same span.
    Collapsing(u16),
    /// In the log only: covers records that backtracking dropped but the memo still needs.
    Gap,
    /// In the log only: stands for the records `start..end`.
    Link,
    /// In the log only: stands for the nodes of the deferred call with the number `start`.
    Deferred,
    /// In the log only: no record before it reaches past `start`.
    Limit,
}

/// An index into a program's symbols, in the three bytes that a [`Kind`] has beside its tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PackedSymbol([u8; 3]);

impl From<u32> for PackedSymbol {
    fn from(symbol: u32) -> Self {
        let [bytes @ .., highest] = symbol.to_le_bytes();
        debug_assert_eq!(highest, 0, "no grammar has sixteen million distinct terminals");
        Self(bytes)
    }
}

impl From<PackedSymbol> for u32 {
    fn from(PackedSymbol([low, middle, high]): PackedSymbol) -> Self {
        Self::from_le_bytes([low, middle, high, 0])
    }
}
