//! From one module of the invocation to its code: load the grammar, report on it, generate.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use squirrel_grammar::sources::Disk;
use squirrel_grammar::{Loaded, decode, load_file, load_tokens, model};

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
    let loaded = load_tokens(tokens, diagnostics, &mut package());
    let Loaded { sources, diagnostics, .. } = &loaded;
    // What is in an imported file is put down to the import.
    let place = |span| places.last(sources.file_of(span).entry.unwrap_or(span));
    let mut contents = items(&loaded, krate, &place);
    contents.extend(diagnostics.iter().map(|diagnostic| {
        match sources.file_of(diagnostic.span).is_inline() {
            true => report::inline(diagnostic, &places, sources),
            false => report::in_file(diagnostic, sources, place(diagnostic.span)),
        }
    }));
    contents
}

fn from_file(path: &str, span: Span, krate: &TokenStream) -> TokenStream {
    let text = match read(path) {
        Ok(text) => text,
        Err(message) => {
            let mut contents = generate::stubs(&[], krate);
            contents.extend(report::error(&message, span, span));
            return contents;
        }
    };
    let loaded = load_file(Path::new(path), &text, &mut package());
    let mut contents = items(&loaded, krate, &|_| span);
    let Loaded { sources, diagnostics, .. } = &loaded;
    contents
        .extend(diagnostics.iter().map(|diagnostic| report::in_file(diagnostic, sources, span)));
    contents
}

/// The files of the package that is being compiled.
fn package() -> Disk {
    Disk { root: env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default() }
}

fn read(path: &str) -> Result<String, String> {
    let bytes = fs::read(package().root.join(path)).map_err(|error| {
        let help = "the path is relative to the Cargo.toml of the package that holds this macro";
        format!("cannot read `{path}`: {error}\nhelp: {help}")
    })?;
    decode(&bytes).map_err(|error| format!("`{path}` is {error}\nhelp: save it as UTF-8"))
}

/// Makes the file an input of the crate, which Cargo watches.
fn rebuild_on_change(path: &Path) -> Option<TokenStream> {
    let absolute = std::path::absolute(package().root.join(path)).ok()?;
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
    let mut items = match &loaded.grammar {
        Some(grammar) => generate::items(grammar, krate, function_span),
        None => generate::stubs(&loaded.rule_names, krate),
    };
    let files = loaded.sources.files.iter().filter(|file| !file.is_inline());
    items.extend(files.filter_map(|file| rebuild_on_change(&file.path)));
    items
}
