//! Goes from error to error, and settles on a repair for each.
//!
//! An error gets a fixed number of tries, so its repair depends on the text and the grammar alone.
//! All work is also charged to a budget that grows with the input passed. If that runs low each
//! error gets fewer tries, and at last input is skipped until it has paid for more. So the search
//! takes linear time by construction.

use alloc::vec::Vec;
use core::mem;

use super::candidates::Candidate;
use super::choice::MOST_TRIES;
use super::diagnosis::Case;
use super::draft::{Reached, Stuck};
use super::edit::Edit;
use super::pruning::Pruning;
use super::report::Finding;
use super::site::Site;
use super::{Context, Problem};
use crate::matching::native::Extent;
use crate::{Error, Recovery};

/// Enough for a thorough search at a few hundred errors, however short the input.
const BUDGET_TO_START: u64 = 8_000_000;
const BUDGET_PER_BYTE: u64 = 256;
/// With less than this left, the search is hasty.
const RESERVE: u64 = 2_000_000;
/// How many candidates one error may try in a hasty search.
const HASTY_TRIES: usize = 24;

pub(super) enum Failure {
    TooDeep(usize),
    /// No text that recovery can make up completes the input.
    NoRepair,
}

pub(super) struct Search<'g> {
    pub(super) context: Context<'g>,
    /// One per chosen edit.
    findings: Vec<Finding>,
    /// The work at which the search for the present error has to stop.
    budget: u64,
    /// The work of earlier passes over the input, which had budgets of their own.
    spent: u64,
}

impl<'g> Search<'g> {
    pub(super) fn new(problem: Problem<'g>) -> Self {
        Self {
            context: Context::new(problem, Extent::Whole),
            findings: Vec::new(),
            budget: 0,
            spent: 0,
        }
    }

    /// Repairs all of the input, and gives each edit with its error.
    pub(super) fn run(&mut self) -> Result<Vec<(Edit, Error)>, Failure> {
        let (policy, length) = (self.context.policy, self.context.problem.input.len());
        self.context.policy = Recovery::Repair;
        self.run_to(usize::MAX)?;
        let repairs = self.context.report(mem::take(&mut self.findings));
        if policy == Recovery::Repair
            || !repairs.iter().any(|(edit, _)| edit.is_made_up_before(length))
        {
            return Ok(repairs);
        }
        self.context.policy = policy;
        let pending = repairs.into_iter().map(|(edit, error)| (edit, Finding::Reported(error)));
        let spent = self.context.work();
        self.findings =
            Pruning::run(&mut self.context, pending.collect(), |offset| spent + budget_at(offset));
        // Any mistake that could not be cut out is left to a search that only skips.
        self.spent = self.context.work();
        self.run_to(usize::MAX)?;
        Ok(self.context.report(mem::take(&mut self.findings)))
    }

    /// Repairs each error at which the parser is stuck before the offset `end`.
    pub(super) fn run_to(&mut self, end: usize) -> Result<(), Failure> {
        loop {
            self.context.draft.try_chosen();
            match self.context.draft.run() {
                Reached::Stuck(stuck) if stuck.offset < end => self.repair(stuck)?,
                Reached::TooDeep(offset) => return Err(Failure::TooDeep(offset)),
                _ => return Ok(()),
            }
        }
    }

