//! The places at which the mistake behind an error may lie.
//!
//! They come in *strips*: runs of tokens, with a cost for each place between two. One strip leads
//! up to the error. Others lie within strings there, or on the lines of [suspects](super::suspects).

use alloc::vec::Vec;
use core::ops::Range;

use super::Context;
use super::bounds::Place;
use super::costs::{self, Cost};
use super::draft::Stuck;
use super::edit::Edit;
use super::layout::{Construct, Fit};
use super::lexer::{Lexer, Token, TokenKind};
use super::lines::{self, Line};
use super::suspects::Suspect;
use crate::matching::text::{content_start, next_boundary};
use crate::program::is_word_character;

/// How many lines before that of the error its strip starts, and the most places that a strip has.
const LINES_BEHIND: usize = 2;
const MOST_PLACES: usize = 40;
/// How far back it starts where lines are too long to go by.
const BYTES_BEHIND: usize = 128;
/// An opener that is within this many tokens of the error needs no strip of its own.
const NEAR_TOKENS: usize = 4;
/// How many of the strings on the line of an error are looked into.
const MOST_STRINGS: usize = 2;

pub(super) struct Site {
    /// The offset that a repair has to get the parser past.
    pub(super) stuck: usize,
    /// Where the error stands: there, or at the start of a token that half matched.
    pub(super) at: usize,
    /// The start of a token that the error is within.
    pub(super) token: Option<usize>,
    /// The start of an open construct that should end soon, and the address of what it waits for.
    pub(super) waiting: Option<(usize, usize)>,
    /// The first leads up to the error, which is at its last place.
    pub(super) strips: Vec<Strip>,
}

pub(super) struct Strip {
    /// More are cut on demand.
    tokens: Vec<Token>,
    /// Where the token before the first ends.
    floor: usize,
    is_exhausted: bool,
    /// Per token, the cost of an edit just before it. None starts later.
    pub(super) places: Vec<Cost>,
    /// The token that starts a line at the wrong depth. That speaks for edits before it, but not
    /// for skipping it.
    pub(super) out_of_line: Option<usize>,
    pub(super) edits: Edits,
    /// Where the mistake is, if skipping text here only makes up for something missing there.
    pub(super) blame: Option<usize>,
}

/// Which edits the evidence for a strip speaks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edits {
    Any,
    Skips,
    /// Putting in what is owed, and nothing else.
    Closers,
}

/// Where the next error after a repair lies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bearing {
    /// In a construct that began after the repair, and so is no fault of it.
    Apart,
    /// In one that was open at the repair, or in none. A wrong closer shows only there.
    Around,
    /// In one that should have ended at the repair. That makes an error of each line.
    Derailed,
}

