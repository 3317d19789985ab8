//! The grammar that is served, which may change or break at any time.

use std::path::{Path, PathBuf};

use squirrel::dynamic::Rule;
use squirrel::{Options, Parser, Recovery};
use squirrel_grammar::Loaded;
use squirrel_grammar::diagnostic::Severity;
use squirrel_grammar::lower::Rewrites;
use squirrel_grammar::sources::FileId;

use super::Entry;
use crate::args::Lsp;
use crate::grammar::Grammar;
use crate::lsp::client::{Client, End};
use crate::lsp::files::{Files, Stamps};
use crate::lsp::reading::Reading;

pub struct Watched<'a> {
    path: &'a Path,
    args: &'a Lsp,
    stamps: Stamps,
    /// The last that had no errors, and had what `args` name.
    sound: Option<Grammar>,
    /// The files whose errors the editor shows.
    faulty: Vec<PathBuf>,
}

impl<'a> Watched<'a> {
    pub fn new(path: &'a Path, args: &'a Lsp) -> Self {
        Self { path, args, stamps: Stamps::default(), sound: None, faulty: Vec::new() }
    }

    pub fn has_changed(&self) -> bool {
        Files::default().have_changed(&self.stamps)
    }

    pub fn parser(&self) -> Option<Parser<Rule<'_>>> {
        let start = self.sound.as_ref()?.start_rule(self.args.start.as_deref()).ok()?;
        Some(Parser::new(start).options(&Options::new().recovery(Recovery::Repair)))
    }

    /// Reads the grammar from the disk, and tells the user if it is of no use.
    pub fn load(&mut self, client: &mut Client<'_>) -> Result<(), End> {
        let (files, name) = (Files::default(), self.path.display());
        for path in self.faulty.drain(..) {
            client.publish(files.uri(&path), None, Vec::new())?;
        }
        let loaded;
        (loaded, self.stamps) = files.load(self.path);
        let reading = match loaded {
            Ok(loaded) => Reading::new(loaded, client.unit),
            Err(error) => return client.complain(format!("cannot read {name}: {error}")),
        };
        for (index, path) in reading.paths.iter().enumerate() {
            let errors =
                reading.faults(FileId(index)).filter(|it| it.severity() == Severity::Error);
            let errors: Vec<_> = errors.map(|error| reading.diagnostic(error, &files)).collect();
            if !errors.is_empty() {
                self.faulty.push(path.clone());
                client.publish(files.uri(path), None, errors)?;
            }
        }
        match self.compile(&reading.loaded) {
            Ok(grammar) => self.sound = Some(grammar),
            Err(reason) => client.complain(format!("cannot use {name}: {reason}"))?,
        }
        Ok(())
    }

    fn compile(&self, loaded: &Loaded) -> Result<Grammar, String> {
        let grammar = Grammar::new(loaded, Rewrites::All).map_err(|error| {
            let mut diagnostics = error.diagnostics().iter();
            let first = diagnostics.find(|it| it.severity() == squirrel::dynamic::Severity::Error);
            let describe = |it: &squirrel::dynamic::Diagnostic| {
                format!("{}:{}:{}: {}", it.path().display(), it.line(), it.column(), it.message())
            };
            first.map(describe).unwrap_or_default()
        })?;
        grammar.start_rule(self.args.start.as_deref()).map_err(|problem| problem.message)?;
        for Entry { rule, label } in &self.args.outline {
            if !loaded.rule_names.contains(rule) {
                return Err(format!("`--outline` names `{rule}`, which is not one of its rules"));
            }
            if let Some(label) = label.as_ref().filter(|it| !grammar.model.labels.contains(it)) {
                return Err(format!("`--outline` names `{label}`, which is not one of its labels"));
            }
        }
        Ok(grammar)
    }
}
