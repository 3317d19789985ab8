//! A tree as a graph in Graphviz's DOT language.

use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{self, Write};

use squirrel::__private::leaf_text;
use squirrel::Step;

use super::Node;
use crate::escape::{Excerpt, Printable};

pub(super) fn write(out: &mut impl Write, name: &str, root: Node<'_>) -> io::Result<()> {
    writeln!(out, "digraph {{")?;
    writeln!(out, "  graph [label=\"{}\", ordering=out];", Label(Printable(name)))?;
    writeln!(out, "  node [shape=box];")?;
    for Numbered { node, index, parent } in numbered(root) {
        write!(out, "  n{index} [label=\"{}", Label(format_args!("{node:?}")))?;
        if let Some(text) = leaf_text(node) {
            write!(out, "\\n{}", Label(Excerpt(text)))?;
        }
        writeln!(out, "\"{}];", attributes(node))?;
        if let Some(parent) = parent {
            writeln!(out, "  n{parent} -> n{index};")?;
        }
    }
    writeln!(out, "}}")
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

fn attributes(node: Node<'_>) -> &'static str {
    if node.is_skipped() {
        ", color=red"
    } else if node.is_missing() {
        ", color=red, style=dashed"
    } else if node.is_trivia() {
        ", color=gray"
    } else {
        ""
    }
}

/// Part of a quoted label, which Graphviz is to draw as it stands.
struct Label<T>(T);

impl<T: Display> Display for Label<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, "\\{character}"),
            // Graphviz expands entities in plain labels too.
            '&' => f.write_str("&amp;"),
            _ => f.write_char(character),
        })
    }
}
