//! Goes from error to error, and chooses a repair for each by parsing on after the candidates.
//!
//! It is a best-first search, in which a candidate's cost only grows as more is known of it:
//!
//! 1. [`Candidates`] gives the cost of the mistake that it undoes.
//! 2. A short try, through the start of the next line, drops it or adds any misfit there.
//! 3. A long try, to the end of the input or the next error, adds the cost of being stuck again.
//!
//! The first to be cheapest after all three wins. In `f(a⏎b = 1;` a `,` is as cheap as `)` and `;`,
//! but leaves a misfit, so only the second gets a long try.
//!
//! An error gets a fixed number of tries, so its repair depends on the text and the grammar alone.
//! All work is also charged to a budget that grows with the input passed. If that runs low each
//! error gets fewer tries, and at last input is skipped until it has paid for more. So the search
//! takes linear time by construction.

use alloc::string::String;
use alloc::vec::Vec;

use super::candidates::{Candidate, Candidates};
use super::costs::{self, Cost};
use super::diagnosis::{Case, Diagnosis};
use super::draft::{Reached, Stuck};
use super::edit::Edit;
use super::layout::Fit;
use super::lexer::{Lexer, Token};
use super::lines::{self, Line};
use super::site::{Edits, Site};
use super::{Context, Problem};
use crate::matching::native::Extent;

/// Enough for a thorough search at a few hundred errors, however short the input.
const BUDGET_TO_START: u64 = 8_000_000;
const BUDGET_PER_BYTE: u64 = 256;
/// With less than this left, the search is hasty.
const RESERVE: u64 = 2_000_000;
/// With nothing left, this much more may go on confirming some candidate.
const OVERDRAFT: u64 = 250_000;
/// How many candidates one error may try, in a thorough search and in a hasty one.
const MOST_TRIES: usize = 400;
const HASTY_TRIES: usize = 24;
/// How many tries a question about what may come next counts as.
const TRIES_PER_QUESTION: usize = 3;
/// Candidates that have the same clauses open this far past the error are parsed on only once.
const MILESTONE: usize = 64;

pub(super) enum Failure {
    TooDeep(usize),
    /// No text that recovery can make up completes the input.
    NoRepair,
}

/// A candidate that has passed the short try.
struct Contender<'g> {
    candidate: Candidate<'g>,
    /// After the long try, where it is stuck again, and what a rival that is not saves by that.
    reach: Option<(usize, Cost)>,
}

pub(super) struct Search<'g> {
    context: Context<'g>,
    /// One per chosen edit.
    cases: Vec<Case>,
    /// The work at which the search for the present error has to stop.
    budget: u64,
}

impl<'g> Search<'g> {
    pub(super) fn new(problem: Problem<'g>) -> Self {
        Self { context: Context::new(problem, Extent::Whole), cases: Vec::new(), budget: 0 }
    }

    pub(super) fn work(&self) -> u64 {
        self.context.draft.work() + self.context.lexer.work()
    }

    /// The edited text, and the edit and the diagnosis of each error.
    pub(super) fn finish(&mut self) -> (String, Vec<Edit>, Vec<Diagnosis>) {
        let context = &mut self.context;
        let (text, edits) = (context.draft.whole_text().into(), context.draft.chosen().to_vec());
        // From the last to the first, so that no text is parsed again on the way to the next.
        let diagnose = |(index, case)| {
            context.draft.choose(index..index + 1, None);
            context.diagnose_case(case)
        };
        let mut diagnoses: Vec<_> = self.cases.iter().enumerate().rev().map(diagnose).collect();
        diagnoses.reverse();
        (text, edits, diagnoses)
    }

    pub(super) fn run(&mut self) -> Result<(), Failure> {
        loop {
            self.context.draft.try_chosen();
            match self.context.draft.run() {
                Reached::End | Reached::Goal => return Ok(()),
                Reached::TooDeep(offset) => return Err(Failure::TooDeep(offset)),
                Reached::Stuck(stuck) => self.repair(stuck)?,
            }
        }
    }

