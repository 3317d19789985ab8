//! What the page asks about a grammar and an input. Offsets count UTF-16 units, as it does.

use std::collections::HashMap;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use squirrel::Step;
use squirrel::dynamic::{Diagnostic, GrammarError, Severity};
use squirrel_grammar::lower::Rewrites;
use squirrel_grammar::sources::File;
use squirrel_grammar::{Loaded, load_file};

use super::examples::GrammarFile;
use super::track::{Layer, Track};
use crate::color::{self, Color, Colored};
use crate::failure::Problem;
use crate::grammar::Grammar;
use crate::nodes::{Node, title};
use crate::policy::Policy;
use crate::positions::{Positions, Unit};

/// Answers the page, and keeps the last grammar, since most edits are to the input.
#[derive(Default)]
pub struct Workbench(Mutex<Option<Arc<Compiled>>>);

struct Compiled {
    files: Vec<GrammarFile>,
    loaded: Loaded,
    grammar: Result<Grammar, GrammarError>,
}

#[derive(Deserialize)]
pub struct Check {
    files: Vec<GrammarFile>,
}

#[derive(Serialize, Default)]
pub struct Checked {
    rules: Vec<Rule>,
    problems: Vec<Fault>,
    /// For each file.
    colors: Vec<Vec<Paint>>,
}

#[derive(Deserialize)]
pub struct Parse {
    files: Vec<GrammarFile>,
    input: String,
    /// Whether each line feed of the input stands for CRLF.
    crlf: bool,
    start: String,
    policy: String,
}

