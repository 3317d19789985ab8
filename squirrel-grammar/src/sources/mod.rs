//! The files of a grammar.
//!
//! They lie end to end in one range of offsets, the main file first, so a [`Span`] alone says which
//! file it is in.

mod gather;
mod languages;
mod loader;

use std::ops::Range;
use std::path::PathBuf;

pub(crate) use self::gather::gather;
pub use self::languages::{Alias, Language, Languages, Lookup};
pub use self::loader::{Disk, Loader, NoImports};
use crate::diagnostic::Diagnostic;
use crate::model::Span;
use crate::notation::{self, Token};
use crate::syntax::{Import, Rule};

/// All the files that were read for a grammar.
#[derive(Debug)]
pub struct Sources {
    /// The main file, and then those that imports lead to, each once.
    pub files: Vec<File>,
    /// The paths that imports lead to and that could not be read.
    pub missing: Vec<PathBuf>,
}

/// An index into [`Sources::files`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FileId(pub usize);

/// A file of a grammar, or the rules of an inline one.
#[derive(Debug)]
pub struct File {
    /// The path by which it was first reached.
    pub path: PathBuf,
    /// Its text, which is empty if it is inline.
    pub text: String,
    /// The offsets that it takes up.
    pub span: Span,
    /// Where the main file has the import that leads to it, unless it is the main file.
    pub entry: Option<Span>,
    /// Its tokens.
    pub tokens: Vec<Token>,
    /// Its imports, in order.
    pub imports: Vec<Import>,
    /// Its rules in order, broken ones included.
    pub rules: Vec<Rule>,
    /// The offsets in `text` of the starts of its lines. An inline grammar has none.
    line_starts: Vec<usize>,
}

impl Sources {
    /// The file that `span` lies in.
    pub fn file_of(&self, span: Span) -> &File {
        &self.files[self.files.partition_point(|file| file.span.start <= span.start) - 1]
    }
}

impl File {
    /// A file whose first byte has the offset `start`.
    pub(crate) fn new(path: PathBuf, text: String, start: usize) -> Self {
        let first = text.len() - text.strip_prefix('\u{feff}').unwrap_or(&text).len();
        let later = text.match_indices(['\n', '\r']).map(|(offset, _)| offset);
        let later = later.filter(|&offset| !text[offset..].starts_with("\r\n"));
        let line_starts = [first].into_iter().chain(later.map(|offset| offset + 1)).collect();
        let span = Span { start, end: start + text.len() };
        Self { path, text, span, line_starts, ..Self::inline(Vec::new()) }
    }

    pub(crate) fn tokenized(self, diagnostics: &mut Vec<Diagnostic>) -> Self {
        Self { tokens: notation::tokenize(&self.text, self.span.start, diagnostics), ..self }
    }

    /// Rules that have no text, and whose tokens have their indices for spans.
    pub(crate) fn inline(tokens: Vec<Token>) -> Self {
        Self {
            path: PathBuf::new(),
            text: String::new(),
            span: Span { start: 0, end: tokens.len() },
            entry: None,
            tokens,
            imports: Vec::new(),
            rules: Vec::new(),
            line_starts: Vec::new(),
        }
    }

    /// Whether it is written in Rust source, and so has no text or lines.
    pub fn is_inline(&self) -> bool {
        self.line_starts.is_empty()
    }

    /// The bytes of its text that `span` stands for.
    pub fn range(&self, span: Span) -> Range<usize> {
        span.start - self.span.start..span.end - self.span.start
    }

    /// The line and column at which `span` starts. Both count from 1, and columns count characters.
    pub fn line_and_column(&self, span: Span) -> (usize, usize) {
        let (line, before, _) = self.split_line(span);
        (line, before.chars().count() + 1)
    }

    /// The number of the line on which `span` starts, and its text before and after that place.
    pub(crate) fn split_line(&self, span: Span) -> (usize, &str, &str) {
        let offset = self.range(span).start;
        let line = self.line_starts.partition_point(|&start| start <= offset).max(1);
        let start = self.line_starts.get(line - 1).copied().unwrap_or(0);
        let end = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        let text = self.text[start..end].trim_end_matches(['\r', '\n']);
        let (before, after) =
            text.split_at_checked(offset.saturating_sub(start)).unwrap_or((text, ""));
        (line, before, after)
    }
}
