//! The instructions of the machine.

use super::{Block, Kind, Line, Reads};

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
    /// Matches the text of `symbol` as a keyword or an operator. The byte after it is in the set
    /// `stops` or `goes_on`, or else the procedure `lexicon` must not match more.
    Word { symbol: u32, ignores_case: bool, stops: u32, goes_on: u32, lexicon: u32 },
    /// Matches a character that starts with a byte of `set`.
    Class { set: u32, symbol: u32 },
    /// Matches a character in the `ranges` from `first` to just before `end`.
    Ranges { first: u32, end: u32, symbol: u32 },
    /// Matches what `function` accepts.
    Function { function: u32, symbol: u32 },
    /// Matches the text of the capture that is `depth` below the latest.
    BackReference { depth: u32 },
    /// Fails unless the next token stands as `line` asks.
    Line { line: Line, symbol: u32 },
    /// Opens a `block` here until [`Op::Restore`], or fails.
    Block { block: Block, symbol: u32 },
    /// Fails if the next byte is in `set`.
    Reject { set: u32 },
    /// Steps over bytes of `set`, and goes to `then` if there were any. `row` holds long runs.
    Scan { set: u32, row: u32, then: u32 },
    /// Goes to `otherwise` unless the next byte is in `set`, without which what follows fails.
    Guard { set: u32, otherwise: u32 },
    /// Goes to `otherwise` if a `guard` fails, or anything before the next [`Op::Commit`].
    Choice { guard: Option<u32>, otherwise: u32 },
    /// Starts a choice at the first alternative that can match, by the table that starts at
    /// `jumps`: past its [`Op::Choice`] if no later one can. Unless it `reads_words`, every byte
    /// is its own cue.
    Switch { jumps: u32, reads_words: bool },
    /// Goes `to` an address if the `guard` fails, as the code up to there would.
    Bypass { guard: u32, to: u32 },
    /// Returns to the mark, and goes to `otherwise` if the byte that was next is not in `set`.
    Peek { set: u32, otherwise: u32 },
    /// Drops the `choice` at an address, if that is open, and goes `to` another.
    Commit { choice: u32, to: u32 },
    /// Goes `to` an address.
    Jump { to: u32 },
    /// Starts a repetition that needs `min` items, and goes to `exit` when one fails or its
    /// `guard` does.
    Repeat { min: u32, exit: u32, guard: Option<u32>, shape: Shape },
    /// Ends an item, and starts the next unless there are `max`, if that is not 0. Two rows from
    /// `row` hold its runs, under the context that it `reads`.
    Again { max: u32, row: Option<u32>, reads: Option<Reads> },
    /// Adds this address to the trace of the `cycle`, if that is growing from here.
    Trace { cycle: u32 },
    /// Starts the search of a `@longest` cycle.
    Search,
    /// Starts a route, after the [`Op::Choice`] that its failure returns to.
    Route,
    /// Ends a route to the `state` at this address, and goes back to try the next.
    Reach { state: u32, rank: u32 },
    /// Takes the current branch as the answer so far.
    Goal,
    /// Ends a state: takes up the next branch, or ends the search and goes to `exit`. Two rows from
    /// `row` hold its waypoints.
    NextBranch { exit: u32, is_goal: bool, row: u32 },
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
    /// Notes the position, for [`Op::Peek`], [`Op::Capture`], [`Op::AfterTrivia`] or [`Op::GiveBack`].
    Mark,
    /// Holds the text since the mark, until [`Op::Restore`]. It `is_first` if no other is in scope.
    Capture { is_first: bool },
    /// The same for the text of the capture that is `depth` below the latest.
    Pass { depth: u32, is_first: bool },
    /// A mark after trivia, which notes whether that held a line break.
    AfterTrivia,
    /// Ends a capture, a block or such a mark, and restores the context.
    Restore,
    /// Returns to the mark before trivia, if nothing was matched since the mark after it.
    GiveBack,
    /// Notes that a pair of brackets, given as symbols, is open until [`Op::Drop`].
    Bracket { opener: u32, closer: u32 },
    /// Drops a mark or a pair of brackets.
    Drop,
    /// Ends a call that no op made: that of a word's lexicon, or the whole of a run.
    Halt,
    /// Ends the parse if a prefix is enough.
    AcceptPrefix,
    /// Ends the parse at the end of the input, and fails elsewhere.
    Accept,
}

impl Op {
    /// What a terminal adds to a distance. Any other op adds 1, so no way to the end has a cycle.
    pub const TERMINAL_COST: u32 = 1 << 10;
    /// What a `@mistake` adds, so that no shortest way leads through one.
    pub const MISTAKE_COST: u32 = 1 << 26;

    /// The ops that can follow this one at `address` on a shortest way to the end: often one twice.
    pub fn successors(self, address: usize) -> [usize; 2] {
        match self {
            Self::Guard { otherwise, .. } | Self::Choice { otherwise, .. } => {
                [address + 1, otherwise as usize]
            }
            Self::Commit { to, .. }
            | Self::Jump { to }
            | Self::Peek { otherwise: to, .. }
            | Self::Look { after: to, .. }
            | Self::Reach { state: to, .. }
            | Self::NextBranch { is_goal: true, exit: to, .. }
            | Self::Repeat { min: 0, exit: to, .. } => [to as usize; 2],
            Self::NextBranch { .. } => [address; 2],
            _ => [address + 1; 2],
        }
    }

    /// Whether the op opens a frame that holds a captured text.
    pub fn holds_capture(self) -> bool {
        matches!(self, Self::Capture { .. } | Self::Pass { .. })
    }

    /// What messages call the op, if it is a terminal.
    pub fn symbol(self) -> Option<u32> {
        match self {
            Self::Line { line: Line::Ended, .. } | Self::Block { block: Block::Aligned, .. } => {
                None
            }
            Self::Byte { symbol, .. }
            | Self::Word { symbol, .. }
            | Self::Line { symbol, .. }
            | Self::Block { symbol, .. }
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
