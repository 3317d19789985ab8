//! A grammar as a table, for the machine to run.
//!
//! Every part is `Copy` and refers to the others by index, so that the same types serve a static
//! in generated code and a grammar loaded at run time. `Debug` prints each as a Rust expression.

mod byteset;
mod kind;
mod layout;
mod letters;
#[cfg(feature = "engine")]
mod lookup;

pub use self::byteset::ByteSet;
pub use self::kind::Kind;
pub use self::layout::{Block, Line};
pub use self::letters::{fold, is_word_character};

/// The memo row that holds where each run ended, by its number in place of a position.
pub const RUN_ENDS_ROW: u32 = 0;

/// A terminal written in Rust: takes the rest of the input and gives the length of its match.
pub type Function = fn(&str) -> Option<usize>;

/// A compiled grammar.
#[derive(Clone, Copy, Debug)]
pub struct Program<'g> {
    /// The code.
    pub ops: &'g [Op],
    /// Per op, the cost of the shortest text that takes it to the end of its procedure.
    pub distances: &'g [u32],
    /// What [`Op::Call`] calls.
    pub procedures: &'g [Procedure],
    /// Per rule of the grammar, the address at which a parse from it starts.
    pub entries: &'g [u32],
    /// The tokens into which recovery cuts the input.
    pub lexemes: &'g [Lexeme],
    /// All that a message can name.
    pub symbols: &'g [Symbol],
    /// The sets that ops test bytes against.
    pub sets: &'g [ByteSet],
    /// The ranges of all classes that reach outside ASCII.
    pub ranges: &'g [(char, char)],
    /// The text of all symbols.
    pub text: &'g str,
    /// The terminals written in Rust.
    pub functions: &'g [Function],
}

/// One instruction. Fields named for a table index it; the other numbers are addresses or rows.
///
/// An op that fails unwinds the stack to the latest choice, repetition or lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Op {
    /// Matches a literal of one `byte`.
    Byte { byte: u8, symbol: u32 },
    /// Matches the text of `symbol`.
    Literal { symbol: u32 },
    /// Matches the text of `symbol` in any case.
    Caseless { symbol: u32 },
    /// Matches a character that starts with a byte of `set`.
    Class { set: u32, symbol: u32 },
    /// Matches a character in the `ranges` from `first` to just before `end`.
    Ranges { first: u32, end: u32, symbol: u32 },
    /// Matches what `function` accepts.
    Function { function: u32, symbol: u32 },
    /// Matches the text of the capture that is `depth` below the latest.
    BackReference { depth: u32 },
    /// Fails if the next byte is in `set`.
    Reject { set: u32 },
    /// Steps over bytes of `set`, and goes to `then` if there were any. `row` holds long runs.
    Scan { set: u32, row: u32, then: u32 },
    /// Goes to `otherwise` unless the next byte is in `set`, without which what follows fails.
    Guard { set: u32, otherwise: u32 },
    /// The same if there is a `guard`, and also if anything fails before the next [`Op::Commit`].
    Choice { guard: Option<u32>, otherwise: u32 },
    /// Returns to the mark, and goes to `otherwise` if the byte that was next is not in `set`.
    Peek { set: u32, otherwise: u32 },
    /// Drops the latest choice and goes `to` an address.
    Commit { to: u32 },
    /// Goes `to` an address.
    Jump { to: u32 },
    /// Starts a repetition that needs `min` items, and goes to `exit` when one fails or the
    /// next byte is not in the set `guard`.
    Repeat { min: u32, exit: u32, guard: Option<u32>, shape: Shape },
    /// Ends an item, and starts the next unless there are `max`, if that is not 0. Two rows from
    /// `row` hold its runs.
    Again { max: u32, row: Option<u32> },
    /// Starts a lookahead, which goes on at `after` if it holds.
    Look { negated: bool, after: u32 },
    /// Ends a lookahead.
    EndLook,
    /// Calls a `procedure`, and makes any `node` of its match.
    Call { procedure: u32, node: Option<Kind> },
    /// Ends a procedure.
    Return,
    /// Starts a node.
    Open,
    /// Ends it.
    Close(Kind),
    /// Makes a node of all that the procedure has matched so far.
    Wrap(Kind),
    /// Notes the position, for [`Op::Peek`], [`Op::Capture`] or [`Op::GiveBack`].
    Mark,
    /// Holds the text since the mark, until [`Op::Drop`].
    Capture,
    /// Returns to the mark before trivia, if nothing was matched since the mark after it.
    GiveBack,
    /// Notes that a pair of brackets, given as symbols, is open until [`Op::Drop`].
    Bracket { opener: u32, closer: u32 },
    /// Ends a capture or a pair of brackets.
    Drop,
    /// Ends the parse if a prefix is enough.
    AcceptPrefix,
    /// Ends the parse at the end of the input, and fails elsewhere.
    Accept,
}

