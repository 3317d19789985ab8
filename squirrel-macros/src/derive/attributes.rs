//! The `#[node(…)]` attributes of the derive.

use syn::meta::ParseNestedMeta;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{Attribute, Field, Ident, LitStr, Path, Result, Token, Variant};

const FIELD_OPTIONS: &str = "a field takes `label = name` or `this`, and `parse`, `parse = function` or `with = function`; or else `default`";

pub(super) struct TypeOptions {
    pub(super) view: Option<Path>,
    /// The path of the `squirrel` crate.
    pub(super) krate: Option<Path>,
}

/// What a variant stands for.
pub(super) enum VariantOptions {
    Rules(Vec<Ident>),
    Text(Vec<LitStr>),
    Error,
}

pub(super) struct FieldOptions {
    pub(super) origin: Origin,
    pub(super) conversion: Conversion,
}

/// What a field is made from.
pub(super) enum Origin {
    Label(Ident),
    /// The node itself.
    This,
    /// Nothing in the tree.
    Default,
}

pub(super) enum Conversion {
    ByType,
    FromStr,
    FromText(Path),
    FromView(Path),
}

impl TypeOptions {
    pub(super) fn parse(attributes: &[Attribute]) -> Result<Self> {
        let (mut view, mut krate) = (None, None);
        for_each_option(attributes, |name, meta| match name {
            "view" => set(&mut view, meta.value()?.parse()?, meta),
            "crate" => set(&mut krate, meta.value()?.parse()?, meta),
            _ => Err(meta.error("a type takes `view = path` and `crate = path`")),
        })?;
        Ok(Self { view, krate })
    }
}

impl VariantOptions {
    pub(super) fn parse(variant: &Variant) -> Result<Self> {
        let mut options = None;
        for_each_option(&variant.attrs, |name, meta| match name {
            "rule" => set(&mut options, Self::Rules(alternatives(meta)?), meta),
            "text" => set(&mut options, Self::Text(alternatives(meta)?), meta),
            "error" => set(&mut options, Self::Error, meta),
            _ => {
                Err(meta.error("a variant takes `rule = A | B`, `text = \"a\" | \"b\"` or `error`"))
            }
        })?;
        Ok(options.unwrap_or_else(|| Self::Rules(vec![variant.ident.clone()])))
    }
}

impl FieldOptions {
    pub(super) fn parse(field: &Field) -> Result<Self> {
        let (mut origin, mut conversion) = (None, None);
        for_each_option(&field.attrs, |name, meta| match name {
            "label" => set(&mut origin, Origin::Label(meta.value()?.parse()?), meta),
            "this" => set(&mut origin, Origin::This, meta),
            "default" => {
                set(&mut origin, Origin::Default, meta)?;
                set(&mut conversion, Conversion::ByType, meta)
            }
            "parse" if !meta.input.peek(Token![=]) => {
                set(&mut conversion, Conversion::FromStr, meta)
            }
            "parse" => set(&mut conversion, Conversion::FromText(meta.value()?.parse()?), meta),
            "with" => set(&mut conversion, Conversion::FromView(meta.value()?.parse()?), meta),
            _ => Err(meta.error(FIELD_OPTIONS)),
        })?;
        let origin =
            origin.unwrap_or_else(|| field.ident.clone().map_or(Origin::This, Origin::Label));
        Ok(Self { origin, conversion: conversion.unwrap_or(Conversion::ByType) })
    }
}

fn for_each_option(
    attributes: &[Attribute],
    mut read: impl FnMut(&str, &ParseNestedMeta<'_>) -> Result<()>,
) -> Result<()> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("node")).try_for_each(
        |attribute| {
            attribute.parse_nested_meta(|meta| {
                read(&meta.path.get_ident().map(Ident::to_string).unwrap_or_default(), &meta)
            })
        },
    )
}

fn set<T>(option: &mut Option<T>, value: T, meta: &ParseNestedMeta<'_>) -> Result<()> {
    match option.replace(value) {
        Some(_) => Err(meta.error("this conflicts with an earlier option: remove one")),
        None => Ok(()),
    }
}

/// The value `= a | b | c`.
fn alternatives<T: Parse>(meta: &ParseNestedMeta<'_>) -> Result<Vec<T>> {
    Ok(Punctuated::<T, Token![|]>::parse_separated_nonempty(meta.value()?)?.into_iter().collect())
}
