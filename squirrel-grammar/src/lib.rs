//! The front end of the Squirrel parser generator, shared by `grammar!` and run-time grammars.
//!
//! A grammar travels one way: [`notation`], syntax tree, [`model`], checks. Each step reports all
//! the mistakes that it can see and hands on what is sound, so one run finds them all.
//!
//! This crate is an implementation detail of `squirrel-peg` and has no stable interface.

pub mod analysis;
pub mod charset;
mod checks;
mod decode;
pub mod diagnostic;
mod graph;
pub mod limits;
pub mod lower;
pub mod model;
pub mod notation;
mod resolve;
mod syntax;
mod unicode;
pub mod views;

use rustc_hash::FxHashSet;

pub use decode::{DecodeError, decode};
use diagnostic::{Code, Diagnostic, Severity};
use model::{Grammar, Span};
use notation::Token;
use resolve::Resolved;

/// What came of reading a grammar.
#[derive(Debug)]
pub struct Loaded {
    /// The grammar, unless a diagnostic is an error.
    pub grammar: Option<Grammar>,
    /// The distinct names of its rules in order, broken rules included.
    pub rule_names: Vec<String>,
    /// Errors and warnings, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads the text of a grammar file. Spans are bytes of `text`.
pub fn load_text(text: &str) -> Loaded {
    let mut diagnostics = Vec::new();
    let tokens = notation::tokenize(text, &mut diagnostics);
    load_tokens(&tokens, diagnostics)
}

/// Reads a grammar from its tokens, given the `diagnostics` that making them gave.
pub fn load_tokens(tokens: &[Token], mut diagnostics: Vec<Diagnostic>) -> Loaded {
    if tokens.is_empty() {
        let (message, help) =
            ("the grammar has no rules", "add one, such as `Start <- \"hello\";`");
        diagnostics.push(Diagnostic::new(Code::EmptyGrammar, Span::default(), message, help));
    }
    let rules = notation::parse(tokens, &mut diagnostics);
    let Resolved { grammar, allowances } = resolve::resolve(&rules, &mut diagnostics);
    checks::check(&grammar, &allowances, &mut diagnostics);

    diagnostics.retain(|diagnostic| !allowances.allow(diagnostic.code, diagnostic.span));
    // Each use of a parameterised rule repeats the mistakes in its body.
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));

    let mut seen = FxHashSet::default();
    let names = rules.iter().map(|rule| &rule.name.text);
    let rule_names = names.filter(|name| seen.insert(*name)).cloned().collect();
    Loaded { grammar: (!has_errors(&diagnostics)).then_some(grammar), rule_names, diagnostics }
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
}
