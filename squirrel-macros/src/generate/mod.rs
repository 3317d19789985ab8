//! From a checked grammar to the contents of its module.

mod constants;
mod context;
mod expression;
mod guards;
mod matchers;
pub(crate) mod names;
mod program;
mod search;
mod spacing;
mod spellings;
mod views;
mod words;

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use squirrel_grammar::lower::{Rewrites, Tables, lower};
use squirrel_grammar::model::{self, Grammar};

/// The items for `grammar`. `krate` is the path of the `squirrel` crate.
pub(crate) fn items(
    grammar: &Grammar,
    krate: &TokenStream,
    function_span: &dyn Fn(model::Span) -> Span,
) -> TokenStream {
    let lowered = lower(grammar, Rewrites::All);
    let mut tables = Tables::new(&lowered, grammar);
    let functions: Vec<_> = grammar
        .functions
        .iter()
        .map(|function| names::function_path(&function.path, function_span(function.span)))
        .collect();
    let matchers = matchers::matchers(&lowered, grammar, &mut tables);
    let program = program::program(&tables.program(&[]), &functions);
    let rules: Vec<_> =
        grammar.definitions.iter().map(|rule| (rule.name.as_str(), rule.docs.as_slice())).collect();
    let interface = interface(
        &rules,
        &grammar.labels,
        krate,
        &quote! {
            fn program(&self) -> #krate::__private::program::Program<'_> {
                generated::PROGRAM
            }

            #[inline]
            fn matcher<const TREE: bool>(self) -> ::core::option::Option<#krate::__private::Matcher<TREE>> {
                generated::matcher(self as u16)
            }
        },
    );
    let views = views::view_module(grammar, krate);
    quote! {
        #interface
        #views

        #[allow(non_snake_case, unused_assignments, unused_imports, unused_labels, unused_mut)]
        #[allow(dead_code, unreachable_code, unused_variables, clippy::all, clippy::pedantic)]
        mod generated {
            use ::core::option::Option::{self, None, Some};
            use ::core::result::Result::{Err, Ok};
            use #krate::__private::program::{self, Block, Function, Kind, Line, Member, Program, Reads};
            use #krate::__private::{DeepCall, Indent, Matcher, NO_BREAK, State, has};
            use #krate::__private::{break_after, is_on, layout_key, open_block};

            #matchers
            #program
        }
    }
}

/// The same public items for a grammar with errors, so that its users add no errors of their own.
pub(crate) fn stubs(rule_names: &[String], krate: &TokenStream) -> TokenStream {
    let mut rules: Vec<_> = rule_names.iter().map(|name| (name.as_str(), [].as_slice())).collect();
    if rules.is_empty() {
        rules.push(("Start", &[]));
    }
    interface(
        &rules,
        &[],
        krate,
        &quote! {
            fn program(&self) -> #krate::__private::program::Program<'_> {
                ::core::unreachable!("the grammar did not compile")
            }
        },
    )
}

/// The `Rule` enum for rules given by name and doc comment, and the functions that parse.
fn interface(
    rules: &[(&str, &[String])],
    labels: &[String],
    krate: &TokenStream,
    methods: &TokenStream,
) -> TokenStream {
    let names: Vec<&str> = rules.iter().map(|&(name, _)| name).collect();
    let variants = names::identifiers(&names);
    let docs = rules.iter().map(|&(name, docs)| names::documentation(name, docs));
    let (start, count) = (&variants[0], Literal::usize_unsuffixed(rules.len()));
    // A variant hides whatever else of `Rule` has its name, so no path here may lead to those. And
    // users add items of their own to `Rule`, so a new one belongs in the module.
    quote! {
        /// The rules of this grammar.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq)]
        #[derive(::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
        pub enum Rule {
            #(#[doc = #docs] #variants,)*
        }

        /// All the rules, in the grammar's order.
        pub const RULES: &[Rule] = &[#(Rule::#variants),*];

        impl Rule {
            /// The rule's name as the grammar spells it.
            pub const fn name(self) -> &'static str {
                const NAMES: &[&str; #count] = &[#(#names),*];
                NAMES[self as usize]
            }
        }

        impl ::core::fmt::Debug for Rule {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.write_str((*self).name())
            }
        }

        impl ::core::fmt::Display for Rule {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad((*self).name())
            }
        }

        impl ::core::str::FromStr for Rule {
            type Err = #krate::UnknownRule;

            fn from_str(name: &str) -> ::core::result::Result<Rule, #krate::UnknownRule> {
                #krate::__private::find_rule(RULES, name)
            }
        }

        impl #krate::RuleType for Rule {
            fn name(&self) -> &str {
                (*self).name()
            }

            #[inline]
            fn index(self) -> u16 {
                self as u16
            }

            #[inline]
            fn sibling(self, index: u16) -> Self {
                RULES[index as usize]
            }

            fn label_at(&self, index: u16) -> &str {
                const LABELS: &[&str] = &[#(#labels),*];
                LABELS[index as usize]
            }

            #methods
        }

        /// Parses `input` from the first rule, recovering from syntax errors by skipping. The tree
        /// always spans the input.
        #[inline]
        pub fn parse(input: &str) -> #krate::Tree<'_, Rule> {
            #krate::Parser::new(Rule::#start).parse(input)
        }

        /// Parses `input` from the first rule, with a choice of recovery policy and limits.
        #[inline]
        pub fn parse_with<'i>(input: &'i str, options: &#krate::Options) -> #krate::Tree<'i, Rule> {
            #krate::Parser::new(Rule::#start).options(options).parse(input)
        }

        /// Parses `input` from the first rule, with no recovery.
        ///
        /// # Errors
        ///
        /// The first syntax error.
        #[inline]
        pub fn parse_strict(input: &str) -> ::core::result::Result<#krate::Tree<'_, Rule>, #krate::Error> {
            #krate::Parser::new(Rule::#start).parse_strict(input)
        }

        /// Whether `input` is valid from the first rule. This builds no tree.
        #[inline]
        pub fn recognize(input: &str) -> bool {
            #krate::Parser::new(Rule::#start).recognize(input)
        }
    }
}
