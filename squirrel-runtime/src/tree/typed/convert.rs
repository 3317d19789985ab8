//! Conversion of nodes to a user's types: what `#[derive(FromNode)]` implements and calls.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

use super::{Many, Missing, Recovered, Token, View};
use crate::matching::native::stack_address;
use crate::matching::text::match_caseless;
use crate::{Node, RuleType, Tree};

/// How much of the stack a conversion may use: half of what a spawned thread has.
const STACK_BYTES: usize = 1 << 20;

/// A type that nodes convert to, with [`Tree::convert`] or [`Node::convert`].
///
/// Derive it, with the feature `derive`. Do not implement it: its methods are hidden, and change
/// with the generated code.
#[diagnostic::on_unimplemented(
    note = "derive `FromNode` for it, or mark the field `#[node(parse)]`"
)]
pub trait FromNode<'t, 'i: 't>: Sized {
    /// The view that it converts from.
    type View: View<'t, 'i, Mode = Recovered>;

    #[doc(hidden)]
    fn from_view(view: Self::View, depth: Depth) -> Result<Self, ConvertError>;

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

    pub(super) fn syntax(span: Range<usize>, message: impl Display) -> Self {
        Self { span, message: message.to_string().into(), is_syntax: true }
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
    /// Skipped text and missing punctuation are passed over, so look at [`Tree::errors`] too.
    ///
    /// # Errors
    ///
    /// If the node is of another rule, a value does not parse, a child is missing and no error
    /// variant takes it, or the tree is so deep that converting it needs over 1 MiB of stack.
    pub fn convert<T: FromNode<'t, 'i, View: View<'t, 'i, Rule = R>>>(
        self,
    ) -> Result<T, ConvertError> {
        let depth = Depth { stack_start: stack_address() };
        let view = T::View::wrap(self).ok_or_else(|| ConvertError::unfit::<T::View, R>(self));
        or_broken(view.and_then(|view| T::from_view(view, depth)), |_| T::from_broken(self.span()))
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

impl<'t, 'i: 't, T: FromNode<'t, 'i>> FromNode<'t, 'i> for Box<T> {
    type View = T::View;

    fn from_view(view: Self::View, depth: Depth) -> Result<Self, ConvertError> {
        T::from_view(view, depth).map(Box::new)
    }

    fn from_broken(span: Range<usize>) -> Option<Self> {
        T::from_broken(span).map(Box::new)
    }
}

/// Where on the stack a conversion began.
#[derive(Clone, Copy, Debug)]
pub struct Depth {
    stack_start: usize,
}

/// A view or a token. The lifetimes are those of the tree and of the input.
pub trait Source<'t, 'i>: Copy {
    /// It as a token.
    fn token(self) -> Token<'i>;
}

impl<'i> Source<'_, 'i> for Token<'i> {
    fn token(self) -> Self {
        self
    }
}

impl<'t, 'i: 't, V: View<'t, 'i>> Source<'t, 'i> for V {
    fn token(self) -> Token<'i> {
        Token { text: self.text(), start: self.span().start, has_errors: self.has_errors() }
    }
}

/// What can be made from the source `S`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not fit what the grammar has here",
    label = "the grammar gives one `{S}`",
    note = "a field can be a type that derives `FromNode`, a `Box` of one, `&str`, `String` or `Range<usize>`",
    note = "use `Option` or `Vec` only where the label is optional or repeats, and `#[node(parse)]` for `FromStr`"
)]
pub trait FromSource<'t, 'i, S>: Sized {
    /// Converts a child that may be missing.
    fn from_source(source: Result<S, Missing>, depth: Depth) -> Result<Self, ConvertError>;
}

#[diagnostic::do_not_recommend]
impl<'t, 'i: 't, T: FromNode<'t, 'i>, S: Into<T::View>> FromSource<'t, 'i, S> for T {
    fn from_source(source: Result<S, Missing>, depth: Depth) -> Result<Self, ConvertError> {
        let view: T::View = match source {
            Ok(source) => source.into(),
            Err(missing) => {
                return T::from_broken(missing.offset..missing.offset)
                    .ok_or_else(|| missing.into());
            }
        };
        if depth.stack_start.abs_diff(stack_address()) > STACK_BYTES {
            let message = "the input is nested too deeply to convert".into();
            return Err(ConvertError { span: view.span(), message, is_syntax: false });
        }
        or_broken(T::from_view(view, depth), |_| T::from_broken(view.span()))
    }
}