    /// Repairs the input only until the parser gets to its end, finished or not.
    pub(super) fn run_to_end_of_input(mut self) -> Option<Context<'g>> {
        loop {
            self.context.draft.try_chosen();
            match self.context.draft.run() {
                Reached::Stuck(stuck) if stuck.offset < self.context.problem.input.len() => {
                    self.repair(stuck).ok()?
                }
                Reached::TooDeep(_) => return None,
                _ => return Some(self.context),
            }
        }
    }

    fn repair(&mut self, mut stuck: Stuck) -> Result<(), Failure> {
        // A skip that was not confirmed can leave the parser stuck before it.
        let last_end = self.context.draft.chosen().last().map_or(0, |edit| edit.skipped.end);
        stuck.offset = stuck.offset.max(last_end);
        self.budget = self.budget.max(BUDGET_TO_START + BUDGET_PER_BYTE * stuck.offset as u64);
        let is_thorough = self.work() + RESERVE < self.budget;
        let mut site = self.context.survey(stuck, is_thorough);
        let tries = if is_thorough { MOST_TRIES } else { HASTY_TRIES };
        let Some(Candidate { edit, cut, .. }) = self.choose(&mut site, tries) else {
            return self.skip_blindly(site);
        };
        let is_last = self.cases.len() + 1 >= self.context.problem.options.max_errors;
        if is_last && !self.context.is_valid_with(&edit) {
            return self.skip_rest(edit.skipped.start.max(last_end), &site);
        }
        self.record(Case::new(&site, &edit, site.strips[cut.strip].blame), edit);
        Ok(())
    }

    fn choose(&mut self, site: &mut Site, most_tries: usize) -> Option<Candidate<'g>> {
        let mut candidates = Candidates::new(site, &mut self.context);
        let (mut contenders, mut signatures) = (Vec::<Contender<'_>>::new(), Vec::new());
        let mut tries = 0;
        loop {
            let farthest = contenders.iter().filter_map(|one| Some(one.reach?.0)).max();
            let costs = contenders.iter().map(|one| one.cost(farthest.unwrap_or(0)));
            let best = costs.enumerate().min_by_key(|&(_, cost)| cost);
            candidates.is_last_resort =
                tries + TRIES_PER_QUESTION * candidates.questions >= most_tries;
            let is_spent = self.work() > self.budget;
            let limit = match best {
                _ if is_spent => 0,
                Some(_) if tries >= 2 * most_tries => 0,
                Some((_, cost)) => cost,
                None => Cost::MAX,
            };
            if let Some(mut candidate) = candidates.next(limit, site, &mut self.context) {
                tries += 1;
                let end = self.context.draft.try_edit(&candidate.edit) + candidate.edit.text.len();
                let cost = candidate.cost;
                let outcome = self.try_briefly(&mut candidate, end, site);
                let may_need_more = match outcome {
                    Ok(()) => candidate.cost > cost,
                    Err(reached) => matches!(reached, Reached::Stuck(stuck) if stuck.pos >= end),
                };
                if may_need_more {
                    candidates.grow(&mut candidate);
                }
                contenders.extend(match outcome {
                    Ok(()) => Some(Contender { candidate, reach: None }),
                    Err(reached) => self.weigh(candidate, reached, site),
                });
                continue;
            }
            let Contender { mut candidate, reach } = contenders.remove(best?.0);
            if reach.is_some() {
                return Some(candidate);
            }
            if !is_spent || farthest.is_none() && self.work() < self.budget + OVERDRAFT {
                candidates.grow(&mut candidate);
                contenders.extend(self.confirm(candidate, site, &mut signatures));
            }
        }
    }

    /// Parses the lines that `candidate` bears on, and adds their misfit to its cost. Its text ends
    /// at the position `end`. If the parse ends first, this gives how.
    fn try_briefly(
        &mut self,
        candidate: &mut Candidate<'g>,
        end: usize,
        site: &mut Site,
    ) -> Result<(), Reached> {
        let (context, cut) = (&mut self.context, candidate.cut);
        let strip = &mut site.strips[cut.strip];
        let own = candidate.edit.missing.first().filter(|_| cut.starts_line).map(|(_, part)| {
            let start = end - candidate.edit.text.len();
            start + part.start..start + part.end
        });
        let (input, lexer) = (context.problem.input, &mut context.lexer);
        let keeps_line = cut.to > cut.from
            && own.is_none()
            && strip.breaks_before(cut.from, lexer)
            && !strip.breaks_before(cut.to, lexer);
        let rest = strip.token(cut.to, lexer).filter(|_| keeps_line).cloned();
        let next =
            Line::at(input, candidate.edit.skipped.end).and_then(|line| line.next(input, lexer));
        let next = next.and_then(|line| lexer.token_from(line.start));
        let positions = |Token { span, .. }| {
            context
                .draft
                .is_free(&span)
                .then(|| context.draft.position_of(span.start)..context.draft.position_of(span.end))
        };
        let (rest, next) = (rest.and_then(positions), next.and_then(positions));

        if own.is_none() && rest.is_none() && next.is_none() {
            return context.arrive(end + 1).map(drop);
        }
        let mut misfit = 0;
        for (token, is_rest) in [(own, false), (rest, true), (next, false)] {
            let Some(token) = token else { continue };
            let fit = if is_rest { context.fit_of_rest(token) } else { context.fit(token) };
            misfit = misfit.max(match fit {
                Ok(Fit::RunsOn | Fit::OutOfLine) => costs::MISFIT,
                // Lines that the edit turns into a string have not been parsed, however far that gets.
                Ok(Fit::Swallowed) => costs::MISFIT + costs::ERROR,
                Ok(Fit::Fits) | Err(_) => 0,
            });
            if let Err(reached) = fit {
                candidate.cost += misfit;
                return Err(reached);
            }
        }
        candidate.cost += misfit;
        Ok(())
    }

    /// Parses on after a candidate, unless a cheaper one has left the parser in the same state.
    fn confirm(
        &mut self,
        mut candidate: Candidate<'g>,
        site: &mut Site,
        signatures: &mut Vec<(usize, u64)>,
    ) -> Option<Contender<'g>> {
        self.context.draft.try_edit(&candidate.edit);
        if let Some(token) = self.context.end_of_block(candidate.edit.skipped.end) {
            match self.context.fit(token) {
                Ok(Fit::Fits | Fit::Swallowed) => {}
                Ok(Fit::RunsOn | Fit::OutOfLine) => candidate.cost += costs::MISFIT,
                Err(reached) => return self.weigh(candidate, reached, site),
            }
        }
        let draft = &mut self.context.draft;
        let milestone = site.stuck
            + (candidate.edit.skipped.end.saturating_sub(site.stuck) + MILESTONE / 2)
                .next_multiple_of(MILESTONE);
        let mut reached = draft.run_to(draft.position_of(milestone));
        if reached == Reached::Goal {
            let signature = draft.signature();
            if signatures.contains(&signature) {
                return None;
            }
            signatures.push(signature);
            reached = draft.run();
        }
        self.weigh(candidate, reached, site)
    }

    /// Adds the cost of being stuck again, or drops a candidate that has not got past the error.
    fn weigh(
        &mut self,
        mut candidate: Candidate<'g>,
        reached: Reached,
        site: &mut Site,
    ) -> Option<Contender<'g>> {
        let (skipped, cut) = (&candidate.edit.skipped, candidate.cut);
        let reach = match reached {
            Reached::End | Reached::Goal => {
                return Some(Contender { candidate, reach: Some((usize::MAX, 0)) });
            }
            Reached::Stuck(Stuck { runaway: Some(start), .. }) if start <= skipped.end => {
                return None;
            }
            Reached::Stuck(Stuck { offset, .. }) | Reached::TooDeep(offset) => offset,
        };
        let (lexer, passed) = (&mut self.context.lexer, site.stuck.max(skipped.end));
        // Where several closers are lost, each but the last leaves the parser stuck at the end.
        let is_one_of_several = reach == lexer.input().len()
            && site.strips[cut.strip].edits == Edits::Closers
            && candidate.cost <= costs::OWED;
        // What is open at the end is surely unclosed, and may have hidden other mistakes within it.
        let (strip, draft) = (&site.strips[cut.strip], &self.context.draft);
        let uncovers = site.stuck == lexer.input().len()
            && reach < site.stuck
            && (strip.edits == Edits::Closers || strip.blame.is_some())
            && candidate.cost < costs::MISFIT
            && draft.count_before(skipped.start) == draft.chosen().len()
            && lines_between(strip.blame.unwrap_or(skipped.end).max(skipped.end), reach, lexer)
                > costs::NEAR;
        if uncovers {
            candidate.cost += costs::DOUBT;
            return Some(Contender { candidate, reach: Some((reach, 0)) });
        }
        if reach <= passed && !is_one_of_several {
            return None;
        }
        let (input, mut offset, mut tokens) = (lexer.input(), passed, 0);
        if !is_one_of_several && lexer.skip_spacing(input, passed) >= reach {
            return None;
        }
        while tokens < costs::SOON
            && let Some(token) = lexer.token_from(offset).filter(|token| token.span.end <= reach)
        {
            (offset, tokens) = (token.span.end, tokens + 1);
        }
        let lines = lines_between(passed, reach, lexer);
        let near = if lines > costs::NEAR { costs::DOUBT } else { 3 * costs::DOUBT };
        let soon = costs::ERROR * (costs::SOON - tokens) as Cost / costs::SOON as Cost;
        let (relapse, saving) = match lines {
            // What is still open at the end may have been left open by this repair.
            _ if reach == input.len() && !is_one_of_several && !candidate.edit.text.is_empty() => {
                (costs::ERROR / 2, costs::ERROR / 2)
            }
            _ if reach == input.len() => (costs::DOUBT, costs::ERROR),
            // A foreign character is a mistake of its own, unless its whole line is one.
            0 if lexer.is_foreign(reach)
                && lines::end(input, reach).is_some_and(|end| end < input.len()) =>
            {
                (near, costs::FOREIGN)
            }
            _ if lexer.is_foreign(reach) => (costs::FOREIGN, costs::FOREIGN),
            0 if tokens == costs::SOON => (near, costs::ERROR),
            0 | 1 => (costs::ERROR + soon / 2, costs::ERROR / 2),
            _ => (near, costs::ERROR),
        };
        let is_derailed = lines > 0
            && reach < input.len()
            && !lexer.is_foreign(reach)
            && self.context.is_derailed(site, skipped, reach);
        candidate.cost += relapse + if is_derailed { costs::DERAILED } else { 0 };
        Some(Contender { candidate, reach: Some((reach, saving)) })
    }

    /// With no candidate confirmed, skips as far as was searched, or far enough to pay for the work.
    fn skip_blindly(&mut self, mut site: Site) -> Result<(), Failure> {
        let (input, options) = (self.context.problem.input, self.context.problem.options);
        let debt = self.work().saturating_sub(self.budget);
        let paid_at = site.stuck.saturating_add((2 * debt / BUDGET_PER_BYTE) as usize);
        let (strip, lexer) = (&mut site.strips[0], &mut self.context.lexer);
        let mut next =
            strip.places.len() - 1 + if debt == 0 { options.max_skip.min(input.len()) } else { 1 };
        while strip.token(next, lexer).is_some_and(|token| token.span.start <= paid_at) {
            next += 1;
        }
        if strip.token(next, lexer).is_none() || self.cases.len() + 1 >= options.max_errors {
            return self.skip_rest(site.at, &site);
        }
        let edit = self.context.samples.spacer.edit(input, site.at..strip.end_before(next), &[]);
        self.record(Case::new(&site, &edit, None), edit);
        Ok(())
    }

    /// Ends the input at `start`, or else at the start of an earlier error.
    fn skip_rest(&mut self, mut start: usize, site: &Site) -> Result<(), Failure> {
        let mut case = Case::new(site, &Edit::skip(start..self.context.problem.input.len()), None);
        let mut stride = 1;
        loop {
            if let Some(edit) = self.context.finish(start..self.context.problem.input.len()) {
                self.record(case, edit);
                return Ok(());
            }
            let count = self.cases.len();
            let keep = count.checked_sub(stride).ok_or(Failure::NoRepair)?;
            (start, stride) = (self.context.draft.chosen()[keep].skipped.start, 2 * stride);
            self.context.draft.choose(keep..count, None);
            case = self.cases.drain(keep..).next().unwrap_or(case);
        }
    }

    fn record(&mut self, case: Case, edit: Edit) {
        let (input, draft) = (self.context.problem.input, &mut self.context.draft);
        let index = draft.count_before(edit.skipped.start);
        let covered = index..draft.count_before(edit.skipped.end);
        if !covered.is_empty() {
            self.cases.drain(covered.clone());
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
            self.cases.insert(index, case);
        }
    }
}

/// How many lines start after `from` and by `to`, counted just past [`costs::NEAR`].
fn lines_between(from: usize, to: usize, lexer: &mut Lexer<'_>) -> usize {
    let input = lexer.input();
    let next = |line: &Line| line.next(input, lexer).filter(|next| next.start <= to);
    core::iter::successors(Line::at(input, from), next).skip(1).take(costs::NEAR + 1).count()
}

impl Contender<'_> {
    fn cost(&self, farthest: usize) -> Cost {
        let shortfall = self.reach.filter(|&(reach, _)| reach < farthest);
        self.candidate.cost + shortfall.map_or(0, |(_, saving)| saving)
    }
}
