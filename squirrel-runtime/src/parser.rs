//! The ways to run a grammar: generated code first, then the machine, then recovery.

use alloc::vec::Vec;

use crate::log::Log;
use crate::machine::{Machine, Observer, Outcome};
use crate::native::{Extent, State};
use crate::record::{Kind, Record};
use crate::recovery::{self, Problem};
use crate::text::{PLACEHOLDER, content_start};
use crate::tree::flat::Flat;
use crate::{Error, ErrorKind, Location, Options, RuleType, Tree};

/// Offsets are stored in 32 bits, and the largest stands for the end of longer input.
pub(crate) const LONGEST_INPUT: usize = u32::MAX as usize - 1;

/// A start rule and options. A grammar's own `parse` functions are shorthands for this, with its
/// first rule.
#[derive(Clone, Debug)]
#[must_use]
pub struct Parser<R> {
    start: R,
    options: Options,
}

/// The nodes of a match, and its end.
struct Matched {
    log: Log,
    end: usize,
}

impl<R: RuleType> Parser<R> {
    /// A parser that starts at any rule of a grammar, with the default options.
    pub fn new(start: R) -> Self {
        Self { start, options: Options::new() }
    }

    /// Sets the options.
    pub fn options(self, options: &Options) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// Parses all of `input`, recovering from syntax errors. The tree always spans the input.
    pub fn parse<'i>(&self, input: &'i str) -> Tree<'i, R> {
        self.parse_counting(input, &mut 0)
    }

    /// Parses all of `input`, or gives its first error.
    pub fn parse_strict<'i>(&self, input: &'i str) -> Result<Tree<'i, R>, Error> {
        self.parse_valid(input, Extent::Whole)
    }

    /// Parses as much of the start of `input` as the rule matches, with no recovery. The tree spans
    /// that much.
    pub fn parse_prefix<'i>(&self, input: &'i str) -> Result<Tree<'i, R>, Error> {
        self.parse_valid(input, Extent::Prefix)
    }

    /// Whether all of `input` is valid. This builds no tree.
    pub fn recognize(&self, input: &str) -> bool {
        self.discover::<false>(input, Extent::Whole, &mut 0).is_some()
    }

    fn parse_counting<'i>(&self, input: &'i str, work: &mut u64) -> Tree<'i, R> {
        match self.discover::<true>(input, Extent::Whole, work) {
            Some(matched) => Tree::new(input, self.start, self.flatten(matched), Vec::new()),
            None => self.recover(input, work),
        }
    }

    fn parse_valid<'i>(&self, input: &'i str, extent: Extent) -> Result<Tree<'i, R>, Error> {
        match self.discover::<true>(input, extent, &mut 0) {
            Some(matched) => {
                Ok(Tree::new(&input[..matched.end], self.start, self.flatten(matched), Vec::new()))
            }
            None => Err(self.first_error(input, extent)),
        }
    }

    /// The first phase: a parse with no recovery.
    fn discover<const TREE: bool>(
        &self,
        input: &str,
        extent: Extent,
        work: &mut u64,
    ) -> Option<Matched> {
        if input.len() > LONGEST_INPUT {
            return None;
        }
        if let Some(matcher) = self.start.matcher::<TREE>() {
            let mut state = State::new(input, extent, self.options.max_nesting);
            if let Ok(end) = state.run(matcher, work) {
                return end.map(|end| Matched { log: state.log, end });
            }
        }
        let mut machine = self.problem(input).machine(extent);
        machine.log = TREE.then(|| Log::for_input(input.len()));
        interpret(machine, input, work)
    }

    /// The second phase: finds edits that make the input valid, and parses the edited text.
    #[cold]
    fn recover<'i>(&self, input: &'i str, work: &mut u64) -> Tree<'i, R> {
        let problem = self.problem(input);
        let repair = match input.len() {
            ..=LONGEST_INPUT => recovery::repair(problem, work),
            _ => Err(too_long(input)),
        };
        let grafted = repair.and_then(|repair| {
            let matched = if repair.text.contains(PLACEHOLDER) {
                let mut machine = problem.editing_machine(Extent::Whole);
                machine.log = Some(Log::for_input(repair.text.len()));
                interpret(machine, &repair.text, work)
            } else {
                self.discover::<true>(&repair.text, Extent::Whole, work)
            };
            match matched {
                Some(matched) => Ok(repair.graft(&self.flatten(matched), input.len())),
                None => Err(self.first_error(input, Extent::Whole)),
            }
        });
        let (flat, errors) =
            grafted.unwrap_or_else(|error| skip_all(input, self.start.index(), error));
        Tree::new(input, self.start, flat, errors)
    }

    #[cold]
    fn first_error(&self, input: &str, extent: Extent) -> Error {
        match input.len() {
            ..=LONGEST_INPUT => recovery::first_error(self.problem(input), extent),
            _ => too_long(input),
        }
    }

    fn flatten(&self, Matched { mut log, end }: Matched) -> Flat {
        log.close(Kind::Rule(self.start.index()), 0..end, 0);
        Flat::new(log.finish())
    }

    fn problem<'a>(&'a self, input: &'a str) -> Problem<'a> {
        let program = self.start.program();
        let entry = program.entries[usize::from(self.start.index())];
        Problem { program, entry, input, options: &self.options }
    }
}

fn interpret(mut machine: Machine<'_>, input: &str, work: &mut u64) -> Option<Matched> {
    let outcome = machine.run(input, usize::MAX);
    *work += machine.work;
    match outcome {
        Outcome::Matched(end) => Some(Matched { log: machine.log.unwrap_or_default(), end }),
        _ => None,
    }
}

fn too_long(input: &str) -> Error {
    Error::limit(ErrorKind::TooLong, 0..input.len(), Location::of(input, content_start(input)))
}

/// The tree of last resort: a root, and one error that covers the input.
fn skip_all(input: &str, root: u16, mut error: Error) -> (Flat, Vec<Error>) {
    error.0.span = content_start(input)..input.len();
    let end = input.len().min(u32::MAX as usize);
    let skipped = Record::new(Kind::Skipped, content_start(input)..end, 0);
    let records = Vec::from([skipped, Record::new(Kind::Rule(root), 0..end, 1)]);
    (Flat::new(records), Vec::from([error]))
}

/// [`Parser::parse`], with a count of the steps that it took. Tests of linear time use it.
pub fn parse_counting<'i, R: RuleType>(parser: &Parser<R>, input: &'i str) -> (Tree<'i, R>, u64) {
    let mut work = 0;
    (parser.parse_counting(input, &mut work), work)
}

/// [`Parser::parse`] with no help from generated code, for valid input. Tests compare the two.
pub fn parse_by_machine<'i, R: RuleType>(
    parser: &Parser<R>,
    input: &'i str,
) -> Option<Tree<'i, R>> {
    let mut machine = parser.problem(input).machine(Extent::Whole);
    machine.log = Some(Log::for_input(input.len()));
    let matched = interpret(machine, input, &mut 0)?;
    Some(Tree::new(input, parser.start, parser.flatten(matched), Vec::new()))
}

/// Shows `observer` each call in the first phase of a parse, and tells whether `input` is valid.
pub fn observe<R: RuleType>(parser: &Parser<R>, input: &str, observer: &mut dyn Observer) -> bool {
    let mut machine = parser.problem(input).machine(Extent::Whole);
    machine.observer = Some(observer);
    input.len() <= LONGEST_INPUT && interpret(machine, input, &mut 0).is_some()
}
