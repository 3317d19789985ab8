//! From one module of the invocation to its code: load the grammar, report on it, generate.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use squirrel_grammar::diagnostic::Source;
use squirrel_grammar::{Loaded, decode, load_text, load_tokens, model};

use crate::input::{GrammarSource, Module};
use crate::{generate, report, tokens};

pub fn expand(module: &Module, krate: &TokenStream) -> TokenStream {
    let Module { head, is_documented, name, grammar } = module;
    // Errors go inside the module, so that it exists and its users add no errors of their own.
    let contents = match grammar {
        GrammarSource::Inline(rules) => from_tokens(rules.clone(), name.span(), krate),
        GrammarSource::File { path, span } => from_file(path, *span, krate),
    };
    let doc = format!(" The parser of the `{name}` grammar.");
    let doc = (!is_documented).then(|| quote!(#[doc = #doc]));
    quote!(#doc #head #name { #contents })
}

fn from_tokens(rules: TokenStream, module: Span, krate: &TokenStream) -> TokenStream {
    let tokens::Converted { tokens, places, diagnostics } = tokens::convert(rules, module);
    let loaded = load_tokens(&tokens, diagnostics);
    let mut contents = items(&loaded, krate, &|span| places.last(span));
    contents
        .extend(loaded.diagnostics.iter().map(|diagnostic| report::inline(diagnostic, &places)));
    contents
}

fn from_file(path: &str, span: Span, krate: &TokenStream) -> TokenStream {
    let full_path =
        env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default().join(path);
    let text = match read(path, &full_path) {
        Ok(text) => text,
        Err(message) => {
            let mut contents = generate::stubs(&[], krate);
            contents.extend(report::error(&message, span, span));
            return contents;
        }
    };
    let (loaded, source) = (load_text(&text), Source::new(path, &text));
    let mut contents = items(&loaded, krate, &|_| span);
    contents.extend(
        loaded.diagnostics.iter().map(|diagnostic| report::in_file(diagnostic, &source, span)),
    );
    contents.extend(rebuild_on_change(&full_path));
    contents
}

fn read(path: &str, full_path: &Path) -> Result<String, String> {
    let bytes = fs::read(full_path).map_err(|error| {
        let help = "the path is relative to the Cargo.toml of the package that holds this macro";
        format!("cannot read `{path}`: {error}\nhelp: {help}")
    })?;
    decode(&bytes).map_err(|error| format!("`{path}` is {error}\nhelp: save it as UTF-8"))
}

/// Makes the file an input of the crate, which Cargo watches.
fn rebuild_on_change(path: &Path) -> Option<TokenStream> {
    let absolute = std::path::absolute(path).ok()?;
    let absolute = absolute.to_str()?;
    Some(quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#absolute);
    ))
}

fn items(
    loaded: &Loaded,
    krate: &TokenStream,
    function_span: &dyn Fn(model::Span) -> Span,
) -> TokenStream {
    match &loaded.grammar {
        Some(grammar) => generate::items(grammar, krate, function_span),
        None => generate::stubs(&loaded.rule_names, krate),
    }
}
