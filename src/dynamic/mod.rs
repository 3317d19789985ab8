//! Grammars loaded at run time, with the same checks, trees, errors and recovery as compiled ones.
//!
//! ```
//! use squirrel::dynamic::Grammar;
//!
//! let grammar = Grammar::new("Sum <- Sum '+' Digit / Digit; Digit <- [0-9];")?;
//! let tree = grammar.parse("1+2");
//! assert_eq!(tree.root().children().last().and_then(|node| node.rule()), grammar.rule("Digit"));
//! # Ok::<(), squirrel::dynamic::GrammarError>(())
//! ```

mod diagnostic;

use std::fmt::{self, Debug, Display, Formatter};
use std::hash::{Hash, Hasher};
use std::io;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use squirrel_grammar::diagnostic as front_end;
use squirrel_grammar::lower::{Rewrites, Tables, lower};
use squirrel_grammar::sources::NoImports;
use squirrel_grammar::{Loaded, load_file, model};
use squirrel_runtime::__private::program::Program;

pub use self::diagnostic::{Diagnostic, GrammarError, Severity};
use crate::{Error, Options, Parser, RuleType, Tree};

/// A checked grammar, ready to parse with.
#[derive(Clone)]
pub struct Grammar {
    names: Vec<String>,
    labels: Vec<String>,
    tables: Tables,
    warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Loads a grammar in the notation of grammar files.
    ///
    /// # Errors
    ///
    /// Every mistake that `grammar!` would report, any terminal written as a Rust function, and
    /// any import, which needs [`with_loader`](Self::with_loader).
    pub fn new(text: &str) -> Result<Self, GrammarError> {
        Self::with_path(text, "grammar")
    }

    /// The same, with the `path` that diagnostics give for the text. No file is read.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_path(text: &str, path: &str) -> Result<Self, GrammarError> {
        Self::from_loaded(&load_file(Path::new(path), text, &mut NoImports))
    }

    /// The same, for a grammar that imports others. `loader` gives the text of each, once.
    ///
    /// It is handed the import's path, joined to the directory of the importing file and with `.`
    /// and `..` worked out. A grammar can name any path, so confine one that you do not trust.
    ///
    /// ```
    /// use squirrel::dynamic::Grammar;
    ///
    /// let text = "@import 'number.peg'; Sum <- Number+ % '+';";
    /// let grammar = Grammar::with_loader(text, "math/sum.peg", |path| match path.ends_with("math/number.peg") {
    ///     true => Ok("Number <- [0-9]+;".to_owned()),
    ///     false => Err(std::io::ErrorKind::NotFound.into()),
    /// })?;
    /// assert!(grammar.recognize("1+23"));
    /// # Ok::<(), squirrel::dynamic::GrammarError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new). An error of the loader is reported at the import.
    pub fn with_loader(
        text: &str,
        path: impl AsRef<Path>,
        mut loader: impl FnMut(&Path) -> io::Result<String>,
    ) -> Result<Self, GrammarError> {
        Self::from_loaded(&load_file(path.as_ref(), text, &mut loader))
    }

    fn from_loaded(loaded: &Loaded) -> Result<Self, GrammarError> {
        let (model, warnings) = check(loaded)?;
        Ok(Self { warnings, ..Self::assemble(model, &lower(model, Rewrites::All)) })
    }

    /// A grammar from its checked and its lowered form, for the `squirrel` command.
    #[doc(hidden)]
    pub fn assemble(
        model: &model::Grammar,
        lowered: &squirrel_grammar::lower::ir::Grammar,
    ) -> Self {
        let names = model.definitions.iter().map(|rule| rule.name.clone()).collect();
        Self {
            names,
            labels: model.labels.clone(),
            tables: Tables::new(lowered, model),
            warnings: Vec::new(),
        }
    }

    /// The warnings about the grammar, in the order of their places.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The first rule.
    pub fn start(&self) -> Rule<'_> {
        Rule { grammar: self, index: 0 }
    }

    /// The rule with this name, such as `Sum` or `sql::Query`. Give it to [`Parser::new`] to start
    /// there.
    pub fn rule(&self, name: &str) -> Option<Rule<'_>> {
        self.rules().find(|rule| rule.name() == name)
    }

    /// All the rules, in order.
    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> + Clone {
        (0..self.names.len() as u16).map(|index| Rule { grammar: self, index })
    }

    /// Parses `input` from the first rule, recovering from syntax errors by skipping.
    pub fn parse<'i>(&self, input: &'i str) -> Tree<'i, Rule<'_>> {
        Parser::new(self.start()).parse(input)
    }

    /// Parses `input` from the first rule, with a choice of recovery policy and limits.
    pub fn parse_with<'i>(&self, input: &'i str, options: &Options) -> Tree<'i, Rule<'_>> {
        Parser::new(self.start()).options(options).parse(input)
    }

    /// Parses `input` from the first rule, with no recovery.
    ///
    /// # Errors
    ///
    /// The first syntax error.
    pub fn parse_strict<'i>(&self, input: &'i str) -> Result<Tree<'i, Rule<'_>>, Error> {
        Parser::new(self.start()).parse_strict(input)
    }

    /// Whether `input` is valid from the first rule. This builds no tree.
    pub fn recognize(&self, input: &str) -> bool {
        Parser::new(self.start()).recognize(input)
    }
}

impl Debug for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("rules", &self.names).finish_non_exhaustive()
    }
}

/// The checked form of a grammar and its warnings, for the `squirrel` command.
#[doc(hidden)]
pub fn check(loaded: &Loaded) -> Result<(&model::Grammar, Vec<Diagnostic>), GrammarError> {
    let (grammar, mut diagnostics) = (loaded.grammar.as_ref(), loaded.diagnostics.clone());
    let functions = grammar.iter().flat_map(|grammar| &grammar.functions);
    diagnostics.extend(functions.map(|function| {
        let message = std::format!(
            "`{}` is a Rust function, which a run-time grammar cannot call",
            function.path
        );
        let help = "write this terminal as a rule, or compile the grammar with `grammar!`";
        front_end::Diagnostic::new(front_end::Code::NeedsRust, function.span, message, help)
    }));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    let diagnostics =
        diagnostics.into_iter().map(|found| Diagnostic::new(found, &loaded.sources)).collect();
    match grammar.filter(|grammar| grammar.functions.is_empty()) {
        Some(grammar) => Ok((grammar, diagnostics)),
        None => Err(GrammarError { diagnostics }),
    }
}

/// A rule of a [`Grammar`]. Two are equal if they are the same rule of the same grammar.
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    grammar: &'g Grammar,
    index: u16,
}

impl<'g> Rule<'g> {
    /// The rule's name as the grammar spells it.
    pub fn name(self) -> &'g str {
        &self.grammar.names[usize::from(self.index)]
    }
}

impl RuleType for Rule<'_> {
    fn name(&self) -> &str {
        Rule::name(*self)
    }

    fn index(self) -> u16 {
        self.index
    }

    fn sibling(self, index: u16) -> Self {
        Self { index, ..self }
    }

    fn label_at(&self, index: u16) -> &str {
        &self.grammar.labels[usize::from(index)]
    }

    fn program(&self) -> Program<'_> {
        self.grammar.tables.program(&[])
    }
}

impl PartialEq for Rule<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.grammar, other.grammar) && self.index == other.index
    }
}

impl Eq for Rule<'_> {}

impl Hash for Rule<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl Display for Rule<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(Rule::name(*self))
    }
}

impl Debug for Rule<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(Rule::name(*self))
    }
}
