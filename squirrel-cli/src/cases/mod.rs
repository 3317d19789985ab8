//! Files of test cases. The format is stored data, which `docs/testing.md` defines.

mod outcome;
mod read;
mod write;

use std::ops::Range;

pub use self::outcome::Difference;
pub use self::read::read;
pub use self::write::update;
use crate::policy::Policy;

/// An input, how to parse it, and what should come of that.
#[derive(Debug)]
pub struct Case<'t> {
    pub name: &'t str,
    /// The line of its heading, from 1.
    pub line: usize,
    pub settings: Settings<'t>,
    pub input: String,
    /// There is at least one, and at most one of each kind.
    parts: Vec<Part<'t>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings<'t> {
    pub start: Option<&'t str>,
    pub policy: Policy,
}

/// What a case expects of the tree or of the errors.
#[derive(Debug)]
struct Part<'t> {
    kind: PartKind,
    lines: Vec<&'t str>,
    /// From the end of its marker to the end of its last line, so each line follows its line break.
    /// New lines can then take that place even at the end of a file with no final line break.
    span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    Tree,
    Errors,
}

impl PartKind {
    const ALL: [Self; 2] = [Self::Tree, Self::Errors];

    /// The line that opens such a part.
    pub fn marker(self) -> &'static str {
        match self {
            Self::Tree => "--- tree",
            Self::Errors => "--- errors",
        }
    }
}
