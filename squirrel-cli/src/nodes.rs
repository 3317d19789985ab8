//! What the tools show of a node.

use squirrel::dynamic::Rule;

pub type Node<'a> = squirrel::Node<'a, 'a, Rule<'a>>;

pub type Tree<'a> = squirrel::Tree<'a, Rule<'a>>;

/// The label by which a grammar marks what a node is called.
pub const NAME_LABEL: &str = "name";

/// A node's rule, `<skipped>` or `<missing …>`: what its `Debug` form has before the span.
pub fn title(node: Node<'_>) -> String {
    let mut title = format!("{node:?}");
    title.truncate(title.rfind(' ').unwrap_or(title.len()));
    title
}
