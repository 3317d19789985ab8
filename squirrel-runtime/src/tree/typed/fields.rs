//! What generated accessors are made of.
//!
//! A label's match is an invisible record among a node's children. It holds the nodes that the
//! labelled expression made, or else stands for its text.

use super::{Many, Missing, Mode, Token, View};
use crate::program::Kind;
use crate::{Node, RuleType};

/// The first of `found`, which the grammar requires of `parent`.
pub fn one<M: Mode, R: RuleType, T>(
    parent: Node<'_, '_, R>,
    mut found: impl Iterator<Item = Result<T, Missing>>,
) -> M::Child<T> {
    M::child(found.next().unwrap_or(Err(Missing { offset: parent.span().end })))
}

/// The first of `found`, if there is one.
pub fn optional<M: Mode, T>(
    mut found: impl Iterator<Item = Result<T, Missing>>,
) -> Option<M::Child<T>> {
    found.next().map(M::child)
}

/// All of `found`.
pub fn many<M: Mode, T>(
    found: impl Iterator<Item = Result<T, Missing>> + Clone,
) -> Many<impl Iterator<Item = M::Child<T>> + Clone> {
    Many(found.map(M::child))
}

/// The nodes under `label`, without trivia and skipped text.
pub fn nodes<'t, 'i: 't, V: View<'t, 'i>>(
    parent: Node<'t, 'i, V::Rule>,
    label: u16,
) -> impl Iterator<Item = Result<V, Missing>> + Clone {
    let nodes = fields(parent, label).flat_map(Node::children).filter(|node| node.is_element());
    nodes.map(|node| V::wrap(node).ok_or(Missing { offset: node.span().start }))
}

/// The text of each match of `label`.
pub fn tokens<'i, R: RuleType>(
    parent: Node<'_, 'i, R>,
    label: u16,
) -> impl Iterator<Item = Result<Token<'i>, Missing>> + Clone {
    fields(parent, label).map(|field| match (field.span(), field.has_errors()) {
        (span, true) if span.is_empty() => Err(Missing { offset: span.start }),
        (span, has_errors) => Ok(Token { text: field.text(), start: span.start, has_errors }),
    })
}

/// The same within a token. Text that was skipped beside a part may have belonged to it, so each
/// has errors if the token has.
pub fn parts<'i, R: RuleType>(
    token: Node<'_, 'i, R>,
    label: u16,
) -> impl Iterator<Item = Result<Token<'i>, Missing>> + Clone {
    tokens(token, label).map(move |part| Ok(Token { has_errors: token.has_errors(), ..part? }))
}

/// The child that a node of a choice of rules stands for.
pub fn chosen<'t, 'i, R: RuleType>(node: Node<'t, 'i, R>) -> Option<Node<'t, 'i, R>> {
    node.children().find(|child| child.is_element())
}

/// Whether a node of a `@collapse` rule has all of these `labels`. Only a root may not, since it
/// never collapses.
pub fn is_whole<R: RuleType>(node: Node<'_, '_, R>, labels: &[u16]) -> bool {
    node != node.tree().root() || labels.iter().all(|&label| fields(node, label).next().is_some())
}

fn fields<'t, 'i, R: RuleType>(
    parent: Node<'t, 'i, R>,
    label: u16,
) -> impl Iterator<Item = Node<'t, 'i, R>> + Clone {
    let below = parent.below(move |kind| kind.is_visible() || kind == Kind::Field(label));
    below.filter(|node| !node.is_visible())
}