impl Context<'_> {
    /// Looks around the place where the parse of the chosen edits is `stuck`.
    pub(super) fn survey(&mut self, stuck: Stuck, is_thorough: bool) -> Site {
        let (at, token) = self.place_error(stuck);
        self.draft.try_chosen();
        let start = token.unwrap_or(at);
        let pos = self.draft.position_of(start);
        let suspects = if is_thorough { self.suspects(pos) } else { Vec::new() };

        let open = self.innermost(pos).map(|open| (self.draft.offset_of(open.start), open));
        // An opener that has lines indented under it was surely meant.
        let is_head = |open: &Construct| open.inner.is_some_and(|inner| inner.indent > open.indent);
        let opener = open.filter(|(_, open)| !is_head(open)).map(|(start, _)| start);
        let is_unclosed = |open: &Construct| {
            suspects.iter().any(|suspect| matches!(*suspect, Suspect::Unclosed { opener, .. } if opener == open.start))
        };
        let is_recent = |open: &Construct| {
            open.inner.is_none_or(|inner| inner.start >= pos)
                && open.start + 1 < lines::end(self.draft.text(), open.start).unwrap_or(0)
        };
        let waiting = open
            .filter(|(_, open)| is_unclosed(open) || is_recent(open))
            .map(|(start, open)| (start, open.owed));
        let mut near = self.strip_before(start);
        let misfit = self.first_misfit(&mut near);
        let pending = if suspects.iter().all(|suspect| matches!(suspect, Suspect::TooDeep(_))) {
            0
        } else {
            costs::MISFIT
        };
        let last = near.tokens.len();
        near.set_costs(last + 1, |index| match misfit {
            Some((misfit, _)) if index <= misfit => pending / 2 + 2 * distance(index, misfit),
            Some(_) => pending / 2 + costs::MISFIT + distance(index, last),
            None => pending + distance(index, last),
        });
        near.out_of_line = misfit.filter(|&(_, fit)| fit == Fit::OutOfLine).map(|(index, _)| index);
        let here = near.places[last];
        let mut strips = Vec::new();
        if start < at {
            near.tokens.push(Token { span: start..at, kind: TokenKind::Variable });
            near.places.push(here);
            strips.push(self.strip_within(start..at, true, here));
        }
        let input = self.problem.input;
        let margin = lines::margin(input, start).unwrap_or(0);
        let strings =
            near.tokens[..last].iter().rev().take_while(|token| token.span.start >= margin);
        let strings: Vec<_> = strings
            .filter(|token| is_delimited(token, input))
            .take(MOST_STRINGS)
            .cloned()
            .collect();
        strips.extend(
            strings
                .into_iter()
                .map(|token| self.strip_within(token.span, false, here + costs::SPLIT)),
        );
        // What is open at the error may be what should not be there.
        if let Some(opener) =
            opener.filter(|&opener| near.end_before(last.saturating_sub(NEAR_TOKENS)) > opener)
        {
            let strip = self.strip_on_line(opener, Some(opener), here + costs::OPTIONAL);
            strips.extend(strip.map(|strip| Strip { edits: Edits::Skips, ..strip }));
        }
        near.add_token_at(at, start < at, &mut self.lexer);
        strips.insert(0, near);

        for (rank, suspect) in (0..).zip(suspects) {
            self.add_strips(suspect, rank * costs::MISFIT / 2, &mut strips);
        }
        Site { stuck: stuck.offset, at, token, waiting, strips }
    }

    /// Where the error stands, and the start of any token that it is within.
    ///
    /// The parser is often stuck a few characters into a token that was never meant: `.b` starts
    /// like a number, and `unsigned` like `u"…"`. The error then stands where that starts.
    pub(super) fn place_error(&mut self, stuck: Stuck) -> (usize, Option<usize>) {
        let (input, offset) = (self.problem.input, stuck.offset);
        let floor = self.floor(offset);
        let bounds = self.draft.bounds_after(&Edit::skip(offset..offset));
        let may_be_between =
            bounds.may_end || bounds.bounds.iter().any(|bound| bound.place == Place::BetweenTokens);
        let tokens = bounds.bounds.iter().filter_map(|bound| match bound.place {
            Place::InToken { procedure, start } => Some((start, procedure)),
            Place::BetweenTokens | Place::InSpacing(_) => None,
        });
        let Some((start, procedure)) = tokens.min() else { return (offset, None) };
        let start = self.draft.offset_of(start);
        if start < floor || start >= offset {
            return (offset, (!may_be_between).then_some(floor.min(offset)));
        }
        let is_unmeant = match self.lexer.token_from(start) {
            Some(Token { span, kind: TokenKind::Foreign }) if span.start == start => {
                let is_bare = input[start..offset].chars().count() == 1
                    && !input[offset..].starts_with(['\r', '\n'])
                    && offset < input.len();
                let has_words = self.problem.program.has_spacing();
                has_words
                    && self.lexer.lexeme_of(procedure).is_some()
                    && (may_be_between || is_bare)
            }
            _ if input[start..].starts_with(char::is_whitespace) => false,
            token => token.is_some_and(|token| {
                token.span.start == start && token.span.end >= offset + usize::from(may_be_between)
            }),
        };
        match (is_unmeant && stuck.runaway.is_none(), may_be_between) {
            (true, _) => (start, None),
            (false, true) => (offset, stuck.runaway.filter(|&start| start >= floor)),
            (false, false) => (offset, Some(start)),
        }
    }

    /// How an edit of `skipped` bears on the next error, at `offset` on a later line.
    pub(super) fn bearing(
        &mut self,
        site: &Site,
        skipped: &Range<usize>,
        offset: usize,
    ) -> Bearing {
        let Some(open) = self.innermost(self.draft.position_of(offset)) else {
            return Bearing::Around;
        };
        let start = self.draft.offset_of(open.start);
        let is_left_open = start < skipped.start
            && open.inner.is_some_and(|inner| inner.indent <= open.indent)
            && !lines::has_line_break(&self.problem.input[start..skipped.start]);
        if is_left_open || site.waiting == Some((start, open.owed)) {
            Bearing::Derailed
        } else if start <= site.stuck.max(skipped.end) {
            Bearing::Around
        } else {
            Bearing::Apart
        }
    }

    /// Where the last chosen edit before `offset` ends.
    fn floor(&self, offset: usize) -> usize {
        let before = &self.draft.chosen()[..self.draft.count_before(offset)];
        before.last().map_or(content_start(self.problem.input).min(offset), |edit| edit.skipped.end)
    }

    /// The tokens that lead up to `end`.
    fn strip_before(&mut self, end: usize) -> Strip {
        let (input, floor) = (self.problem.input, self.floor(end));
        self.draft.run_to(self.draft.position_of(end));
        let near = next_boundary(input, end.saturating_sub(BYTES_BEHIND));
        self.draft.find_dead_end(self.draft.position_of(near.max(floor)));
        // Only the parser knows where the comments between the lines start.
        let mut from = end;
        for _ in 0..=LINES_BEHIND {
            let Some(line) = Line::at(input, from).filter(|_| from > floor) else { break };
            from = self.gap_before(line.start.clamp(floor, from));
        }
        if from == end {
            from = self.gap_before(near.max(floor));
        }
        let mut strip = Strip::after(from.clamp(floor, end));
        while let Some(token) = strip.token(strip.tokens.len(), &mut self.lexer).cloned() {
            if token.span.end > end {
                strip.tokens.pop();
                // The parser has read a part of it as a token.
                let part = token.span.start..end;
                strip.tokens.extend((!part.is_empty()).then_some(Token { span: part, ..token }));
                break;
            }
        }
        strip.is_exhausted = false;
        strip.keep_last(MOST_PLACES);
        strip
    }

    /// The end of the last token before `offset`, or the start of the one that holds it.
    fn gap_before(&mut self, offset: usize) -> usize {
        let pos = self.draft.position_of(offset);
        let Ok(gap) = self.arrive(pos) else { return offset };
        self.draft.offset_of(self.open_token().map_or(gap, |start| start.min(gap)))
    }

    /// The index of the first token of `strip` that starts a misfit line.
    fn first_misfit(&mut self, strip: &mut Strip) -> Option<(usize, Fit)> {
        (1..strip.tokens.len()).find_map(|index| {
            let Range { start, end } = strip.tokens[index].span;
            strip.breaks_before(index, &mut self.lexer).then_some(())?;
            let fit = self.fit(self.draft.position_of(start)..self.draft.position_of(end)).ok()?;
            matches!(fit, Fit::RunsOn | Fit::OutOfLine).then_some((index, fit))
        })
    }

    /// A strip through the first line of a string, as if its text were code. If it `is_broken`,
    /// the parser is stuck at the end of `span`.
    fn strip_within(&mut self, span: Range<usize>, is_broken: bool, cost: Cost) -> Strip {
        let input = self.problem.input;
        let end = lines::end(input, span.start).unwrap_or(span.end).min(span.end);
        let mut strip = Strip::after(span.start);
        let mut offset = next_boundary(input, span.start + 1);
        strip.tokens.push(Token { span: span.start..offset, kind: TokenKind::Literal });
        while offset < end {
            let rest = input[offset..end].trim_start();
            let Some(first) = rest.chars().next() else { break };
            let word = rest.find(|character| !is_word_character(character)).unwrap_or(rest.len());
            let start = end - rest.len();
            offset = start + word.max(first.len_utf8());
            strip.tokens.push(Token { span: start..offset, kind: TokenKind::Variable });
        }
        strip.keep_last(MOST_PLACES);
        let last = strip.tokens.len();
        strip.set_costs(last + 1, |index| cost + distance(index, last).min(costs::SPLIT));
        if is_broken {
            strip.add_token_at(end, true, &mut self.lexer);
        }
        strip
    }

    fn add_strips(&mut self, suspect: Suspect, cost: Cost, strips: &mut Vec<Strip>) {
        self.draft.try_chosen();
        let input = self.problem.input;
        match suspect {
            Suspect::Swallowing(start) => {
                let start = self.draft.offset_of(start);
                strips.push(self.strip_within(start..input.len(), false, cost));
                strips.extend(self.strip_on_line(start, None, cost));
            }
            Suspect::TooDeep(start) => {
                let first = self.strip_on_line(self.draft.offset_of(start), Some(0), cost);
                strips.extend(first.map(|first| Strip { edits: Edits::Skips, ..first }));
            }
            Suspect::Unclosed { opener, gap } => {
                let (opener, gap) = (self.draft.offset_of(opener), self.draft.offset_of(gap));
                // Brackets that hold anything also take in the lines that are indented under their head.
                let has_more = self.lexer.token_from(opener).and_then(|first| {
                    let next = self.lexer.skip_spacing(input, first.span.end);
                    Some(next < lines::end(input, opener)? && lines::end(input, opener)? < gap)
                });
                if has_more == Some(true) {
                    let head = self.strip_on_line(opener, None, cost);
                    strips.extend(head.map(|head| Strip { edits: Edits::Closers, ..head }));
                }
                let end = self.strip_on_line(gap, None, cost);
                strips.extend(end.map(|end| Strip { edits: Edits::Closers, ..end }));
                let head = self.strip_on_line(opener, None, cost + costs::OWED);
                strips.extend(head.map(|head| Strip {
                    edits: Edits::Skips,
                    blame: Some(gap),
                    ..head
                }));
            }
            Suspect::Unopened { head, closer } => {
                let (head, closer) =
                    (head.map(|head| self.draft.offset_of(head)), self.draft.offset_of(closer));
                let head = head.and_then(|head| self.strip_on_line(head, None, cost));
                let blame = head.as_ref().map(|head| head.end_before(head.places.len() - 1));
                let cost = cost + if head.is_some() { costs::MISFIT / 2 } else { 0 };
                let closer = self.strip_on_line(closer, Some(closer), cost);
                strips.extend(head.into_iter().chain(closer.map(|closer| Strip {
                    edits: Edits::Skips,
                    blame,
                    ..closer
                })));
            }
        }
    }

    /// The line that holds `offset`, with the likeliest place at this offset, or else at its end.
    fn strip_on_line(
        &mut self,
        offset: usize,
        likeliest: Option<usize>,
        cost: Cost,
    ) -> Option<Strip> {
        let input = self.problem.input;
        let (start, end) = (Line::at(input, offset)?.start, lines::end(input, offset)?);
        let mut strip = Strip::after(input[..start].trim_ascii_end().len());
        strip.tokens.extend(self.lexer.token_from(start));
        let mut count = 0;
        while strip.start_of(count, &mut self.lexer) < end {
            count += 1;
        }
        let likeliest = likeliest
            .map_or(count, |at| strip.tokens.partition_point(|token| token.span.start < at));
        strip.set_costs(count + 1, |index| cost + 2 * distance(index, likeliest));
        // What lies before the line is unknown: it may be a comment.
        strip.floor = self.gap_before(start).clamp(self.floor(start), start);
        Some(strip)
    }
}

