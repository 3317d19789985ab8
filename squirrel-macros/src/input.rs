//! The invocation: `#[attributes] pub mod name { rules }` or `… mod name = "path";`, any number of times.

use std::iter::Peekable;
use std::vec;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use squirrel_grammar::notation::inline::text_literal;

use crate::report;
use crate::tokens::{is_group, is_punct, trees};

/// All that the macro was given.
pub struct Invocation {
    /// The path of the `squirrel` crate.
    pub krate: TokenStream,
    /// The modules before any mistake.
    pub modules: Vec<Module>,
    /// A `compile_error!` for what could not be read.
    pub mistake: Option<TokenStream>,
}

/// A module to generate.
pub struct Module {
    /// Its attributes and visibility, and the `mod`.
    pub head: TokenStream,
    /// Whether a doc comment is among the attributes.
    pub is_documented: bool,
    pub name: Ident,
    pub grammar: GrammarSource,
}

/// Where a module's rules are.
pub enum GrammarSource {
    Inline(TokenStream),
    File { path: String, span: Span },
}

type Trees = Peekable<vec::IntoIter<TokenTree>>;

pub fn parse(input: TokenStream) -> Invocation {
    let mut input = input.into_iter();
    let krate = input.next().into_iter().collect();
    let mut rest = trees(input.collect()).into_iter().peekable();
    let mut modules = Vec::new();
    loop {
        match module(&mut rest) {
            Ok(module) => modules.push(module),
            Err(mistake) => return Invocation { krate, modules, mistake: Some(mistake) },
        }
        if rest.peek().is_none() {
            return Invocation { krate, modules, mistake: None };
        }
    }
}

fn module(rest: &mut Trees) -> Result<Module, TokenStream> {
    let mut head = TokenStream::new();
    let mut is_documented = false;
    while let Some(pound) = rest.next_if(|tree| is_punct(tree, '#')) {
        let attribute = expect(rest, "an attribute", |tree| is_group(tree, Delimiter::Bracket))?;
        is_documented |= is_doc_comment(&attribute);
        head.extend([pound, attribute]);
    }
    if let Some(public) = rest.next_if(|tree| is_keyword(tree, "pub")) {
        head.extend([public]);
        head.extend(rest.next_if(|tree| is_group(tree, Delimiter::Parenthesis)));
    }
    head.extend([expect(rest, "`mod`", |tree| is_keyword(tree, "mod"))?]);
    let name = match rest.next() {
        Some(TokenTree::Ident(name)) => name,
        other => return Err(expected("the module's name", other.as_ref())),
    };
    Ok(Module { head, is_documented, name, grammar: grammar_source(rest)? })
}

fn grammar_source(rest: &mut Trees) -> Result<GrammarSource, TokenStream> {
    if let Some(TokenTree::Group(rules)) = rest.next_if(|tree| is_group(tree, Delimiter::Brace)) {
        rest.next_if(|tree| is_punct(tree, ';'));
        return Ok(GrammarSource::Inline(rules.stream()));
    }
    expect(rest, "`{` or `=`", |tree| is_punct(tree, '='))?;
    let literal = rest.next();
    let source = literal.as_ref().map(TokenTree::to_string).unwrap_or_default();
    let (Some(literal), Some((path, ""))) = (&literal, text_literal(&source)) else {
        return Err(expected("the grammar file's path, as a string literal", literal.as_ref()));
    };
    if rest.peek().is_some() {
        expect(rest, "`;`", |tree| is_punct(tree, ';'))?;
    }
    Ok(GrammarSource::File { path, span: literal.span() })
}

fn expect(
    rest: &mut Trees,
    what: &str,
    fits: fn(&TokenTree) -> bool,
) -> Result<TokenTree, TokenStream> {
    rest.next_if(fits).ok_or_else(|| expected(what, rest.peek()))
}

fn expected(what: &str, found: Option<&TokenTree>) -> TokenStream {
    let help =
        r#"write `pub mod name { Rule <- "text"; }` or `pub mod name = "path/to/grammar.peg";`"#;
    let span = found.map_or_else(Span::call_site, TokenTree::span);
    report::error(&format!("expected {what}\nhelp: {help}"), span, span)
}

fn is_keyword(tree: &TokenTree, keyword: &str) -> bool {
    matches!(tree, TokenTree::Ident(ident) if ident == keyword)
}

fn is_doc_comment(attribute: &TokenTree) -> bool {
    let TokenTree::Group(group) = attribute else { return false };
    matches!(&trees(group.stream())[..], [doc, equals, ..] if is_keyword(doc, "doc") && is_punct(equals, '='))
}
