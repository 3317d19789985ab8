//! The second phase: turning broken input into a tree.
//!
//! A repair is an [`Edit`] of the text. The [`search`] finds edits that make the input valid, trying
//! each on a [`Draft`](draft::Draft). Under `Skip`, [`pruning`] then takes out what they make up.
//! The edited text is parsed like any other, and [`graft`] moves its nodes back onto the input. So
//! choice, lookahead and left recursion mean what they always do, and a recovered tree has the shape
//! of a valid one.

mod anatomy;
mod bounds;
mod candidates;
mod choice;
mod costs;
mod cuts;
mod diagnosis;
mod draft;
mod edit;
mod graft;
mod indentation;
mod layout;
mod lexer;
mod lines;
mod missing;
mod offers;
mod prices;
mod pruning;
mod report;
mod salvage;
mod samples;
mod search;
mod site;
mod spelling;
mod suspects;
mod usage;

use alloc::string::String;
use alloc::vec::Vec;

use self::draft::{Draft, Reached, Stuck};
use self::edit::Edit;
use self::lexer::Lexer;
pub(crate) use self::offers::{Prospect, prospects};
use self::samples::Samples;
use crate::matching::machine::Machine;
use crate::matching::native::Extent;
use crate::matching::reuse::{Kept, Reuse};
use crate::matching::text::{PLACEHOLDER, content_start};
use crate::program::{Op, Program};
use crate::tree::flat::Flat;
use crate::{Error, ErrorKind, Location, Options, Recovery};

/// What to parse, and how.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) program: Program<'a>,
    /// The index of the start rule.
    pub(crate) start: u16,
    pub(crate) input: &'a str,
    pub(crate) options: &'a Options,
    /// What is known from a parse of an earlier form of the input.
    pub(crate) kept: &'a [Kept],
}

impl<'a> Problem<'a> {
    /// A machine that is ready to parse the input.
    pub(crate) fn machine(&self, extent: Extent) -> Machine<'a> {
        let mut machine = Machine::new(self.program, extent, self.options.max_nesting);
        machine.start(self.program.entries[usize::from(self.start)], content_start(self.input));
        machine
    }

    /// A machine that is ready to parse the input with edits.
    pub(crate) fn editing_machine(&self, extent: Extent) -> Machine<'a> {
        let mut machine = self.machine(extent);
        machine.accepts_placeholders =
            !self.program.functions.is_empty() && !self.input.contains(PLACEHOLDER);
        machine
    }

    fn too_deep(&self, offset: usize) -> Error {
        Error::limit(ErrorKind::TooDeep, offset..offset, Location::of(self.input, offset))
    }
}

/// The means of asking questions about the input. Each module adds its own.
struct Context<'a> {
    problem: Problem<'a>,
    draft: Draft<'a>,
    lexer: Lexer<'a>,
    samples: Samples<'a>,
    /// Whether indentation is part of the grammar.
    has_layout: bool,
    /// What the present pass over the input may do.
    policy: Recovery,
}

impl<'a> Context<'a> {
    fn new(problem: Problem<'a>, extent: Extent) -> Self {
        let (draft, lexer) = (Draft::new(problem, extent), Lexer::new(problem));
        let asks_for_line =
            |op: &Op| matches!(op, Op::Line { .. } | Op::Block { .. }) && op.symbol().is_some();
        let has_layout = problem.program.ops.iter().any(asks_for_line);
        Self {
            problem,
            draft,
            lexer,
            samples: Samples::new(problem.program),
            has_layout,
            policy: problem.options.recovery,
        }
    }

    fn work(&self) -> u64 {
        self.draft.work() + self.lexer.work()
    }
}

/// Edits that make the input valid, one per error.
pub(crate) struct Repair {
    /// The input with the edits made.
    pub(crate) text: String,
    edits: Vec<Edit>,
    errors: Vec<Error>,
}

impl Repair {
    /// Tells `reuse` where the text differs from the input.
    pub(crate) fn describe(&self, reuse: &mut Reuse<'_>) {
        self.edits.iter().for_each(|edit| reuse.add_repair(&edit.skipped, edit.text.len()));
    }

    /// The tree and the errors of the input, given the tree of [`text`](Self::text).
    pub(crate) fn graft(self, edited: &Flat, input_length: usize) -> (Flat, Vec<Error>) {
        (graft::graft(edited, &self.edits, input_length), self.errors)
    }
}

/// Finds a repair, or else gives the error for which all of the input has to be skipped.
pub(crate) fn repair(problem: Problem<'_>, work: &mut u64) -> Result<Repair, Error> {
    let mut search = search::Search::new(problem);
    let outcome = search.run();
    *work += search.context.work();
    let (edits, errors): (Vec<_>, _) = match outcome {
        Ok(repairs) => repairs.into_iter().unzip(),
        Err(search::Failure::TooDeep(offset)) => return Err(problem.too_deep(offset)),
        Err(search::Failure::NoRepair) => return Err(first_error(problem, Extent::Whole)),
    };
    Ok(Repair { text: search.context.draft.into_text(&edits), edits, errors })
}

/// The farthest offset that a parse with no recovery gets to, if it fails.
pub(crate) fn farthest(problem: Problem<'_>) -> Option<usize> {
    let mut draft = Draft::new(problem, Extent::Whole);
    matches!(draft.run(), Reached::Stuck(_)).then(|| draft.machine().registers.farthest)
}

/// The error at which a parse with no recovery is stuck.
pub(crate) fn first_error(problem: Problem<'_>, extent: Extent) -> Error {
    let mut context = Context::new(problem, extent);
    let end = problem.input.len();
    let stuck = match context.draft.run() {
        Reached::TooDeep(offset) => return problem.too_deep(offset),
        Reached::Stuck(stuck @ Stuck { runaway: None, .. }) => stuck,
        _ => Stuck { offset: end, pos: end, runaway: None },
    };
    let (at, _) = context.place_error(stuck);
    let reporter = report::Reporter { problem, locate: &|at| Location::of(problem.input, at) };
    reporter.strict(context.diagnose(at, None))
}
