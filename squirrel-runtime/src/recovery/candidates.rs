//! The edits that might repair an error, cheapest first.
//!
//! Each skips some tokens from a place in a [`Strip`], puts in elements that the parser could read
//! there, or does both. A queue holds *steps*: the work of making some candidates, at the least
//! that any of them can cost. So nothing is asked of the parser until all cheaper edits have failed.

use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::Context;
use super::costs::{self, Cost};
use super::edit::{Edit, Element, Name};
use super::lexer::TokenKind;
use super::lines::{self, Line};
use super::missing::Outlook;
use super::prices::{Price, Slot};
use super::site::{Edits, Site, Strip};
use super::spelling::keywords_like;
use super::usage::{Shape, Usage};
use crate::Recovery;

/// The most elements missing at one place before the end of the input.
const MOST_MISSING: usize = 8;
/// The most tokens that missing elements take the place of.
const MOST_REPLACED: usize = 2;
/// The most lines in an indented block that is skipped whole.
const MOST_LINES: usize = 1024;

pub(super) struct Candidate<'g> {
    pub(super) edit: Edit,
    pub(super) cost: Cost,
    pub(super) cut: Cut,
    /// If it skips in place of a likelier repair that puts elements in, that one.
    pub(super) meant: Option<Edit>,
    /// What it puts in, if more may be put after that, and the cost but for what follows it.
    pub(super) growth: Option<(Vec<Element<'g>>, Cost)>,
}

/// The tokens of a strip that an edit skips, by their indices. There may be none.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub(super) strip: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    /// Whether the edit stands just before its next token, and not just after the one before.
    pub(super) starts_line: bool,
}

/// What has been skipped so far.
#[derive(Clone, Copy, Default)]
struct Skipped {
    tokens: Cost,
    foreign: Cost,
    line_breaks: Cost,
    /// The least cost of the places that it touches.
    place: Cost,
}

enum Step<'g> {
    /// Queue all that skips just this much, and the step that skips one token more.
    Widen(Skipped),
    Skip,
    /// Skip, and let the tokens on either side run together.
    Glue,
    /// Queue the skips of a line and those that are indented under it.
    SkipBlock,
    /// Make one of those.
    SkipLines,
    /// Ask what could follow these elements.
    Ask(Vec<Element<'g>>),
    /// Put them and the cheapest offer that is left, and queue the rest.
    Put(Box<Asked<'g>>),
    /// Put the keyword with this symbol in place of a word that is spelt nearly like it.
    Respell(u32),
    /// Queue the changes of a line's indentation.
    Reindent,
    /// Make this edit.
    Ready(Edit),
    /// Put all that is needed to end the input.
    Finish,
}

struct Asked<'g> {
    elements: Vec<Element<'g>>,
    outlook: Rc<Outlook<'g>>,
    /// Cheapest last.
    prices: Vec<Price>,
}

pub(super) struct Candidates<'g> {
    /// Each cost with an index into `steps`, so that ties go to the earlier step.
    queue: BinaryHeap<Reverse<(Cost, usize)>>,
    steps: Vec<Option<(Cut, Step<'g>)>>,
    usage: Usage,
    /// By the offset at which they were asked for.
    outlooks: Vec<(usize, Rc<Outlook<'g>>)>,
    /// How many questions the parser has been asked.
    pub(super) questions: usize,
    pub(super) scope: Scope,
}

/// Which candidates are still wanted.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Scope {
    All,
    /// Skips from the error itself, or from the start of a line.
    LastResort,
    /// Skips that touch this line.
    SkipsOn(Range<usize>),
}

impl Skipped {
    /// What skipping this costs if it is all of some lines, and else.
    fn costs(self) -> (Cost, Cost) {
        let ragged = match self.tokens {
            0 => 0,
            tokens => costs::EXTRA + (tokens - 1) * costs::ALSO_EXTRA,
        };
        let rest = self.foreign * costs::FOREIGN + self.line_breaks * costs::LINE_BREAK;
        (ragged.min(costs::LINE + self.tokens) + rest, ragged + rest)
    }
}

