//! The elements that could be missing at some place, and what each is to the constructs around it.
//!
//! A bound's *distance* is how many terminals it takes to end the input by way of it. After `f(a`
//! the nearest bound is `)`, which is *owed*; `,` goes on with a list; `+` is merely optional.
//! Taking the nearest again and again finishes all that is open.

use alloc::vec::Vec;
use core::ops::Range;

use super::Context;
use super::anatomy::{is_list, is_optional, shortest_successor};
use super::bounds::{Bound, Bounds, Place, Probe};
use super::draft::Reached;
use super::edit::{Edit, Element, Name};
use super::lexer::Lexer;
use super::lines;
use super::samples::{Samples, Surroundings};
use crate::matching::machine::Point;
use crate::matching::machine::stack::Top;
use crate::program::{ByteSet, Form, Op, Program, Role};

/// Distances are compared over this many of the innermost frames.
const MOST_FRAMES: usize = 512;
/// How many of the elements that end the input are each checked by a parse, and how many bounds
/// are tried for each. The rest are read off the stack, which takes linear time at any depth.
const MOST_CHECKED: usize = 24;
/// Nor for more steps than this: with captures, each element can multiply the work of the next.
const MOST_STEPS_TO_CHECK: u64 = 50_000;
/// The most bytes made up for a back-reference. A capture can hold earlier copies, and so double.
const LONGEST_COPY: usize = 64;
const MOST_TRIED: usize = 4;

/// What could come next at some place.
pub(super) struct Outlook<'g> {
    pub(super) probe: Probe,
    /// Nearest to the end first.
    pub(super) offers: Vec<Offer<'g>>,
}

pub(super) struct Offer<'g> {
    pub(super) element: Element<'g>,
    pub(super) need: Need,
    /// The op at which the parser goes on after it. Offers that share one will fare alike.
    pub(super) sequel: usize,
    /// Whether it is only the first delimiter of a string, which needs another on its line.
    pub(super) is_opener: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    Owed,
    /// All of a rule that is owed, and that has several elements.
    Phrase,
    Separator,
    /// It commits to this many more terminals than the nearest way has.
    Optional(u32),
}

