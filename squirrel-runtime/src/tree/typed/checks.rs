//! What the derive checks while the user's crate compiles, beyond what the types say.
//!
//! The derive sees neither the grammar nor the other types. So views and derived types describe
//! themselves in constants, and it compares those in a constant of its own, which panics.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::View;

/// A literal of a grammar or of a variant.
#[derive(Clone, Copy, Debug)]
pub enum Spelling {
    /// This text.
    Exact(&'static str),
    /// This text in any case.
    Caseless(&'static str),
}

/// What a label, or else the node itself, can spell.
#[derive(Debug)]
pub struct Spellings(pub Option<&'static str>, pub &'static [Spelling]);

/// A field that the node itself fills.
#[derive(Debug)]
pub struct Pass {
    /// The rule whose variant has the field, or `None` in a struct.
    pub rule: Option<&'static str>,
    /// The [name](Derived::NAME) of its type, if that is derived.
    pub to: Option<&'static str>,
}

/// A type that derives `FromNode`, or a container of one.
pub trait Derived {
    /// Its path.
    const NAME: &'static str;
    /// What its variants take, if it chooses by text.
    const TAKES: Option<&'static [Spelling]> = None;
    /// The fields to which it hands its own node.
    const PASSES: &'static [Pass] = &[];
    /// Panics if a field cannot work.
    const CHECK: () = ();
}

macro_rules! derived_for_container {
    ($($container:ty),*) => {$(
        impl<T: Derived> Derived for $container {
            const NAME: &'static str = T::NAME;
            const TAKES: Option<&'static [Spelling]> = T::TAKES;
            const PASSES: &'static [Pass] = T::PASSES;
        }
    )*};
}

derived_for_container!(Box<T>, Rc<T>, Option<T>, Vec<T>);
#[cfg(target_has_atomic = "ptr")]
derived_for_container!(alloc::sync::Arc<T>);

/// Has the constants of `T` if that is [`Derived`]. If not, those of [`NotDerived`] show through.
#[derive(Debug)]
pub struct Probe<T>(PhantomData<T>);

#[expect(missing_docs, reason = "`Derived` describes them")]
impl<T: Derived> Probe<T> {
    pub const NAME: Option<&'static str> = Some(T::NAME);
    pub const TAKES: Option<&'static [Spelling]> = T::TAKES;
    pub const PASSES: &'static [Pass] = T::PASSES;
}

/// What a [`Probe`] tells of any other type.
#[expect(missing_docs, reason = "`Derived` describes them")]
pub trait NotDerived {
    const NAME: Option<&'static str> = None;
    const TAKES: Option<&'static [Spelling]> = None;
    const PASSES: &'static [Pass] = &[];
}

impl<T> NotDerived for Probe<T> {}

/// Nothing has this. The derive asks for it when a view has no method for a field.
#[diagnostic::on_unimplemented(
    message = "the rule has no label of this name: correct it, or mark the field `#[node(this)]` to fill it from the node itself",
    label = "not a label of `{Self}`",
    note = "`#[node(label = name)]` takes a label of another name, and `#[node(default)]` fills the field by `Default`"
)]
pub trait HasLabel {}

/// The spellings of the view that the `_variant` of an enum of views holds.
pub const fn spellings_of<'t, 'i: 't, V: View<'t, 'i>, E>(
    _variant: fn(V) -> E,
) -> &'static [Spellings] {
    V::SPELLINGS
}

/// Whether the type called `name` would convert a node of `rule` for ever: by a `field` of its own
/// type, or of one whose `passes` lead back.
pub const fn never_ends(name: &str, field: &Pass, passes: &[Pass]) -> bool {
    let (mut leads_back, mut rest) = (is_same(field.to, Some(name)), passes);
    while let [pass, later @ ..] = rest {
        let applies = field.rule.is_none() || pass.rule.is_none() || is_same(field.rule, pass.rule);
        leads_back |= applies && is_same(pass.to, Some(name));
        rest = later;
    }
    leads_back
}

/// A complaint, if `label` can spell something that a field which `takes` only some texts does not.
pub const fn lacking(
    mut all: &[Spellings],
    label: Option<&str>,
    takes: Option<&[Spelling]>,
) -> Option<Complaint> {
    let Some(takes) = takes else { return None };
    while let [Spellings(name, spellings), others @ ..] = all {
        let mut rest = if is_same(*name, label) { *spellings } else { &[] };
        while let [spelling, later @ ..] = rest {
            if !spelling.is_among(takes) {
                return Some(Complaint::about(*spelling));
            }
            rest = later;
        }
        all = others;
    }
    None
}

impl Spelling {
    const fn is_among(self, mut taken: &[Self]) -> bool {
        while let [first, rest @ ..] = taken {
            let is_taken = match (self, *first) {
                (Self::Exact(text), Self::Exact(other)) => are_paired(text, other, false),
                (Self::Caseless(text), Self::Exact(other)) => {
                    are_paired(text, other, false) && !has_letters(text)
                }
                // A constant can fold only ASCII, so other text gets the benefit of the doubt.
                (Self::Exact(text) | Self::Caseless(text), Self::Caseless(other)) => {
                    are_paired(text, other, true) || !text.is_ascii() && !other.is_ascii()
                }
            };
            if is_taken {
                return true;
            }
            taken = rest;
        }
        false
    }
}

/// A message that is put together in a constant.
#[derive(Debug)]
pub struct Complaint {
    bytes: [u8; 256],
    length: usize,
}

impl Complaint {
    const fn about(spelling: Spelling) -> Self {
        let (text, suffix) = match spelling {
            Spelling::Exact(text) => (text, ""),
            Spelling::Caseless(text) => (text, "i"),
        };
        let text = if text.len() > 100 { "…" } else { text };
        Self { bytes: [0; 256], length: 0 }
            .and("the grammar allows a text here that no variant takes: add `#[node(text = \"")
            .and(text)
            .and("\"")
            .and(suffix)
            .and(")]`")
    }

    const fn and(mut self, text: &str) -> Self {
        let free = self.bytes.split_at_mut(self.length).1;
        free.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        self.length += text.len();
        self
    }

    /// The message.
    pub const fn text(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }
}

const fn is_same(one: Option<&str>, other: Option<&str>) -> bool {
    let (Some(one), Some(other)) = (one, other) else { return one.is_none() && other.is_none() };
    are_paired(one, other, false)
}

const fn are_paired(one: &str, other: &str, ignores_case: bool) -> bool {
    let mut rest = (one.as_bytes(), other.as_bytes());
    while let ([a, after_a @ ..], [b, after_b @ ..]) = rest
        && (*a == *b || ignores_case && a.eq_ignore_ascii_case(b))
    {
        rest = (after_a, after_b);
    }
    rest.0.is_empty() && rest.1.is_empty()
}

const fn has_letters(text: &str) -> bool {
    let mut rest = text.as_bytes();
    while let [first, after @ ..] = rest
        && !first.is_ascii_alphabetic()
    {
        rest = after;
    }
    !rest.is_empty()
}
