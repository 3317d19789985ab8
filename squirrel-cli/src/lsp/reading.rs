//! What was read of a grammar, with its places as the editor knows them.

use std::path::{Path, PathBuf};

use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location};
use squirrel_grammar::Loaded;
use squirrel_grammar::diagnostic::{self, Severity};
use squirrel_grammar::model::Span;
use squirrel_grammar::sources::{File, FileId};

use super::files::{Files, identity};
use super::text::Text;
use crate::positions::{Positions, Unit};

pub struct Reading {
    pub loaded: Loaded,
    /// The identity of each of its files, the main one first.
    pub paths: Vec<PathBuf>,
    positions: Vec<Positions>,
}

/// A range of the file with this identity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub path: PathBuf,
    pub range: lsp_types::Range,
}

impl Reading {
    pub fn new(loaded: Loaded, unit: Unit) -> Self {
        let files = loaded.sources.files.iter();
        let paths = files.clone().map(|file| identity(&file.path)).collect();
        let positions = files.map(|file| Positions::new(&file.text, unit)).collect();
        Self { loaded, paths, positions }
    }

    pub fn find(&self, path: &Path) -> Option<FileId> {
        self.paths.iter().position(|own| own == path).map(FileId)
    }

    pub fn file(&self, id: FileId) -> &File {
        &self.loaded.sources.files[id.0]
    }

    pub fn text(&self, id: FileId) -> Text<'_> {
        Text { text: &self.file(id).text, positions: &self.positions[id.0] }
    }

    pub fn file_id(&self, span: Span) -> FileId {
        FileId(self.loaded.sources.files.partition_point(|file| file.span.start <= span.start) - 1)
    }

    pub fn range(&self, span: Span) -> lsp_types::Range {
        let id = self.file_id(span);
        self.text(id).range(self.file(id).range(span))
    }

    pub fn place(&self, span: Span) -> Place {
        Place { path: self.paths[self.file_id(span).0].clone(), range: self.range(span) }
    }

    /// The diagnostics that lie in one file.
    pub fn faults(&self, id: FileId) -> impl Iterator<Item = &diagnostic::Diagnostic> {
        self.loaded.diagnostics.iter().filter(move |found| self.file_id(found.span) == id)
    }

    pub fn diagnostic(&self, found: &diagnostic::Diagnostic, files: &Files) -> Diagnostic {
        let related = found.related.iter().map(|related| DiagnosticRelatedInformation {
            location: self.place(related.span).location(files),
            message: related.message.clone(),
        });
        Diagnostic {
            range: self.range(found.span),
            severity: Some(match found.severity() {
                Severity::Error => DiagnosticSeverity::Error,
                Severity::Warning => DiagnosticSeverity::Warning,
            }),
            code: Some(found.code.name().to_owned().into()),
            source: Some("squirrel".to_owned()),
            message: format!("{}\nhelp: {}", found.message, found.help).into(),
            related_information: Some(related.collect()),
            ..Default::default()
        }
    }
}

impl Place {
    pub fn location(&self, files: &Files) -> Location {
        Location { uri: files.uri(&self.path), range: self.range }
    }
}