impl<'t, 'i, S: Source<'t, 'i>> FromSource<'t, 'i, S> for &'i str {
    fn from_source(source: Result<S, Missing>, _: Depth) -> Result<Self, ConvertError> {
        let token = source?.token();
        if token.has_errors {
            return Err(ConvertError::syntax(token.span(), "this text has a syntax error"));
        }
        Ok(token.text)
    }
}

impl<'t, 'i, S: Source<'t, 'i>> FromSource<'t, 'i, S> for String {
    fn from_source(source: Result<S, Missing>, depth: Depth) -> Result<Self, ConvertError> {
        <&str>::from_source(source, depth).map(String::from)
    }
}

impl<'t, 'i, S: Source<'t, 'i>> FromSource<'t, 'i, S> for Range<usize> {
    fn from_source(source: Result<S, Missing>, _: Depth) -> Result<Self, ConvertError> {
        Ok(source?.token().span())
    }
}

/// Lets an error variant, which `broken` makes from the error's span, take a syntax error's place.
pub fn or_broken<T>(
    result: Result<T, ConvertError>,
    broken: impl FnOnce(Range<usize>) -> Option<T>,
) -> Result<T, ConvertError> {
    result.or_else(|error| error.is_syntax.then(|| broken(error.span())).flatten().ok_or(error))
}

/// Converts a child with a function of the user's, whose error gets the child's span.
pub fn with<'t, 'i, S: Source<'t, 'i>, T, E: Display>(
    source: Result<S, Missing>,
    function: impl FnOnce(S) -> Result<T, E>,
) -> Result<T, ConvertError> {
    let source = source?;
    function(source).map_err(|error| {
        let token = source.token();
        ConvertError { is_syntax: token.has_errors, ..ConvertError::syntax(token.span(), error) }
    })
}

/// The same for a function of the child's text.
pub fn parse<'t, 'i, S: Source<'t, 'i>, T, E: Display>(
    source: Result<S, Missing>,
    function: impl FnOnce(&'i str) -> Result<T, E>,
) -> Result<T, ConvertError> {
    with(source, |source| function(source.token().text))
}

/// Whether `text` is the `literal` of a variant, in any case.
pub fn is_caseless(text: &str, literal: &str) -> bool {
    match_caseless(text, 0, literal) == Some(text.len())
}

/// The message for a `text` that no variant of the enum `name` takes.
pub fn no_variant(name: &str, text: &str) -> String {
    format!("no variant of `{name}` has the text {text:?}")
}

/// What an accessor gives, if its count is that of a field of the type `Field`.
#[diagnostic::on_unimplemented(
    message = "`{Field}` does not fit how often this label occurs",
    label = "the grammar has another count here",
    note = "a label that is optional needs an `Option`, and one that repeats needs a `Vec`",
    note = "if there is no such label, mark the field `#[node(this)]` to fill it from the node itself"
)]
pub trait Fits<Field> {
    /// One child.
    type Source;
    /// What one child converts to.
    type Item;

    /// Converts each child.
    fn fill(
        self,
        convert: impl FnMut(Result<Self::Source, Missing>) -> Result<Self::Item, ConvertError>,
    ) -> Result<Field, ConvertError>;
}

impl<S, T> Fits<T> for Result<S, Missing> {
    type Source = S;
    type Item = T;

    fn fill(
        self,
        mut convert: impl FnMut(Self) -> Result<T, ConvertError>,
    ) -> Result<T, ConvertError> {
        convert(self)
    }
}

#[diagnostic::do_not_recommend]
impl<S, T> Fits<Option<T>> for Option<Result<S, Missing>> {
    type Source = S;
    type Item = T;

    fn fill(
        self,
        convert: impl FnMut(Result<S, Missing>) -> Result<T, ConvertError>,
    ) -> Result<Option<T>, ConvertError> {
        self.map(convert).transpose()
    }
}

#[diagnostic::do_not_recommend]
impl<S, T, I: Iterator<Item = Result<S, Missing>>> Fits<Vec<T>> for Many<I> {
    type Source = S;
    type Item = T;

    fn fill(
        self,
        convert: impl FnMut(Result<S, Missing>) -> Result<T, ConvertError>,
    ) -> Result<Vec<T>, ConvertError> {
        self.map(convert).collect()
    }
}
