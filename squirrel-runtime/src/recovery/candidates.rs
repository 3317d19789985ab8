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
use super::costs::{self, Cost, Skipped};
use super::edit::{Edit, Element};
use super::layout::Layout;
use super::site::Site;
use super::spelling::keywords_like;
use super::workshop::Workshop;
use crate::Recovery;

/// How many tokens before the error an edit may start.
const TOKENS_BEHIND: usize = 32;
/// The most elements missing at one place before the end of the input.
const MOST_MISSING: usize = 8;
/// The most tokens that missing elements take the place of.
const MOST_REPLACED: usize = 2;
/// How many of the ways to finish a text that ends too soon are tried.
const COMPLETIONS: usize = 3;

pub(super) struct Candidate {
    /// How many of the chosen edits it keeps: all, or all but the last, which it takes in.
    pub(super) keep: usize,
    pub(super) edit: Edit,
    pub(super) cost: Cost,
    /// The index of the first token after it.
    pub(super) next_token: usize,
}

/// A place where edits start.
#[derive(Default)]
struct Anchor {
    keep: usize,
    /// The first token that it can skip.
    token: usize,
    /// Where skipped text starts.
    start: usize,
    /// Where elements go if nothing is skipped: right after the token before.
    gap: usize,
    cost: Cost,
    /// What could come next there, once that is needed.
    probe: Option<Probe>,
    /// Per distinct bound, up to `depth` elements from it towards the end, nearest to the end first.
    completions: Vec<Vec<Element>>,
    depth: usize,
}

/// A candidate or a family of them, not yet made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    cost: Cost,
    anchor: usize,
    /// The index of the first token that is not skipped.
    to: usize,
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
    /// Put the keyword with this symbol in place of a word that is spelt nearly like it.
    Respell(u32),
    /// Put all that is needed to end the input.
    Finish,
    /// Stands for all the moves that skip this far or farther.
    Reach(Skipped),
}

pub(super) struct Candidates {
    layout: Layout,
    anchors: Vec<Anchor>,
    moves: BinaryHeap<Reverse<Move>>,
    /// Those of the latest move that are left, last first.
    ready: Vec<Candidate>,
}

impl Candidates {
    pub(super) fn new(site: &mut Site, shop: &mut Workshop<'_>) -> Self {
        let chosen = shop.draft.chosen();
        let (keep, last) = (chosen.len(), chosen.last().map(|edit| edit.skipped.clone()));
        let is_clear = |offset: usize| last.as_ref().is_none_or(|last| offset > last.end);
        let first = site.at.saturating_sub(TOKENS_BEHIND);
        let error = if site.diagnosis.is_foreign { costs::FOREIGN_ERROR } else { costs::ERROR };
        let mut anchors = Vec::new();
        for token in (first..=site.at).rev() {
            let start = site.start_of(token, &mut shop.lexer).min(site.stuck.offset);
            let gap = Some(site.end_before(token)).filter(|&gap| is_clear(gap)).unwrap_or(start);
            let cost = error + if site.is_split(token, &mut shop.lexer) { costs::SPLIT } else { 0 };
            anchors.extend(is_clear(start).then_some(Anchor {
                keep,
                token,
                start,
                gap,
                cost,
                ..Anchor::default()
            }));
        }
        if let Some(Range { start, .. }) =
            last.filter(|last| first == 0 && site.end_before(0) == last.end)
        {
            anchors.push(Anchor {
                keep: keep - 1,
                token: 0,
                start,
                gap: start,
                cost: costs::MERGE,
                ..Anchor::default()
            });
        }
        let moves = anchors.iter().enumerate().map(|(index, &Anchor { cost, token, .. })| {
            Reverse(Move {
                cost,
                anchor: index,
                to: token,
                kind: MoveKind::Reach(Skipped::default()),
            })
        });
        let layout = Layout::around(site, shop);
        Self { layout, moves: moves.collect(), anchors, ready: Vec::new() }
    }