impl Op {
    /// What a terminal adds to a distance. Any other op adds 1, so no way to the end has a cycle.
    pub const TERMINAL_COST: u32 = 1 << 10;

    /// The ops that can follow this one at `address` on a shortest way to the end: often one twice.
    pub fn successors(self, address: usize) -> [usize; 2] {
        match self {
            Self::Guard { otherwise, .. } | Self::Choice { otherwise, .. } => {
                [address + 1, otherwise as usize]
            }
            Self::Commit { to }
            | Self::Jump { to }
            | Self::Peek { otherwise: to, .. }
            | Self::Look { after: to, .. }
            | Self::Repeat { min: 0, exit: to, .. } => [to as usize; 2],
            _ => [address + 1; 2],
        }
    }

    /// What messages call the op, if it is a terminal.
    pub fn symbol(self) -> Option<u32> {
        match self {
            Self::Byte { symbol, .. }
            | Self::Literal { symbol }
            | Self::Caseless { symbol }
            | Self::Class { symbol, .. }
            | Self::Ranges { symbol, .. }
            | Self::Function { symbol, .. } => Some(symbol),
            _ => None,
        }
    }
}

/// What the items of a repetition are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Items side by side.
    List,
    /// The steps of a left-recursive rule, each of which may wrap all before it.
    Growth,
}

/// The code of one rule.
#[derive(Clone, Copy, Debug)]
pub struct Procedure {
    /// Its first op.
    pub address: u32,
    /// What messages call it.
    pub symbol: u32,
    /// What it is to messages and recovery.
    pub role: Role,
    /// Whether a call counts as a level of nesting.
    pub nests: bool,
    /// The first of two memo rows: for results outside lookahead, and inside.
    pub row: u32,
    /// Its place in a left-recursive cycle, if that is not a plain loop.
    pub member: Option<Member>,
}

/// The memo rows of a rule in a left-recursive cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    /// The row of the cycle's version counters.
    pub cycle: u32,
    /// The row of the rule's seeds.
    pub seeds: u32,
}

/// What a rule is to messages and recovery.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule that messages do not name.
    Helper,
    /// The rest of the rule that calls it. Its wraps start where that rule does, so its results
    /// are not remembered.
    Continuation,
    /// A rule that messages name if they would be long otherwise.
    Phrase,
    /// The same, but it makes no node, so messages prefer a rule within it that does.
    HiddenPhrase,
    /// A rule that messages always name.
    NamedPhrase,
    /// A rule that is one unit to messages and recovery.
    Token,
    /// Optional whitespace and comments, which start with a byte of this set.
    Spacing(u32),
}

impl Role {
    /// Whether recovery sees no tokens within the rule.
    #[inline]
    pub fn is_lexical(self) -> bool {
        matches!(self, Self::Token | Self::Spacing(_))
    }
}

/// A token, a terminal outside tokens, or spacing.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    /// Code that matches it as a prefix.
    pub address: u32,
    /// The set of its first bytes.
    pub first: u32,
    /// Whether it is spacing.
    pub is_spacing: bool,
}

/// Something that a message can name.
#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    /// What it is.
    pub form: Form,
    /// Where its text starts.
    pub start: u32,
    /// Where its text ends.
    pub end: u32,
}

/// What a symbol's text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// The literal itself.
    Literal,
    /// The spelling of a class, of which this is a typical member.
    Class(char),
    /// The name of a rule or a function.
    Name,
}
