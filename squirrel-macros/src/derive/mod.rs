//! `#[derive(FromNode)]`.
//!
//! The derive cannot see the grammar. It calls the accessors of a view and matches on its variants,
//! with the spans of the user's fields and variants, so that the compiler reports what does not fit
//! at the right place.

mod attributes;
mod crate_path;
mod fields;

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{
    Data, DataEnum, DataStruct, DeriveInput, Error, GenericParam, Lifetime, LitStr, Path, Result,
    Variant,
};

use self::attributes::{FieldOptions, Origin, TypeOptions, VariantOptions};
use self::fields::Filling;

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    syn::parse2(input).and_then(|input| derive(&input)).unwrap_or_else(Error::into_compile_error)
}

fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let TypeOptions { view, krate } = TypeOptions::parse(&input.attrs)?;
    let krate = krate.map_or_else(|| crate_path::find(&input.ident), Ok)?;
    let target = Target { input, text: input_lifetime(input)?, krate };
    match (&input.data, view) {
        (Data::Struct(data), Some(view)) => target.structure(&view, data),
        (Data::Enum(data), Some(view)) => target.enum_by_rule(&view, data),
        (Data::Enum(data), None) => target.enum_by_text(data),
        (Data::Struct(_), None) => Err(missing_view(input)),
        (Data::Union(_), _) => {
            Err(Error::new_spanned(&input.ident, "`FromNode` needs a struct or an enum"))
        }
    }
}

fn missing_view(input: &DeriveInput) -> Error {
    let message =
        format!("name the view to convert from: `#[node(view = grammar::view::{})]`", input.ident);
    Error::new_spanned(&input.ident, message)
}

/// The lifetime of the input: the type's own, if it has one.
fn input_lifetime(input: &DeriveInput) -> Result<Lifetime> {
    let mut lifetime = None;
    for parameter in &input.generics.params {
        match parameter {
            GenericParam::Lifetime(own) if lifetime.is_none() => {
                lifetime = Some(own.lifetime.clone())
            }
            other => {
                return Err(Error::new_spanned(
                    other,
                    "`FromNode` allows one parameter: the lifetime of the input",
                ));
            }
        }
    }
    Ok(lifetime.unwrap_or_else(|| Lifetime::new("'__input", Span::call_site())))
}