    /// The cheapest candidate that is left, if it costs less than `limit`.
    pub(super) fn next(
        &mut self,
        limit: Cost,
        site: &mut Site,
        shop: &mut Workshop<'_>,
    ) -> Option<Candidate> {
        while !shop.is_spent() {
            self.ready.retain(|candidate| candidate.cost < limit);
            if let Some(candidate) = self.ready.pop() {
                return Some(candidate);
            }
            let Reverse(step) = self.moves.pop().filter(|Reverse(step)| step.cost < limit)?;
            shop.draft.charge(2);
            let edits = self.make(step, site, shop);
            let (anchor, ends_line) =
                (&self.anchors[step.anchor], site.is_line_edge(step.to, &mut shop.lexer));
            self.ready.extend(edits.into_iter().rev().map(|edit| {
                let extra = match step.kind {
                    MoveKind::Finish => {
                        let taken_in = shop.draft.chosen().len() - anchor.keep;
                        costs::cut_short(&edit, step.to - anchor.token + taken_in)
                    }
                    _ => costs::inserted(&edit, &shop.problem, ends_line, step.to < site.at),
                };
                let cost =
                    step.cost + extra + self.layout.cost(&edit, shop.problem.input, ends_line);
                Candidate { keep: anchor.keep, edit, cost, next_token: step.to }
            }));
            self.ready.sort_by_key(|candidate| Reverse(candidate.cost));
        }
        None
    }

    /// Makes the edits of a move, and queues the dearer moves that follow from it.
    fn make(&mut self, step: Move, site: &mut Site, shop: &mut Workshop<'_>) -> Vec<Edit> {
        let input = shop.problem.input;
        let anchor = &mut self.anchors[step.anchor];
        let (keep, skips) = (anchor.keep, step.to > anchor.token);
        let span =
            if skips { anchor.start..site.end_before(step.to) } else { anchor.gap..anchor.gap };
        match step.kind {
            MoveKind::Reach(skipped) => {
                self.reach(step, skipped, site, shop);
                Vec::new()
            }
            MoveKind::Skip => {
                let rest = &input[site.start_of(step.to, &mut shop.lexer)..];
                // A line break may be spacing in one place and a token in another.
                let rest_of_line = input[span.end..].trim_start_matches([' ', '\t']);
                let (probe, program) = (anchor.probe(shop), &shop.problem.program);
                let is_bound = probe.holds(program, rest)
                    || rest_of_line.starts_with(['\r', '\n']) && probe.holds(program, rest_of_line);
                let edit = is_bound.then(|| shop.spacer.edit(input, span, &[]));
                if edit.as_ref().is_some_and(|edit| !edit.text.is_empty()) {
                    self.queue(step, MoveKind::Glue, costs::GLUE);
                }
                edit.into_iter().collect()
            }
            MoveKind::Glue => Vec::from([Edit::skip(span)]),
            MoveKind::Respell(symbol) => {
                let text = shop.problem.program.text_of(symbol).into();
                let keyword = Element { symbol, text, is_inside_token: false };
                Vec::from([shop.spacer.edit(input, span, &[keyword])])
            }
            MoveKind::Finish => shop.finishes(
                keep,
                if skips { span } else { input.len()..input.len() },
                COMPLETIONS,
            ),
            MoveKind::Insert(count) => {
                let prefixes =
                    anchor.completions(count, shop).iter().filter_map(|way| way.get(..count));
                let edit = |prefix: &[Element]| match prefix {
                    // A token that would be put back where it was is no part of the error.
                    [first, rest @ ..] if !rest.is_empty() && first.text == input[span.clone()] => {
                        shop.spacer.edit(input, span.end..span.end, rest)
                    }
                    _ => shop.spacer.edit(input, span.clone(), prefix),
                };
                let edits: Vec<_> = prefixes.map(edit).collect();
                let is_at_line_end = !skips && site.is_line_edge(step.to, &mut shop.lexer);
                if !edits.is_empty() && count < if is_at_line_end { MOST_MISSING } else { 2 } {
                    let more = costs::missing(count + 1, is_at_line_end)
                        - costs::missing(count, is_at_line_end);
                    self.queue(step, MoveKind::Insert(count + 1), more);
                    self.queue(step, MoveKind::InsertAndFollow(count), more);
                }
                edits
            }
            MoveKind::InsertAndFollow(count) => {
                let shortest =
                    anchor.completions(count, shop).first().and_then(|way| way.get(..count));
                shortest.map_or_else(Vec::new, |prefix| shop.followed(keep, span, prefix))
            }
        }
    }

