//! The edits that might repair an error, cheapest first.
//!
//! Each skips from an anchor, which is the error or a token shortly before it, to a place where a
//! bound probes true, or puts elements there that a bound starts. The work of making a candidate
//! is put off until all cheaper ones have been tried.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::bounds::Probe;
use super::costs::{self, Cost};
use super::edit::{Edit, Element};
use super::lexer::TokenKind;
use super::search::Workshop;
use super::site::Site;
use crate::Recovery;

/// How many tokens before the error an edit may start.
const TOKENS_BEHIND: usize = 24;
/// The most elements missing at one place before the end of the input.
const MOST_MISSING: usize = 8;
/// The most tokens that missing elements take the place of.
const MOST_REPLACED: usize = 2;
/// How many of the ways to finish a text that ends too soon are tried.
const COMPLETIONS: usize = 3;

pub(super) struct Candidate {
    /// How many of the earlier edits it keeps: all, or all but the last, which it takes in.
    pub(super) keep: usize,
    pub(super) edit: Edit,
    pub(super) cost: Cost,
    /// The index of the first token after it.
    pub(super) next_token: usize,
}

/// A place where edits start.
struct Anchor {
    keep: usize,
    /// The first token that it can skip.
    token: usize,
    /// Where skipped text starts.
    start: usize,
    /// Where elements go if nothing is skipped: right after the token before.
    gap: usize,
    /// What could come next there, once that is needed.
    ways: Option<Ways>,
}

struct Ways {
    probe: Probe,
    /// Per distinct bound, the elements from it towards the end, nearest to the end first.
    completions: Vec<Vec<Element>>,
}

/// A candidate or a family of them, not yet made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    anchor: usize,
    /// The index of the first token that is not skipped.
    to: usize,
    /// The cost of the anchor and of the skip.
    base: Cost,
    kind: MoveKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MoveKind {
    Skip,
    /// Skip, and let the tokens on either side run together.
    Glue,
    /// Put this many elements of each completion.
    Insert(usize),
    /// Put this many elements of the shortest completion, and then any one that may follow.
    InsertAndFollow(usize),
    /// Put all that is needed to end the input.
    Finish,
}

pub(super) struct Candidates {
    anchors: Vec<Anchor>,
    moves: BinaryHeap<Reverse<(Cost, Move)>>,
    /// Those of the latest move that are left, last first.
    ready: Vec<Candidate>,
    /// The farthest token that a skip may end before.
    last_token: usize,
}

impl Candidates {
    /// Candidates that come after the chosen edits, the last of which cost `last_cost`.
    pub(super) fn new(site: &mut Site, last_cost: Cost, shop: &mut Workshop<'_>) -> Self {
        let last_token = site.at.saturating_add(shop.problem.options.max_skip);
        let mut candidates =
            Self { anchors: Vec::new(), moves: BinaryHeap::new(), ready: Vec::new(), last_token };
        let (keep, last) = (shop.draft.chosen().len(), shop.draft.chosen().last().cloned());
        let is_clear = |offset: usize| last.as_ref().is_none_or(|edit| offset > edit.skipped.end);
        let first = site.at.saturating_sub(TOKENS_BEHIND);
        let mut cost = costs::ERROR;
        for token in (first..=site.at).rev() {
            let mut start = site.start_of(token, &mut shop.lexer);
            if token == site.at {
                start = start.min(site.stuck.offset);
            }
            let gap = Some(site.end_before(token)).filter(|&gap| is_clear(gap)).unwrap_or(start);
            if is_clear(start) {
                let split = split_cost(site, token, shop);
                let anchor = Anchor { keep, token, start, gap, ways: None };
                candidates.add_anchor(anchor, cost + split, site, shop);
            }
            cost += costs::STEP_BACK;
            if token < site.at && shop.problem.input[gap..start].contains('\n') {
                cost += costs::LINE_BACK;
            }
        }
        if let Some(last) = last.filter(|last| first == 0 && site.end_before(0) == last.skipped.end)
        {
            let start = last.skipped.start;
            let anchor = Anchor { keep: keep - 1, token: 0, start, gap: start, ways: None };
            // The last error is paid for already, and so is what it skipped.
            let cost =
                if last.missing.is_empty() { 0 } else { costs::ERROR.saturating_sub(last_cost) };
            candidates.add_anchor(anchor, cost + costs::MERGE, site, shop);
        }
        candidates
    }

