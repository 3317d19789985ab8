//! The front end of the Squirrel parser generator, shared by `grammar!` and run-time grammars.
//!
//! A grammar travels one way: [`sources`], [`notation`], [`syntax`], [`model`], checks. Each step
//! reports all the mistakes that it can see and hands on what is sound, so one run finds them all.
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
pub mod sources;
pub mod syntax;
mod unicode;
pub mod views;

use std::path::Path;

use rustc_hash::FxHashSet;

pub use decode::{DecodeError, decode};
use diagnostic::{Code, Diagnostic, Severity};
use model::{Grammar, LanguageId, Span};
use notation::Token;
use resolve::Resolved;
pub use resolve::Use;
use sources::{File, Languages, Loader, NoImports, Sources};

/// What came of reading a grammar.
#[derive(Debug)]
pub struct Loaded {
    /// The grammar, unless a diagnostic is an error.
    pub grammar: Option<Grammar>,
    /// The distinct names of its rules in order, broken rules included.
    pub rule_names: Vec<String>,
    /// Errors and warnings, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that it was read from, which its spans lie in.
    pub sources: Sources,
    /// Which of them share their names.
    pub languages: Languages,
    /// The uses of names that refer to something, in order, whatever mistakes there are.
    pub uses: Vec<Use>,
}

/// Reads a grammar that is all in `text`. Spans are bytes of it.
pub fn load_text(text: &str) -> Loaded {
    load_file(Path::new("grammar"), text, &mut NoImports)
}

/// Reads the grammar whose main file has this `path` and `text`.
pub fn load_file(path: &Path, text: &str, loader: &mut dyn Loader) -> Loaded {
    let mut diagnostics = Vec::new();
    let main = File::new(path.to_owned(), text.to_owned(), 0).tokenized(&mut diagnostics);
    load(main, loader, diagnostics)
}

/// Reads an inline grammar from its tokens, given the `diagnostics` that making them gave.
pub fn load_tokens(
    tokens: Vec<Token>,
    diagnostics: Vec<Diagnostic>,
    loader: &mut dyn Loader,
) -> Loaded {
    load(File::inline(tokens), loader, diagnostics)
}

fn load(main: File, loader: &mut dyn Loader, mut diagnostics: Vec<Diagnostic>) -> Loaded {
    let (sources, languages) = sources::gather(main, loader, &mut diagnostics);
    let mut own_files = languages[LanguageId::default()].files.iter();
    if own_files.all(|file| sources.files[file.0].rules.is_empty()) && !has_errors(&diagnostics) {
        let (message, help) =
            ("the grammar has no rules", "add one, such as `Start <- \"hello\";`");
        diagnostics.push(Diagnostic::new(Code::EmptyGrammar, Span::default(), message, help));
    }
    let Resolved { grammar, allowances, uses } =
        resolve::resolve(&sources, &languages, &mut diagnostics);
    checks::check(&grammar, &allowances, &mut diagnostics);

    diagnostics.retain(|diagnostic| !allowances.allow(diagnostic.code, diagnostic.span));
    // Each copy of a rule repeats the mistakes in its body.
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));

    let mut seen = FxHashSet::default();
    let names = grammar.definitions.iter().map(|definition| &definition.name);
    let rule_names = names.filter(|name| seen.insert(*name)).cloned().collect();
    let grammar = (!has_errors(&diagnostics)).then_some(grammar);
    Loaded { grammar, rule_names, diagnostics, sources, languages, uses }
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
}
