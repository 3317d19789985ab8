//! What the checks say about a grammar, as values.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;

use squirrel_grammar::diagnostic as front_end;
use squirrel_grammar::sources::Sources;

/// A mistake or a trap in a grammar. `Display` shows it with an excerpt, as the compiler would.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    found: front_end::Diagnostic,
    path: PathBuf,
    span: Range<usize>,
    line: usize,
    column: usize,
    rendered: String,
}

/// Whether a [`Diagnostic`] stops a grammar from loading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

impl Diagnostic {
    pub(super) fn new(found: front_end::Diagnostic, sources: &Sources) -> Self {
        let file = sources.file_of(found.span);
        let (line, column) = file.line_and_column(found.span);
        let (path, span) = (file.path.clone(), file.range(found.span));
        Self { rendered: sources.render(&found), found, path, span, line, column }
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        match self.found.severity() {
            front_end::Severity::Error => Severity::Error,
            front_end::Severity::Warning => Severity::Warning,
        }
    }

    /// The name of its kind, as `@allow(…)` takes it.
    pub fn code(&self) -> &'static str {
        self.found.code.name()
    }

    /// The file that it is in: the path given for the grammar's text, or one that the loader read.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The bytes of that file's text that it is about.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line on which that starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which it starts, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.found.message
    }

    /// How to fix it.
    pub fn help(&self) -> &str {
        &self.found.help
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}

/// Why a grammar did not load. `Display` shows all its diagnostics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl GrammarError {
    /// The errors, of which there is at least one, and the warnings, in the order of their places.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Display for GrammarError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rendered: Vec<&str> =
            self.diagnostics.iter().map(|one| one.rendered.as_str()).collect();
        f.write_str(&rendered.join("\n\n"))
    }
}

impl std::error::Error for GrammarError {}
