//! Chooses the repair for one error, by parsing on after the candidates.
//!
//! It is a best-first search, in which a candidate's cost only grows as more is known of it:
//!
//! 1. [`Candidates`] gives the cost of the mistake that it undoes.
//! 2. A short try, through the start of the next line, drops it or adds any misfit there.
//! 3. A long try, to the end of the input or the next error, adds the cost of being stuck again.
//!
//! The first to be cheapest after all three wins. In `f(a⏎b = 1;` a `,` is as cheap as `)` and `;`,
//! but leaves a misfit, so only the second gets a long try.

use alloc::vec::Vec;

use super::candidates::{Candidate, Candidates, Scope};
use super::costs::{self, Cost};
use super::draft::{Reached, Stuck};
use super::layout::Fit;
use super::lexer::{Lexer, Token};
use super::lines::{self, Line};
use super::site::{Bearing, Edits, Site};
use super::{Context, Problem};
use crate::Recovery;

/// How many candidates one error may try.
pub(super) const MOST_TRIES: usize = 400;
/// How many more it may try once one has got past the next line.
const PATIENCE: usize = 100;
/// How many tries a question about what may come next counts as.
const TRIES_PER_QUESTION: usize = 3;
/// With no budget left, this much more may go on confirming some candidate.
const OVERDRAFT: u64 = 250_000;
/// Candidates that have the same clauses open this far past the error are parsed on only once.
const MILESTONE: usize = 64;

/// A candidate that has passed the short try.
struct Contender<'g> {
    candidate: Candidate<'g>,
    /// After the long try, where it is stuck again, and what a rival that is not saves by that.
    reach: Option<(usize, Cost)>,
}

impl<'g> Context<'g> {
    /// The best candidate that is found before the work passes the `budget`.
    pub(super) fn choose(
        &mut self,
        site: &mut Site,
        most_tries: usize,
        budget: u64,
    ) -> Option<Candidate<'g>> {
        let mut candidates = Candidates::new(site, self);
        let (mut contenders, mut signatures) = (Vec::<Contender<'_>>::new(), Vec::new());
        let (mut tries, mut most_effort, mut meant) = (0, most_tries, None);
        loop {
            let farthest = contenders.iter().filter_map(|one| Some(one.reach?.0)).max();
            let costs = contenders.iter().map(|one| one.cost(farthest.unwrap_or(0)));
            let best = costs.enumerate().min_by_key(|&(_, cost)| cost);
            let effort = tries + TRIES_PER_QUESTION * candidates.questions;
            if best.is_some_and(|(index, _)| contenders[index].is_sound()) {
                most_effort = most_effort.min(effort + PATIENCE);
            }
            if effort >= most_effort && candidates.scope == Scope::All {
                candidates.scope = Scope::LastResort;
            }
            let is_spent = self.work() > budget;
            let limit = match best {
                _ if is_spent => 0,
                Some(_) if tries >= 2 * most_tries => 0,
                Some((_, cost)) => cost,
                None => Cost::MAX,
            };
            if let Some(candidate) = candidates.next(limit, site, self) {
                tries += 1;
                contenders.extend(self.enter(candidate, &mut candidates, site));
                continue;
            }
            let Contender { mut candidate, reach } = contenders.remove(best?.0);
            if reach.is_none() {
                if !is_spent || farthest.is_none() && self.work() < budget + OVERDRAFT {
                    candidates.grow(&mut candidate);
                    contenders.extend(self.confirm(candidate, site, &mut signatures));
                }
                continue;
            }
            let Problem { input, options, .. } = self.problem;
            if options.recovery == Recovery::Repair
                || !candidate.edit.is_made_up_before(input.len())
                || meant.is_some()
            {
                return Some(Candidate { meant, ..candidate });
            }
            // It will have to be pruned, so a skip on its line that gets as far is the better guess.
            let line = lines::around(input, candidate.edit.skipped.clone());
            contenders.retain(|Contender { candidate: Candidate { edit, .. }, .. }| {
                edit.missing.is_empty() && lines::touches(&edit.skipped, &line)
            });
            (candidates.scope, signatures) = (Scope::SkipsOn(line), Vec::new());
            meant = Some(candidate.edit.clone());
            candidate.cost += costs::UNPRUNED;
            contenders.push(Contender { candidate, reach });
        }
    }