fn distance(from: usize, to: usize) -> Cost {
    costs::STEP * from.abs_diff(to) as Cost
}

/// Whether `token` is text between delimiters, by the look of it.
fn is_delimited(token: &Token, input: &str) -> bool {
    let text = &input[token.span.clone()];
    token.kind == TokenKind::Variable && text.len() > 1 && !text.ends_with(is_word_character)
}

impl Strip {
    fn after(floor: usize) -> Self {
        Self {
            tokens: Vec::new(),
            floor,
            is_exhausted: false,
            places: Vec::new(),
            out_of_line: None,
            edits: Edits::Any,
            blame: None,
        }
    }

    fn set_costs(&mut self, count: usize, cost: impl Fn(usize) -> Cost) {
        self.places = (0..count).map(cost).collect();
    }

    fn keep_last(&mut self, count: usize) {
        let dropped = self.tokens.len().saturating_sub(count);
        self.floor = self.end_before(dropped);
        self.tokens.drain(..dropped);
    }

    /// Adds the token at the error, where the lexer and the parser may disagree.
    fn add_token_at(&mut self, offset: usize, is_inside_token: bool, lexer: &mut Lexer<'_>) {
        let input = lexer.input();
        let Some(next) = input[offset..].chars().next() else { return };
        let resumes = lexer.token_from(offset).map_or(input.len(), |token| token.span.start);
        if is_inside_token && !matches!(next, '\n' | '\r') {
            self.tokens
                .push(Token { span: offset..offset + next.len_utf8(), kind: TokenKind::Rest });
        } else if resumes > offset
            && !is_inside_token
            && !lines::has_line_break(&input[offset..resumes])
        {
            // The lexer takes for spacing what the grammar has no place for here.
            self.tokens.push(Token { span: offset..resumes, kind: TokenKind::Foreign });
        }
    }

