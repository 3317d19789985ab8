//! How the fields of a derived type are filled from what a view's accessors give.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use super::convert::{ConvertError, FromNode};
use super::draft::{Converter, Draft};
use super::{Many, Missing, Token, View};
use crate::matching::text::match_caseless;

/// More types than this can hand one node on only if they do so in a circle. Short circles do not
/// compile.
const MOST_PASSES: u8 = 100;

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
    note = "a field can be a type that derives `FromNode`, or a `Box`, `Rc` or `Arc` of one, a string type such as `&str` or `String`, or `Range<usize>`",
    note = "use `Option` or `Vec` only where the label is optional or repeats, `#[node(parse)]` for `FromStr`, and `#[node(default)]` for what the tree does not fill"
)]
pub trait FromSource<'t, 'i, S>: Sized {
    /// Converts a child that may be missing. For `passes`, see [`FromNode::from_view`].
    fn from_source(source: Result<S, Missing>, passes: u8, _: &mut Converter<'t>) -> Draft<Self>;
}

#[diagnostic::do_not_recommend]
impl<'t, 'i: 't, T: FromNode<'t, 'i>, S: Into<T::View>> FromSource<'t, 'i, S> for T {
    fn from_source(
        source: Result<S, Missing>,
        passes: u8,
        converter: &mut Converter<'t>,
    ) -> Draft<Self> {
        match source.map(S::into) {
            Ok(view) => convert_view(view, view.span(), passes, converter),
            Err(missing) => {
                T::from_broken(missing.offset..missing.offset).ok_or_else(|| missing.into()).into()
            }
        }
    }
}

/// Converts a `view`. If a syntax error is in the way, an error variant takes its `span`.
pub(super) fn convert_view<'t, 'i: 't, T: FromNode<'t, 'i>>(
    view: T::View,
    span: Range<usize>,
    passes: u8,
    converter: &mut Converter<'t>,
) -> Draft<T> {
    if passes > MOST_PASSES {
        let name = core::any::type_name::<T>();
        let message = format!("`{name}` holds itself through fields that the node itself fills");
        return Err(ConvertError::new(span, message, false)).into();
    }
    converter.descend(
        move |converter| T::from_view(view, passes, converter),
        move |error| error.or_broken(|| T::from_broken(span)),
    )
}

macro_rules! from_source_for_text {
    ($($text:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'t, 'i, S: Source<'t, 'i>> FromSource<'t, 'i, S> for $text {
            fn from_source(source: Result<S, Missing>, _: u8, _: &mut Converter<'t>) -> Draft<Self> {
                sound_text(source.map(S::token)).map(Self::from).into()
            }
        }
    )*};
}

from_source_for_text!(&'i str, String, Box<str>, Rc<str>, Cow<'i, str>);
#[cfg(target_has_atomic = "ptr")]
from_source_for_text!(alloc::sync::Arc<str>);

#[inline]
fn sound_text(token: Result<Token<'_>, Missing>) -> Result<&str, ConvertError> {
    let token = token?;
    if token.has_errors {
        return Err(ConvertError::syntax(token.span(), "this text has a syntax error"));
    }
    Ok(token.text)
}

#[diagnostic::do_not_recommend]
impl<'t, 'i, S: Source<'t, 'i>> FromSource<'t, 'i, S> for Range<usize> {
    fn from_source(source: Result<S, Missing>, _: u8, _: &mut Converter<'t>) -> Draft<Self> {
        source.map(|source| source.token().span()).map_err(Missing::into).into()
    }
}

/// Converts a child with a function of the user's, whose error gets the child's span.
pub fn with<'t, 'i, S: Source<'t, 'i>, T, E: Display>(
    source: Result<S, Missing>,
    function: impl FnOnce(S) -> Result<T, E>,
) -> Result<T, ConvertError> {
    let source = source?;
    function(source).map_err(|error| {
        let token = source.token();
        ConvertError::new(token.span(), error, token.has_errors)
    })
}

/// The same for a function of the child's text.
pub fn parse<'t, 'i, S: Source<'t, 'i>, T, E: Display>(
    source: Result<S, Missing>,
    function: impl FnOnce(&'i str) -> Result<T, E>,
) -> Result<T, ConvertError> {
    with(source, |source| function(source.token().text))
}

/// Converts a child to the enum `name`: to the variant that its text makes `choose` give, or after a
/// syntax error to the one that is `broken`.
pub fn by_text<'t, 'i, S: Source<'t, 'i>, T>(
    source: Result<S, Missing>,
    name: &str,
    choose: fn(&str) -> Option<T>,
    broken: fn(Range<usize>) -> Option<T>,
) -> Draft<T> {
    let no_variant = |text| format!("no variant of `{name}` has the text {text:?}");
    let chosen = parse(source, |text| choose(text).ok_or_else(|| no_variant(text)));
    let rescue = |error: ConvertError| {
        let span = error.span();
        error.or_broken(|| broken(span))
    };
    chosen.or_else(rescue).into()
}

/// Calls `function`, whose locals then lie in a frame of their own.
#[inline]
pub fn apart<T>(function: impl FnOnce() -> T) -> T {
    function()
}

/// Whether `text` is the `literal` of a variant, in any case.
pub fn is_caseless(text: &str, literal: &str) -> bool {
    match_caseless(text, 0, literal) == Some(text.len())
}

/// Converts one child. A pointer keeps the code that takes it from being compiled once per field.
type Convert<'t, S, T> = fn(Result<S, Missing>, &mut Converter<'t>) -> Draft<T>;

/// What an accessor gives, if its count is that of a field of the type `Field`.
#[diagnostic::on_unimplemented(
    message = "`{Field}` does not fit how often this label occurs",
    label = "the grammar has another count here",
    note = "a label that is optional needs an `Option`, and one that repeats needs a `Vec`"
)]
pub trait Fits<'t, Field> {
    /// One child.
    type Source;
    /// What one child converts to.
    type Item;

    /// Converts each child.
    fn fill(
        self,
        converter: &mut Converter<'t>,
        convert: Convert<'t, Self::Source, Self::Item>,
    ) -> Draft<Field>;
}

impl<'t, S, T> Fits<'t, T> for Result<S, Missing> {
    type Source = S;
    type Item = T;

    fn fill(self, converter: &mut Converter<'t>, convert: Convert<'t, S, T>) -> Draft<T> {
        convert(self, converter)
    }
}

#[diagnostic::do_not_recommend]
impl<'t, S, T: 't> Fits<'t, Option<T>> for Option<Result<S, Missing>> {
    type Source = S;
    type Item = T;

    fn fill(self, converter: &mut Converter<'t>, convert: Convert<'t, S, T>) -> Draft<Option<T>> {
        match self {
            Some(child) => convert(child, converter).map(converter, Some),
            None => Ok(None).into(),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<'t, S: 't, T: 't, I: Iterator<Item = Result<S, Missing>> + 't> Fits<'t, Vec<T>> for Many<I> {
    type Source = S;
    type Item = T;

    fn fill(self, converter: &mut Converter<'t>, convert: Convert<'t, S, T>) -> Draft<Vec<T>> {
        converter.collect(self, convert)
    }
}