/// Sets `broken` to an expression that builds `variant` from `__span`.
fn error_variant(variant: &Variant, broken: &mut Option<TokenStream>) -> Result<()> {
    let name = &variant.ident;
    let fields = all(variant.fields.members().zip(&variant.fields).map(|(member, field)| {
        let span = field.ty.span();
        Ok(match FieldOptions::parse(field)?.origin {
            Origin::Default => quote_spanned!(span=> #member: ::core::default::Default::default()),
            _ => quote_spanned!(span=> #member: ::core::clone::Clone::clone(&__span)),
        })
    }))?;
    match broken.replace(quote!(Self::#name { #(#fields),* })) {
        Some(_) => Err(Error::new_spanned(name, "only one variant can be `#[node(error)]`")),
        None => Ok(()),
    }
}

struct Target<'a> {
    input: &'a DeriveInput,
    text: Lifetime,
    krate: Path,
}

/// What the fields of a struct, or of all variants, add to the type's code.
#[derive(Default)]
struct Parts {
    labels: BTreeMap<String, Ident>,
    passes: Vec<TokenStream>,
    checks: TokenStream,
}

impl Parts {
    fn add(&mut self, filling: &Filling<'_>, rule: Option<&Ident>, spellings: &TokenStream) {
        self.labels.extend(filling.labels().map(|it| (it.unraw().to_string(), it.clone())));
        self.passes.extend(filling.passes(rule));
        self.checks.extend(filling.checks(rule, spellings));
    }
}

impl Target<'_> {
    fn structure(&self, view: &Path, data: &DataStruct) -> Result<TokenStream> {
        let (krate, mut parts) = (&self.krate, Parts::default());
        let filling = Filling::new(krate, quote!(Self), &data.fields)?;
        let spellings = quote!(<<Self as #krate::FromNode>::View as #krate::View>::SPELLINGS);
        parts.add(&filling, None, &spellings);
        Ok(self.node_impl(view, &filling.draft(), None, parts))
    }

    fn enum_by_rule(&self, view: &Path, data: &DataEnum) -> Result<TokenStream> {
        let krate = &self.krate;
        let (mut arms, mut broken, mut parts) = (TokenStream::new(), None, Parts::default());
        all(data.variants.iter().map(|variant| {
            let name = &variant.ident;
            let rules = match VariantOptions::parse(variant)? {
                VariantOptions::Rules(rules) => rules,
                VariantOptions::Text(texts) => {
                    let message = "an enum chooses by `view` or by `text`: remove one";
                    return Err(Error::new_spanned(&texts[0], message));
                }
                VariantOptions::Error => return error_variant(variant, &mut broken),
            };
            let filling = Filling::new(krate, quote!(Self::#name), &variant.fields)?;
            let draft = filling.draft();
            for rule in &rules {
                // With a frame of its own for each arm, a debug build needs stack for only one.
                let arm = quote!(#krate::__private::apart(|| #draft));
                arms.extend(quote_spanned!(rule.span()=> #view::#rule(__view) => #arm,));
                let variant = quote!(#view::<#krate::Recovered>::#rule);
                parts.add(&filling, Some(rule), &quote!(#krate::__private::spellings_of(#variant)));
            }
            Ok(())
        }))?;
        let draft = quote_spanned!(self.input.ident.span()=> match __view { #arms });
        Ok(self.node_impl(view, &draft, broken, parts))
    }

    fn node_impl(
        &self,
        view: &Path,
        draft: &TokenStream,
        broken: Option<TokenStream>,
        Parts { labels, passes, checks }: Parts,
    ) -> TokenStream {
        let Self { input: DeriveInput { ident, generics, .. }, text, krate } = self;
        let broken = broken.map(|value| quote! {
            fn from_broken(__span: ::core::ops::Range<::core::primitive::usize>) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(#value)
            }
        });
        let description = self.description(&quote! {
            const PASSES: &'static [#krate::__private::Pass] = &[#(#passes),*];
            const CHECK: () = { #checks };
        });
        let labels = labels.values();
        quote! {
            #[automatically_derived]
            impl<'__tree, #text: '__tree> #krate::FromNode<'__tree, #text> for #ident #generics {
                type View = #view<'__tree, #text, #krate::Recovered>;

                fn from_view(
                    __view: #view<'__tree, #text, #krate::Recovered>,
                    __passes: ::core::primitive::u8,
                    __converter: &mut #krate::__private::Converter<'__tree>,
                ) -> #krate::__private::Draft<Self> {
                    /// A view's own methods come first, so these are found only for a mistake.
                    #[allow(dead_code, non_snake_case, clippy::all, clippy::pedantic)]
                    trait __Labels: ::core::marker::Sized {
                        #(fn #labels<T>(self) -> T where Self: #krate::__private::HasLabel { loop {} })*
                    }
                    impl<V: ::core::marker::Copy + ::core::ops::Deref> __Labels for V {}
                    #draft
                }

                #broken
            }

            #description
        }
    }

    /// The implementation of `Derived` with these `constants`, and a use of its check.
    fn description(&self, constants: &TokenStream) -> TokenStream {
        let Self { input: DeriveInput { ident, generics, .. }, krate, .. } = self;
        let name = format!("::{ident}");
        quote! {
            const _: () = {
                use #krate::__private::NotDerived as _;

                #[automatically_derived]
                impl #generics #krate::__private::Derived for #ident #generics {
                    const NAME: &'static ::core::primitive::str = ::core::concat!(::core::module_path!(), #name);
                    #constants
                }

                <#ident as #krate::__private::Derived>::CHECK
            };
        }
    }

    /// An enum of operators or keywords, which any token or node can convert to.
    fn enum_by_text(&self, data: &DataEnum) -> Result<TokenStream> {
        let Self { input: DeriveInput { ident, generics, .. }, text, krate } = self;
        let (mut arms, mut takes, mut broken) = (TokenStream::new(), Vec::new(), None);
        all(data.variants.iter().map(|variant| {
            let name = &variant.ident;
            let texts = match VariantOptions::parse(variant)? {
                VariantOptions::Text(texts) if variant.fields.is_empty() => texts,
                VariantOptions::Text(_) => {
                    let message = "a variant chosen by `text` has no fields";
                    return Err(Error::new_spanned(&variant.fields, message));
                }
                VariantOptions::Rules(_) => return Err(neither_text_nor_view(name)),
                VariantOptions::Error => return error_variant(variant, &mut broken),
            };
            for (pattern, spelling) in all(texts.iter().map(|text| self.text(text)))? {
                arms.extend(quote!(#pattern => ::core::option::Option::Some(Self::#name {}),));
                takes.push(quote!(#krate::__private::Spelling::#spelling));
            }
            Ok(())
        }))?;
        let (name, none) = (ident.to_string(), quote!(::core::option::Option::None));
        let broken = broken.map_or(none.clone(), |it| quote!(::core::option::Option::Some(#it)));
        let description = self.description(&quote! {
            const TAKES: ::core::option::Option<&'static [#krate::__private::Spelling]> =
                ::core::option::Option::Some(&[#(#takes),*]);
        });
        Ok(quote! {
            #[automatically_derived]
            impl<'__tree, #text, __Source: #krate::__private::Source<'__tree, #text>> #krate::__private::FromSource<'__tree, #text, __Source> for #ident #generics {
                fn from_source(
                    __source: ::core::result::Result<__Source, #krate::Missing>,
                    _: ::core::primitive::u8,
                    _: &mut #krate::__private::Converter<'__tree>,
                ) -> #krate::__private::Draft<Self> {
                    #krate::__private::by_text(__source, #name, |__text| match __text { #arms _ => #none }, |__span| #broken)
                }
            }

            #description
        })
    }

    /// For a variant's `literal`: the pattern of its match arm, with any guard, and its `Spelling`.
    fn text(&self, literal: &LitStr) -> Result<(TokenStream, TokenStream)> {
        let (krate, value) = (&self.krate, literal.value());
        match literal.suffix() {
            "" => Ok((literal.to_token_stream(), quote!(Exact(#value)))),
            "i" => Ok((
                quote!(_ if #krate::__private::is_caseless(__text, #value)),
                quote!(Caseless(#value)),
            )),
            _ => Err(Error::new_spanned(literal, "the only suffix is `i`, to ignore case")),
        }
    }
}

fn neither_text_nor_view(variant: &Ident) -> Error {
    let message = "give this variant a `#[node(text = \"…\")]`, or the enum a `#[node(view = …)]`";
    Error::new_spanned(variant, message)
}

/// All the values, or all the errors.
fn all<T>(results: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let (mut values, mut errors) = (Vec::new(), None::<Error>);
    for result in results {
        match (result, &mut errors) {
            (Ok(value), _) => values.push(value),
            (Err(error), Some(earlier)) => earlier.combine(error),
            (Err(error), None) => errors = Some(error),
        }
    }
    errors.map_or(Ok(values), Err)
}