    /// The token with this index, or `None` past the end of the input.
    pub(super) fn token(&mut self, index: usize, lexer: &mut Lexer<'_>) -> Option<&Token> {
        while self.tokens.len() <= index && !self.is_exhausted {
            let token = lexer.token_from(self.end_before(self.tokens.len()));
            self.is_exhausted = token.is_none();
            self.tokens.extend(token);
        }
        self.tokens.get(index)
    }

    /// Where the token with this index starts: past the last, the end of the input.
    pub(super) fn start_of(&mut self, index: usize, lexer: &mut Lexer<'_>) -> usize {
        let input_end = lexer.input().len();
        self.token(index, lexer).map_or(input_end, |token| token.span.start)
    }

    /// Where the token before the one with this index ends, if that has been cut.
    pub(super) fn end_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(self.floor, |before| self.tokens[before].span.end)
    }

    /// Whether a line break lies just before the token with this index, or is that token. Input of
    /// a single line says nothing by its edges.
    pub(super) fn breaks_before(&mut self, index: usize, lexer: &mut Lexer<'_>) -> bool {
        let (input, start) = (lexer.input(), self.start_of(index, lexer));
        let around = self.end_before(index).saturating_sub(1)..input.len().min(start + 1);
        input.as_bytes()[around].iter().any(|&byte| lines::is_line_break(byte))
            || self.end_before(index) == content_start(input)
                && lines::end(input, start).is_some_and(|end| end < input.len())
    }
}
