//! A grammar file, in the forms that the commands need.

use std::path::Path;

use squirrel::Parser;
use squirrel::dynamic::{self, Diagnostic, GrammarError, Rule};
use squirrel_grammar::lower::{Rewrites, ir, lower};
use squirrel_grammar::sources::Disk;
use squirrel_grammar::{Loaded, load_file, model};

use crate::args::Setup;
use crate::console::Console;
use crate::failure::{Failure, Problem};
use crate::source::Source;

/// A grammar with no errors.
pub struct Grammar {
    pub model: model::Grammar,
    pub lowered: ir::Grammar,
    runnable: dynamic::Grammar,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    pub fn load(path: &Path, rewrites: Rewrites) -> Result<Self, Failure> {
        let source = Source::file(path)?;
        let loaded = load_file(path, &source.text, &mut Disk::default());
        Self::new(&loaded, rewrites).map_err(|error| Failure::Grammar(error, source))
    }

    pub fn new(loaded: &Loaded, rewrites: Rewrites) -> Result<Self, GrammarError> {
        let (model, warnings) = dynamic::check(loaded)?;
        Ok(Self { warnings, ..Self::compile(model, rewrites) })
    }

    /// If the model calls Rust functions, the result can be explained but not run.
    pub fn compile(model: &model::Grammar, rewrites: Rewrites) -> Self {
        let lowered = lower(model, rewrites);
        let runnable = dynamic::Grammar::assemble(model, &lowered);
        Self { model: model.clone(), lowered, runnable, warnings: Vec::new() }
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    pub fn show_warnings(&self, console: &Console) {
        self.warnings.iter().for_each(|warning| console.diagnostic(warning));
    }

    /// A parser with the start rule and the limit that `setup` asks for.
    pub fn parser(&self, setup: &Setup) -> Result<Parser<Rule<'_>>, Problem> {
        Ok(Parser::new(self.start_rule(setup.start.as_deref())?).options(&setup.options()))
    }

    /// The name of the lowered rule with this index. Several can have the same one.
    pub fn name_of(&self, rule: usize) -> &str {
        let definition = self.lowered.rules[rule].definition;
        definition.map_or("<trivia>", |id| &self.model.definitions[id.0].name)
    }

    /// The rule with this `name`, or else the first.
    pub fn start_rule(&self, name: Option<&str>) -> Result<Rule<'_>, Problem> {
        let Some(name) = name else { return Ok(self.runnable.start()) };
        let rules = self.runnable.rules().zip(&self.lowered.entries);
        let starts = rules.filter_map(|(rule, entry)| entry.and(Some(rule)));
        starts.clone().find(|rule| rule.name() == name).ok_or_else(|| {
            let message = match self.runnable.rule(name) {
                Some(_) => format!("cannot start from `{name}`, which has parameters"),
                None => format!("the grammar has no rule `{name}`"),
            };
            let names: Vec<_> = starts.map(Rule::name).collect();
            Problem::new(message).help(format!("the start rule can be one of {}", names.join(", ")))
        })
    }
}
