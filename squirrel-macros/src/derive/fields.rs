//! The code that fills the fields of a struct or a variant, and the checks that they can be filled.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Field, Fields, Path, Result};

use super::all;
use super::attributes::{Conversion, FieldOptions, Origin};

/// The fields of a struct or a variant.
pub(super) struct Filling<'a> {
    krate: &'a Path,
    /// The path that builds it.
    constructor: TokenStream,
    fields: &'a Fields,
    options: Vec<FieldOptions>,
}

impl<'a> Filling<'a> {
    pub(super) fn new(
        krate: &'a Path,
        constructor: TokenStream,
        fields: &'a Fields,
    ) -> Result<Self> {
        Ok(Self {
            krate,
            constructor,
            fields,
            options: all(fields.iter().map(FieldOptions::parse))?,
        })
    }

    /// The labels that fill fields.
    pub(super) fn labels(&self) -> impl Iterator<Item = &Ident> {
        self.options.iter().filter_map(|options| match &options.origin {
            Origin::Label(label) => Some(label),
            _ => None,
        })
    }

    /// An expression for the draft of the value, from `__view`.
    pub(super) fn draft(&self) -> TokenStream {
        let Self { krate, constructor, .. } = self;
        // The draft of the fields so far, and the pattern of the nested pairs that it gives.
        let mut so_far: Option<(TokenStream, TokenStream)> = None;
        let mut values = Vec::new();
        for (index, (field, options)) in self.each().enumerate() {
            let Some(draft) = self.field(field, options) else {
                values.push(quote_spanned!(place(field)=> ::core::default::Default::default()));
                continue;
            };
            let name = format_ident!("__field_{index}").into_token_stream();
            values.push(name.clone());
            so_far = Some(match so_far {
                Some((earlier, pattern)) => (
                    quote!(#earlier.and(__converter, move |__converter| #draft)),
                    quote!((#pattern, #name)),
                ),
                None => (quote!((#draft)), name),
            });
        }
        let members = self.fields.members();
        let value = quote!(#constructor { #(#members: #values),* });
        match so_far {
            Some((draft, pattern)) => quote!(#draft.map(__converter, |#pattern| #value)),
            None => quote!(#krate::__private::Draft::from(::core::result::Result::Ok(#value))),
        }
    }

    /// The draft of one field, unless the tree does not fill it.
    fn field(&self, field: &Field, options: &FieldOptions) -> Option<TokenStream> {
        let (ty, span) = (&field.ty, place(field));
        let krate = self.krate_at(span);
        let passes = match options.origin {
            Origin::Label(_) => quote!(0),
            Origin::This => quote!(__passes + 1),
            Origin::Default => return None,
        };
        let by_function =
            |call| quote_spanned!(span=> #krate::__private::Draft::from(#krate::__private::#call));
        let convert = match &options.conversion {
            Conversion::ByType => {
                quote_spanned!(span=> #krate::__private::FromSource::from_source(__child, #passes, __converter))
            }
            Conversion::FromStr => {
                by_function(quote_spanned!(span=> parse(__child, ::core::str::FromStr::from_str)))
            }
            Conversion::FromText(function) => {
                by_function(quote_spanned!(span=> parse(__child, #function)))
            }
            Conversion::FromView(function) => {
                by_function(quote_spanned!(span=> with(__child, #function)))
            }
        };
        Some(match &options.origin {
            Origin::Label(label) => quote_spanned! {span=>
                #krate::__private::Fits::<#ty>::fill(__view.#label(), __converter, |__child, __converter| #convert)
            },
            _ => quote_spanned! {span=> {
                let __child = ::core::result::Result::<_, #krate::Missing>::Ok(__view);
                let __draft: #krate::__private::Draft<#ty> = #convert;
                __draft
            }},
        })
    }

    /// A `Pass` for each field that is handed the node of `rule` itself.
    pub(super) fn passes(&self, rule: Option<&Ident>) -> Vec<TokenStream> {
        let own = self.by_type().filter(|(_, origin)| matches!(origin, Origin::This));
        own.map(|(field, _)| self.pass(field, rule)).collect()
    }

    /// Statements that panic if a field cannot work for a node of `rule`, with these `spellings`.
    pub(super) fn checks(&self, rule: Option<&Ident>, spellings: &TokenStream) -> TokenStream {
        let checks = self.by_type().map(|(field, origin)| {
            let (ty, span) = (&field.ty, place(field));
            let krate = self.krate_at(span);
            let probe = quote_spanned!(span=> #krate::__private::Probe::<#ty>);
            let label = optional_name(match origin {
                Origin::Label(label) => Some(label),
                _ => None,
            });
            let ends = matches!(origin, Origin::This).then(|| {
                let pass = self.pass(field, rule);
                let message = "the node itself fills this field, so its conversion would never end: name the field after a label, or mark it `#[node(label = name)]`";
                quote_spanned! {span=>
                    if #krate::__private::never_ends(<Self as #krate::__private::Derived>::NAME, &#pass, #probe::PASSES) {
                        ::core::panic!(#message);
                    }
                }
            });
            quote_spanned! {span=>
                #ends
                if let ::core::option::Option::Some(__complaint) = #krate::__private::lacking(#spellings, #label, #probe::TAKES) {
                    ::core::panic!("{}", __complaint.text());
                }
            }
        });
        checks.collect()
    }

    fn pass(&self, field: &Field, rule: Option<&Ident>) -> TokenStream {
        let (krate, ty, rule) = (self.krate, &field.ty, optional_name(rule));
        quote!(#krate::__private::Pass { rule: #rule, to: #krate::__private::Probe::<#ty>::NAME })
    }

    fn each(&self) -> impl Iterator<Item = (&Field, &FieldOptions)> {
        self.fields.iter().zip(&self.options)
    }

    /// The fields that the tree fills with no function of the user's.
    fn by_type(&self) -> impl Iterator<Item = (&Field, &Origin)> {
        self.each().filter_map(|(field, options)| match options {
            FieldOptions { origin: Origin::Default, .. } => None,
            FieldOptions { origin, conversion: Conversion::ByType } => Some((field, origin)),
            _ => None,
        })
    }

    /// The crate's path, placed so that errors in a call point at the user's field.
    fn krate_at(&self, span: Span) -> TokenStream {
        let tokens = self.krate.to_token_stream().into_iter().map(|mut token| {
            token.set_span(span);
            token
        });
        tokens.collect()
    }
}

/// Where errors about a field should point.
fn place(field: &Field) -> Span {
    field.ident.as_ref().map_or_else(|| field.ty.span(), Spanned::span)
}

fn optional_name(name: Option<&Ident>) -> TokenStream {
    match name.map(|name| name.unraw().to_string()) {
        Some(name) => quote!(::core::option::Option::Some(#name)),
        None => quote!(::core::option::Option::None),
    }
}
