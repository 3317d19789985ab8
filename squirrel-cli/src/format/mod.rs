//! The ways to print a tree. Each takes time in proportion to its size, and none recurses.

mod dot;
mod json;

use std::io::{self, Write};

use clap::ValueEnum;
use squirrel::dynamic::Rule;
use squirrel::{Error, Tree};

use crate::escape::Printable;

type Node<'a> = squirrel::Node<'a, 'a, Rule<'a>>;

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub enum Format {
    /// One node per line, indented
    #[default]
    Text,
    /// One versioned document per input, on one line, with the errors
    Json,
    /// One Graphviz graph per input
    Dot,
}

/// What came of one input.
pub struct Parsed<'a> {
    pub name: &'a str,
    pub is_one_of_many: bool,
    /// Only a strict parse can fail.
    pub outcome: Result<&'a Tree<'a, Rule<'a>>, &'a Error>,
}

impl Format {
    pub fn write(self, out: &mut impl Write, parsed: &Parsed<'_>) -> io::Result<()> {
        match (self, parsed.outcome.ok().map(Tree::root)) {
            (Self::Json, _) => json::write(out, parsed),
            (Self::Text | Self::Dot, None) => Ok(()),
            (Self::Dot, Some(root)) => dot::write(out, parsed.name, root),
            (Self::Text, Some(root)) if parsed.is_one_of_many => {
                writeln!(out, "==> {} <==\n{root}", Printable(parsed.name))
            }
            (Self::Text, Some(root)) => writeln!(out, "{root}"),
        }
    }
}
