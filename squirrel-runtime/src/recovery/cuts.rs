//! The ways to cut out a mistake whose place is known, cheapest first.
//!
//! Most go with a few tokens of their line. Failing that, something that is open there has to go:
//! its opener, its closer, or all of it. Indentation shows where it ends:
//!
//! ```text
//! try {              Without the `{` that is missing below, no `try` can stay. A cut from here
//!     a;
//! } catch (E e)      may end in any line that is not indented under it,
//!     b;
//! }                  such as this one.
//! ```

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::Context;
use super::costs::{self, Cost};
use super::lines::{self, Line};

/// How many tokens a cut may take one by one, if it takes some on both sides of the mistake.
const MOST_TOKENS: usize = 32;
/// How many it may take so from another line.
const FEW_TOKENS: usize = 4;
/// How many of the clauses that are open at the mistake are looked at.
const MOST_OPEN: usize = 16;
/// How many of the lines flush with the start of a clause may end it.
const MOST_FLUSH: usize = 6;
const MOST_LINES: usize = 4096;

pub(super) struct Cuts<'i> {
    input: &'i str,
    /// What the repair skips, which has to go in any case.
    mistake: Range<usize>,
    /// From the start of its first line to the end of its last.
    line: Range<usize>,
    /// Where the clauses start that are open there and not yet looked at, innermost last.
    open: Vec<usize>,
    /// Each with its cost. Of two that cost the same, the later in the text is first.
    queue: BinaryHeap<(Reverse<Cost>, usize, usize)>,
}

impl<'i> Cuts<'i> {
    /// The draft must hold the repair of the `mistake`.
    pub(super) fn around(mistake: Range<usize>, context: &mut Context<'i>) -> Self {
        let (input, Range { start, end }) = (context.problem.input, mistake.clone());
        let first = Line::at(input, start).map_or(start, |line| line.start.min(start));
        let line = first..lines::end(input, end).unwrap_or(end);
        let open = context.open_starts(start);
        let mut cuts = Self { input, mistake, line, open, queue: BinaryHeap::new() };

        let before = context.tokens(first..start, usize::MAX);
        let mut after = context.tokens(end..cuts.line.end, usize::MAX);
        let (on_line, rest) = (after.len(), after.last().map_or(end, |token| token.end));
        after.extend(context.tokens(rest..input.len(), 2 * FEW_TOKENS));
        // Spacing next to the mistake stays, so that a cut holds only what it must.
        let gap =
            if start < end { end } else { before.last().map_or(end, |token| token.end.min(end)) };
        let next = after.first().filter(|_| start == end).map_or(start, |token| token.start);
        if start < end || after.is_empty() {
            cuts.push(start..end);
        }
        after.iter().for_each(|to| cuts.push(next..to.end));
        for from in before.iter().rev().take(MOST_TOKENS) {
            cuts.push(from.start..gap);
            after
                .iter()
                .take(MOST_TOKENS.min(on_line + 1))
                .for_each(|to| cuts.push(from.start..to.end));
        }
        cuts
    }

    /// The cheapest that is left, if it costs less than `limit`. It need not hold the mistake.
    pub(super) fn next(
        &mut self,
        limit: Cost,
        context: &mut Context<'_>,
    ) -> Option<(Cost, Range<usize>)> {
        let cheapest = |cuts: &Self| cuts.queue.peek().map_or(limit, |next| limit.min(next.0.0));
        while let Some(&start) = self.open.last()
            && (start >= self.line.start || cheapest(self) > costs::OTHER_LINE)
        {
            self.open.pop();
            self.add_clause(start, context);
        }
        let next @ (Reverse(cost), start, end) = self.queue.pop()?;
        while self.queue.peek() == Some(&next) {
            self.queue.pop();
        }
        (cost < limit).then_some((cost, start..end))
    }

    /// Gives up on those that lie within the line of the mistake, but for the whole of a clause.
    pub(super) fn drop_short_ones(&mut self) {
        self.queue.retain(|&(_, start, end)| start <= self.line.start || self.line.end < end);
    }

