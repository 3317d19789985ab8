//! Under `Skip`: turns a repair that makes text up into one that only cuts text out.
//!
//! Guessing what is missing is the surest way to learn what was meant. So the input is first
//! repaired as under `Repair`. Each edit that puts elements in is then replaced by the least
//! [cuts](super::cuts) after which the parser is back in step with that parse:
//!
//! ```text
//! a = b⟨;⟩        Without `b` this is valid, but the second line has become a part of the first.
//! c = d;          Without `a = b`, the same clauses are open at `c` as with the `;`.
//! ```
//!
//! The later mistakes stay repaired meanwhile, so a cut is never blamed for one of those.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::Context;
use super::choice::MOST_TRIES;
use super::costs::{self, Cost};
use super::cuts::{Cuts, out_of_step};
use super::diagnosis::Case;
use super::draft::Reached;
use super::edit::Edit;
use super::lines::{self, Line};
use super::report::Finding;
use super::salvage::salvage;

/// How many of the later edits a try takes along. It ends where the next would be needed.
const EDITS_AHEAD: usize = 16;
/// How far past a cut the second milestone lies. Each later one is twice as far.
const FIRST_STRIDE: usize = 64;
/// The most errors that a search from error to error may make of one mistake.
const LONGEST_CHAIN: usize = 32;

pub(super) struct Pruning {
    /// One per edit that the draft has chosen, none of which puts an element in before the end.
    findings: Vec<Finding>,
    /// The edits after those. The first is the one to replace.
    pending: VecDeque<(Edit, Finding)>,
    /// What that one skips.
    mistake: Range<usize>,
    /// The work at which the search for its cuts has to stop.
    budget: u64,
    /// By offset, the state in which the parser gets there with the pending edits.
    milestones: Vec<(usize, Option<(usize, u64)>)>,
}

/// Edits in place of the chosen ones from the index `keep` on, and of the first `taken` pending ones.
struct Plan {
    keep: usize,
    taken: usize,
    edits: Vec<Edit>,
}

impl Pruning {
    /// The draft must have no edits. It is left with those for as many of the mistakes as could be
    /// cut out within the `budget` for each offset, and this gives their findings.
    pub(super) fn run(
        context: &mut Context<'_>,
        pending: VecDeque<(Edit, Finding)>,
        budget: impl Fn(usize) -> u64,
    ) -> Vec<Finding> {
        let mut pruning = Self {
            findings: Vec::new(),
            pending,
            mistake: 0..0,
            budget: 0,
            milestones: Vec::new(),
        };
        while let Some((edit, finding)) = pruning.pending.pop_front() {
            if !edit.is_made_up_before(context.problem.input.len()) {
                // Cuts may have changed what it takes to end the input.
                if !edit.missing.is_empty() && !context.is_valid_with(&edit) {
                    break;
                }
                context.record(&mut pruning.findings, finding, edit);
                continue;
            }
            (pruning.mistake, pruning.budget) = (edit.skipped.clone(), budget(edit.skipped.end));
            pruning.pending.push_front((edit, finding));
            pruning.milestones.clear();
            let Some(plan) = pruning.search(context) else { break };
            pruning.adopt(context, plan);
        }
        pruning.findings
    }

