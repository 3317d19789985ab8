//! Typed access to a tree: the views that `grammar!` generates, and conversion to a user's types.

pub(crate) mod checks;
pub(crate) mod convert;
pub(crate) mod draft;
pub(crate) mod fields;
pub(crate) mod sources;

use core::fmt::{self, Debug, Display, Formatter};
use core::hash::Hash;
use core::ops::{Deref, Range};

use self::checks::Spellings;
use self::convert::ConvertError;
use crate::{Node, RuleType, Tree};

/// A node of a known rule, with a method for each of the rule's labels.
///
/// `grammar!` generates these in the grammar's `view` module. They are `Copy`, and dereference to
/// their [`Node`]. Get one from [`Tree::view`] or [`Node::view`]. Do not implement this trait: its
/// methods are hidden, and change with the generated code.
pub trait View<'t, 'i: 't>: Copy + Deref<Target = Node<'t, 'i, Self::Rule>> {
    /// The grammar's `Rule` enum.
    type Rule: RuleType + 't;
    /// Whether children can be missing.
    type Mode: Mode;

    /// What the node and its labels can spell, where that is a short list.
    #[doc(hidden)]
    const SPELLINGS: &'static [Spellings] = &[];

    /// The view of a node of the right rule, whether or not it has errors.
    #[doc(hidden)]
    fn wrap(node: Node<'t, 'i, Self::Rule>) -> Option<Self>;
}

/// Whether a [`View`]'s children can be missing: [`Valid`] or [`Recovered`].
pub trait Mode: Copy + Debug + sealed::Sealed {
    /// What an accessor gives for a child of the type `T`.
    type Child<T>;

    #[doc(hidden)]
    const ALLOWS_ERRORS: bool;

    #[doc(hidden)]
    fn child<T>(found: Result<T, Missing>) -> Self::Child<T>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Valid {}
    impl Sealed for super::Recovered {}
}

/// The default [`Mode`], for nodes with no errors. Accessors give children as they are.
#[derive(Clone, Copy, Debug)]
pub enum Valid {}

/// The [`Mode`] for nodes that may have errors. Accessors give each child as a `Result`.
#[derive(Clone, Copy, Debug)]
pub enum Recovered {}

impl Mode for Valid {
    type Child<T> = T;
    const ALLOWS_ERRORS: bool = false;

    fn child<T>(found: Result<T, Missing>) -> T {
        found.expect("a node with no errors has every child that its rule requires")
    }
}

impl Mode for Recovered {
    type Child<T> = Result<T, Missing>;
    const ALLOWS_ERRORS: bool = true;

    fn child<T>(found: Result<T, Missing>) -> Result<T, Missing> {
        found
    }
}

/// A child that the grammar calls for and the input does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Missing {
    offset: usize,
}

impl Missing {
    /// Where in the input it should be.
    pub fn offset(self) -> usize {
        self.offset
    }
}

impl Display for Missing {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "something is missing at byte {}", self.offset)
    }
}

impl core::error::Error for Missing {}

/// The text of a labelled expression that makes no nodes, such as `op:("+" / "-")`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token<'i> {
    text: &'i str,
    start: usize,
    has_errors: bool,
}

impl<'i> Token<'i> {
    /// The input that it covers.
    pub fn text(self) -> &'i str {
        self.text
    }

    /// The bytes of the input that it covers.
    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether text is skipped or missing within it, or within the `@token` that it is a part of.
    pub fn has_errors(self) -> bool {
        self.has_errors
    }
}

/// The children that a label stands for when there can be many, in input order.
#[derive(Clone, Debug)]
pub struct Many<I>(I);

impl<I: Iterator> Iterator for Many<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }
}

impl<'t, 'i, R: RuleType> Node<'t, 'i, R> {
    /// This node as a typed view. `None` if it is of another rule, or if it
    /// [has errors](Self::has_errors) and the view's mode is [`Valid`].
    pub fn view<V: View<'t, 'i, Rule = R>>(self) -> Option<V> {
        V::wrap(self).filter(|_| V::Mode::ALLOWS_ERRORS || !self.has_errors())
    }
}

impl<'i, R: RuleType> Tree<'i, R> {
    /// The root as a typed view.
    ///
    /// # Errors
    ///
    /// If the view is not one of the start rule, or if its mode is [`Valid`] and the input has a
    /// syntax error.
    pub fn view<'t, V: View<'t, 'i, Rule = R>>(&'t self) -> Result<V, ConvertError> {
        match self.errors().first() {
            Some(error) if !V::Mode::ALLOWS_ERRORS => {
                Err(ConvertError::syntax(error.span(), error.message()))
            }
            _ => V::wrap(self.root()).ok_or_else(|| ConvertError::unfit::<V, R>(self.root())),
        }
    }
}
