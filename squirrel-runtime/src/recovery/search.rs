//! Goes from error to error, and chooses a repair for each by parsing on after the candidates.
//!
//! All work is charged to a budget that grows with the input passed. As it runs low each error gets
//! fewer candidates, and at last the input is skipped until it has paid for more. So the search
//! takes linear time by construction.

use alloc::string::String;
use alloc::vec::Vec;

use super::Problem;
use super::candidates::{Candidate, Candidates};
use super::costs::{self, Cost};
use super::diagnosis::Diagnosis;
use super::draft::{Reached, Signature, Stuck};
use super::edit::Edit;
use super::site::Site;
use super::workshop::Workshop;

/// Enough for a thorough search at a few dozen errors, however short the input.
const BUDGET_TO_START: u64 = 8_000_000;
const BUDGET_PER_BYTE: u64 = 256;
/// One error may use this part of what is left, so that the search gets shallower by degrees.
const SHARE_OF_BUDGET: u64 = 24;
/// One error may use this much if it is there at all: enough for the likeliest few candidates.
const LEAST_SHARE: u64 = 4096;
/// A repair after which this many bytes parse is taken to be right.
const HORIZON: usize = 16 << 10;
/// Candidates that have the same clauses open at a multiple of this offset are parsed on only once.
const MILESTONE: usize = 64;
/// How many of the latest errors keep their rivals, and how many each keeps.
const TAKE_BACK_ERRORS: usize = 10;
const RIVALS: usize = 4;
/// How much dearer than the chosen edit a rival is at least looked for.
const RIVAL_MARGIN: Cost = 32;

pub(super) enum Failure {
    TooDeep(usize),
    /// No text that recovery can make up completes the input.
    NoRepair,
}

/// An error that has been repaired.
struct Fault {
    diagnosis: Diagnosis,
    cost: Cost,
    /// Other edits that parsed as far as the chosen one, with other clauses left open.
    rivals: Vec<(Edit, Cost)>,
}

/// A change to the edits after which the parse gets past the error.
struct Survivor {
    change: Change,
    cost: Cost,
    /// Where it is stuck again: `usize::MAX` if nowhere within the horizon.
    reach: usize,
    /// The cost of being stuck so soon.
    relapse: Cost,
    /// What it costs if another survivor gets farther.
    shortfall: Cost,
}

enum Change {
    Add(Candidate),
    /// Puts a rival in place of the edit for an earlier fault.
    TakeBack {
        fault: usize,
        rival: usize,
    },
}

pub(super) struct Search<'a> {
    shop: Workshop<'a>,
    /// One per chosen edit.
    faults: Vec<Fault>,
}

impl<'a> Search<'a> {
    pub(super) fn new(problem: Problem<'a>) -> Self {
        Self { shop: Workshop::new(problem), faults: Vec::new() }
    }

    pub(super) fn work(&self) -> u64 {
        self.shop.work()
    }

    /// The edited text, and the edit and the diagnosis of each error.
    pub(super) fn finish(self) -> (String, Vec<Edit>, Vec<Diagnosis>) {
        let (text, edits) = self.shop.draft.finish();
        (text, edits, self.faults.into_iter().map(|fault| fault.diagnosis).collect())
    }

    pub(super) fn run(&mut self) -> Result<(), Failure> {
        loop {
            match self.shop.draft.run() {
                Reached::End | Reached::Milestone => return Ok(()),
                Reached::TooDeep(offset) => return Err(Failure::TooDeep(offset)),
                Reached::Stuck(stuck) => self.repair(stuck)?,
            }
        }
    }

    fn repair(&mut self, mut stuck: Stuck) -> Result<(), Failure> {
        // A skip that was not confirmed can leave the parser stuck before it.
        stuck.offset =
            stuck.offset.max(self.shop.draft.chosen().last().map_or(0, |edit| edit.skipped.end));
        let mut site = Site::survey(stuck, &mut self.shop.draft, &mut self.shop.lexer);
        let budget = BUDGET_TO_START + BUDGET_PER_BYTE * stuck.offset as u64;
        let left = budget.saturating_sub(self.work());
        self.shop.deadline = self.work() + (left / SHARE_OF_BUDGET).max(left.min(LEAST_SHARE));

        let mut survivors = self.take_backs(&mut site);
        self.try_candidates(&mut site, &mut survivors);
        let farthest = survivors.iter().map(|survivor| survivor.reach).max().unwrap_or(0);
        survivors.sort_by_key(|survivor| survivor.score(farthest));
        let mut survivors = survivors.into_iter();
        match survivors.next() {
            Some(Survivor { change: Change::TakeBack { fault, rival }, .. }) => {
                let mut tail = self.shop.draft.chosen()[fault..].to_vec();
                (tail[0], self.faults[fault].cost) = self.faults[fault].rivals.remove(rival);
                self.shop.draft.choose(fault, &tail);
            }
            Some(Survivor { change: Change::Add(mut chosen), reach, .. }) => {
                self.move_to_its_item(&mut chosen, reach, &mut site);
                let is_last = chosen.keep + 1 >= self.shop.problem.options.max_errors;
                if is_last && !self.is_valid_with(chosen.keep, &chosen.edit) {
                    return self.skip_rest(chosen.keep, chosen.edit.skipped.start, site.diagnosis);
                }
                let rivals =
                    survivors.filter(|other| other.reach == reach).filter_map(|other| match other
                        .change
                    {
                        Change::Add(rival) if rival.keep == chosen.keep => {
                            Some((rival.edit, rival.cost))
                        }
                        _ => None,
                    });
                let rivals = rivals.take(RIVALS).collect();
                self.record(
                    chosen.keep,
                    chosen.edit,
                    Fault { diagnosis: site.diagnosis, cost: chosen.cost, rivals },
                );
            }
            None => return self.skip_blindly(site, self.work().saturating_sub(budget)),
        }
        Ok(())
    }