    fn repair(&mut self, mut stuck: Stuck) -> Result<(), Failure> {
        // A skip that was not confirmed can leave the parser stuck before it.
        let last_end = self.context.draft.chosen().last().map_or(0, |edit| edit.skipped.end);
        stuck.offset = stuck.offset.max(last_end);
        self.budget = self.budget.max(self.spent + budget_at(stuck.offset));
        let is_thorough = self.context.work() + RESERVE < self.budget;
        let mut site = self.context.survey(stuck, is_thorough);
        let tries = if is_thorough { MOST_TRIES } else { HASTY_TRIES };
        let Some(Candidate { edit, cut, meant, .. }) =
            self.context.choose(&mut site, tries, self.budget)
        else {
            return self.skip_blindly(site);
        };
        let is_last = self.findings.len() + 1 >= self.context.problem.options.max_errors;
        if is_last && !self.context.is_valid_with(&edit) {
            return self.skip_rest(edit.skipped.start.max(last_end), &site);
        }
        let case = Case::new(&site, meant.as_ref().unwrap_or(&edit), site.strips[cut.strip].blame);
        self.context.record(&mut self.findings, Finding::Case(case, meant), edit);
        Ok(())
    }

    /// With no candidate confirmed, skips as far as was searched, or far enough to pay for the work.
    fn skip_blindly(&mut self, mut site: Site) -> Result<(), Failure> {
        let (input, options) = (self.context.problem.input, self.context.problem.options);
        let debt = self.context.work().saturating_sub(self.budget);
        let paid_at = site.stuck.saturating_add((2 * debt / BUDGET_PER_BYTE) as usize);
        let (strip, lexer) = (&mut site.strips[0], &mut self.context.lexer);
        let mut next =
            strip.places.len() - 1 + if debt == 0 { options.max_skip.min(input.len()) } else { 1 };
        while strip.token(next, lexer).is_some_and(|token| token.span.start <= paid_at) {
            next += 1;
        }
        if strip.token(next, lexer).is_none() || self.findings.len() + 1 >= options.max_errors {
            return self.skip_rest(site.at, &site);
        }
        let edit = self.context.samples.spacer.edit(input, site.at..strip.end_before(next), &[]);
        self.context.record(
            &mut self.findings,
            Finding::Case(Case::new(&site, &edit, None), None),
            edit,
        );
        Ok(())
    }

    /// Ends the input at `start`, or else at the start of an earlier error.
    fn skip_rest(&mut self, mut start: usize, site: &Site) -> Result<(), Failure> {
        let rest = Edit::skip(start..self.context.problem.input.len());
        let mut finding = Finding::Case(Case::new(site, &rest, None), None);
        let mut stride = 1;
        loop {
            if let Some(edit) = self.context.finish(start..self.context.problem.input.len()) {
                self.context.record(&mut self.findings, finding, edit);
                return Ok(());
            }
            let count = self.findings.len();
            let keep = count.checked_sub(stride).ok_or(Failure::NoRepair)?;
            (start, stride) = (self.context.draft.chosen()[keep].skipped.start, 2 * stride);
            self.context.draft.choose(keep..count, None);
            finding = self.findings.drain(keep..).next().unwrap_or(finding);
        }
    }
}

impl Context<'_> {
    /// Settles on `edit`. There is one of the `findings` per chosen edit.
    pub(super) fn record(&mut self, findings: &mut Vec<Finding>, finding: Finding, edit: Edit) {
        let (input, draft) = (self.problem.input, &mut self.draft);
        let index = draft.count_before(edit.skipped.start);
        let covered = index..draft.count_before(edit.skipped.end);
        if !covered.is_empty() {
            findings.drain(covered.clone());
            draft.choose(covered, None);
        }
        // Errors that touch are one, and so are skips that only blanks part.
        let joins = |before: &&Edit| {
            let between = &input[before.skipped.end..edit.skipped.start];
            between.is_empty()
                || before.missing.is_empty()
                    && !edit.skipped.is_empty()
                    && between.trim_ascii().is_empty()
        };
        if let Some(before) = draft.chosen()[..index].last().filter(joins) {
            draft.choose(index - 1..index, Some(before.joined(&edit, input)));
        } else {
            draft.choose(index..index, Some(edit));
            findings.insert(index, finding);
        }
    }
}

/// The steps that one pass may take to get to `offset`.
fn budget_at(offset: usize) -> u64 {
    BUDGET_TO_START + BUDGET_PER_BYTE * offset as u64
}
