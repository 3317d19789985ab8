//! The result of a parse.

mod completion;
pub(crate) mod flat;
#[cfg(feature = "serde")]
mod json;
mod moving;
mod node;
mod once;
mod places;
mod print;
pub(crate) mod record;
mod relatives;
mod tokens;
pub(crate) mod typed;

use alloc::borrow::Cow;
use alloc::vec::Vec;

pub use self::completion::{Completion, Offer};
use self::flat::{Flat, Held};
#[cfg(feature = "serde")]
pub use self::json::{Json, leaf_text};
pub use self::node::{Node, Piece, Step};
use self::once::Once;
use self::relatives::Relatives;
use self::tokens::Tokens;
pub use self::tokens::{SyntaxToken, TokenKind};
use crate::errors::location::LocationIndex;
use crate::matching::reuse::Kept;
use crate::{Error, RuleType};

/// A syntax tree that spans its input, and the errors found in it.
///
/// Nothing that walks, prints, clones, compares or drops a tree recurses, so any depth is safe.
/// `Display` and `Debug` print one node per line.
pub struct Tree<'i, R> {
    input: &'i str,
    start_rule: R,
    flat: Held<'i>,
    errors: Cow<'i, [Error]>,
    /// Those of its document, which spare a completion most of its parse.
    stretches: &'i [Kept],
    // Most users never ask for these, so they are built when they are needed.
    relatives: Relatives,
    tokens: Tokens,
    locations: Once<LocationIndex>,
}

impl<'i, R> Tree<'i, R> {
    #[inline]
    pub(crate) fn new(input: &'i str, start_rule: R, flat: Flat, errors: Vec<Error>) -> Self {
        Self::holding(input, start_rule, flat.owned(), Cow::Owned(errors))
    }

    /// A tree of records and errors that stay with their owner. It takes constant time to make.
    #[inline]
    pub(crate) fn borrowed(
        input: &'i str,
        start_rule: R,
        flat: &'i Flat,
        errors: &'i [Error],
        stretches: &'i [Kept],
    ) -> Self {
        Self {
            stretches,
            ..Self::holding(input, start_rule, flat.borrowed(), Cow::Borrowed(errors))
        }
    }

    #[inline]
    fn holding(input: &'i str, start_rule: R, flat: Held<'i>, errors: Cow<'i, [Error]>) -> Self {
        let (relatives, tokens, locations) = Default::default();
        Self { input, start_rule, flat, errors, stretches: &[], relatives, tokens, locations }
    }
}

impl<'i, R: RuleType> Tree<'i, R> {
    /// The node of the start rule, which spans the whole input.
    pub fn root(&self) -> Node<'_, 'i, R> {
        Node::new(self, self.flat.root())
    }

    /// The syntax errors, in input order. Their spans do not overlap.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }
}

impl<R: Clone> Clone for Tree<'_, R> {
    fn clone(&self) -> Self {
        Self::holding(self.input, self.start_rule.clone(), self.flat.clone(), self.errors.clone())
    }
}

/// Trees are equal if they have the same input, errors and nodes.
impl<R: RuleType> PartialEq for Tree<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        let shape = |step: Step<'_, '_, R>| match step {
            Step::Enter(node) => Some((node.record().kind, node.span())),
            Step::Leave(_) => None,
        };
        (self.start_rule, self.input, &self.errors)
            == (other.start_rule, other.input, &other.errors)
            && self.root().walk().map(shape).eq(other.root().walk().map(shape))
    }
}

impl<R: RuleType> Eq for Tree<'_, R> {}
