//! Rust's names for what a grammar names.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

/// The words that not even `r#` makes identifiers.
const UNUSABLE: [&str; 5] = ["_", "self", "Self", "super", "crate"];

/// One identifier per distinct name. A keyword becomes a raw identifier, and `sql::Query` becomes
/// `SqlQuery`. That, or a keyword that cannot be raw, gets underscores after it until it is free.
pub(crate) fn identifiers(names: &[&str]) -> Vec<Ident> {
    let mut taken: HashSet<String> = names.iter().map(|&name| name.to_owned()).collect();
    let identifier = |&name: &&str| {
        let mut usable = unqualified(name);
        if usable != name || UNUSABLE.contains(&name) {
            while UNUSABLE.contains(&usable.as_str()) || !taken.insert(usable.clone()) {
                usable.push('_');
            }
        }
        raw_if_needed(&usable, Span::call_site())
    };
    names.iter().map(identifier).collect()
}

/// A rule's name as one word: `SqlQuery` for `sql::Query`.
pub(super) fn unqualified(name: &str) -> String {
    if !name.contains("::") {
        return name.to_owned();
    }
    let joined = camel_case(&name.replace("::", "_"));
    // Underscores may be all that there was, or have stood before a digit.
    if joined.starts_with(char::is_alphabetic) { joined } else { format!("_{joined}") }
}

pub(super) fn camel_case(words: &str) -> String {
    let mut name = String::new();
    for word in words.split('_') {
        let mut letters = word.chars();
        if let Some(first) = letters.next() {
            name += &first.to_uppercase().to_string();
        }
        name += letters.as_str();
    }
    name
}

/// The doc comment for a rule's items, given the `lines` of its own.
pub(super) fn documentation(name: &str, lines: &[String]) -> String {
    if lines.is_empty() { format!("The rule `{name}`.") } else { lines.join("\n") }
}

/// Only a word in lower case can be a keyword, in this edition or a later one.
fn raw_if_needed(name: &str, span: Span) -> Ident {
    if name.bytes().all(|byte| byte.is_ascii_lowercase()) && !UNUSABLE.contains(&name) {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}

/// A path written beside the macro call, as seen from the module of generated code two below.
pub(super) fn function_path(path: &str, span: Span) -> TokenStream {
    let (prefix, rest) = match path.split_once("::") {
        Some(("", rest)) => (quote_spanned!(span=> ::), rest),
        Some(("crate", _)) => (TokenStream::new(), path),
        Some(("self", rest)) => (quote_spanned!(span=> super::super::), rest),
        _ => (quote_spanned!(span=> super::super::), path),
    };
    let segments =
        rest.split("::").map(|segment| raw_if_needed(segment.trim_start_matches("r#"), span));
    quote_spanned!(span=> #prefix #(#segments)::*)
}