    /// Queues the moves that skip just as far as `step`, and the step that skips one token more.
    fn reach(&mut self, step: Move, skipped: Skipped, site: &mut Site, shop: &mut Workshop<'_>) {
        let (lexer, options) = (&mut shop.lexer, shop.problem.options);
        let (from, to) = (self.anchors[step.anchor].token, step.to);
        let (starts_line, ends_line) =
            (site.is_line_edge(from, lexer), site.is_line_edge(to, lexer));
        let raggedness =
            skipped.ragged_edge() * (Cost::from(!starts_line) + 2 * Cost::from(!ends_line));
        let Some(token) = site.token(to, lexer).cloned() else {
            return self.queue(step, MoveKind::Finish, raggedness);
        };
        let mut placement = site.distance_from(to, lexer);
        if to > from {
            placement += raggedness;
            placement += if site.is_split(to, lexer) { costs::SPLIT } else { 0 };
            placement += if starts_line && from == site.at { costs::NEXT_LINE } else { 0 };
            let dangles = match (starts_line, ends_line) {
                (true, false) => costs::joins_line_before(site.text_of(to, lexer)),
                (false, true) => from > 0 && costs::joins_line_after(site.text_of(from - 1, lexer)),
                _ => false,
            };
            self.queue(step, MoveKind::Skip, placement + if dangles { costs::DANGLING } else { 0 });
        }
        if options.recovery == Recovery::Repair && to - from <= MOST_REPLACED {
            let first =
                if to == from { costs::missing(1, ends_line) } else { skipped.replacement() };
            self.queue(step, MoveKind::Insert(1), placement + first);
        }
        if options.recovery == Recovery::Repair && to == from && options.max_skip > 0 {
            let cost = costs::SLIP + site.distance_from(to + 1, lexer);
            for keyword in keywords_like(site.text_of(to, lexer), &shop.problem.program) {
                self.queue(Move { to: to + 1, ..step }, MoveKind::Respell(keyword), cost);
            }
        }
        if to.saturating_sub(site.at) < options.max_skip {
            let taken = self.anchors[step.anchor].start.max(site.end_before(to))..token.span.end;
            let more =
                skipped.and(&token, lexer.input()[taken].contains(['\r', '\n']), options.recovery);
            self.queue(
                Move { to: to + 1, ..step },
                MoveKind::Reach(more),
                more.cost - skipped.cost,
            );
        }
    }

    fn queue(&mut self, from: Move, kind: MoveKind, extra: Cost) {
        self.moves.push(Reverse(Move { cost: from.cost + extra, kind, ..from }));
    }
}

impl Anchor {
    fn probe(&mut self, shop: &mut Workshop<'_>) -> &Probe {
        let cut = Edit::skip(self.start..self.start);
        self.probe.get_or_insert_with(|| shop.draft.bounds_after(self.keep, &cut).probe())
    }

    /// The completions, with at least `count` elements where there are that many.
    fn completions(&mut self, count: usize, shop: &mut Workshop<'_>) -> &[Vec<Element>] {
        if self.depth < count {
            self.depth = if count <= 2 { count } else { MOST_MISSING };
            let bounds = shop.draft.bounds_after(self.keep, &Edit::skip(self.start..self.start));
            self.probe.get_or_insert_with(|| bounds.probe());
            let work;
            (self.completions, work) = bounds.completions(&shop.spacer, self.depth);
            shop.draft.charge(work);
        }
        &self.completions
    }
}
