//! The macros of the Squirrel parser generator.
//!
//! This crate is an implementation detail of `squirrel-peg`, which documents them.

#[cfg(feature = "derive")]
mod derive;
mod generate;
mod input;
mod module;
mod report;
mod tokens;

use proc_macro::TokenStream;

/// Turns grammars into modules of parsers. Its input starts with the path of the `squirrel` crate.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    let input::Invocation { krate, modules, mistake } = input::parse(input.into());
    let modules = modules.iter().map(|module| module::expand(module, &krate));
    modules.chain(mistake).collect::<proc_macro2::TokenStream>().into()
}

#[proc_macro_derive(FromNode, attributes(node))]
#[expect(missing_docs, reason = "`squirrel-peg` documents it, and would show both")]
pub fn derive_from_node(input: TokenStream) -> TokenStream {
    derive::expand(input.into()).into()
}

/// Without its feature the derive is still there, to say so.
#[cfg(not(feature = "derive"))]
mod derive {
    use proc_macro2::{Span, TokenStream};

    pub(crate) fn expand(_: TokenStream) -> TokenStream {
        let message = "`#[derive(FromNode)]` needs the feature `derive` of squirrel-peg\n\
                       help: add `features = [\"derive\"]` to the dependency in Cargo.toml";
        crate::report::error(message, Span::call_site(), Span::call_site())
    }
}