impl<'g> Context<'g> {
    /// What could come next if the text ended with `last`.
    pub(super) fn outlook(&mut self, last: &Edit, wants_offers: bool) -> Outlook<'g> {
        let bounds = self.draft.bounds_after(last);
        let nearest = if wants_offers { bounds.by_distance() } else { Vec::new() };
        let least = nearest.first().filter(|_| !bounds.may_end).map_or(0, |&(_, least)| least);
        let mut offers: Vec<Offer<'_>> = Vec::with_capacity(nearest.len());
        // Most bounds are further ways to come to the same literal or token.
        let mut by_symbol = alloc::vec![u16::MAX; self.problem.program.symbols.len()];
        for (bound, distance) in &nearest {
            let known = &mut by_symbol[bound.symbol as usize];
            if bound.place == Place::BetweenTokens
                && !bounds.is_layout(bound)
                && bounds.capture(bound).is_none()
                && let Some(known) = offers.get_mut(usize::from(*known))
            {
                if matches!(known.need, Need::Optional(_))
                    && bounds.is_separator(bound)
                    && !bounds.opens_free_text(bound)
                {
                    known.need = Need::Separator;
                }
                continue;
            }
            let need = match distance - least {
                0 => Need::Owed,
                // Within a token, only its end can be guessed.
                _ if bound.place != Place::BetweenTokens || bounds.opens_free_text(bound) => {
                    continue;
                }
                _ if bounds.is_separator(bound) => Need::Separator,
                more => Need::Optional(more),
            };
            let Some(element) = bounds.element(bound, &mut self.samples, &mut self.lexer) else {
                continue;
            };
            let is_same = |other: &Offer<'_>| {
                other.element.text.as_bytes()[0] == element.text.as_bytes()[0]
                    && other.element.text == element.text
            };
            let index = offers.iter().position(is_same).unwrap_or(offers.len());
            *known = index as u16;
            match offers.get_mut(index) {
                Some(known) if need == Need::Separator && known.need != Need::Owed => {
                    known.need = need
                }
                Some(_) => {}
                None => offers.push(Offer {
                    element,
                    need,
                    sequel: bounds.sequel(bound),
                    is_opener: matches!(need, Need::Optional(_))
                        && bounds.precedes_free_text(bound, &self.lexer),
                }),
            }
        }
        if let Some((nearest, _)) = nearest.first().filter(|_| !bounds.may_end)
            && let Some(whole) = bounds.phrase_of(nearest)
            && let Some(element) = bounds.element(&whole, &mut self.samples, &mut self.lexer)
        {
            offers.push(Offer {
                element,
                need: Need::Phrase,
                sequel: bounds.sequel(&whole),
                is_opener: false,
            });
        }
        for (bound, _) in &nearest {
            if let Some(opener) = bounds.opener_of(bound)
                && offers.iter().all(|known| known.element.name != Name::Symbol(opener))
            {
                let text = self.problem.program.text_of(opener).into();
                let element = Element { name: Name::Symbol(opener), text, is_inside_token: false };
                let (need, sequel) = (Need::Optional(1), bound.terminal as usize);
                offers.push(Offer { element, need, sequel, is_opener: true });
            }
        }
        let (probe, work) = (bounds.probe(), nearest.len());
        self.draft.charge(4 * work);
        Outlook { probe, offers }
    }

    /// Whether the parser reads all that `last` puts in, if the text ends with it.
    pub(super) fn reads(&mut self, last: &Edit) -> bool {
        let end = self.draft.try_ending(last) + last.text.len();
        match self.draft.run_to(end) {
            Reached::End | Reached::Goal => true,
            Reached::Stuck(stuck) => stuck.pos >= end || stuck.runaway.is_some(),
            Reached::TooDeep(_) => false,
        }
    }

    /// An edit that skips `span`, after which there is only spacing, and makes the input valid by
    /// finishing all that is open.
    pub(super) fn finish(&mut self, span: Range<usize>) -> Option<Edit> {
        let skip = Edit::skip(span.clone());
        if !span.is_empty() && self.is_valid_with(&skip) {
            return Some(skip);
        }
        let edit = self.shortest_ending(span.start..self.problem.input.len())?;
        self.is_valid_with(&edit).then_some(edit)
    }

    fn shortest_ending(&mut self, span: Range<usize>) -> Option<Edit> {
        let input = self.problem.input;
        let mut elements: Vec<Element<'g>> = Vec::new();
        let (mut rivals, mut is_on_new_line) = (Vec::new(), false);
        let most_work = self.draft.work() + MOST_STEPS_TO_CHECK;
        for _ in 0..MOST_CHECKED {
            if self.draft.work() > most_work {
                break;
            }
            let edit = self.samples.spacer.edit(input, span.clone(), &elements);
            let bounds = self.draft.bounds_after(&edit);
            let last_start = edit
                .missing
                .last()
                .map(|(_, part)| bounds.text.len() - edit.text.len() + part.start);
            if bounds.may_end {
                return Some(edit);
            }
            if let (Some(last), Some(start)) = (elements.last_mut(), last_start) {
                // The input may end in a comment that only a new line ends.
                if !is_on_new_line && !last.is_inside_token && bounds.is_in_text_from_before(start)
                {
                    (last.text, is_on_new_line) = (["\n", &last.text].concat().into(), true);
                    continue;
                }
            }
            if bounds.bounds.is_empty() {
                // Lookahead has refused the last element.
                *elements.last_mut()? = rivals.pop()?;
                continue;
            }
            let nearest = bounds.by_distance();
            let all = nearest
                .iter()
                .filter_map(|(bound, _)| bounds.element(bound, &mut self.samples, &mut self.lexer));
            rivals = all.take(MOST_TRIED).collect();
            rivals.reverse();
            elements.push(rivals.pop()?);
        }
        let edit = self.samples.spacer.edit(input, span.clone(), &elements);
        let bounds = self.draft.bounds_after(&edit);
        if !bounds.may_end {
            let &(nearest, _) = bounds.by_distance().first()?;
            bounds.read_off_stack(&nearest, &mut elements, &mut self.samples, &mut self.lexer);
        }
        self.draft.charge(4 * elements.len());
        Some(self.samples.spacer.edit(input, span, &elements))
    }

    pub(super) fn is_valid_with(&mut self, edit: &Edit) -> bool {
        self.draft.try_edit(edit);
        self.draft.run() == Reached::End
    }
}