    fn add_anchor(&mut self, anchor: Anchor, base: Cost, site: &mut Site, shop: &mut Workshop<'_>) {
        let first =
            Move { anchor: self.anchors.len(), to: anchor.token, base, kind: MoveKind::Skip };
        self.anchors.push(anchor);
        self.add_moves(first, site, shop);
    }

    /// Queues the moves that skip as far as `step` does.
    fn add_moves(&mut self, step: Move, site: &mut Site, shop: &mut Workshop<'_>) {
        let skipped = step.to - self.anchors[step.anchor].token;
        if site.token(step.to, &mut shop.lexer).is_none() {
            self.queue(Move { kind: MoveKind::Finish, ..step }, 0);
            return;
        }
        let split = if skipped > 0 { split_cost(site, step.to, shop) } else { 0 };
        self.queue(Move { kind: MoveKind::Skip, ..step }, split);
        if shop.problem.options.recovery == Recovery::Repair && skipped <= MOST_REPLACED {
            let cost = costs::missing(1, ends_line(site, step.to, shop) && skipped == 0);
            self.queue(Move { kind: MoveKind::Insert(1), ..step }, split + cost);
        }
    }

    fn queue(&mut self, step: Move, extra: Cost) {
        self.moves.push(Reverse((step.base + extra, step)));
    }

    /// The cheapest candidate that is left, if it costs less than `limit`.
    pub(super) fn next(
        &mut self,
        limit: Cost,
        site: &mut Site,
        shop: &mut Workshop<'_>,
    ) -> Option<Candidate> {
        while self.ready.is_empty() {
            let Reverse((cost, step)) =
                self.moves.pop().filter(|Reverse((cost, _))| *cost < limit)?;
            if shop.is_spent() {
                return None;
            }
            shop.draft.charge(1);
            let (keep, edits) = (self.anchors[step.anchor].keep, self.make(step, cost, site, shop));
            self.ready.extend(edits.into_iter().rev().map(|edit| {
                let is_cut_short = step.kind == MoveKind::Finish && !edit.missing.is_empty();
                let cost = cost + if is_cut_short { costs::CUT_SHORT } else { 0 };
                Candidate { keep, edit, cost, next_token: step.to }
            }));
        }
        self.ready.pop().filter(|candidate| candidate.cost < limit)
    }

