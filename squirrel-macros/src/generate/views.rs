//! The `view` module: a type per rule, with a method per label.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use squirrel_grammar::model::{DefinitionId, Grammar, Role, Visibility};
use squirrel_grammar::views::{Accessor, Form, Name, Quantity, View, views};

use super::names::{camel_case, documentation, identifiers, unqualified};
use super::spellings::Spellings;

pub(super) fn view_module(grammar: &Grammar, krate: &TokenStream) -> TokenStream {
    let views = views(grammar);
    let writer = Writer::new(grammar, &views, krate);
    let items = views.iter().map(|view| writer.view(view));
    quote! {
        /// Typed views of this grammar's nodes.
        #[allow(dead_code, non_camel_case_types, non_snake_case, clippy::all, clippy::pedantic)]
        pub mod view {
            #(#items)*
        }
    }
}

struct Writer<'g> {
    grammar: &'g Grammar,
    views: &'g [View],
    krate: &'g TokenStream,
    rules: Vec<Ident>,
    labels: Vec<Ident>,
    types: HashMap<Name, Ident>,
    /// The type parameter for the mode, which must not hide a view.
    mode: Ident,
    /// Only the derive reads these.
    spellings: Option<Spellings<'g>>,
}

impl<'g> Writer<'g> {
    fn new(grammar: &'g Grammar, views: &'g [View], krate: &'g TokenStream) -> Self {
        let rules = identifiers(
            &grammar.definitions.iter().map(|rule| rule.name.as_str()).collect::<Vec<_>>(),
        );
        let labels = identifiers(&grammar.labels.iter().map(String::as_str).collect::<Vec<_>>());
        let mut taken: HashSet<String> =
            rules.iter().map(|rule| rule.to_string().replace("r#", "")).collect();
        let mut fresh = |mut name: String| {
            while name == "Self" || !taken.insert(name.clone()) {
                name.push('_');
            }
            format_ident!("{name}")
        };
        let mode = fresh("M".to_owned());
        let types = views.iter().map(|view| match view.name {
            Name::Rule(rule) => (view.name, rules[rule.0].clone()),
            Name::Label(rule, label) => (
                view.name,
                fresh(
                    unqualified(&grammar.definitions[rule.0].name)
                        + &camel_case(&grammar.labels[label.0]),
                ),
            ),
        });
        let types = types.collect();
        let spellings = cfg!(feature = "derive").then(|| Spellings::new(grammar));
        Self { grammar, views, krate, rules, labels, types, mode, spellings }
    }

