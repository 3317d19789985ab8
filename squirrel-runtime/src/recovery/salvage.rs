//! Puts back the parts of a long cut that can stand without what was around them.
//!
//! A function whose head is broken has to go, but its body may do as statements of the enclosing
//! block. So a body is put back whole if the parser takes it, or else each item of it, or else the
//! bodies within those. A part that divides the cut makes one more error, and has to be worth that.

use alloc::vec::Vec;
use core::ops::Range;

use super::Context;
use super::costs::{self, Cost};
use super::lines::{self, Line};

/// How many lines that are flush with its first an item may go on with, such as that of a closer.
const MOST_FLUSH: usize = 3;
const MOST_LINES: usize = 4096;
/// How many levels of indentation are gone into.
const MOST_DEPTH: usize = 8;

/// Whether the text is valid, and in step, without these spans.
pub(super) type Judge<'j, 'g> = dyn FnMut(&mut Context<'g>, &[Range<usize>]) -> bool + 'j;

struct Salvage<'s, 'g> {
    context: &'s mut Context<'g>,
    judge: &'s mut Judge<'s, 'g>,
    mistake: usize,
    /// The lines of the cut.
    lines: Vec<Line>,
    /// What is still cut out. Parts are taken from the last span, which may be empty.
    spans: Vec<Range<usize>>,
}

/// What is left of `cut`. No part that is put back holds the offset `mistake`.
pub(super) fn salvage<'s, 'g>(
    cut: Range<usize>,
    mistake: usize,
    context: &'s mut Context<'g>,
    judge: &'s mut Judge<'s, 'g>,
) -> Vec<Range<usize>> {
    let input = context.problem.input;
    let next =
        |line: &Line| line.next(input, &mut context.lexer).filter(|next| next.start < cut.end);
    let lines: Vec<_> =
        core::iter::successors(Line::at(input, cut.start), next).take(MOST_LINES).collect();
    context.draft.charge(lines.len());
    let mut salvage = Salvage { context, judge, mistake, lines, spans: Vec::from([cut]) };
    salvage.bodies(0..salvage.lines.len(), MOST_DEPTH);
    salvage.spans.retain(|span| !span.is_empty());
    salvage.spans
}

impl Salvage<'_, '_> {
    /// Goes through the runs of lines that are indented under the first of `range`.
    fn bodies(&mut self, range: Range<usize>, depth: usize) {
        let mut head = range.start;
        while head < range.end && depth > 0 {
            let indent = self.lines[range.start].indent;
            let body = head + 1..self.next_flush(head + 1..range.end, indent);
            head = body.end;
            if !body.is_empty() && !self.put_back(body.clone(), false) {
                self.items(body, depth);
            }
        }
    }

    fn items(&mut self, body: Range<usize>, depth: usize) {
        let mut first = body.start;
        while first < body.end {
            let indent = self.lines[first].indent;
            let next =
                |&end: &usize| (end < body.end).then(|| self.next_flush(end + 1..body.end, indent));
            let ends: Vec<_> =
                core::iter::successors(Some(first), next).skip(1).take(MOST_FLUSH).collect();
            let is_pulled_up = self.context.has_layout;
            first = ends
                .iter()
                .copied()
                .find(|&end| self.put_back(first..end, is_pulled_up))
                .unwrap_or_else(|| {
                    self.bodies(first..ends[0], depth - 1);
                    ends[0]
                });
        }
    }

    /// The index of the first line in `range` that has at most this `indent`, or else its end.
    fn next_flush(&self, range: Range<usize>, indent: usize) -> usize {
        range.clone().find(|&index| self.lines[index].indent <= indent).unwrap_or(range.end)
    }

    /// Tries to keep these lines. If the first `is_pulled_up`, it is indented as the cut starts.
    fn put_back(&mut self, part: Range<usize>, is_pulled_up: bool) -> bool {
        let (input, first) = (self.context.problem.input, self.lines[part.start]);
        let Some(Range { mut start, end }) = self.spans.last().cloned() else { return false };
        let rest = self.lines.get(part.end).map_or(end, |line| line.start)..end;
        let before = if is_pulled_up {
            let margin = |offset| lines::margin(input, offset).unwrap_or(offset);
            let head = self.lines[0].start;
            start = start.min(margin(start) + head - margin(head));
            start..first.start
        } else {
            start..input[..first.start].trim_ascii_end().len().max(start)
        };
        let divides =
            !before.is_empty() && !rest.is_empty() || is_pulled_up && self.spans.len() > 1;
        if (first.start..=rest.start).contains(&self.mistake)
            || divides && ((rest.start - first.start) as Cost) < costs::CUT
        {
            return false;
        }
        let spans = [&self.spans[..self.spans.len() - 1], &[before, rest]].concat();
        let cuts: Vec<_> = spans.iter().filter(|span| !span.is_empty()).cloned().collect();
        let is_valid = (self.judge)(self.context, &cuts);
        if is_valid {
            self.spans = cuts;
            self.spans.extend(spans.last().filter(|rest| rest.is_empty()).cloned());
        }
        is_valid
    }
}