    fn search(&mut self, context: &mut Context<'_>) -> Option<Plan> {
        let best = self.least_cut(context).map(|(cut, detour)| {
            let (mistake, end) = (self.mistake.start, cut.end);
            let mut is_as_good = |context: &mut Context<'_>, spans: &[Range<usize>]| {
                self.judge(context, spans, end, detour + 1).is_some()
            };
            let spans = salvage(cut, mistake, context, &mut is_as_good);
            (spans.iter().map(cost_of).sum::<Cost>() + detour, spans)
        });
        let limit = best.as_ref().map_or(Cost::MAX, |&(cost, _)| cost);
        let chain = (limit > costs::SLIGHT).then(|| self.chain(context, limit)).flatten();
        let edits = chain.or_else(|| Some(best?.1.into_iter().map(Edit::skip).collect()))?;
        self.plan(context, edits)
    }

    /// The best single cut, and the cost of its detour.
    fn least_cut(&mut self, context: &mut Context<'_>) -> Option<(Range<usize>, Cost)> {
        self.try_plan(context, &self.as_repaired(0));
        let mut cuts = Cuts::around(self.mistake.clone(), context);
        let (mut limit, mut best) = (Cost::MAX, None);
        for tries in 0..MOST_TRIES {
            if tries == MOST_TRIES / 2 {
                cuts.drop_short_ones();
            }
            let Some((cost, cut)) = cuts.next(limit, context) else { break };
            if let Some(detour) =
                self.judge(context, core::slice::from_ref(&cut), cut.end, limit - cost)
            {
                (limit, best) = (cost + detour, Some((cut, detour)));
            }
        }
        best
    }

    /// Skips that cost less than `limit`, found from error to error. They can make use of a later
    /// token, such as the next `{`, in place of one that is missing.
    fn chain(&mut self, context: &mut Context<'_>, limit: Cost) -> Option<Vec<Edit>> {
        let count = self.findings.len();
        let keep = count.saturating_sub(EDITS_AHEAD);
        let floor = context.draft.chosen()[..keep].last().map(|edit| edit.skipped.end);
        let saved = context.draft.chosen()[keep..].to_vec();
        let own = Some(self.mistake.clone()).filter(|own| !own.is_empty());
        let mut cost = own.as_ref().map_or(0, cost_of);
        let own = own.map(|own| context.samples.spacer.edit(context.problem.input, own, &[]));
        context.draft.choose(count..count, own.into_iter().chain(self.ahead(1)));
        let (horizon, mut edits) = (self.horizon(1), Vec::new());
        let is_done = loop {
            context.draft.try_chosen();
            let stuck = match context.draft.run() {
                Reached::Stuck(stuck) if stuck.offset < horizon => stuck,
                reached => break !matches!(reached, Reached::TooDeep(_)),
            };
            if cost + costs::CUT >= limit
                || edits.len() == LONGEST_CHAIN
                || context.work() > self.budget
            {
                break false;
            }
            let mut site = context.survey(stuck, true);
            let Some(edit) =
                context.choose(&mut site, MOST_TRIES, self.budget).map(|best| best.edit)
            else {
                break false;
            };
            cost += cost_of(&edit.skipped);
            let is_fit =
                cost < limit && edit.missing.is_empty() && Some(edit.skipped.start) > floor;
            let Some(covered) = context.draft.covered_by(&edit.skipped).filter(|_| is_fit) else {
                break false;
            };
            context.draft.choose(covered, [edit.clone()]);
            edits.push(edit);
        };
        context.draft.choose(keep..context.draft.chosen().len(), saved);
        is_done.then_some(edits)
    }

    /// The plan for these `cuts` and the mistake itself, each with all the edits that it touches.
    fn plan(&self, context: &mut Context<'_>, mut cuts: Vec<Edit>) -> Option<Plan> {
        let (input, chosen) = (context.problem.input, context.draft.chosen());
        cuts.push(Edit::skip(self.mistake.clone()));
        cuts.retain(|cut| !cut.skipped.is_empty());
        let start = cuts.iter().map(|cut| cut.skipped.start).min().unwrap_or(self.mistake.start);
        let end = cuts.iter().map(|cut| cut.skipped.end).max().unwrap_or(self.mistake.end);
        let keep = chosen.partition_point(|edit| edit.skipped.end < start);
        let is_one = cuts.is_empty() || cuts.iter().any(|cut| cut.skipped == (start..end));
        if is_one && context.lexer.skip_spacing(input, end) == input.len() {
            let start = chosen.get(keep).map_or(start, |edit| edit.skipped.start.min(start));
            let edit =
                context.finish(if start < end { start..end } else { input.len()..input.len() })?;
            return Some(Plan { keep, taken: self.pending.len(), edits: Vec::from([edit]) });
        }
        let taken = self.pending.partition_point(|(edit, _)| edit.skipped.start <= end).max(1);
        cuts.extend_from_slice(&chosen[keep..]);
        cuts.extend(self.pending.range(1..taken).map(|(edit, _)| edit.clone()));
        context.draft.charge(cuts.len());
        cuts.sort_by_key(|edit| edit.skipped.start);
        cuts.dedup_by(|next, last| {
            let span = last.skipped.start..last.skipped.end.max(next.skipped.end);
            let touches = next.skipped.start <= last.skipped.end;
            if touches {
                *last = Edit::skip(span);
            }
            touches
        });
        for cut in cuts.iter_mut().filter(|cut| cut.text.is_empty()) {
            *cut = context.samples.spacer.edit(input, cut.skipped.clone(), &[]);
        }
        let errors = keep + cuts.len() + self.pending.len() - taken;
        (errors <= context.problem.options.max_errors).then_some(Plan { keep, taken, edits: cuts })
    }

    /// What it costs that cutting out `spans` leaves the parser out of step for a while after `end`.
    /// `None` if that is not less than `limit`, or it is stuck.
    fn judge(
        &mut self,
        context: &mut Context<'_>,
        spans: &[Range<usize>],
        end: usize,
        limit: Cost,
    ) -> Option<Cost> {
        if context.work() > self.budget {
            return None;
        }
        let plan = self.plan(context, spans.iter().cloned().map(Edit::skip).collect())?;
        let (input, last) = (context.problem.input, plan.edits.last()?);
        let end = end.max(last.skipped.end).max(self.mistake.end);
        let next_line = Line::at(input, end).and_then(|line| line.next(input, &mut context.lexer));
        let first = next_line.and_then(|line| context.lexer.token_from(line.start));
        let mut milestone = first.map_or(end + FIRST_STRIDE, |token| token.span.end);
        // A head that is left open to the end keeps its body from being salvaged.
        let is_left_open = !last.missing.is_empty()
            && lines::has_line_break(input[last.skipped.clone()].trim_ascii());
        let (mut cost, mut stride) = (Cost::from(is_left_open) * costs::OTHER_LINE, FIRST_STRIDE);
        let horizon = self.horizon(plan.taken);
        let last = self.pending.back().map(|(edit, _)| edit);
        let ending = last
            .filter(|edit| !edit.missing.is_empty() && edit.skipped.end == input.len())
            .map(|edit| edit.skipped.start);
        while cost < limit {
            self.try_plan(context, &plan);
            let (draft, goal) = (&mut context.draft, milestone.min(horizon));
            match draft.run_to(if goal < input.len() {
                draft.position_of(goal)
            } else {
                usize::MAX
            }) {
                Reached::End => return Some(cost),
                Reached::Stuck(stuck) if Some(stuck.offset) == ending => return Some(cost),
                Reached::Goal
                    if goal == horizon
                        || Some(draft.signature()) == self.state_at(context, goal) =>
                {
                    return Some(cost);
                }
                Reached::Goal => {}
                Reached::Stuck(_) | Reached::TooDeep(_) => return None,
            }
            milestone = (milestone + stride).next_multiple_of(FIRST_STRIDE);
            (cost, stride) = (out_of_step(milestone.min(input.len()) - end), 2 * stride);
        }
        None
    }

    fn state_at(&mut self, context: &mut Context<'_>, offset: usize) -> Option<(usize, u64)> {
        if let Some(&(_, state)) = self.milestones.iter().find(|&&(known, _)| known == offset) {
            return state;
        }
        self.try_plan(context, &self.as_repaired(offset));
        let draft = &mut context.draft;
        let state =
            (draft.run_to(draft.position_of(offset)) == Reached::Goal).then(|| draft.signature());
        self.milestones.push((offset, state));
        state
    }

    /// The plan that changes nothing, and holds all the edits up to `offset`.
    fn as_repaired(&self, offset: usize) -> Plan {
        let taken = self.pending.partition_point(|(edit, _)| edit.skipped.start <= offset);
        let edits = self.pending.range(..taken).map(|(edit, _)| edit.clone()).collect();
        Plan { keep: self.findings.len(), taken, edits }
    }

    fn try_plan(&self, context: &mut Context<'_>, plan: &Plan) {
        context.draft.try_instead(
            plan.keep,
            plan.edits.iter().cloned().chain(self.ahead(plan.taken)).collect(),
        );
    }

    /// The pending edits that a try takes along after the first `taken`.
    fn ahead(&self, taken: usize) -> impl Iterator<Item = Edit> {
        self.pending.iter().skip(taken).take(EDITS_AHEAD).map(|(edit, _)| edit.clone())
    }

    /// Where the first is that it does not.
    fn horizon(&self, taken: usize) -> usize {
        self.pending.get(taken + EDITS_AHEAD).map_or(usize::MAX, |(edit, _)| edit.skipped.start)
    }

    /// Makes the edits of `plan` pending. Each has the finding of the first mistake that it holds.
    fn adopt(&mut self, context: &mut Context<'_>, Plan { keep, taken, edits }: Plan) {
        let draft = &mut context.draft;
        let earlier = draft.chosen()[keep..].iter().cloned().zip(self.findings.drain(keep..));
        let mut old: Vec<_> = earlier.collect();
        let own = old.len();
        old.extend(self.pending.drain(..taken));
        draft.choose(keep..keep + own, None);
        let holds = |new: &Edit, old: &Edit| {
            new.skipped.start <= old.skipped.start && old.skipped.end <= new.skipped.end
        };
        // A cut elsewhere can make up for the mistake, as that of an opener does for its closer.
        let mut homeless =
            edits.iter().all(|new| !holds(new, &old[own].0)).then(|| old.remove(own).1);
        let with_finding = |new: Edit| {
            let held = old.iter().position(|(old, _)| holds(&new, old));
            let finding = held.map(|index| old.remove(index).1).or_else(|| homeless.take());
            let finding =
                finding.unwrap_or_else(|| Finding::Case(Case::stray(new.skipped.clone()), None));
            (new, finding)
        };
        for pending in edits.into_iter().map(with_finding).collect::<Vec<_>>().into_iter().rev() {
            self.pending.push_front(pending);
        }
    }
}

fn cost_of(cut: &Range<usize>) -> Cost {
    cut.len() as Cost + costs::CUT
}
