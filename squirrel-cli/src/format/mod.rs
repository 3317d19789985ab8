//! The ways to print a tree. Each takes time in proportion to its size, and none recurses.

mod dot;
mod json;

use std::io::{self, Write};

use clap::ValueEnum;
use squirrel::dynamic::Rule;
use squirrel::{Error, Step};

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
    /// A strict parse that fails has none.
    pub root: Option<Node<'a>>,
    pub errors: &'a [Error],
}

impl Format {
    pub fn write(self, out: &mut impl Write, parsed: &Parsed<'_>) -> io::Result<()> {
        match (self, parsed.root) {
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

/// A node, with its place and its parent's in the order that has each node before its children.
struct Numbered<'a> {
    node: Node<'a>,
    index: usize,
    parent: Option<usize>,
}

fn numbered(root: Node<'_>) -> impl Iterator<Item = Numbered<'_>> {
    let (mut indices, mut ancestors) = (0.., Vec::new());
    root.walk().filter_map(move |step| {
        let Step::Enter(node) = step else {
            ancestors.pop();
            return None;
        };
        let (index, parent) = (indices.next()?, ancestors.last().copied());
        ancestors.push(index);
        Some(Numbered { node, index, parent })
    })
}

/// A node's text, if no child holds any of it. More would repeat the input at each level.
fn leaf_text(node: Node<'_>) -> Option<&str> {
    (!node.is_missing() && node.children().all(Node::is_missing)).then(|| node.text())
}