impl<'g> Candidates<'g> {
    pub(super) fn new(site: &Site, context: &mut Context<'g>) -> Self {
        let mut candidates = Self {
            queue: BinaryHeap::new(),
            steps: Vec::new(),
            usage: Usage::around(site.at, &context.problem.program, &mut context.lexer),
            outlooks: Vec::new(),
            questions: 0,
            scope: Scope::All,
        };
        for (index, strip) in site.strips.iter().enumerate() {
            for (from, &place) in strip.places.iter().enumerate().rev() {
                let cut = Cut { strip: index, from, to: from, starts_line: false };
                let least = strip.places[from..].iter().copied().min().unwrap_or(place);
                candidates.push(least, cut, Step::Widen(Skipped { place, ..Skipped::default() }));
            }
        }
        candidates
    }

    /// The cheapest candidate that is left, if it costs less than `limit`.
    pub(super) fn next(
        &mut self,
        limit: Cost,
        site: &mut Site,
        context: &mut Context<'g>,
    ) -> Option<Candidate<'g>> {
        loop {
            self.queue.peek().filter(|Reverse((cost, _))| *cost < limit)?;
            let Reverse((cost, index)) = self.queue.pop()?;
            let (cut, step) = self.steps[index].take()?;
            context.draft.charge(2);
            let is_from_error = cut.strip == 0 && cut.from + 1 == site.strips[0].places.len();
            let strip = &mut site.strips[cut.strip];
            let span = cut.span(strip, context);
            let is_wanted = match (&self.scope, &step) {
                (Scope::All, _) => true,
                (
                    Scope::LastResort,
                    Step::Widen(_) | Step::Skip | Step::SkipBlock | Step::SkipLines | Step::Finish,
                ) => is_from_error || strip.breaks_before(cut.from, &mut context.lexer),
                (Scope::SkipsOn(line), Step::Widen(_) | Step::SkipBlock) => span.start <= line.end,
                (Scope::SkipsOn(line), Step::Skip | Step::Glue | Step::SkipLines) => {
                    lines::touches(&span, line)
                }
                _ => false,
            };
            if !is_wanted {
                continue;
            }
            // Only a block that is never closed may take in earlier errors.
            let covered = context.draft.covered_by(&span);
            let may_cover = matches!(step, Step::SkipLines) && strip.blame.is_some();
            if !covered.is_some_and(|covered| covered.is_empty() || may_cover) {
                continue;
            }
            let (input, mut growth) = (context.problem.input, None);
            let edit = match step {
                Step::Widen(skipped) => {
                    self.widen(cut, skipped, strip, context);
                    continue;
                }
                Step::Ask(elements) => {
                    self.ask(cost, cut, elements, strip, context);
                    continue;
                }
                Step::SkipBlock => {
                    self.queue_blocks(cost, cut, strip, context);
                    continue;
                }
                Step::Skip if !self.may_resume(cut, strip, context) => continue,
                Step::Skip => {
                    let edit = context.samples.spacer.edit(input, span, &[]);
                    if !edit.text.is_empty() {
                        self.push(cost + costs::SPLIT, cut, Step::Glue);
                    }
                    edit
                }
                Step::Glue | Step::SkipLines => Edit::skip(span),
                Step::Reindent => {
                    for (edit, columns) in context.reindentations(span.start) {
                        if context.draft.is_free(&edit.skipped) {
                            self.push(cost + columns as Cost, cut, Step::Ready(edit));
                        }
                    }
                    continue;
                }
                Step::Ready(edit) => edit,
                Step::Put(mut asked) => {
                    let price = asked.prices.pop()?;
                    let offer = [asked.outlook.offers[price.offer].element.clone()];
                    let elements = [&asked.elements[..], &offer].concat();
                    let edit = context.samples.spacer.edit(input, span, &elements);
                    growth = Some((elements, price.to_grow));
                    self.queue_offers(cut, asked);
                    edit
                }
                Step::Respell(symbol) => {
                    let text = context.problem.program.text_of(symbol).into();
                    let keyword =
                        Element { name: Name::Symbol(symbol), text, is_inside_token: false };
                    context.samples.spacer.edit(input, span, &[keyword])
                }
                Step::Finish => {
                    self.questions += 1;
                    let span = if cut.to > cut.from { span } else { input.len()..input.len() };
                    if let Some(edit) = context.finish(span) {
                        // Text that is wrong and also ends too soon has two mistakes.
                        let more = if edit.skipped.is_empty() {
                            0
                        } else {
                            edit.missing.len().clamp(1, MOST_MISSING) - 1
                        };
                        self.push(cost + more as Cost * costs::ALSO_EXTRA, cut, Step::Ready(edit));
                    }
                    continue;
                }
            };
            return Some(Candidate { edit, cost, cut, meant: None, growth });
        }
    }

    /// Queues the candidates that put in more after `candidate`, all of which the parser has read.
    pub(super) fn grow(&mut self, candidate: &mut Candidate<'g>) {
        let Some((elements, cost)) = candidate.growth.take() else { return };
        if elements.len() < MOST_MISSING {
            self.push(cost + costs::UNTYPED, candidate.cut, Step::Ask(elements));
        }
    }

    fn widen(&mut self, cut: Cut, skipped: Skipped, strip: &mut Strip, context: &mut Context<'g>) {
        let (input, options, lexer) =
            (context.problem.input, context.problem.options, &mut context.lexer);
        let Cut { from, to, .. } = cut;
        let (starts_line, ends_line) =
            (strip.breaks_before(from, lexer), strip.breaks_before(to, lexer));
        let token = strip.token(to, lexer).cloned();
        let (whole, ragged) = skipped.costs();
        let is_split =
            |kind: Option<TokenKind>| Cost::from(kind == Some(TokenKind::Rest)) * costs::SPLIT;
        let mut cost = skipped.place + if starts_line && ends_line { whole } else { ragged };
        if to > from {
            cost += is_split(token.as_ref().map(|token| token.kind));
        }
        let Some(token) = token else {
            self.push(cost + costs::CUT_SHORT, cut, Step::Finish);
            if to > from {
                self.push(cost, cut, Step::Skip);
            }
            return;
        };
        if to > from {
            let oddity = match (starts_line, ends_line) {
                (true, true) => 0,
                _ if skipped.tokens == 0 => 0,
                (true, false) => {
                    self.usage.oddity(Shape::LineStart, self.shape_after(cut, strip, context))
                }
                (false, _) => {
                    let before = self.usage.last_of(&input[..strip.end_before(from)]);
                    self.usage.oddity(before, self.shape_after(cut, strip, context))
                }
            };
            self.push(cost + oddity, cut, Step::Skip);
        } else if starts_line && strip.edits != Edits::Closers {
            let least = strip.places[from..].iter().fold(cost, |least, &place| least.min(place));
            self.push(least + costs::BLOCK, cut, Step::SkipBlock);
            if context.has_layout {
                // Distance is in lines here, and the line of the error is the likeliest.
                let is_at_error = cut.strip == 0 && from + 1 == strip.places.len();
                self.push(
                    costs::MISINDENTED * if is_at_error { 1 } else { 2 },
                    Cut { starts_line, ..cut },
                    Step::Reindent,
                );
            }
        }
        if context.policy == Recovery::Repair
            && strip.edits != Edits::Skips
            && to - from <= MOST_REPLACED
            && skipped.line_breaks == 0
        {
            // A wrong token is one mistake, not two.
            let ask = if skipped.tokens == 1 { cost } else { cost + costs::STEP };
            if to == from && starts_line && strip.edits == Edits::Any {
                self.push(ask + costs::STEP, Cut { starts_line, ..cut }, Step::Ask(Vec::new()));
            }
            self.push(
                ask,
                Cut { starts_line: starts_line && to > from, ..cut },
                Step::Ask(Vec::new()),
            );
            if to == from && token.kind != TokenKind::Literal {
                for keyword in keywords_like(&input[token.span.clone()], &context.problem.program) {
                    // So near a miss is evidence by itself.
                    let cost = strip.places.get(to + 1).map_or(cost, |&next| cost.min(next)) / 2;
                    let cut = Cut { to: to + 1, starts_line, ..cut };
                    self.push(cost + costs::MISSPELT, cut, Step::Respell(keyword));
                }
            }
        }
        if to.saturating_sub(strip.places.len() - 1) < options.max_skip
            && strip.edits != Edits::Closers
        {
            let is_known = matches!(token.kind, TokenKind::Literal | TokenKind::Variable);
            let more = Skipped {
                tokens: skipped.tokens + Cost::from(is_known),
                foreign: skipped.foreign + Cost::from(!is_known),
                line_breaks: skipped.line_breaks
                    + Cost::from(
                        to > from && ends_line
                            || lines::has_line_break(input[token.span].trim_ascii()),
                    ),
                place: match strip.places.get(to + 1) {
                    Some(&next) if strip.out_of_line == Some(to) => next,
                    next => next.map_or(skipped.place, |&next| next.min(skipped.place)),
                },
            };
            let least =
                strip.places.iter().skip(to + 1).fold(more.place, |least, &place| least.min(place));
            self.push(least + more.costs().0, Cut { to: to + 1, ..cut }, Step::Widen(more));
        }
    }

    /// Queues each offer after `elements`. The `cost` has the least that one can add.
    fn ask(
        &mut self,
        cost: Cost,
        cut: Cut,
        elements: Vec<Element<'g>>,
        strip: &mut Strip,
        context: &mut Context<'g>,
    ) {
        let (input, span) = (context.problem.input, cut.span(strip, context));
        let ends_line = !(cut.starts_line && cut.from == cut.to)
            && strip.breaks_before(cut.to, &mut context.lexer);
        let (outlook, before, base) = match elements.last() {
            None => {
                let before = self.usage.last_of(&input[..strip.end_before(cut.from)]);
                let before = if cut.starts_line { Shape::LineStart } else { before };
                (self.outlook_at(cut, strip, context), before, cost - costs::STEP)
            }
            Some(last) => {
                self.questions += 1;
                let edit = context.samples.spacer.edit(input, span.start..input.len(), &elements);
                (
                    Rc::new(context.outlook(&edit, true)),
                    self.usage.last_of(&last.text),
                    cost - costs::UNTYPED,
                )
            }
        };
        let first_end = strip.end_before(cut.to.min(cut.from + 1)).max(span.start);
        let slot = Slot {
            before,
            after: self.shape_after(cut, strip, context),
            replaced: &input[span.clone()],
            first_replaced: &input[span.start..first_end],
            rest_of_line: &input[span.end..lines::end(input, span.end).unwrap_or(span.end)],
            ends_line,
            is_first: elements.is_empty(),
            takes_only_closers: strip.edits == Edits::Closers,
        };
        let prices = slot.prices(&outlook.offers, base, &self.usage);
        self.queue_offers(cut, Box::new(Asked { elements, outlook, prices }));
    }

    fn queue_offers(&mut self, cut: Cut, asked: Box<Asked<'g>>) {
        if let Some(cheapest) = asked.prices.last() {
            self.push(cheapest.cost, cut, Step::Put(asked));
        }
    }

    /// Queues the skip of a line and those under it, with and without the line that closes them.
    fn queue_blocks(&mut self, cost: Cost, cut: Cut, strip: &mut Strip, context: &mut Context<'g>) {
        let (input, lexer) = (context.problem.input, &mut context.lexer);
        let Some(head) = Line::at(input, strip.start_of(cut.from, lexer)) else { return };
        let (mut count, mut closers, mut to) = (0, 0, cut.from);
        while strip.token(to, lexer).is_some() && count < MOST_LINES && closers < 2 {
            to += 1;
            let start = strip.start_of(to, lexer);
            if !strip.breaks_before(to, lexer) {
                continue;
            }
            count += 1;
            let is_under = start < input.len()
                && Line::at(input, start).is_some_and(|line| line.indent > head.indent);
            if !is_under {
                if count == 1 {
                    return;
                }
                closers += 1;
                let under = count - closers;
                let few = under.min(costs::FEW_LINES);
                let size = costs::BLOCK_LINE * few as Cost + (under - few) as Cost;
                let covered = context.draft.covered_by(&(head.start..strip.end_before(to)));
                let saved = covered.map_or(0, |covered| covered.len()) as Cost * costs::ERROR / 2;
                self.push(cost + size.saturating_sub(saved), Cut { to, ..cut }, Step::SkipLines);
            }
        }
    }

    /// A quick test of whether the parser could go on after skipping `cut`.
    fn may_resume(&mut self, cut: Cut, strip: &mut Strip, context: &mut Context<'g>) -> bool {
        let (input, end) = (context.problem.input, strip.end_before(cut.to));
        let next = strip.start_of(cut.to, &mut context.lexer);
        let is_asked_anyway = context.policy == Recovery::Repair && strip.edits != Edits::Skips;
        // The question costs as much as a few tries. And a line break may end a statement.
        if cut.to - cut.from <= MOST_REPLACED && !is_asked_anyway
            || next == input.len()
            || lines::has_line_break(&input[end..next])
        {
            return true;
        }
        let outlook = self.outlook_at(cut, strip, context);
        [end, next]
            .iter()
            .any(|&offset| outlook.probe.holds(&context.problem.program, &input[offset..]))
    }

    fn outlook_at(
        &mut self,
        cut: Cut,
        strip: &mut Strip,
        context: &mut Context<'g>,
    ) -> Rc<Outlook<'g>> {
        let is_line_end = cut.from == cut.to
            && !cut.starts_line
            && strip.breaks_before(cut.from, &mut context.lexer);
        let offset = if is_line_end {
            strip.end_before(cut.from)
        } else {
            strip.start_of(cut.from, &mut context.lexer)
        };
        if let Some((_, outlook)) = self.outlooks.iter().find(|(known, _)| *known == offset) {
            return outlook.clone();
        }
        self.questions += 1;
        let wants_offers = context.policy == Recovery::Repair;
        let outlook = Rc::new(context.outlook(&Edit::skip(offset..offset), wants_offers));
        self.outlooks.push((offset, outlook.clone()));
        outlook
    }

    /// The shape of what follows `cut`.
    fn shape_after(&self, cut: Cut, strip: &mut Strip, context: &mut Context<'g>) -> Shape {
        let (input, next) = (context.problem.input, strip.start_of(cut.to, &mut context.lexer));
        if cut.starts_line && cut.from == cut.to || !strip.breaks_before(cut.to, &mut context.lexer)
        {
            return self.usage.first_of(&input[next..]);
        }
        let indent = |offset| Line::at(input, offset).map(|line| line.indent);
        Shape::LineEnd(indent(next).cmp(&indent(strip.end_before(cut.to))))
    }

    fn push(&mut self, cost: Cost, cut: Cut, step: Step<'g>) {
        self.queue.push(Reverse((cost, self.steps.len())));
        self.steps.push(Some((cut, step)));
    }
}

impl Cut {
    /// The bytes that it skips. If none, the place at which elements are put.
    fn span(self, strip: &mut Strip, context: &mut Context<'_>) -> Range<usize> {
        let lexer = &mut context.lexer;
        let (start, next) = (strip.start_of(self.from, lexer), strip.start_of(self.to, lexer));
        match (self.to > self.from, self.starts_line) {
            (false, true) => start..start,
            (false, false) => strip.end_before(self.from)..strip.end_before(self.from),
            // Blanks that were left at the start of a line would change its indentation.
            (true, false)
                if strip.breaks_before(self.from, lexer)
                    && !strip.breaks_before(self.to, lexer)
                    && lexer.input()[strip.end_before(self.to)..next].trim_ascii().is_empty() =>
            {
                start..next
            }
            (true, _) => start..strip.end_before(self.to),
        }
    }
}