    /// Gives `candidate` the short try.
    fn enter(
        &mut self,
        mut candidate: Candidate<'g>,
        candidates: &mut Candidates<'g>,
        site: &mut Site,
    ) -> Option<Contender<'g>> {
        let end = self.draft.try_edit(&candidate.edit) + candidate.edit.text.len();
        let cost = candidate.cost;
        let outcome = self.try_briefly(&mut candidate, end, site);
        let may_need_more = match outcome {
            Ok(()) => candidate.cost > cost,
            Err(reached) => matches!(reached, Reached::Stuck(stuck) if stuck.pos >= end),
        };
        if may_need_more {
            candidates.grow(&mut candidate);
        }
        match outcome {
            Ok(()) => Some(Contender { candidate, reach: None }),
            Err(reached) => self.weigh(candidate, reached, site),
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
        let cut = candidate.cut;
        let strip = &mut site.strips[cut.strip];
        let own = candidate.edit.missing.first().filter(|_| cut.starts_line).map(|(_, part)| {
            let start = end - candidate.edit.text.len();
            start + part.start..start + part.end
        });
        let (input, lexer) = (self.problem.input, &mut self.lexer);
        let keeps_line = cut.to > cut.from
            && own.is_none()
            && strip.breaks_before(cut.from, lexer)
            && !strip.breaks_before(cut.to, lexer);
        let rest = strip.token(cut.to, lexer).filter(|_| keeps_line).cloned();
        let next =
            Line::at(input, candidate.edit.skipped.end).and_then(|line| line.next(input, lexer));
        let next = next.and_then(|line| lexer.token_from(line.start));
        let positions = |Token { span, .. }| {
            self.draft
                .is_free(&span)
                .then(|| self.draft.position_of(span.start)..self.draft.position_of(span.end))
        };
        let (rest, next) = (rest.and_then(positions), next.and_then(positions));

        if own.is_none() && rest.is_none() && next.is_none() {
            return self.arrive(end + 1).map(drop);
        }
        let mut misfit = 0;
        for (token, is_rest) in [(own, false), (rest, true), (next, false)] {
            let Some(token) = token else { continue };
            let fit = if is_rest { self.fit_of_rest(token) } else { self.fit(token) };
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
        self.draft.try_edit(&candidate.edit);
        if let Some(token) = self.end_of_block(candidate.edit.skipped.end) {
            match self.fit(token) {
                Ok(Fit::Fits | Fit::Swallowed) => {}
                Ok(Fit::RunsOn | Fit::OutOfLine) => candidate.cost += costs::MISFIT,
                Err(reached) => return self.weigh(candidate, reached, site),
            }
        }
        let draft = &mut self.draft;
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
        let (lexer, passed) = (&mut self.lexer, site.stuck.max(skipped.end));
        // Where several closers are lost, each but the last leaves the parser stuck at the end.
        let is_one_of_several = reach == lexer.input().len()
            && site.strips[cut.strip].edits == Edits::Closers
            && candidate.cost <= costs::OWED;
        // What is open at the end is surely unclosed, and may have hidden other mistakes within it.
        let (strip, draft) = (&site.strips[cut.strip], &self.draft);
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
        let is_foreign = lexer.is_foreign(reach);
        let bearing = if lines > 0 && reach < input.len() && !is_foreign {
            self.bearing(site, skipped, reach)
        } else {
            Bearing::Apart
        };
        let doubt = match bearing {
            _ if lines <= costs::NEAR => costs::NEARBY,
            Bearing::Apart => 0,
            Bearing::Around | Bearing::Derailed => costs::AROUND,
        };
        let soon = costs::ERROR * (costs::SOON - tokens) as Cost / costs::SOON as Cost;
        let (relapse, saving) = match lines {
            // What is still open at the end may have been left open by this repair.
            _ if reach == input.len()
                && !is_one_of_several
                && !candidate.edit.missing.is_empty() =>
            {
                (costs::ERROR / 2, costs::ERROR / 2)
            }
            _ if reach == input.len() => (costs::DOUBT, costs::ERROR),
            // A foreign character is a mistake of its own, unless its whole line is one.
            0 if is_foreign && lines::end(input, reach).is_some_and(|end| end < input.len()) => {
                (doubt, costs::FOREIGN)
            }
            _ if is_foreign => (costs::FOREIGN, costs::FOREIGN),
            0 if tokens == costs::SOON => (doubt, costs::ERROR),
            0 | 1 => (costs::ERROR + soon / 2, costs::ERROR / 2),
            _ => (doubt, costs::ERROR),
        };
        candidate.cost += relapse + if bearing == Bearing::Derailed { costs::DERAILED } else { 0 };
        Some(Contender { candidate, reach: Some((reach, saving)) })
    }
}

/// How many lines start after `from` and by `to`, counted just past [`costs::NEAR`].
fn lines_between(from: usize, to: usize, lexer: &mut Lexer<'_>) -> usize {
    let input = lexer.input();
    let next = |line: &Line| line.next(input, lexer).filter(|next| next.start <= to);
    core::iter::successors(Line::at(input, from), next).skip(1).take(costs::NEAR + 1).count()
}

impl Contender<'_> {
    /// Whether it has had the long try, and is not stuck again at once.
    fn is_sound(&self) -> bool {
        self.reach.is_some_and(|(_, saving)| saving != costs::ERROR / 2)
    }

    fn cost(&self, farthest: usize) -> Cost {
        let shortfall = self.reach.filter(|&(reach, _)| reach < farthest);
        self.candidate.cost + shortfall.map_or(0, |(_, saving)| saving)
    }
}