    /// Puts the missing start of an item beside the rest of it, if the parse gets as far that way.
    fn move_to_its_item(&mut self, chosen: &mut Candidate, reach: usize, site: &mut Site) {
        let next = site.start_of(chosen.next_token, &mut self.shop.lexer);
        if !self.shop.is_short()
            && let Some(moved) = self.shop.moved_to_its_item(chosen.keep, &chosen.edit, next)
        {
            self.shop.draft.try_edits(chosen.keep, core::slice::from_ref(&moved));
            if self.shop.draft.try_to(site.stuck.offset + HORIZON).offset() >= reach {
                chosen.edit = moved;
            }
        }
    }

    /// Tries the rivals of the latest edits, one of which may make this error go away.
    fn take_backs(&mut self, site: &mut Site) -> Vec<Survivor> {
        let mut survivors = Vec::new();
        let oldest = self.faults.len().saturating_sub(TAKE_BACK_ERRORS);
        for fault in (oldest..self.faults.len()).rev() {
            let mut rival = 0;
            while let Some((edit, cost)) = self.faults[fault].rivals.get(rival)
                && edit.skipped.end + HORIZON > site.stuck.offset
                && !self.shop.is_spent()
            {
                let cost = cost.saturating_sub(self.faults[fault].cost);
                let mut tail = self.shop.draft.chosen()[fault..].to_vec();
                tail[0].clone_from(edit);
                let before = fault.checked_sub(1).map(|index| &self.shop.draft.chosen()[index]);
                let neighbours = before.into_iter().chain(tail.iter().take(2));
                let fits =
                    neighbours.is_sorted_by(|one, next| one.skipped.end < next.skipped.start);
                let reach = if fits {
                    self.shop.draft.try_edits(fault, &tail);
                    self.shop.draft.try_to(site.stuck.offset + HORIZON).offset()
                } else {
                    0
                };
                if reach < site.stuck.offset {
                    self.faults[fault].rivals.remove(rival);
                    continue;
                }
                if reach > site.stuck.offset {
                    let change = Change::TakeBack { fault, rival };
                    survivors.push(self.survivor(change, cost, reach, site.at, site));
                }
                rival += 1;
            }
        }
        survivors
    }

    fn try_candidates(&mut self, site: &mut Site, survivors: &mut Vec<Survivor>) {
        let mut candidates = Candidates::new(site, &mut self.shop);
        let mut signatures = Vec::new();
        loop {
            // A dearer candidate can win only by getting farther than all before it, now or as a rival.
            let limit = survivors.iter().map(Survivor::limit).min();
            let next = candidates.next(limit.unwrap_or(Cost::MAX), site, &mut self.shop);
            let Some(candidate) = next else { break };
            survivors.extend(self.confirm(candidate, site, &mut signatures));
        }
        if site.stuck.runs_away && !self.shop.is_spent() {
            let (keep, end) = (self.shop.draft.chosen().len(), self.shop.problem.input.len());
            for edit in self.shop.finishes(keep, end..end, 1) {
                let candidate = Candidate {
                    keep,
                    edit,
                    cost: costs::ERROR + costs::RUNAWAY,
                    next_token: site.at,
                };
                survivors.extend(self.confirm(candidate, site, &mut signatures));
            }
        }
    }

    /// Parses on after a candidate, unless a cheaper one has left the parser in the same state.
    fn confirm(
        &mut self,
        candidate: Candidate,
        site: &mut Site,
        signatures: &mut Vec<(Signature, Cost)>,
    ) -> Option<Survivor> {
        self.shop.draft.try_edits(candidate.keep, core::slice::from_ref(&candidate.edit));
        let passed = site.stuck.offset.max(candidate.edit.skipped.end);
        let milestone = (passed + MILESTONE / 2).next_multiple_of(MILESTONE);
        let reach = match self.shop.draft.try_to(milestone) {
            Reached::Milestone => {
                let signature = self.shop.draft.signature();
                if signatures
                    .iter()
                    .any(|&(seen, cost)| seen == signature && cost <= candidate.cost)
                {
                    return None;
                }
                signatures.push((signature, candidate.cost));
                self.shop.draft.try_to(passed + HORIZON).offset()
            }
            reached => reached.offset(),
        };
        let first = candidate.next_token.max(site.at);
        let has_progress = reach > passed.max(site.start_of(first, &mut self.shop.lexer));
        let cost = candidate.cost;
        if !has_progress {
            return None;
        }
        let change = Change::Add(candidate);
        // Lines that the edit turns into a string have not been parsed, however far that gets.
        Some(if self.shop.draft.swallows_lines && site.diagnosis.token.is_none() {
            let (relapse, shortfall) = (costs::SWALLOWING, costs::ERROR);
            Survivor { change, cost, reach: passed, relapse, shortfall }
        } else {
            self.survivor(change, cost, reach, first, site)
        })
    }

