//! From diagnostics to tokens that make the compiler show them.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use squirrel_grammar::diagnostic::{Code, Diagnostic, Severity};
use squirrel_grammar::sources::Sources;

use crate::tokens::{Places, line_and_column};

/// A diagnostic of an inline grammar, at its tokens.
pub fn inline(diagnostic: &Diagnostic, places: &Places, sources: &Sources) -> TokenStream {
    if diagnostic.code == Code::InvalidEscape {
        // Rust's tokenizer has reported it already.
        return TokenStream::new();
    }
    let mut message = diagnostic.message.clone();
    for related in &diagnostic.related {
        if !sources.file_of(related.span).is_inline() {
            message += &format!("\nnote: {}: {}", sources.place(related.span), related.message);
        } else if let Some((line, column)) = line_and_column(places.first(related.span)) {
            message += &format!("\nnote: line {line}, column {column}: {}", related.message);
        }
    }
    message += &format!("\nhelp: {}", diagnostic.help);
    emit(diagnostic.code, &message, places.first(diagnostic.span), places.last(diagnostic.span))
}

/// A diagnostic of a grammar file. No span can point into one, so the message shows the place.
pub fn in_file(diagnostic: &Diagnostic, sources: &Sources, path: Span) -> TokenStream {
    let message = format!("{}\n{}", diagnostic.message, sources.details(diagnostic));
    emit(diagnostic.code, &message, path, path)
}

/// An error that marks the tokens from `first` through `last`.
pub fn error(message: &str, first: Span, last: Span) -> TokenStream {
    // The compiler marks the whole call. It has no `::core`, whose meaning would depend on the
    // edition of the user's tokens.
    let path = quote_spanned!(first=> compile_error!);
    let arguments = quote_spanned!(last=> { #message });
    quote!(#path #arguments)
}

fn emit(code: Code, message: &str, first: Span, last: Span) -> TokenStream {
    match code.severity() {
        Severity::Error => error(message, first, last),
        Severity::Warning => warning(code, message, first),
    }
}

/// Macros cannot warn, but a use of something deprecated does.
fn warning(code: Code, message: &str, span: Span) -> TokenStream {
    let note =
        format!("{message}\n`@allow({})` before the rule silences this warning", code.name());
    let name = Ident::new("GrammarWarning", span);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            struct #name;
            let _ = #name;
        };
    }
}
