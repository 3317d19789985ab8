//! `squirrel test`: runs files of cases, and shows or mends what differs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anstyle::AnsiColor;
use similar::{ChangeTag, TextDiff};
use squirrel_grammar::lower::Rewrites;

use crate::args::Test;
use crate::cases::{self, Case, Difference};
use crate::console::Console;
use crate::escape::Printable;
use crate::failure::{Failure, Problem};
use crate::files;
use crate::grammar::Grammar;
use crate::source::Source;

const EXTENSION: &str = "cases";

pub fn run(args: &Test, console: &mut Console) -> Result<(), Failure> {
    let grammar = Grammar::load(&args.grammar, Rewrites::All)?;
    grammar.show_warnings(console);
    let mut runner = Runner { args, grammar, console, passed: 0, failed: 0, updated: 0 };
    for path in case_files(args)? {
        match runner.run_file(&path) {
            Err(Failure::Unusable(problem)) => runner.console.problem(&problem),
            other => other?,
        }
    }
    let Runner { passed, failed, updated, .. } = runner;
    if passed + failed + updated == 0 {
        // A run that tests nothing must not pass.
        return if console.has_failed() { Ok(()) } else { Err(no_cases(args).into()) };
    }
    let updated = if args.update { format!(", {updated} updated") } else { String::new() };
    Ok(writeln!(console.out, "{passed} passed, {failed} failed{updated}")?)
}

fn case_files(args: &Test) -> Result<Vec<PathBuf>, Problem> {
    if args.cases.is_empty() {
        return Ok(vec![args.grammar.with_extension(EXTENSION)]);
    }
    let mut found = Vec::new();
    for path in &args.cases {
        if path.is_dir() {
            let unread = |error| Problem::new(format!("cannot read {}: {error}", path.display()));
            found.extend(files::find(path, EXTENSION).map_err(unread)?);
        } else {
            found.push(path.clone());
        }
    }
    Ok(found)
}

fn no_cases(args: &Test) -> Problem {
    match &args.only {
        Some(text) => Problem::new(format!("no case has `{text}` in its name")),
        None => Problem::new("there are no cases")
            .help("a case starts with `=== its name`, in a file whose name ends with `.cases`"),
    }
}

struct Runner<'a> {
    args: &'a Test,
    grammar: Grammar,
    console: &'a mut Console,
    passed: usize,
    failed: usize,
    updated: usize,
}

impl Runner<'_> {
    fn run_file(&mut self, path: &Path) -> Result<(), Failure> {
        let source = Source::file(path)?;
        let cases = cases::read(&source)?;
        let only = self.args.only.as_deref().unwrap_or_default();
        let (mut differing, mut all_differences) = (0, Vec::new());
        for case in cases.iter().filter(|case| case.name.contains(only)) {
            let place = format!("{}:{}", source.name, case.line);
            let differences = self.run_case(case, &place)?;
            if differences.is_empty() {
                self.passed += 1;
                continue;
            }
            if !self.args.update {
                self.console.note_fault();
            }
            show(self.console, &format!("{place}: {}", case.name), &differences)?;
            differing += 1;
            all_differences.extend(differences);
        }
        self.failed += differing;
        if self.args.update && differing > 0 {
            cases::update(path, &source.text, &all_differences).map_err(|error| {
                Problem::new(format!("cannot update {}: {error}", source.name))
                    .help("the file is as it was")
            })?;
            self.failed -= differing;
            self.updated += differing;
        }
        Ok(())
    }

    fn run_case<'c>(
        &self,
        case: &'c Case<'_>,
        place: &str,
    ) -> Result<Vec<Difference<'c>>, Problem> {
        let start = self.grammar.start_rule(case.settings.start).map_err(|problem| Problem {
            message: format!("{place}: {}", problem.message),
            ..problem
        })?;
        let outcome = case.settings.policy.parse(start, &case.input);
        Ok(case.compare(outcome.tree().map(|tree| tree.root()), outcome.errors()))
    }
}

/// Prints the lines that differ, with a few around them.
fn show(console: &mut Console, title: &str, differences: &[Difference<'_>]) -> io::Result<()> {
    const CONTEXT: usize = 3;
    let style = console.output_style(AnsiColor::BrightYellow);
    writeln!(console.out, "{style}{}{style:#}", Printable(title))?;
    for Difference { kind, expected, found, .. } in differences {
        writeln!(console.out, "{} (- expected, + found)", kind.marker())?;
        let found: Vec<_> = found.iter().map(String::as_str).collect();
        // After this time the search settles for a difference that is not the shortest.
        let diff =
            TextDiff::configure().timeout(Duration::from_secs(1)).diff_slices(expected, &found);
        for (index, group) in diff.grouped_ops(CONTEXT).iter().enumerate() {
            if index > 0 {
                writeln!(console.out, "  …")?;
            }
            for change in group.iter().flat_map(|op| diff.iter_changes(op)) {
                let style = match change.tag() {
                    ChangeTag::Delete => console.output_style(AnsiColor::Red),
                    ChangeTag::Insert => console.output_style(AnsiColor::Green),
                    ChangeTag::Equal => anstyle::Style::new(),
                };
                let (sign, line) = (change.tag(), Printable(change.value()));
                writeln!(console.out, "{style}{sign} {line}{style:#}")?;
            }
        }
    }
    writeln!(console.out)
}
