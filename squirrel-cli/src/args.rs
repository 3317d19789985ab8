//! The command line. The doc comments are its help.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use clap::{Args, Parser, ValueEnum};
use squirrel::{Options, Recovery};

use crate::format::Format;
use crate::lsp::Entry;
use crate::source::STANDARD_INPUT;

/// Check a PEG grammar, and try it on input.
#[derive(Debug, Parser)]
#[command(name = "squirrel", version)]
#[command(after_help = "Exit status: 0 when clean, 1 for syntax errors in the input \
                        or a failed case, 2 for a bad grammar, file or usage.")]
pub enum Command {
    /// Show a grammar's errors and warnings
    Check(Check),
    /// Print the tree of each input, and its syntax errors
    Parse(Parse),
    /// Print each call of a rule, up to the first syntax error
    Trace(Trace),
    /// Count the calls of each rule, and the bytes that it read again
    Profile(Profile),
    /// Run files of cases, each an input with its tree or errors
    Test(Test),
    /// Make mistakes in valid files, and print how well the parser recovers
    Damage(Damage),
    /// Serve a page on which to try a grammar in a browser
    Play(Play),
    /// Run a language server for a grammar's language, or else for grammar files
    Lsp(Lsp),
}

#[derive(Debug, Args)]
pub struct Check {
    /// The grammar file
    pub grammar: PathBuf,
    /// Also list the left-recursive cycles, tokens, spacing and memo rows
    #[arg(long)]
    pub explain: bool,
}

#[derive(Debug, Args)]
pub struct Parse {
    #[command(flatten)]
    pub setup: Setup,
    /// The inputs, with `-` for standard input
    #[arg(value_name = "FILE", default_value = STANDARD_INPUT)]
    pub files: Vec<PathBuf>,
    /// How to print a tree
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Print only errors: no tree and no warnings
    #[arg(long, short)]
    pub quiet: bool,
    /// Do not recover: stop at an input's first error, with no tree
    #[arg(long, conflicts_with_all = ["recovery", "max_skip", "max_errors"])]
    pub strict: bool,
    /// How to get past a syntax error
    #[arg(long, value_enum, value_name = "POLICY", default_value_t)]
    recovery: Policy,
    /// How far past an error one search for a place to go on from looks [default: 256]
    #[arg(long, value_name = "TOKENS")]
    max_skip: Option<NonZeroUsize>,
    /// The most errors to report per input; the last skips the rest [default: no limit]
    #[arg(long, value_name = "ERRORS")]
    max_errors: Option<NonZeroUsize>,
}

#[derive(Debug, Args)]
pub struct Trace {
    #[command(flatten)]
    pub setup: Setup,
    /// The input, with `-` for standard input
    #[arg(default_value = STANDARD_INPUT)]
    pub file: PathBuf,
    /// Leave out the calls that start before this place
    #[arg(long, value_name = "LINE[:COLUMN]")]
    pub from: Option<Place>,
    /// Leave out the calls that start after this place
    #[arg(long, value_name = "LINE[:COLUMN]")]
    pub to: Option<Place>,
}

#[derive(Debug, Args)]
pub struct Profile {
    #[command(flatten)]
    pub setup: Setup,
    /// The inputs, with `-` for standard input
    #[arg(value_name = "FILE", default_value = STANDARD_INPUT)]
    pub files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub struct Test {
    /// The grammar file
    pub grammar: PathBuf,
    /// Case files, and folders of them [default: the grammar's name with `.cases`]
    pub cases: Vec<PathBuf>,
    /// Rewrite the expected parts that differ
    #[arg(long, short)]
    pub update: bool,
    /// Run only the cases with this text in their names
    #[arg(long, value_name = "TEXT")]
    pub only: Option<String>,
}

#[derive(Debug, Args)]
pub struct Damage {
    #[command(flatten)]
    pub setup: Setup,
    /// Valid inputs
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// How many slips to make, and as many habits
    #[arg(long, value_name = "N", default_value = "200")]
    pub count: NonZeroUsize,
    /// Which random mistakes to make
    #[arg(long, value_name = "N", default_value_t)]
    pub seed: u64,
    /// Also list each mistake that is not recovered faithfully, with its errors
    #[arg(long)]
    pub list: bool,
}

#[derive(Debug, Args)]
pub struct Play {
    /// The grammar file [default: an example]
    pub grammar: Option<PathBuf>,
    /// The input to start with
    pub file: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: a free one]
    #[arg(long, default_value_t, hide_default_value = true)]
    pub port: u16,
}

#[derive(Debug, Args)]
pub struct Lsp {
    /// The grammar whose language to serve [default: serve grammar files]
    pub grammar: Option<PathBuf>,
    /// The rule to start from [default: the first]
    #[arg(long, value_name = "RULE", requires = "grammar")]
    pub start: Option<String>,
    /// The rules to list in the outline, and the labels that name them [default: all with `name`]
    #[arg(long, value_name = "RULE[:LABEL]", value_delimiter = ',', requires = "grammar")]
    pub outline: Vec<Entry>,
    /// Some editors add this. There is no other channel
    #[arg(long, hide = true)]
    stdio: bool,
}

/// What every command that reads input takes.
#[derive(Debug, Args)]
pub struct Setup {
    /// The grammar file
    pub grammar: PathBuf,
    /// The rule to start from [default: the first]
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// How many levels of recursion may be open at once [default: 250000]
    #[arg(long, value_name = "LEVELS")]
    max_nesting: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum Policy {
    /// Skip input
    #[default]
    Skip,
    /// Skip input, or mark elements missing
    Repair,
}

/// A whole line, or one character of it.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    line: NonZeroUsize,
    column: Option<NonZeroUsize>,
}

impl Parse {
    pub fn options(&self) -> Options {
        let mut options = self.setup.options().recovery(match self.recovery {
            Policy::Skip => Recovery::Skip,
            Policy::Repair => Recovery::Repair,
        });
        if let Some(tokens) = self.max_skip {
            options = options.max_skip(tokens.get());
        }
        if let Some(errors) = self.max_errors {
            options = options.max_errors(errors.get());
        }
        options
    }
}

impl Setup {
    pub fn options(&self) -> Options {
        self.max_nesting.map_or(Options::new(), |levels| Options::new().max_nesting(levels))
    }
}

impl Place {
    /// The first line and column that it covers.
    pub fn first(self) -> (usize, usize) {
        (self.line.get(), self.column.map_or(1, NonZeroUsize::get))
    }

    /// The last line and column that it covers.
    pub fn last(self) -> (usize, usize) {
        (self.line.get(), self.column.map_or(usize::MAX, NonZeroUsize::get))
    }
}

impl FromStr for Place {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |digits: &str| {
            digits.parse().map_err(|_| "expected a place such as `12` or `12:5`, counting from 1")
        };
        Ok(match text.split_once(':') {
            Some((line, column)) => Self { line: number(line)?, column: Some(number(column)?) },
            None => Self { line: number(text)?, column: None },
        })
    }
}
