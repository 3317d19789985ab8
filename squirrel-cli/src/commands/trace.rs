//! `squirrel trace`: the calls of rules, printed as they happen.

use std::fmt::Arguments;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use squirrel::__private::{Observer, observe};
use squirrel::dynamic::Rule;
use squirrel::{Location, Tree};
use squirrel_grammar::lower::Rewrites;

use crate::args::{Place, Trace};
use crate::console::{Console, Output};
use crate::escape::Excerpt;
use crate::failure::{Failure, Problem};
use crate::grammar::Grammar;
use crate::source::Source;

/// Deeper lines give their depth as a number, which keeps the output linear in the calls.
const MOST_INDENTS: usize = 40;

pub fn run(args: &Trace, console: &mut Console) -> Result<(), Failure> {
    let range = range(args)?;
    let grammar = Grammar::load(&args.setup.grammar, Rewrites::None)?;
    grammar.show_warnings(console);
    let parser = grammar.parser(&args.setup)?;
    let source = Source::input(&args.file)?;

    // Any tree of the input can give lines and columns, so recovery need not go far.
    let tree = parser.clone().options(&args.setup.options().max_errors(1)).parse(&source.text);
    let end = tree.location(source.text.len());
    if (end.line(), end.column()) < *range.start() {
        let message = format!("`--from` is past the end of the input, at {}:{end}", source.name);
        return Err(Problem::new(message).into());
    }
    let error = parser.parse_strict(&source.text).err();
    console.report(&source, error.as_slice(), |out| {
        let (grammar, tree, open) = (&grammar, &tree, Vec::new());
        let mut tracer = Tracer { out, grammar, tree, range, open, announced: 0, written: Ok(()) };
        observe(&parser, &source.text, &mut tracer);
        tracer.finish()
    })?;
    Ok(())
}

/// The lines and columns at which the calls to show start.
fn range(args: &Trace) -> Result<RangeInclusive<(usize, usize)>, Problem> {
    let first = args.from.map_or((1, 1), Place::first);
    let last = args.to.map_or((usize::MAX, usize::MAX), Place::last);
    if first <= last { Ok(first..=last) } else { Err(Problem::new("`--from` is after `--to`")) }
}

/// Prints the calls that start in `range`, inside those that lead to them.
///
/// A call's opening line waits until a call within it is printed. So a call with none takes one
/// line, and one outside the range appears only as context.
struct Tracer<'a> {
    out: &'a mut Output,
    grammar: &'a Grammar,
    tree: &'a Tree<'a, Rule<'a>>,
    range: RangeInclusive<(usize, usize)>,
    open: Vec<Call>,
    /// How many of the open calls have had their opening line.
    announced: usize,
    /// An observer cannot stop a parse, so a failure to write waits here.
    written: io::Result<()>,
}

#[derive(Clone, Copy)]
struct Call {
    rule: usize,
    start: Location,
}

impl Observer for Tracer<'_> {
    fn enter(&mut self, procedure: u32, pos: usize) {
        if self.written.is_ok() {
            self.open.push(Call { rule: procedure as usize, start: self.tree.location(pos) });
        }
    }

    fn leave(&mut self, end: Option<usize>, remembered: bool) {
        if self.written.is_ok() {
            self.written = self.close(end, remembered);
        }
    }
}

impl Tracer<'_> {
    fn close(&mut self, end: Option<usize>, remembered: bool) -> io::Result<()> {
        let Some(call) = self.open.pop() else { return Ok(()) };
        let depth = self.open.len();
        if self.announced <= depth && !self.is_in_range(call) {
            return Ok(());
        }
        self.announce(depth)?;
        let origin = if remembered { " (remembered)" } else { "" };
        let Some(end) = end else {
            return self.write_line(depth, call, format_args!(" failed{origin}"));
        };
        let span = call.start.offset()..end;
        let text = Excerpt(&self.tree.root().text()[span.clone()]);
        self.write_line(depth, call, format_args!(" matched {span:?} {text}{origin}"))
    }

    /// Prints the calls that the nesting limit has left open.
    fn finish(mut self) -> io::Result<()> {
        match self.open.iter().rposition(|&call| self.is_in_range(call)) {
            Some(innermost) if self.written.is_ok() && innermost >= self.announced => {
                self.announce(innermost + 1)
            }
            _ => self.written,
        }
    }

    /// Sees that the outermost `count` calls have had their opening lines.
    fn announce(&mut self, count: usize) -> io::Result<()> {
        for depth in std::mem::replace(&mut self.announced, count)..count {
            self.write_line(depth, self.open[depth], format_args!(""))?;
        }
        Ok(())
    }

    fn is_in_range(&self, Call { start, .. }: Call) -> bool {
        self.range.contains(&(start.line(), start.column()))
    }

    fn write_line(&mut self, depth: usize, call: Call, outcome: Arguments<'_>) -> io::Result<()> {
        let indent = 2 * depth.min(MOST_INDENTS);
        write!(self.out, "{:<8} {:indent$}", call.start.to_string(), "")?;
        if depth > MOST_INDENTS {
            write!(self.out, "[{depth}] ")?;
        }
        writeln!(self.out, "{}{outcome}", self.grammar.name_of(call.rule))
    }
}