#[derive(Serialize)]
pub struct Parsed {
    nodes: Nodes,
    errors: Vec<Fault>,
    colors: Vec<Paint>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Rule {
    name: String,
    file: usize,
    #[serde(flatten)]
    span: Range<usize>,
    can_start: bool,
    docs: String,
    track: Option<Track>,
}

#[derive(Serialize)]
struct Fault {
    /// None for the input.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<usize>,
    #[serde(flatten)]
    span: Range<usize>,
    line: usize,
    column: usize,
    severity: &'static str,
    message: String,
    help: String,
}

/// A start, an end and the name of a colour.
type Paint = (usize, usize, &'static str);

/// A column for each field of the nodes, which keeps a large tree quick to send and to read.
#[derive(Serialize, Default)]
struct Nodes {
    /// What `title` and `label` are indices into.
    words: Vec<String>,
    title: Vec<usize>,
    label: Vec<usize>,
    depth: Vec<usize>,
    start: Vec<usize>,
    end: Vec<usize>,
}

impl Workbench {
    pub fn check(&self, Check { files }: Check) -> Result<Checked, Problem> {
        let compiled = self.compile(files)?;
        let Compiled { files, loaded, grammar } = &*compiled;
        let rulers: Vec<_> = files.iter().map(|file| Ruler::new(&file.text, false)).collect();
        // Only what is in `files` can have been loaded.
        let index_of =
            |path: &Path| files.iter().position(|file| path == Path::new(&file.name)).unwrap_or(0);

        let mut colors = vec![Vec::new(); files.len()];
        for file in &loaded.sources.files {
            let index = index_of(&file.path);
            colors[index] = rulers[index].paints(color::notation::colors(file));
        }
        let problem = |diagnostic: &Diagnostic| Fault {
            file: Some(index_of(diagnostic.path())),
            span: rulers[index_of(diagnostic.path())].span(diagnostic.span()),
            line: diagnostic.line(),
            column: diagnostic.column(),
            severity: if diagnostic.severity() == Severity::Warning { "warning" } else { "error" },
            message: diagnostic.message().to_owned(),
            help: diagnostic.help().to_owned(),
        };
        let diagnostics =
            grammar.as_ref().map_or_else(GrammarError::diagnostics, Grammar::warnings);
        let rules = rules(loaded, |file, span| {
            (index_of(&file.path), rulers[index_of(&file.path)].span(span))
        });
        Ok(Checked { rules, problems: diagnostics.iter().map(problem).collect(), colors })
    }

    pub fn parse(
        &self,
        Parse { files, input, crlf, start, policy }: Parse,
    ) -> Result<Parsed, Problem> {
        let compiled = self.compile(files)?;
        let grammar =
            compiled.grammar.as_ref().map_err(|_| Problem::new("the grammar has errors"))?;
        let policy =
            Policy::named(&policy).ok_or_else(|| Problem::new("there is no such policy"))?;
        let input = if crlf { input.replace('\n', "\r\n") } else { input };
        let outcome = policy.parse(grammar.start_rule(Some(&start))?, &input);

        let ruler = Ruler::new(&input, crlf);
        let errors = outcome.errors().iter().map(|error| Fault {
            file: None,
            span: ruler.span(error.span()),
            line: error.location().line(),
            column: error.location().column(),
            severity: "error",
            message: error.message().to_string(),
            help: String::new(),
        });
        let tokens = outcome.tree().into_iter().flat_map(|tree| tree.tokens(..));
        Ok(Parsed {
            nodes: outcome.tree().map(|tree| nodes(tree.root(), &ruler)).unwrap_or_default(),
            errors: errors.collect(),
            colors: ruler.paints(color::language::colors(tokens)),
        })
    }

    fn compile(&self, files: Vec<GrammarFile>) -> Result<Arc<Compiled>, Problem> {
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(compiled) = last.as_ref().filter(|compiled| compiled.files == files) {
            return Ok(Arc::clone(compiled));
        }
        let main = files.first().ok_or_else(|| Problem::new("there is no grammar"))?;
        let loaded = load_file(Path::new(&main.name), &main.text, &mut |path: &Path| {
            let file = files.iter().find(|file| path == Path::new(&file.name));
            let reason = "the playground has only the files that the grammar imports on disk";
            file.map(|file| file.text.clone()).ok_or_else(|| io::Error::other(reason))
        });
        let grammar = Grammar::new(&loaded, Rewrites::All);
        Ok(Arc::clone(last.insert(Arc::new(Compiled { files, loaded, grammar }))))
    }
}

/// The rules as they are written. `place` gives the page's file and offsets for a span of a file.
fn rules(
    loaded: &Loaded,
    place: impl Fn(&File, Range<usize>) -> (usize, Range<usize>),
) -> Vec<Rule> {
    let mut written = Vec::new();
    for language in loaded.languages.ids().map(|id| &loaded.languages[id]) {
        for file in language.files.iter().map(|id| &loaded.sources.files[id.0]) {
            written.extend(file.rules.iter().map(|rule| (&language.prefix, file, rule)));
        }
    }
    let defined: HashMap<_, _> = written.iter().map(|(.., rule)| rule.name.span).zip(0..).collect();
    let rule_named_at = &|start| {
        let index = loaded.uses.binary_search_by_key(&start, |one| one.name.start).ok()?;
        defined.get(&loaded.uses[index].definition).copied()
    };
    let rules = written.into_iter().map(|(prefix, file, rule)| {
        let (index, span) = place(file, file.range(rule.span));
        Rule {
            name: format!("{prefix}{}", rule.name.text),
            file: index,
            span,
            can_start: rule.parameters.is_empty(),
            docs: rule.docs.join(" ").trim().to_owned(),
            track: (!rule.is_broken()).then(|| Layer { file, rule_named_at }.track(&rule.body)),
        }
    });
    rules.collect()
}

fn nodes(root: Node<'_>, ruler: &Ruler) -> Nodes {
    let (mut nodes, mut indices, mut depth) = (Nodes::default(), HashMap::new(), 0);
    let mut index_of = |word: &str| {
        indices.get(word).copied().unwrap_or_else(|| {
            indices.insert(word.to_owned(), nodes.words.len());
            nodes.words.push(word.to_owned());
            nodes.words.len() - 1
        })
    };
    for step in root.walk() {
        let Step::Enter(node) = step else {
            depth -= 1;
            continue;
        };
        let span = ruler.span(node.span());
        nodes.title.push(index_of(&title(node)));
        nodes.label.push(index_of(node.label().unwrap_or_default()));
        nodes.depth.push(depth);
        nodes.start.push(span.start);
        nodes.end.push(span.end);
        depth += 1;
    }
    nodes
}

/// Turns offsets into those of a text area, where a line break is always one unit.
struct Ruler {
    positions: Positions,
    is_crlf: bool,
}

impl Ruler {
    fn new(text: &str, is_crlf: bool) -> Self {
        Self { positions: Positions::new(text, Unit::Utf16), is_crlf }
    }

    fn span(&self, span: Range<usize>) -> Range<usize> {
        let returns = |offset| if self.is_crlf { self.positions.line(offset) } else { 0 };
        let [start, end] = [span.start, span.end].map(|at| self.positions.units(at) - returns(at));
        start..end
    }

    fn paints(&self, colors: impl IntoIterator<Item = Colored>) -> Vec<Paint> {
        // The page leaves these plain.
        let shown = colors
            .into_iter()
            .filter(|(_, color)| !matches!(color, Color::Operator | Color::Variable));
        let spans = shown.map(|(span, color)| (self.span(span), Color::NAMES[color as usize]));
        spans.map(|(span, name)| (span.start, span.end, name)).collect()
    }
}
