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
    /// Input that recovery skipped.
    Skipped,
    /// An element that recovery marked missing, as an index into the program's symbols.
    Missing(u16),
    /// The same, for an element that would have made a node.
    MissingNode(u16),
    /// In the log only: a rule's match that gives way to a child with the same span.
    Collapsing(u16),
    /// In the log only: covers records that backtracking dropped but the memo still needs.
    Gap,
    /// In the log only: stands for the records `start..end`.
    Link,
    /// In the log only: no record before it reaches past `start`.
    Limit,
}
