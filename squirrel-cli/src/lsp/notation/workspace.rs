//! The grammars that the open files are parts of.
//!
//! A part makes no sense alone, since it may use the rules of the file that imports it. So every
//! file that could import another is read as a grammar, and the *roots* are the readings that are
//! within no other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_types::{
    Diagnostic, DiagnosticSeverity, TextDocumentItem, TextDocumentPositionParams, Uri,
};
use squirrel_grammar::sources::{Disk, File, FileId, Loader};

use crate::lsp::client::{Client, End};
use crate::lsp::files::{Buffer, Files, Stamps, identity};
use crate::lsp::reading::Reading;
use crate::lsp::text::{Changes, Text};
use crate::lsp::{Answer, not_open, uri};
use crate::positions::{Positions, Unit};

pub struct Workspace {
    pub files: Files,
    unit: Unit,
    /// The files that have been open or have an import, and what they were last read as.
    known: BTreeMap<PathBuf, Option<(Option<Reading>, Stamps)>>,
    /// Whether a file has been opened, edited or closed since diagnostics were published.
    is_touched: bool,
    published: BTreeSet<String>,
}

/// A file within the first root that has it.
#[derive(Clone, Copy)]
pub struct OpenFile<'w> {
    pub reading: &'w Reading,
    pub id: FileId,
}

#[derive(Clone, Copy)]
pub struct Cursor<'w> {
    pub file: OpenFile<'w>,
    /// Where it is in the grammar, as spans count.
    pub offset: usize,
}

impl Workspace {
    pub fn new(unit: Unit, folders: &[PathBuf]) -> Self {
        let (files, known, published) = Default::default();
        let mut workspace = Self { files, unit, known, is_touched: false, published };
        let found = folders.iter().flat_map(|folder| crate::files::find(folder, "peg"));
        workspace.note_importers(found.flatten());
        workspace
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        // A text that is not yet saved has an address of another kind, which will do for a name.
        let path = identity(&uri::to_path(&uri.0).unwrap_or_else(|| uri.0.clone().into()));
        // The editor may have named no workspace, so look in the file's folder and the one above.
        let near = path.ancestors().skip(1).take(2).flat_map(Path::read_dir).flatten().flatten();
        let near = near.map(|entry| entry.path());
        self.note_importers(near.filter(|path| path.extension() == Some("peg".as_ref())));
        self.known.entry(path.clone()).or_default();
        self.files.open.insert(path, Buffer { uri, version, text });
        self.is_touched = true;
    }

    pub fn change(&mut self, params: Changes) -> Answer<()> {
        let uri = &params.text_document.uri;
        let mut buffers = self.files.open.values_mut();
        let buffer = buffers.find(|buffer| buffer.uri == *uri).ok_or_else(|| not_open(uri))?;
        (buffer.version, self.is_touched) = (params.text_document.version, true);
        for change in params.content_changes {
            let positions = &Positions::new(&buffer.text, self.unit);
            let (span, new) = Text { text: &buffer.text, positions }.replacement(change)?;
            buffer.text.replace_range(span, &new);
        }
        Ok(())
    }

    pub fn close(&mut self, uri: &Uri) {
        self.files.open.retain(|_, buffer| buffer.uri != *uri);
        self.is_touched = true;
    }

    /// Reads again what has changed, and then publishes the diagnostics.
    pub fn refresh(&mut self, client: &mut Client<'_>) -> Result<(), End> {
        for (path, last) in &mut self.known {
            if last.as_ref().is_none_or(|(_, stamps)| self.files.have_changed(stamps)) {
                let (loaded, stamps) = self.files.load(path);
                *last = Some((loaded.ok().map(|loaded| Reading::new(loaded, self.unit)), stamps));
                self.is_touched = true;
            }
        }
        if !std::mem::take(&mut self.is_touched) {
            return Ok(());
        }
        let mut cleared = std::mem::take(&mut self.published);
        for (path, diagnostics) in self.diagnostics() {
            let (uri, buffer) = (self.files.uri(&path), self.files.open.get(&path));
            if buffer.is_some() || !diagnostics.is_empty() {
                cleared.remove(&uri.0);
                self.published.insert(uri.0.clone());
                client.publish(uri, buffer.map(|buffer| buffer.version), diagnostics)?;
            }
        }
        cleared.into_iter().try_for_each(|uri| client.publish(uri.into(), None, Vec::new()))
    }

    /// Of files that import each other, the root is the one that reads best as a grammar.
    pub fn roots(&self) -> Vec<&Reading> {
        let all = || self.known.values().filter_map(|last| last.as_ref()?.0.as_ref());
        let has = |outer: &Reading, inner: &Reading| outer.find(&inner.paths[0]).is_some();
        let rank = |reading: &Reading| (reading.loaded.diagnostics.len(), reading.paths[0].clone());
        let is_within =
            |inner, outer| has(outer, inner) && (!has(inner, outer) || rank(outer) < rank(inner));
        all().filter(|&reading| !all().any(|other| is_within(reading, other))).collect()
    }

    pub fn file(&self, uri: &Uri) -> Answer<OpenFile<'_>> {
        let open = self.files.open.iter().find(|(_, buffer)| buffer.uri == *uri);
        let found = open.and_then(|(path, _)| {
            let mut roots = self.roots().into_iter();
            roots.find_map(|reading| Some(OpenFile { reading, id: reading.find(path)? }))
        });
        found.ok_or_else(|| not_open(uri))
    }

    pub fn cursor(&self, params: &TextDocumentPositionParams) -> Answer<Cursor<'_>> {
        let file = self.file(&params.text_document.uri)?;
        Ok(Cursor { file, offset: file.source().span.start + file.text().offset(params.position)? })
    }

    /// For each file of a root with an open file: the errors that any root has there, and the
    /// warnings that all have, since what one grammar leaves unused another may use.
    fn diagnostics(&self) -> BTreeMap<PathBuf, Vec<Diagnostic>> {
        let mut by_file = BTreeMap::<PathBuf, Vec<Diagnostic>>::new();
        let is_open = |path: &PathBuf| self.files.open.contains_key(path);
        for root in self.roots().into_iter().filter(|root| root.paths.iter().any(is_open)) {
            for (index, path) in root.paths.iter().enumerate() {
                let own =
                    root.faults(FileId(index)).map(|found| root.diagnostic(found, &self.files));
                let mut own: Vec<_> = own.collect();
                if let Some(mut earlier) = by_file.remove(path) {
                    let is_error =
                        |one: &Diagnostic| one.severity == Some(DiagnosticSeverity::Error);
                    earlier.retain(|one| is_error(one) || own.contains(one));
                    own.retain(|one| is_error(one) && !earlier.contains(one));
                    own.extend(earlier);
                }
                by_file.insert(path.clone(), own);
            }
        }
        by_file
    }

    fn note_importers(&mut self, paths: impl Iterator<Item = PathBuf>) {
        let may_import =
            |path: &Path| Disk::default().read(path).is_ok_and(|text| text.contains("@import"));
        for path in paths.filter(|path| may_import(path)) {
            self.known.entry(identity(&path)).or_default();
        }
    }
}

impl<'w> OpenFile<'w> {
    pub fn source(self) -> &'w File {
        self.reading.file(self.id)
    }

    pub fn text(self) -> Text<'w> {
        self.reading.text(self.id)
    }
}

impl Cursor<'_> {
    /// Whether it is in `span` or at either end.
    pub fn touches(self, span: squirrel_grammar::model::Span) -> bool {
        (span.start..=span.end).contains(&self.offset)
    }
}
