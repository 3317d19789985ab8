//! Conversion of nodes to a user's types: the trait that `#[derive(FromNode)]` implements.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::ToString;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

use super::draft::{Converter, Draft};
use super::sources::convert_view;
use super::{Missing, Recovered, View};
use crate::{Node, RuleType, Tree};

/// A type that nodes convert to, with [`Tree::convert`] or [`Node::convert`].
///
/// Derive it, with the feature `derive`. Do not implement it: its methods are hidden, and change
/// with the generated code.
#[diagnostic::on_unimplemented(
    note = "derive `FromNode` for it, or mark the field `#[node(parse)]`"
)]
pub trait FromNode<'t, 'i: 't>: Sized + 't {
    /// The view that it converts from.
    type View: View<'t, 'i, Mode = Recovered> + 't;

    /// `passes` counts the types that have handed this same node on to a field.
    #[doc(hidden)]
    fn from_view(view: Self::View, passes: u8, converter: &mut Converter<'t>) -> Draft<Self>;

    /// The variant that takes erroneous nodes, if there is one.
    #[doc(hidden)]
    fn from_broken(_span: Range<usize>) -> Option<Self> {
        None
    }
}

/// Why a node could not be viewed or converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConvertError {
    span: Range<usize>,
    message: Box<str>,
    /// Whether a syntax error is the cause, so that an error variant can take the node.
    is_syntax: bool,
}

impl ConvertError {
    /// The bytes of the input that did not convert: an empty range if something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> impl Display + '_ {
        &self.message
    }

    pub(super) fn new(span: Range<usize>, message: impl Display, is_syntax: bool) -> Self {
        Self { span, message: message.to_string().into(), is_syntax }
    }

    pub(super) fn syntax(span: Range<usize>, message: impl Display) -> Self {
        Self::new(span, message, true)
    }

    /// Lets an error variant, which `broken` makes, take the place of a syntax error.
    pub(super) fn or_broken<T>(self, broken: impl FnOnce() -> Option<T>) -> Result<T, Self> {
        self.is_syntax.then(broken).flatten().ok_or(self)
    }

    pub(super) fn unfit<V, R: RuleType>(node: Node<'_, '_, R>) -> Self {
        let path = core::any::type_name::<V>().split('<').next().unwrap_or_default();
        let message = format!("the node {node:?} does not fit `{path}`").into();
        Self { span: node.span(), message, is_syntax: node.has_errors() }
    }
}

impl Display for ConvertError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "bytes {:?}: {}", self.span, self.message)
    }
}

impl core::error::Error for ConvertError {}

impl From<Missing> for ConvertError {
    fn from(missing: Missing) -> Self {
        Self::syntax(missing.offset..missing.offset, "something is missing here")
    }
}

impl<'t, 'i, R: RuleType> Node<'t, 'i, R> {
    /// Converts this node to a type that derives [`FromNode`].
    ///
    /// Skipped text and missing punctuation are passed over, so look at [`Tree::errors`] too. A tree
    /// of any depth converts on a small stack, but to drop a deep value takes its type's own recursion.
    ///
    /// # Errors
    ///
    /// If the node is of another rule, a value does not parse, or a child is missing and no error
    /// variant takes it.
    pub fn convert<T: FromNode<'t, 'i, View: View<'t, 'i, Rule = R>>>(
        self,
    ) -> Result<T, ConvertError> {
        match T::View::wrap(self) {
            Some(view) => Converter::run(|converter| convert_view(view, self.span(), 0, converter)),
            None => {
                ConvertError::unfit::<T::View, R>(self).or_broken(|| T::from_broken(self.span()))
            }
        }
    }
}

impl<'i, R: RuleType> Tree<'i, R> {
    /// Converts the root: see [`Node::convert`].
    ///
    /// # Errors
    ///
    /// As for [`Node::convert`].
    pub fn convert<'t, T: FromNode<'t, 'i, View: View<'t, 'i, Rule = R>>>(
        &'t self,
    ) -> Result<T, ConvertError> {
        self.root().convert()
    }
}

macro_rules! from_node_for_pointer {
    ($pointer:ty) => {
        impl<'t, 'i: 't, T: FromNode<'t, 'i>> FromNode<'t, 'i> for $pointer {
            type View = T::View;

            fn from_view(view: T::View, passes: u8, converter: &mut Converter<'t>) -> Draft<Self> {
                T::from_view(view, passes, converter).map(converter, Self::new)
            }

            fn from_broken(span: Range<usize>) -> Option<Self> {
                T::from_broken(span).map(Self::new)
            }
        }
    };
}

from_node_for_pointer!(Box<T>);
from_node_for_pointer!(alloc::rc::Rc<T>);
#[cfg(target_has_atomic = "ptr")]
from_node_for_pointer!(alloc::sync::Arc<T>);
