//! What a parse gave, in the words of a case file, and how that differs from what was expected.

use std::ops::Range;

use squirrel::{Error, Step};

use super::{Case, PartKind};
use crate::nodes::{Node, title};

/// Deeper lines give their depth as a number, which keeps a part linear in the tree's size.
const MOST_INDENTS: usize = 40;

/// A part of a case that does not hold.
pub struct Difference<'c> {
    pub kind: PartKind,
    pub expected: &'c [&'c str],
    pub found: Vec<String>,
    /// The bytes of the file that `found` would replace.
    pub(super) span: Range<usize>,
    /// Whether the case lacks the part, marker and all.
    pub(super) is_new: bool,
}

impl Case<'_> {
    /// Compares the case with the result of parsing its input.
    pub fn compare(&self, root: Option<Node<'_>>, errors: &[Error]) -> Vec<Difference<'_>> {
        let parts = self.parts.iter().map(|part| Difference {
            kind: part.kind,
            expected: &part.lines,
            found: match part.kind {
                PartKind::Tree => root.map(tree_lines).unwrap_or_default(),
                PartKind::Errors => error_lines(errors, &part.lines),
            },
            span: part.span.clone(),
            is_new: false,
        });
        // A case that lists no errors expects none.
        let unlisted = match &self.parts[..] {
            [only] if only.kind == PartKind::Tree => Some(Difference {
                kind: PartKind::Errors,
                expected: &[],
                found: error_lines(errors, &[]),
                span: only.span.end..only.span.end,
                is_new: true,
            }),
            _ => None,
        };
        parts.chain(unlisted).filter(|part| part.found != part.expected).collect()
    }
}

/// The tree has no spans, so that a change to an input changes only the lines that it concerns.
/// Text is quoted as JSON, since Rust's escapes change with its version of Unicode.
fn tree_lines(root: Node<'_>) -> Vec<String> {
    let (mut lines, mut depth) = (Vec::new(), 0);
    for step in root.walk() {
        let Step::Enter(node) = step else {
            depth -= 1;
            continue;
        };
        let mut line = "  ".repeat(MOST_INDENTS.min(depth));
        if depth > MOST_INDENTS {
            line += &format!("[{depth}] ");
        }
        if let Some(label) = node.label() {
            line += &format!("{label}: ");
        }
        line += &title(node);
        if !node.is_missing() && node.children().next().is_none() {
            line += &format!(" {}", serde_json::Value::from(node.text()));
        }
        lines.push(line);
        depth += 1;
    }
    lines
}

/// An error has its message unless the `expected` line in its place, or else the last, has none.
fn error_lines(errors: &[Error], expected: &[&str]) -> Vec<String> {
    let line = |(index, error): (usize, &Error)| match expected.get(index).or(expected.last()) {
        Some(model) if !model.contains(": ") => error.location().to_string(),
        _ => format!("{}: {}", error.location(), error.message()).trim_end().to_owned(),
    };
    errors.iter().enumerate().map(line).collect()
}
