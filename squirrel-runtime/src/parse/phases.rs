//! The order of a parse: generated code, the machine if that gives up, and recovery if need be.
//!
//! Nothing here depends on a grammar's types, so users' crates do not compile it again.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::errors::mistakes::add_mistakes;
use crate::matching::log::Log;
use crate::matching::machine::{Machine, Observer, Outcome};
use crate::matching::native::{Extent, Matcher, State};
use crate::matching::reuse::{Kept, Note, Reuse};
use crate::matching::text::{PLACEHOLDER, content_start};
use crate::program::{Kind, Program};
use crate::recovery::{self, Problem, Repair};
use crate::tree::flat::Flat;
use crate::{Error, ErrorKind, Location};

/// Offsets are stored in 32 bits, and the largest stands for the end of longer input.
const LONGEST_INPUT: usize = u32::MAX as usize - 1;

/// One parse.
pub(crate) struct Phases<'a> {
    pub(crate) problem: Problem<'a>,
    /// The steps taken so far.
    pub(crate) work: u64,
    /// For a document: what the latest parse has noted of its lists.
    notes: Option<Vec<Note>>,
}

/// The nodes of a match, and its end.
struct Matched {
    log: Log,
    end: usize,
}

impl<'a> Phases<'a> {
    pub(crate) fn new(problem: Problem<'a>) -> Self {
        Self { problem, work: 0, notes: None }
    }

    /// The skeleton of a document's tree, given the stretches `kept` from its last one. Text that
    /// was broken mostly still is, so it goes straight to recovery.
    pub(crate) fn parse_again(
        &mut self,
        matcher: Option<Matcher<true>>,
        kept: &'a [Kept],
        was_valid: bool,
    ) -> (Flat, Vec<Error>, Vec<Note>) {
        let Program { functions, mistakes, .. } = self.problem.program;
        let can_reuse = functions.is_empty() && mistakes.is_empty();
        (self.problem.kept, self.notes) = (kept, can_reuse.then(Vec::new));
        let (flat, errors) = match can_reuse {
            false => self.parse(matcher),
            true if was_valid => self.parse(None),
            true => self.recover(None).unwrap_or_else(|error| self.skip_rest(None, error)),
        };
        (flat, errors, self.notes.take().unwrap_or_default())
    }

    pub(crate) fn parse(&mut self, matcher: Option<Matcher<true>>) -> (Flat, Vec<Error>) {
        let (flat, mut errors) = match self.discover(self.problem.input, matcher, Extent::Whole) {
            Some(matched) => (self.flatten(matched), Vec::new()),
            None => self.recover(matcher).unwrap_or_else(|error| self.skip_rest(matcher, error)),
        };
        add_mistakes(&self.problem.program, self.problem.input, &flat, &mut errors);
        (flat, errors)
    }

    /// The tree of a parse with no recovery, and the length of input that it spans.
    pub(crate) fn parse_valid(
        &mut self,
        matcher: Option<Matcher<true>>,
        extent: Extent,
    ) -> Result<(usize, Flat), Error> {
        match self.discover(self.problem.input, matcher, extent) {
            Some(matched) => {
                let (end, flat, mut errors) = (matched.end, self.flatten(matched), Vec::new());
                add_mistakes(&self.problem.program, self.problem.input, &flat, &mut errors);
                errors.into_iter().next().map_or(Ok((end, flat)), Err)
            }
            None => Err(self
                .check_length()
                .err()
                .unwrap_or_else(|| recovery::first_error(self.problem, extent))),
        }
    }

    pub(crate) fn recognize(&mut self, matcher: Option<Matcher<false>>) -> bool {
        self.discover(self.problem.input, matcher, Extent::Whole).is_some()
// Only a tree shows whether a mistake is part of the match.
&& (self.problem.program.mistakes.is_empty() || self.parse_valid(None, Extent::Whole).is_ok())
    }

