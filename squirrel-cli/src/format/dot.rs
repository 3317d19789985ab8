//! A tree as a graph in Graphviz's DOT language.

use std::fmt::{self, Display, Formatter, Write as _};
use std::io::{self, Write};

use super::{Node, Numbered, leaf_text, numbered};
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
