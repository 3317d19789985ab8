//! What the bounds at an error say about it: what was expected, and what is still open.

use alloc::vec::Vec;
use core::ops::Range;

use super::bounds::{Bound, Bounds, Place};
use crate::matching::machine::stack::{Frame, Top};
use crate::program::{Kind, Op, Role, Shape};

/// The longest list of expected things that is not shortened.
const SHORT: usize = 4;

/// All that a message needs, apart from the repair. Offsets are those of the input.
#[derive(Clone, Debug, Default)]
pub(super) struct Diagnosis {
    /// The token at which the parser is stuck: empty at the end of the input.
    pub(super) found: Range<usize>,
    pub(super) is_foreign: bool,
    /// Symbols, with those that end the open construct soonest first.
    pub(super) expected: Vec<u32>,
    pub(super) may_end: bool,
    /// The symbol and the start of the token that the parser is stuck in.
    pub(super) token: Option<(u32, usize)>,
    /// The innermost pair of brackets that is open.
    pub(super) bracket: Option<Bracket>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bracket {
    pub(super) opener: u32,
    pub(super) closer: u32,
    pub(super) start: usize,
}

/// A bound, and the names that a message could give it.
struct Named {
    symbol: u32,
    /// The phrases that start with it, outermost first.
    phrases: Vec<(Top, u32, Role)>,
    /// Whether it would only add an operator or a suffix to what stands before it.
    extends: bool,
}

impl Bounds<'_, '_> {
    /// The diagnosis, with offsets in the edited text. The `bounds` given are in
    /// order of distance, and `rest` is the input from here on.
    pub(super) fn diagnose(&self, bounds: &[Bound], rest: &str) -> Diagnosis {
        // Only lookahead can have refused a terminal that matches here, so it is no advice.
        let is_advice = |bound: &&Bound| {
            let is_token = bound.from.address != bound.terminal;
            bound.place != Place::InSpacing && (is_token || !self.terminal_matches(bound, rest))
        };
        let named: Vec<Named> =
            bounds.iter().filter(is_advice).map(|bound| self.name(bound)).collect();
        let mut expected = distinct(named.iter().map(|named| named.symbol));
        let is_blank = |&symbol: &u32| self.program().text_of(symbol).trim_matches(' ').is_empty();
        if !expected.iter().all(is_blank) {
            expected.retain(|symbol| !is_blank(symbol));
        }
        if expected.len() > SHORT {
            expected = distinct(named.iter().map(|one| phrase_name(one, &named)));
        }
        if expected.len() > SHORT && (self.may_end || named.iter().any(|named| !named.extends)) {
            let essential = named.iter().filter(|named| !named.extends);
            expected = distinct(essential.map(|one| phrase_name(one, &named)));
        }
        let token = bounds.first().and_then(|bound| match bound.place {
            Place::InToken { symbol, start } => Some((symbol, start)),
            Place::BetweenTokens | Place::InSpacing => None,
        });
        let bracket = bounds.first().and_then(|bound| self.open_bracket(bound.from.top));
        Diagnosis { expected, may_end: self.may_end, token, bracket, ..Diagnosis::default() }
    }

    /// The name for an element that is missing at `bound`: the phrase that it is all of, if any.
    pub(super) fn name_of_whole(&self, bound: &Bound) -> u32 {
        let program = self.program();
        let ends_here = |address: u32| program.distances[address as usize + 1] < Op::TERMINAL_COST;
        let (mut name, mut address) = (None, bound.from.address);
        for (_, frame, procedure) in self.calls(bound.from.top) {
            if frame.pos as usize != self.text.len()
                || !ends_here(address)
                || self.is_start_rule(frame)
            {
                break;
            }
            address = frame.address;
            match (procedure.role, name) {
                (Role::HiddenPhrase, Some((_, Role::Phrase | Role::NamedPhrase))) => {}
                (Role::Phrase | Role::HiddenPhrase | Role::NamedPhrase, _) => {
                    name = Some((procedure.symbol, procedure.role))
                }
                _ => {}
            }
        }
        name.map_or(bound.symbol, |(symbol, _)| self.name_of_operand(bound).unwrap_or(symbol))
    }

