//! Following imports from the main file, and parsing all the files that they lead to.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::loader::tidy;
use super::{File, FileId, Languages, Loader, Lookup, Sources};
use crate::diagnostic::{Code, Diagnostic, printable_path};
use crate::limits::MAX_FILES;
use crate::model::{LanguageId, Span};
use crate::notation::{self, Survey};
use crate::syntax::{self, Import};

pub fn gather(
    main: File,
    loader: &mut dyn Loader,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Sources, Languages) {
    let ids = FxHashMap::from_iter([(loader.identify(&main.path), FileId(0))]);
    let sources = Sources { files: vec![main], missing: Vec::new() };
    let mut gatherer = Gatherer { sources, ids, loader, diagnostics };
    let mut parameterised = Vec::new();
    while let Some(file) = gatherer.sources.files.get(parameterised.len()) {
        let id = FileId(parameterised.len());
        let Survey { mut imports, parameterised: names } = notation::survey(&file.tokens);
        for import in &mut imports {
            import.file = gatherer.follow(import, id);
        }
        gatherer.sources.files[id.0].imports = imports;
        parameterised.push(names);
    }
    let mut sources = gatherer.sources;
    let languages = Languages::new(&sources, diagnostics);
    parse(&mut sources, &languages, &parameterised, diagnostics);
    (sources, languages)
}

/// A `(` after a name starts arguments only if that rule has parameters, wherever it is defined.
/// So no file is parsed until the names of such rules are known for all.
fn parse(
    sources: &mut Sources,
    languages: &Languages,
    parameterised: &[FxHashSet<String>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    for (index, file) in sources.files.iter_mut().enumerate() {
        let has_file = |language: &LanguageId| languages[*language].files.contains(&FileId(index));
        let home = languages.ids().find(has_file).unwrap_or_default();
        let has_parameters = |path: &syntax::Path| match languages.look_up(home, &path.qualifiers) {
            Lookup::Found(language) => (languages[language].files.iter())
                .any(|file| parameterised[file.0].contains(&path.name.text)),
            _ => false,
        };
        file.rules = notation::parse(&file.tokens, &has_parameters, diagnostics);
    }
}

struct Gatherer<'a> {
    sources: Sources,
    /// The files so far, by what the loader identifies them as.
    ids: FxHashMap<PathBuf, FileId>,
    loader: &'a mut dyn Loader,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Gatherer<'_> {
    /// The file that `import` leads to from the file `from`, read if it is new.
    fn follow(&mut self, import: &Import, from: FileId) -> Option<FileId> {
        let (written, span) = import.path.as_ref()?;
        let from = &self.sources.files[from.0];
        let joined = from.path.parent().unwrap_or(Path::new("")).join(written);
        let identity = self.loader.identify(&joined);
        if let Some(&id) = self.ids.get(&identity) {
            return Some(id);
        }
        // A `..` after a symbolic link does not undo it.
        let tidied = tidy(&joined);
        let path = if self.loader.identify(&tidied) == identity { tidied } else { joined };

        let id = FileId(self.sources.files.len());
        if id.0 == MAX_FILES {
            let message = format!("the grammar has more than {MAX_FILES} files");
            let mistake = Diagnostic::new(Code::TooManyFiles, *span, message, "join some of them");
            self.diagnostics.push(mistake);
            return None;
        }
        let text = match self.loader.read(&path) {
            Ok(text) => text,
            Err(error) => {
                self.diagnostics.push(unreadable(&path, &error, *span, from));
                self.sources.missing.push(path);
                return None;
            }
        };
        // The gap keeps the end of one file apart from the start of the next.
        let start = self.sources.files[id.0 - 1].span.end + 1;
        let entry = from.entry.or(Some(*span));
        let file = File { entry, ..File::new(path, text, start) };
        self.sources.files.push(file.tokenized(self.diagnostics));
        self.ids.insert(identity, id);
        Some(id)
    }
}

fn unreadable(path: &Path, error: &io::Error, span: Span, from: &File) -> Diagnostic {
    let help = match error.kind() {
        io::ErrorKind::InvalidData => "save it as UTF-8",
        io::ErrorKind::Unsupported => "load the grammar with `Grammar::with_loader`",
        _ if from.is_inline() => {
            "the path is relative to the Cargo.toml of the package that holds this macro"
        }
        _ => "the path is relative to the file that holds the import",
    };
    let message = format!("cannot read `{}`: {error}", printable_path(path));
    Diagnostic::new(Code::UnreadableImport, span, message, help)
}
