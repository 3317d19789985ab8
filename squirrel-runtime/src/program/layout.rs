//! The kinds of test that a grammar can make of line breaks and indentation.

/// A test of where the next token stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Line {
    /// `@newline`: the line has ended since the last token.
    Ended,
    /// `@nextline`: it starts a line, at the indentation of the enclosing block.
    Next,
    /// `@deeper`: it starts a line that is indented deeper than that.
    Deeper,
}

/// Where a block takes its indentation from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Block {
    /// `@indented`: the line that its first item starts, which is deeper than the enclosing block.
    Indented,
    /// `@aligned`: the column of its first item, wherever that is.
    Aligned,
}