    pub(crate) fn observe(&mut self, observer: &mut dyn Observer) -> bool {
        let mut machine = self.problem.machine(Extent::Whole);
        machine.observer = Some(observer);
        self.check_length().is_ok() && self.interpret(machine, self.problem.input).is_some()
    }

    /// The first phase: a parse of `text` with no recovery.
    fn discover<const TREE: bool>(
        &mut self,
        text: &str,
        matcher: Option<Matcher<TREE>>,
        extent: Extent,
    ) -> Option<Matched> {
        if text.len() > LONGEST_INPUT {
            return None;
        }
        if let Some(matcher) = matcher {
            let mut state = State::new(text, extent, self.problem.options);
            if let Ok(end) = state.run(matcher, &mut self.work) {
                return end.map(|end| Matched { log: state.log, end });
            }
        }
        let mut machine = self.problem.machine(extent);
        machine.registers.pos = content_start(text);
        if TREE {
            self.equip(&mut machine, None);
        }
        self.interpret(machine, text)
    }

    /// Has `machine` build the tree of the input, or of the text of a `repair`.
    fn equip(&self, machine: &mut Machine<'a>, repair: Option<&Repair>) {
        let Problem { program, input, kept, .. } = self.problem;
        machine.log = Some(Log::for_input(if kept.is_empty() { input.len() } else { 0 }));
        if self.notes.is_some()
            && let Some(mut reuse) = Reuse::new(&program, kept, input.len())
        {
            repair.inspect(|repair| repair.describe(&mut reuse));
            machine.reuse = Some(Box::new(reuse));
        }
    }

    /// The second phase: finds edits that make the input valid, and parses the edited text.
    fn recover(&mut self, matcher: Option<Matcher<true>>) -> Result<(Flat, Vec<Error>), Error> {
        self.check_length()?;
        let repair = recovery::repair(self.problem, &mut self.work)?;
        let matched = if self.notes.is_some() || repair.text.contains(PLACEHOLDER) {
            let mut machine = self.problem.editing_machine(Extent::Whole);
            self.equip(&mut machine, Some(&repair));
            self.interpret(machine, &repair.text)
        } else {
            self.discover(&repair.text, matcher, Extent::Whole)
        };
        let matched = matched.ok_or_else(|| recovery::first_error(self.problem, Extent::Whole))?;
        Ok(repair.graft(&self.flatten(matched), self.problem.input.len()))
    }

    /// The tree of last resort: any prefix that is valid, and one error that covers the rest.
    fn skip_rest(
        &mut self,
        matcher: Option<Matcher<true>>,
        mut error: Error,
    ) -> (Flat, Vec<Error>) {
        let input = self.problem.input;
        let prefix =
            self.discover(input, matcher, Extent::Prefix).filter(|prefix| prefix.end < input.len());
        let Matched { mut log, end: start } =
            prefix.unwrap_or(Matched { log: Log::default(), end: content_start(input) });
        error.0.span = start..input.len();
        let end = input.len().min(u32::MAX as usize);
        log.close(Kind::Skipped, start..end, log.mark());
        (self.flatten(Matched { log, end }), Vec::from([error]))
    }

    fn interpret(&mut self, mut machine: Machine<'_>, text: &str) -> Option<Matched> {
        let outcome = machine.finish(text);
        let matched = match outcome {
            Outcome::Matched(end) => Some(Matched { log: machine.take_log(text), end }),
            _ => None,
        };
        self.work += machine.work;
        if let Some(reuse) = machine.reuse {
            self.notes = Some(reuse.notes);
        }
        matched
    }

    fn flatten(&self, Matched { mut log, end }: Matched) -> Flat {
        log.close(Kind::Rule(self.problem.start), 0..end, 0);
        Flat::new(log.finish())
    }

    fn check_length(&self) -> Result<(), Error> {
        let input = self.problem.input;
        match input.len() {
            ..=LONGEST_INPUT => Ok(()),
            length => Err(Error::limit(ErrorKind::TooLong, 0..length, Location::of(input, 0))),
        }
    }
}