    /// If `bound` starts the right side of an operator, the `@name` of the whole expression.
    fn name_of_operand(&self, bound: &Bound) -> Option<u32> {
        let frames = self.near_frames(bound.from.top);
        let mut open = frames.skip_while(|(_, frame, _)| self.is_here(frame)).map(|(_, _, op)| op);
        open.next().filter(|op| matches!(op, Op::Repeat { shape: Shape::Growth, .. }))?;
        let within = open.take_while(|op| {
            !matches!(op, Op::Bracket { .. } | Op::Repeat { shape: Shape::List, .. })
        });
        let mut rules = within.filter_map(|op| match op {
            Op::Call { procedure, node } => {
                Some((self.program().procedures[procedure as usize], node))
            }
            _ => None,
        });
        let (rule, _) = rules.find(|(rule, node)| {
            rule.role == Role::NamedPhrase || matches!(node, Some(Kind::Rule(_)))
        })?;
        (rule.role == Role::NamedPhrase).then_some(rule.symbol)
    }

    fn is_start_rule(&self, frame: &Frame) -> bool {
        self.calls(frame.below).next().is_none()
    }

    fn name(&self, bound: &Bound) -> Named {
        let mut named = Named { symbol: bound.symbol, phrases: Vec::new(), extends: false };
        for (top, frame, op) in
            self.near_frames(bound.from.top).take_while(|(_, frame, _)| self.is_here(frame))
        {
            named.extends |= matches!(op, Op::Repeat { shape: Shape::Growth, .. });
            let Some(procedure) = self.program().callee(frame.address as usize) else { continue };
            let is_optional =
                self.program().distances[procedure.address as usize] < Op::TERMINAL_COST;
            match procedure.role {
                Role::NamedPhrase => {
                    named.symbol = procedure.symbol;
                    named.phrases.clear();
                }
                // The start rule is all that could be expected, and so says nothing.
                Role::Phrase | Role::HiddenPhrase if !is_optional && !self.is_start_rule(frame) => {
                    named.phrases.insert(0, (top, procedure.symbol, procedure.role));
                }
                _ => {}
            }
        }
        if !named.phrases.is_empty()
            && let Some(symbol) = self.name_of_operand(bound)
        {
            (named.symbol, named.phrases) = (symbol, Vec::new());
        }
        named
    }

    /// Whether `frame` was opened here. The item of a repetition may begin with spacing.
    fn is_here(&self, frame: &Frame) -> bool {
        let span = frame.pos as usize..self.text.len();
        let latest = self.machine.registers.spacing.as_ref();
        latest.is_some_and(|(_, spacing)| *spacing == span)
            || self.text[span].trim_start().is_empty()
    }

    fn open_bracket(&self, top: Top) -> Option<Bracket> {
        self.near_frames(top).find_map(|(_, frame, op)| match op {
            Op::Bracket { opener, closer } if (frame.pos as usize) < self.text.len() => {
                Some(Bracket { opener, closer, start: frame.pos as usize })
            }
            _ => None,
        })
    }
}

/// The outermost phrase that starts with `one`; or, if that is hidden and only wraps a visible
/// one, the visible one. A phrase with a single way to start is no shorter than that way.
fn phrase_name(one: &Named, all: &[Named]) -> u32 {
    let Some(&(outermost, name, _)) = one.phrases.first() else { return one.symbol };
    let within = |top: Top| {
        all.iter().filter(move |other| other.phrases.iter().any(|phrase| phrase.0 == top))
    };
    if within(outermost).all(|other| other.symbol == one.symbol) {
        return one.symbol;
    }
    let count = within(outermost).count();
    let mut wrapped = one.phrases.iter().take_while(|&&(top, ..)| within(top).count() == count);
    wrapped.find(|&&(_, _, role)| role == Role::Phrase).map_or(name, |&(_, visible, _)| visible)
}

fn distinct(symbols: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut distinct = Vec::new();
    for symbol in symbols {
        if !distinct.contains(&symbol) {
            distinct.push(symbol);
        }
    }
    distinct
}