    /// Adds the cuts for a clause that starts at `start`.
    fn add_clause(&mut self, start: usize, context: &mut Context<'_>) -> Option<()> {
        let (input, head) = (self.input, Line::at(self.input, start)?);
        if start < self.mistake.start {
            context.stops(start).into_iter().for_each(|end| self.push(start..end));
        }
        self.push(start..input.trim_ascii_end().len().max(self.mistake.end));
        if start < self.line.start {
            self.push(start..self.mistake.end);
            context.stops(self.mistake.end).into_iter().for_each(|end| self.push(start..end));
        }
        let (mut line, mut flush) = (Line::at(input, self.mistake.end)?, 0);
        for _ in 0..MOST_LINES {
            context.draft.charge(1);
            let next = line.next(input, &mut context.lexer);
            let is_last = next.is_none_or(|next| next.indent < head.indent);
            if is_last || next?.indent == head.indent && flush < MOST_FLUSH {
                flush += 1;
                self.push(start..context.stops(line.start).pop()?.max(self.mistake.end));
                for end in context.stops(next?.start) {
                    self.push(start..end);
                    // What is missing may be the opener for a closer there.
                    self.push(next?.start..end);
                }
            }
            line = next.filter(|_| !is_last)?;
        }
        None
    }

    fn push(&mut self, mut span: Range<usize>) {
        // Blanks that were left at the start of a line would change its indentation.
        let rest = self.input[span.end..].trim_start_matches([' ', '\t']);
        if Line::at(self.input, span.start).is_some_and(|line| line.start == span.start)
            && rest.bytes().next().is_some_and(|byte| !lines::is_line_break(byte))
        {
            span.end = self.input.len() - rest.len();
        }
        let Range { start, end } = self.mistake;
        let whole = start.min(span.start)..end.max(span.end);
        let between = whole.len().saturating_sub(span.len() + self.mistake.len());
        let mut cost = (whole.len() - between) as Cost;
        if between > 0 && start < end {
            cost += costs::CUT;
        }
        if whole.start < self.line.start || self.line.end < whole.end {
            cost += out_of_step(between);
        }
        self.queue.push((Reverse(cost), span.start, span.end));
    }
}

/// What it costs that this many bytes, on other lines than the mistake, parse in another way.
pub(super) fn out_of_step(bytes: usize) -> Cost {
    costs::OTHER_LINE + (bytes / costs::OUT_OF_STEP) as Cost
}

impl Context<'_> {
    /// The first tokens that start within `span`.
    fn tokens(&mut self, span: Range<usize>, most: usize) -> Vec<Range<usize>> {
        let mut offset = span.start;
        let next = || {
            let token =
                self.lexer.token_from(offset).filter(|token| token.span.start < span.end)?;
            offset = token.span.end;
            Some(token.span)
        };
        core::iter::from_fn(next).take(most).collect()
    }

    /// The ends of the first few tokens from `offset` on, and of the last on that line.
    fn stops(&mut self, offset: usize) -> Vec<usize> {
        let end = lines::end(self.problem.input, offset).unwrap_or(offset + 1);
        let mut tokens = self.tokens(offset..end, usize::MAX);
        tokens
            .drain(FEW_TOKENS.min(tokens.len().saturating_sub(1))..tokens.len().saturating_sub(1));
        tokens.into_iter().map(|token| token.end).collect()
    }

    /// Where the clauses start that are open at the edit at `offset`, innermost last.
    fn open_starts(&mut self, offset: usize) -> Vec<usize> {
        let mut starts = Vec::from([offset]);
        for pos in [self.draft.start_of_edit(offset), self.draft.position_of(offset)] {
            if self.arrive(pos).is_ok() {
                let token = self.open_token().unwrap_or(usize::MAX);
                let frames = self.frames().map(|frame| token.min(frame.pos as usize));
                starts.extend(frames.map(|pos| self.draft.offset_of(pos)));
            }
        }
        starts.dedup();
        for start in &mut starts {
            *start = self.lexer.skip_spacing(self.problem.input, *start).min(offset);
        }
        starts.sort_unstable();
        starts.dedup();
        starts.split_off(starts.len().saturating_sub(MOST_OPEN))
    }
}