impl<'g> Bounds<'_, 'g> {
    /// The [`outermost`](Self::outermost) bounds with their distances: the nearest first, then
    /// names before other tokens, then outer before inner.
    pub(super) fn by_distance(&self) -> Vec<(Bound, u32)> {
        let program = self.program();
        let terminals = |address: u32| program.distances[address as usize] / Op::TERMINAL_COST;
        // The latest stack, outermost first, with the distance and the number of calls up to each
        // frame. The next stack shares most of it.
        let (mut path, mut fresh) =
            (Vec::<(Top, u32, u32)>::with_capacity(128), Vec::with_capacity(128));
        let mut measure_stack = |top: Top, repeats: &[(u32, u32)]| {
            for (top, frame) in self.machine.lasting_frames(top).take(MOST_FRAMES) {
                while path.pop_if(|&mut (known, ..)| known > top).is_some() {}
                if path.last().is_some_and(|&(known, ..)| known == top) {
                    break;
                }
                fresh.push((top, frame));
            }
            let (_, mut distance, mut depth) = path.last().copied().unwrap_or_default();
            for (top, frame) in fresh.drain(..).rev() {
                if let Some(callee) = program.callee(frame.address as usize) {
                    (distance, depth) =
                        (distance.saturating_add(terminals(frame.address + 1)), depth + 1);
                    if frame.pos as usize == self.text.len() {
                        let again = repeats.iter().filter(|repeat| repeat.0 == callee.address);
                        distance = again.fold(distance, |least, repeat| least.min(repeat.1));
                    }
                }
                path.push((top, distance, depth));
            }
            (distance, depth)
        };
        // The address of each rule that was called again, and the distance after that call.
        let mut repeats = Vec::new();
        for call in self.repeats.iter().rev() {
            let after =
                measure_stack(call.top, &repeats).0.saturating_add(terminals(call.address + 1));
            repeats.extend(
                program.callee(call.address as usize).map(|callee| (callee.address, after)),
            );
        }
        // Forget the frames that were opened here, which were measured with fewer of those.
        if let Some(call) = self.repeats.first()
            && let Some((top, ..)) = self
                .near_frames(call.top)
                .find(|(_, frame, _)| (frame.pos as usize) < self.text.len())
        {
            measure_stack(top, &repeats);
        }
        let mut measure = |(index, bound): (usize, &Bound)| {
            let (distance, depth) = measure_stack(bound.from.top, &repeats);
            let is_name = !bound.is_terminal()
                && match program.ops[bound.terminal as usize] {
                    Op::Class { set, .. } => program.has(set, Some(&b'a')),
                    op => matches!(op, Op::Ranges { .. } | Op::Function { .. }),
                };
            // One number sorts several times faster than a tuple.
            let distance = distance.saturating_add(terminals(bound.from.address));
            let rank = u32::from(!is_name) << 31 | depth.min((1 << 31) - 1);
            u128::from(distance) << 96 | u128::from(rank) << 64 | index as u128
        };
        let bounds = self.outermost();
        let mut keys: Vec<u128> = bounds.iter().enumerate().map(&mut measure).collect();
        keys.sort_unstable();
        keys.into_iter().map(|key| (bounds[key as usize], (key >> 96) as u32)).collect()
    }

    /// What to mark missing for `bound`.
    pub(super) fn element(
        &self,
        bound: &Bound,
        samples: &mut Samples<'g>,
        lexer: &mut Lexer<'_>,
    ) -> Option<Element<'g>> {
        let is_inside_token = bound.place != Place::BetweenTokens;
        let address = bound.from.address as usize;
        let text =
            samples.text_for(address, is_inside_token, &|| self.surroundings(bound), lexer)?;
        let name = match self.program().ops[address] {
            Op::BackReference { .. } => Name::Captured(bound.symbol),
            _ => Name::Symbol(self.name_of_whole(bound)),
        };
        (!text.is_empty()).then_some(Element { name, text, is_inside_token })
    }

    /// Adds the elements on the shortest way to the end, starting with `bound` itself.
    fn read_off_stack(
        &self,
        bound: &Bound,
        elements: &mut Vec<Element<'g>>,
        samples: &mut Samples<'g>,
        lexer: &mut Lexer<'_>,
    ) {
        let (program, around) = (self.program(), self.surroundings(bound));
        let frames = self.machine.stack.frames(bound.from.top);
        let mut callers =
            frames.filter_map(|(_, frame)| Some((frame, program.callee(frame.address as usize)?)));
        let mut token_start = match bound.place {
            Place::InToken { start, .. } => Some(start),
            Place::BetweenTokens | Place::InSpacing(_) => None,
        };
        let mut address = bound.from.address as usize;
        loop {
            match program.ops[address] {
                Op::Accept | Op::AcceptPrefix => return,
                Op::Return => {
                    let Some((frame, callee)) = callers.next() else { return };
                    token_start
                        .take_if(|start| callee.role.is_lexical() && *start >= frame.pos as usize);
                    address = frame.address as usize + 1;
                    continue;
                }
                op => {
                    let is_inside_token = token_start.is_some();
                    let Some(text) =
                        samples.text_for(address, is_inside_token, &|| around.clone(), lexer)
                    else {
                        return;
                    };
                    let callee = || program.callee(address).map(|callee| callee.symbol);
                    let name = op
                        .symbol()
                        .or_else(callee)
                        .map_or(Name::Captured(bound.symbol), Name::Symbol);
                    elements.extend((!text.is_empty()).then_some(Element {
                        name,
                        text,
                        is_inside_token,
                    }));
                }
            }
            address = shortest_successor(program, address);
        }
    }

    /// The call of the outermost rule that starts with `bound`, if that needs more than one element.
    fn phrase_of(&self, bound: &Bound) -> Option<Bound> {
        let calls = self
            .calls(bound.from.top)
            .take_while(|(_, frame, _)| frame.pos as usize == self.text.len());
        let (_, frame, rule) =
            calls.filter(|(_, _, rule)| !is_optional(self.program(), rule)).last()?;
        let from = Point { address: frame.address, top: frame.below };
        let is_long = self.program().distances[rule.address as usize] >= 2 * Op::TERMINAL_COST;
        (is_long && self.calls(frame.below).next().is_some()).then_some(Bound {
            from,
            symbol: rule.symbol,
            ..*bound
        })
    }

    /// The first op after `bound` that does more than end something.
    fn sequel(&self, bound: &Bound) -> usize {
        let mut callers = self.calls(bound.from.top);
        let mut address = bound.from.address as usize + 1;
        loop {
            address = match self.program().ops[address] {
                Op::Commit { to, .. } | Op::Jump { to } => to as usize,
                Op::Close(_) | Op::Wrap(_) | Op::Drop | Op::Reject { .. } => address + 1,
                Op::Return => match callers.next() {
                    Some((_, frame, _)) => frame.address as usize + 1,
                    None => return address,
                },
                _ => return address,
            };
        }
    }

    /// Whether `bound` starts an item of a list by itself, with the item proper after it.
    fn is_separator(&self, bound: &Bound) -> bool {
        let program = self.program();
        let mut frames =
            self.near_frames(bound.from.top).take_while(|(_, frame, _)| self.is_here(frame));
        let is_part_of_it = |address: u32| match program.ops[address as usize] {
            Op::Call { procedure, .. } => {
                program.distances[program.procedures[procedure as usize].address as usize]
                    < 2 * Op::TERMINAL_COST
                    && program.procedures[procedure as usize].role == Role::Helper
            }
            op => !matches!(op, Op::Repeat { .. }),
        };
        let list = frames.find(|(_, frame, _)| !is_part_of_it(frame.address));
        bound.is_terminal() && list.is_some_and(|(_, _, op)| is_list(*op))
    }

    /// If `bound` starts a token with a literal, and the token needs a closer, that literal.
    fn opener_of(&self, bound: &Bound) -> Option<u32> {
        let program = self.program();
        let symbol = program.ops[bound.terminal as usize].symbol()?;
        let is_delimited = !bound.is_terminal()
            && program.symbols[symbol as usize].form == Form::Literal
            && program.distances[bound.terminal as usize + 1] >= Op::TERMINAL_COST;
        is_delimited.then_some(symbol)
    }

    /// Whether the element for `bound` would take in the rest of its line, as a comment does.
    fn opens_free_text(&self, bound: &Bound) -> bool {
        let (program, after) = (self.program(), bound.terminal as usize + 1);
        let is_closed = !bound.is_terminal() && program.distances[after] >= Op::TERMINAL_COST;
        !is_closed && program.ops[after..].iter().take(2).any(|op| scans_free_text(program, *op))
    }

    /// Whether `bound` is a literal after which a token of free text comes, as in a template.
    fn precedes_free_text(&self, bound: &Bound, lexer: &Lexer<'_>) -> bool {
        let program = self.program();
        let after = program.ops[bound.terminal as usize + 1..]
            .iter()
            .take_while(|op| op.symbol().is_none() && **op != Op::Return);
        let mut calls = after.filter_map(|op| match *op {
            Op::Call { procedure, .. } => {
                Some((procedure, program.procedures[procedure as usize].role))
            }
            _ => None,
        });
        let first = calls.find(|(_, role)| !matches!(role, Role::Spacing(_)));
        bound.is_terminal()
            && first.is_some_and(|(token, role)| {
                role == Role::Token && lexer.lexeme_of(token).is_none()
            })
    }

    /// Whether the text ends within a token or a comment that starts before `pos`.
    pub(super) fn is_in_text_from_before(&self, pos: usize) -> bool {
        self.bounds.iter().any(|bound| {
            matches!(bound.place, Place::InToken { start, .. } | Place::InSpacing(start) if start < pos)
        })
    }

    fn surroundings(&self, bound: &Bound) -> Surroundings {
        let capture = self.capture(bound).filter(|span| span.len() <= LONGEST_COPY);
        let captured = capture.map_or("", |span| &self.text[span]).into();
        let lead = self
            .is_layout(bound)
            .then(|| self.block_starts(bound).next())
            .flatten()
            .and_then(|start| Some(&self.text[lines::margin(self.text, start)?..start]));
        // An aligned block may start after other text.
        let blank = |character| if character == '\t' { '\t' } else { ' ' };
        Surroundings {
            captured,
            indentation: lead.unwrap_or_default().chars().map(blank).collect(),
        }
    }

    /// If `bound` is a back-reference, where the text of the innermost capture is.
    pub(super) fn capture(&self, bound: &Bound) -> Option<Range<usize>> {
        if !matches!(self.program().ops[bound.from.address as usize], Op::BackReference { .. }) {
            return None;
        }
        let (_, frame, _) =
            self.near_frames(bound.from.top).find(|&(_, _, op)| op.holds_capture())?;
        Some(frame.pos as usize..frame.mark as usize)
    }
}

/// Whether `op` steps over words, blanks and marks alike.
fn scans_free_text(program: &Program<'_>, op: Op) -> bool {
    let Op::Scan { set, .. } = op else { return false };
    const PRINTABLE: ByteSet = ByteSet([u64::MAX << b' ', u64::MAX >> 1, 0, 0]);
    let printable = (program.sets[set as usize] & PRINTABLE).0.map(u64::count_ones);
    printable.iter().sum::<u32>() > u32::from(b'~' - b' ') * 3 / 4
}
