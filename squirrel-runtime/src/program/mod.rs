//! A grammar as a table, for the machine to run.
//!
//! Every part is `Copy` and refers to the others by index, so that the same types serve a static
//! in generated code and a grammar loaded at run time. `Debug` prints each as a Rust expression.

mod byteset;
mod glossary;
mod kind;
mod layout;
mod letters;
#[cfg(feature = "engine")]
mod lookup;
mod op;
mod shortcuts;
mod vocabulary;

pub use self::byteset::ByteSet;
pub use self::glossary::{Article, Glossary, Sort, Term};
pub use self::kind::Kind;
pub use self::layout::{Block, Line};
pub use self::letters::{fold, is_word_character};
pub use self::op::{Op, Shape};
pub use self::shortcuts::{CueSet, Guard, Shortcut};
pub use self::vocabulary::{ByteRole, Cue, Keyword, Vocabulary};

/// The memo row that holds where each run ended, by its number in place of a position.
pub const RUN_ENDS_ROW: u32 = 0;

/// How many spacing rules keep their latest run in generated code.
pub const KEPT_SPACINGS: usize = 3;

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
    /// What cuts a tree's text into tokens.
    pub glossary: Glossary<'g>,
    /// All that a message can name.
    pub symbols: &'g [Symbol],
    /// The sets that ops test bytes against.
    pub sets: &'g [ByteSet],
    /// What must come next for alternatives and items to be worth trying.
    pub guards: &'g [Guard],
    /// What cuts text into words, if the grammar has keywords.
    pub vocabulary: Option<Vocabulary<'g>>,
    /// The sets that cues are tested against.
    pub cue_sets: &'g [CueSet],
    /// The tables of all switches: per cue, how many ops ahead to go on.
    pub jumps: &'g [u8],
    /// The index of each `@mistake` rule, and the symbol of its message.
    pub mistakes: &'g [(u16, u32)],
    /// The nodes that shortcuts make.
    pub kinds: &'g [Kind],
    /// The ranges of all classes that reach outside ASCII.
    pub ranges: &'g [(char, char)],
    /// The text of all symbols.
    pub text: &'g str,
    /// The terminals written in Rust.
    pub functions: &'g [Function],
}

/// The code of one rule.
#[derive(Clone, Copy, Debug)]
pub struct Procedure {
    /// Its first op. Before it stand a call of it and [`Op::Halt`].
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
    /// What it reads of its context, if anything.
    pub reads: Option<Reads>,
    /// How most of its matches can be had with no call.
    pub shortcut: Option<Shortcut>,
}

impl Procedure {
    /// The address of code that calls the procedure and halts.
    pub fn stub(&self) -> u32 {
        self.address - 2
    }
}

/// A rule of a left-recursive cycle that grows a seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    /// The number of the cycle.
    pub cycle: u32,
    /// Its place among the cycle's rules.
    pub index: u32,
    /// How many of those there are.
    pub count: u32,
    /// The first of two memo rows for the waypoints of its chains.
    pub chains: u32,
}

/// The parts of the context that a result depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reads {
    /// Whether the trivia before its start held a line break.
    pub line_break: bool,
    /// The indentation of the enclosing block.
    pub indentation: bool,
    /// The texts of the captures in scope.
    pub captures: bool,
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