    /// Makes the edits of a move, and queues the dearer moves that follow from it.
    fn make(
        &mut self,
        step: Move,
        cost: Cost,
        site: &mut Site,
        shop: &mut Workshop<'_>,
    ) -> Vec<Edit> {
        let input = shop.problem.input;
        let anchor = &mut self.anchors[step.anchor];
        let (keep, skips) = (anchor.keep, step.to > anchor.token);
        let span =
            if skips { anchor.start..site.end_before(step.to) } else { anchor.gap..anchor.gap };
        match step.kind {
            MoveKind::Skip => {
                let rest = &input[site.start_of(step.to, &mut shop.lexer)..];
                let is_bound = skips && anchor.ways(shop).probe.holds(&shop.problem.program, rest);
                let edit = is_bound.then(|| shop.spacer.edit(input, span, &[]));
                if edit.as_ref().is_some_and(|edit| !edit.text.is_empty()) {
                    self.queue(
                        Move { kind: MoveKind::Glue, ..step },
                        cost - step.base + costs::GLUE,
                    );
                }
                self.skip_one_more(step, site, shop);
                edit.into_iter().collect()
            }
            MoveKind::Glue => Vec::from([Edit::skip(span)]),
            MoveKind::Finish => {
                let start = if skips { anchor.start } else { input.len() };
                let end = if skips { span.end } else { start };
                shop.finishes(keep, start..end, COMPLETIONS)
            }
            MoveKind::Insert(count) => {
                let completions = &anchor.ways(shop).completions;
                let prefixes = completions.iter().filter_map(|elements| elements.get(..count));
                let edits: Vec<_> =
                    prefixes.map(|prefix| shop.spacer.edit(input, span.clone(), prefix)).collect();
                let is_at_line_end = ends_line(site, step.to, shop) && !skips;
                if !edits.is_empty() && count < MOST_MISSING && (is_at_line_end || count < 2) {
                    let more = costs::missing(count + 1, is_at_line_end)
                        - costs::missing(count, is_at_line_end);
                    self.queue(
                        Move { kind: MoveKind::Insert(count + 1), ..step },
                        cost - step.base + more,
                    );
                    self.queue(
                        Move { kind: MoveKind::InsertAndFollow(count), ..step },
                        cost - step.base + more + 1,
                    );
                }
                edits
            }
            MoveKind::InsertAndFollow(count) => {
                let shortest =
                    anchor.ways(shop).completions.first().and_then(|way| way.get(..count));
                shortest.map_or_else(Vec::new, |prefix| followed(keep, span, prefix, shop))
            }
        }
    }

    fn skip_one_more(&mut self, step: Move, site: &mut Site, shop: &mut Workshop<'_>) {
        let skipped = step.to - self.anchors[step.anchor].token;
        let gap = site.end_before(step.to);
        let Some(token) =
            site.token(step.to, &mut shop.lexer).filter(|_| step.to < self.last_token)
        else {
            return;
        };
        let mut base = step.base + costs::skip(token, skipped);
        let is_inner_gap = skipped > 0 || self.anchors[step.anchor].start < gap;
        if is_inner_gap && shop.problem.input[gap..token.span.start].contains('\n') {
            base += costs::skipped_line(skipped);
        }
        self.add_moves(Move { to: step.to + 1, base, ..step }, site, shop);
    }
}

impl Anchor {
    fn ways(&mut self, shop: &mut Workshop<'_>) -> &Ways {
        self.ways.get_or_insert_with(|| {
            let bounds = shop.draft.bounds_after(self.keep, &Edit::skip(self.start..self.start));
            let mut ways = Ways { probe: bounds.probe(), completions: Vec::new() };
            if shop.problem.options.recovery == Recovery::Repair {
                let work;
                (ways.completions, work) = bounds.completions(&shop.spacer, MOST_MISSING);
                shop.draft.charge(work);
            }
            ways
        })
    }
}

/// The edits that put `prefix`, and then one more element, in place of `span`.
fn followed(
    keep: usize,
    span: Range<usize>,
    prefix: &[Element],
    shop: &mut Workshop<'_>,
) -> Vec<Edit> {
    let input = shop.problem.input;
    let start = shop.spacer.edit(input, span.start..input.len(), prefix);
    let (followers, work) = shop.draft.bounds_after(keep, &start).completions(&shop.spacer, 1);
    shop.draft.charge(work);
    let with = |follower: Vec<Element>| {
        shop.spacer.edit(input, span.clone(), &[prefix, &follower].concat())
    };
    followers.into_iter().map(with).collect()
}

fn split_cost(site: &mut Site, index: usize, shop: &mut Workshop<'_>) -> Cost {
    let token = site.token(index, &mut shop.lexer);
    if token.is_some_and(|token| token.kind == TokenKind::Rest) { costs::SPLIT } else { 0 }
}

/// Whether a line ends just before the token with this index.
fn ends_line(site: &mut Site, index: usize, shop: &mut Workshop<'_>) -> bool {
    let start = site.start_of(index, &mut shop.lexer);
    shop.problem.input[site.end_before(index)..start].contains('\n')
}