    fn view(&self, view: &View) -> TokenStream {
        let Self { krate, mode, .. } = self;
        let (name, this) = (&self.types[&view.name], self.type_of(view.name));
        let docs = match view.name {
            Name::Rule(rule) => documentation(
                &self.grammar.definitions[rule.0].name,
                &self.grammar.definitions[rule.0].docs,
            ),
            Name::Label(rule, label) => {
                format!(
                    "What `{}` can be in `{}`.",
                    self.grammar.labels[label.0], self.grammar.definitions[rule.0].name
                )
            }
        };
        let node = quote!(#krate::Node<'t, 'i, super::Rule>);
        let (item, deref, wrap) = match (&view.form, view.name) {
            (Form::Alias(other), _) => {
                let other = self.type_of(*other);
                return quote!(#[doc = #docs] pub type #name<'t, 'i, #mode = #krate::Valid> = #other;);
            }
            (Form::Enum(variants), _) => self.enumeration(view.name, variants),
            (Form::Struct(accessors), Name::Rule(rule) | Name::Label(rule, _)) => {
                self.structure(rule, accessors)
            }
        };
        let spellings = match (&self.spellings, view.name) {
            (Some(spellings), Name::Rule(rule)) => spellings.constant(rule, &self.labels, krate),
            _ => None,
        };
        quote! {
            #[doc = #docs]
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            #item

            impl<'t, 'i, #mode> ::core::ops::Deref for #this {
                type Target = #node;
                fn deref(&self) -> &#node { #deref }
            }

            impl<'t, 'i, #mode> ::core::fmt::Debug for #this {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Debug::fmt(&**self, f)
                }
            }

            impl<'t, 'i, #mode: #krate::Mode> #krate::View<'t, 'i> for #this {
                type Rule = super::Rule;
                type Mode = #mode;
                #spellings
                fn wrap(node: #node) -> ::core::option::Option<Self> { #wrap }
            }
        }
    }

    /// The struct and its accessors, how it gives its node, and how it is made from one.
    fn structure(
        &self,
        rule: DefinitionId,
        accessors: &[Accessor],
    ) -> (TokenStream, TokenStream, TokenStream) {
        let Self { krate, mode, .. } = self;
        let name = &self.rules[rule.0];
        let methods = accessors.iter().map(|accessor| self.accessor(rule, accessor));
        let methods = (!accessors.is_empty()).then(
            || quote!(impl<'t, 'i, #mode: #krate::Mode> #name<'t, 'i, #mode> { #(#methods)* }),
        );
        let item = quote! {
            pub struct #name<'t, 'i, #mode = #krate::Valid> {
                node: #krate::Node<'t, 'i, super::Rule>,
                mode: ::core::marker::PhantomData<#mode>,
            }
            #methods
        };
        let is_whole = (self.grammar.definitions[rule.0].visibility == Visibility::Collapsing)
            .then(|| {
                let required =
                    accessors.iter().filter(|accessor| accessor.quantity == Quantity::One);
                let labels = required.map(|accessor| accessor.label.0 as u16);
                quote!(&& #krate::__private::is_whole(node, &[#(#labels),*]))
            });
        let wrap = quote!((node.rule()? == super::Rule::#name #is_whole).then_some(Self { node, mode: ::core::marker::PhantomData }));
        (item, quote!(&self.node), wrap)
    }

    fn accessor(&self, rule: DefinitionId, accessor: &Accessor) -> TokenStream {
        let Self { krate, mode, .. } = self;
        let (name, label) = (&self.labels[accessor.label.0], accessor.label.0 as u16);
        let (child, found) = match accessor.target {
            Some(target) => {
                (self.type_of(target), quote!(#krate::__private::nodes(self.node, #label)))
            }
            None => {
                let is_token = self.grammar.definitions[rule.0].role != Role::Phrase;
                let find = if is_token { quote!(parts) } else { quote!(tokens) };
                (quote!(#krate::Token<'i>), quote!(#krate::__private::#find(self.node, #label)))
            }
        };
        let output = quote!(#mode::Child<#child>);
        let (output, body) = match accessor.quantity {
            Quantity::One => (output, quote!(one::<#mode, _, #child>(self.node, #found))),
            Quantity::Optional => {
                (quote!(::core::option::Option<#output>), quote!(optional::<#mode, #child>(#found)))
            }
            Quantity::Many => (
                quote!(#krate::Many<impl ::core::iter::Iterator<Item = #output> + ::core::clone::Clone + use<'t, 'i, #mode>>),
                quote!(many::<#mode, #child>(#found)),
            ),
        };
        let docs = format!("What is labelled `{}`.", self.grammar.labels[accessor.label.0]);
        quote!(#[doc = #docs] pub fn #name(self) -> #output { #krate::__private::#body })
    }

    /// The enum and the conversions into it, how it gives its node, and how it is made from one.
    fn enumeration(
        &self,
        name: Name,
        kinds: &[DefinitionId],
    ) -> (TokenStream, TokenStream, TokenStream) {
        let Self { krate, mode, .. } = self;
        let (ident, this) = (&self.types[&name], self.type_of(name));
        let variants: Vec<_> = kinds.iter().map(|kind| &self.rules[kind.0]).collect();
        let types: Vec<_> = kinds.iter().map(|&kind| self.type_of(Name::Rule(kind))).collect();
        let docs = kinds
            .iter()
            .map(|kind| format!("A node of `{}`.", self.grammar.definitions[kind.0].name));
        let widenings = self.views.iter().filter_map(|other| self.widening(other, name, kinds));
        let item = quote! {
            pub enum #ident<'t, 'i, #mode = #krate::Valid> { #(#[doc = #docs] #variants(#types),)* }
            #(impl<'t, 'i, #mode> ::core::convert::From<#types> for #this {
                fn from(view: #types) -> Self { #ident::#variants(view) }
            })*
            #(#widenings)*
        };
        // A node of the enum's own rule, or of another name for it, is a root or only holds a choice.
        let names =
            self.views.iter().filter(|view| view.name == name || view.form == Form::Alias(name));
        let holders = names.filter_map(|view| match view.name {
            Name::Rule(rule) => Some(&self.rules[rule.0]),
            Name::Label(..) => None,
        });
        let wrap = quote! {
            #[allow(unreachable_patterns)]
            match node.rule()? {
                #(super::Rule::#variants => #krate::View::wrap(node).map(#ident::#variants),)*
                #(super::Rule::#holders => #krate::View::wrap(#krate::__private::chosen(node)?),)*
                _ => ::core::option::Option::None,
            }
        };
        (item, quote!(match self { #(#ident::#variants(view) => view,)* }), wrap)
    }

    /// The conversion from `narrow` to the enum `wide`, if that has all of its variants.
    fn widening(&self, narrow: &View, wide: Name, kinds: &[DefinitionId]) -> Option<TokenStream> {
        let Form::Enum(fewer) = &narrow.form else { return None };
        let is_variant =
            matches!(narrow.name, Name::Rule(rule) if kinds.binary_search(&rule).is_ok());
        if narrow.name == wide
            || is_variant
            || fewer.iter().any(|kind| kinds.binary_search(kind).is_err())
        {
            return None;
        }
        let (mode, from, to) = (&self.mode, &self.types[&narrow.name], &self.types[&wide]);
        let variants = fewer.iter().map(|kind| &self.rules[kind.0]);
        Some(quote! {
            impl<'t, 'i, #mode> ::core::convert::From<#from<'t, 'i, #mode>> for #to<'t, 'i, #mode> {
                fn from(view: #from<'t, 'i, #mode>) -> Self {
                    match view { #(#from::#variants(view) => #to::#variants(view),)* }
                }
            }
        })
    }

    fn type_of(&self, name: Name) -> TokenStream {
        let (ident, mode) = (&self.types[&name], &self.mode);
        quote!(#ident<'t, 'i, #mode>)
    }
}
