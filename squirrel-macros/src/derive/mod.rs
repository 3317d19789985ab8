//! `#[derive(FromNode)]`.
//!
//! The derive cannot see the grammar. It calls the accessors of a view and matches on its variants,
//! with the spans of the user's fields and variants, so that the compiler reports what does not fit
//! at the right place.

mod attributes;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{
    Data, DataEnum, DeriveInput, Error, Field, Fields, GenericParam, Lifetime, LitStr, Path,
    Result, Variant,
};

use self::attributes::{Conversion, FieldOptions, Origin, TypeOptions, VariantOptions};

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    syn::parse2(input).and_then(|input| derive(&input)).unwrap_or_else(Error::into_compile_error)
}

fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let TypeOptions { view, krate } = TypeOptions::parse(&input.attrs)?;
    let target = Target { input, text: input_lifetime(input)?, krate };
    match (&input.data, view) {
        (Data::Struct(data), Some(view)) => {
            let value = target.construct(&quote!(Self), &data.fields)?;
            Ok(target.node_impl(&view, &value, None))
        }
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
    let fields = variant.fields.members().zip(&variant.fields).map(|(member, field)| {
        quote_spanned!(field.ty.span()=> #member: ::core::clone::Clone::clone(&__span))
    });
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

impl Target<'_> {
    fn node_impl(
        &self,
        view: &Path,
        value: &TokenStream,
        broken: Option<TokenStream>,
    ) -> TokenStream {
        let Self { input: DeriveInput { ident, generics, .. }, text, krate } = self;
        let broken = broken.map(|value| quote! {
            fn from_broken(__span: ::core::ops::Range<::core::primitive::usize>) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(#value)
            }
        });
        quote! {
            #[automatically_derived]
            impl<'__tree, #text: '__tree> #krate::FromNode<'__tree, #text> for #ident #generics {
                type View = #view<'__tree, #text, #krate::Recovered>;

                fn from_view(__view: Self::View, __depth: #krate::__private::Depth) -> ::core::result::Result<Self, #krate::ConvertError> {
                    ::core::result::Result::Ok(#value)
                }

                #broken
            }
        }
    }

    fn enum_by_rule(&self, view: &Path, data: &DataEnum) -> Result<TokenStream> {
        let (mut arms, mut broken) = (TokenStream::new(), None);
        all(data.variants.iter().map(|variant| {
            let name = &variant.ident;
            let rules = match VariantOptions::parse(variant)? {
                VariantOptions::Rules(rules) => rules,
                VariantOptions::Text(texts) => {
                    return Err(Error::new_spanned(
                        &texts[0],
                        "an enum chooses by `view` or by `text`: remove one",
                    ));
                }
                VariantOptions::Error => return error_variant(variant, &mut broken),
            };
            let value = self.construct(&quote!(Self::#name), &variant.fields)?;
            arms.extend(
                rules
                    .iter()
                    .map(|rule| quote_spanned!(rule.span()=> #view::#rule(__view) => #value,)),
            );
            Ok(())
        }))?;
        Ok(self.node_impl(
            view,
            &quote_spanned!(self.input.ident.span()=> match __view { #arms }),
            broken,
        ))
    }

    /// An enum of operators or keywords, which any token or node can convert to.
    fn enum_by_text(&self, data: &DataEnum) -> Result<TokenStream> {
        let Self { input: DeriveInput { ident, generics, .. }, text, krate } = self;
        let mut broken = None;
        let arms = all(data.variants.iter().map(|variant| match (VariantOptions::parse(variant), &variant.ident) {
            (Ok(VariantOptions::Text(texts)), name) if variant.fields.is_empty() => {
                let patterns = all(texts.iter().map(|text| self.pattern(text)))?;
                Ok(quote!(#(#patterns => ::core::result::Result::Ok(Self::#name {}),)*))
            }
            (Ok(VariantOptions::Text(_)), _) => Err(Error::new_spanned(&variant.fields, "a variant chosen by `text` has no fields")),
            (Ok(VariantOptions::Error), _) => error_variant(variant, &mut broken).map(|()| quote!()),
            (Ok(_), name) => Err(Error::new_spanned(name, "give this variant a `#[node(text = \"…\")]`, or the enum a `#[node(view = …)]`")),
            (Err(error), _) => Err(error),
        }))?;
        let name = ident.to_string();
        let mut value = quote! {
            #krate::__private::parse(source, |text| match text { #(#arms)* _ => ::core::result::Result::Err(#krate::__private::no_variant(#name, text)) })
        };
        if let Some(broken) = broken {
            value = quote!(#krate::__private::or_broken(#value, |__span| ::core::option::Option::Some(#broken)));
        }
        Ok(quote! {
            #[automatically_derived]
            impl<'__tree, #text, __Source: #krate::__private::Source<'__tree, #text>> #krate::__private::FromSource<'__tree, #text, __Source> for #ident #generics {
                fn from_source(source: ::core::result::Result<__Source, #krate::Missing>, _: #krate::__private::Depth) -> ::core::result::Result<Self, #krate::ConvertError> {
                    #value
                }
            }
        })
    }

    /// The pattern, with any guard, of a match arm for `literal`.
    fn pattern(&self, literal: &LitStr) -> Result<TokenStream> {
        let (krate, value) = (&self.krate, literal.value());
        match literal.suffix() {
            "" => Ok(literal.to_token_stream()),
            "i" => Ok(quote!(text if #krate::__private::is_caseless(text, #value))),
            _ => Err(Error::new_spanned(literal, "the only suffix is `i`, to ignore case")),
        }
    }

    /// An expression that builds a struct or a variant from `__view`.
    fn construct(&self, path: &TokenStream, fields: &Fields) -> Result<TokenStream> {
        let (members, values) =
            (fields.members(), all(fields.iter().map(|field| self.field(field)))?);
        Ok(quote!(#path { #(#members: #values),* }))
    }

    fn field(&self, field: &Field) -> Result<TokenStream> {
        let FieldOptions { origin, conversion } = FieldOptions::parse(field)?;
        let (ty, span) =
            (&field.ty, field.ident.as_ref().map_or_else(|| field.ty.span(), Spanned::span));
        let krate: TokenStream = self
            .krate
            .to_token_stream()
            .into_iter()
            .map(|mut token| {
                token.set_span(span);
                token
            })
            .collect();
        let children = match origin {
            Origin::Label(label) => quote_spanned!(span=> __view.#label()),
            Origin::This => {
                quote_spanned!(span=> ::core::result::Result::<_, #krate::Missing>::Ok(__view))
            }
        };
        let convert = match conversion {
            Conversion::ByType => {
                quote_spanned!(span=> #krate::__private::FromSource::from_source(__child, __depth))
            }
            Conversion::FromStr => {
                quote_spanned!(span=> #krate::__private::parse(__child, ::core::str::FromStr::from_str))
            }
            Conversion::FromText(function) => {
                quote_spanned!(span=> #krate::__private::parse(__child, #function))
            }
            Conversion::FromView(function) => {
                quote_spanned!(span=> #krate::__private::with(__child, #function))
            }
        };
        Ok(
            quote_spanned!(span=> #krate::__private::Fits::<#ty>::fill(#children, |__child| #convert)?),
        )
    }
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