    /// Weighs a change after which the parse went from the token `first` to `reach`.
    fn survivor(
        &mut self,
        change: Change,
        cost: Cost,
        reach: usize,
        first: usize,
        site: &mut Site,
    ) -> Survivor {
        let lexer = &mut self.shop.lexer;
        // A foreign character is a fault of its own, and says nothing against this repair.
        let (mut relapse, mut shortfall) = (0, costs::FOREIGN_ERROR);
        if reach != usize::MAX && !lexer.is_foreign(reach) {
            shortfall = costs::ERROR;
            if reach < lexer.input().len() {
                relapse =
                    costs::relapse(site.tokens_within(first, reach, costs::RELAPSE_TOKENS, lexer));
            }
        }
        Survivor { change, cost, reach, relapse, shortfall }
    }

    /// With no candidate confirmed, skips as far as was searched, or far enough to pay a `debt`.
    fn skip_blindly(&mut self, mut site: Site, debt: u64) -> Result<(), Failure> {
        let (input, offset) = (self.shop.problem.input, site.stuck.offset);
        let lexer = &mut self.shop.lexer;
        let mut keep = self.shop.draft.chosen().len();
        let mut start = offset;
        // Errors that only spacing parts are one.
        if let Some(last) = self.shop.draft.chosen().last()
            && (last.skipped.end == offset
                || site.at == 0 && site.end_before(0) == last.skipped.end)
        {
            (keep, start) = (keep - 1, last.skipped.start);
        }
        let paid_at = offset.saturating_add((2 * debt / BUDGET_PER_BYTE) as usize);
        let mut next = site.at + 1;
        while site.token(next, lexer).is_some_and(|token| token.span.start < paid_at) {
            next += 1;
        }
        if !self.shop.is_spent() {
            next = next.max(site.at.saturating_add(self.shop.problem.options.max_skip));
        }
        if site.token(next, &mut self.shop.lexer).is_none()
            || keep + 1 >= self.shop.problem.options.max_errors
        {
            return self.skip_rest(keep, start, site.diagnosis);
        }
        let edit = self.shop.spacer.edit(input, start..site.end_before(next), &[]);
        self.record(
            keep,
            edit,
            Fault { diagnosis: site.diagnosis, cost: costs::ERROR, rivals: Vec::new() },
        );
        Ok(())
    }

    /// Ends the input at `start`, or else at the start of an earlier error.
    fn skip_rest(
        &mut self,
        mut keep: usize,
        mut start: usize,
        diagnosis: Diagnosis,
    ) -> Result<(), Failure> {
        let mut stride = 1;
        loop {
            let finishes = self.shop.finishes(keep, start..self.shop.problem.input.len(), 1);
            if let Some(edit) = finishes.into_iter().find(|edit| self.is_valid_with(keep, edit)) {
                self.record(
                    keep,
                    edit,
                    Fault { diagnosis, cost: costs::ERROR, rivals: Vec::new() },
                );
                return Ok(());
            }
            keep = keep.checked_sub(stride).ok_or(Failure::NoRepair)?;
            (start, stride) = (self.shop.draft.chosen()[keep].skipped.start, 2 * stride);
        }
    }

    fn is_valid_with(&mut self, keep: usize, edit: &Edit) -> bool {
        self.shop.draft.try_edits(keep, core::slice::from_ref(edit));
        self.shop.draft.run() == Reached::End
    }

    fn record(&mut self, keep: usize, edit: Edit, mut fault: Fault) {
        // An error that takes in earlier ones is reported as the first of them.
        if let Some(first) = self.faults.drain(keep..).next() {
            fault.diagnosis = first.diagnosis;
        }
        self.shop.draft.choose(keep, &[edit]);
        self.faults.push(fault);
        if let Some(old) = keep.checked_sub(TAKE_BACK_ERRORS) {
            self.faults[old].rivals = Vec::new();
        }
    }
}

impl Survivor {
    /// The cost from which no other candidate is worth a try.
    fn limit(&self) -> Cost {
        match self.reach {
            usize::MAX => self.cost,
            _ => self.cost + self.relapse + self.shortfall.max(RIVAL_MARGIN),
        }
    }

    fn score(&self, farthest: usize) -> Cost {
        // Getting farthest counts only if it was by parsing, not by skipping.
        let falls_short = self.reach < farthest || self.relapse > 0;
        self.cost + self.relapse + if falls_short { self.shortfall } else { 0 }
    }
}
