//! Bounds: what each open sequence and repetition could match next at some place.
//!
//! They are found by parsing a text that ends there. Every terminal then fails, so the parser tries
//! all that it could, from the innermost open clause to the outermost.

use alloc::vec::Vec;
use core::ops::Range;

use crate::matching::machine::stack::{Frame, Top};
use crate::matching::machine::{Attempt, Machine};
use crate::matching::text;
use crate::program::{ByteSet, Op, Procedure, Program, Role, Shape};

/// The most frames in which to look for a token or a name. Chains of calls are rarely longer.
const NEAR: usize = 64;

pub(super) struct Bounds<'d, 'g> {
    pub(super) machine: &'d Machine<'g>,
    pub(super) text: &'d str,
    pub(super) bounds: Vec<Bound>,
    /// Whether the input could end here.
    pub(super) may_end: bool,
}

/// A terminal or a token that could come next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    /// The terminal that failed.
    pub(super) terminal: u32,
    /// The op to go on from: the terminal, or the call of the token that it starts.
    pub(super) from: Attempt,
    pub(super) symbol: u32,
    pub(super) place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    BetweenTokens,
    /// Within a token, or a comment, with this symbol that starts at this position.
    InToken {
        symbol: u32,
        start: usize,
    },
    InSpacing,
}

impl<'d, 'g> Bounds<'d, 'g> {
    pub(super) fn new(
        machine: &'d Machine<'g>,
        text: &'d str,
        attempts: Vec<Attempt>,
        may_end: bool,
    ) -> Self {
        let mut bounds = Self { machine, text, bounds: Vec::new(), may_end };
        bounds.bounds =
            attempts.into_iter().filter_map(|attempt| bounds.classify(attempt)).collect();
        bounds
    }

    fn classify(&self, attempt: Attempt) -> Option<Bound> {
        let symbol = self.program().ops[attempt.address as usize].symbol()?;
        let mut bound =
            Bound { terminal: attempt.address, from: attempt, symbol, place: Place::BetweenTokens };
        // Most of the stack is outside any token, and a token is seldom many calls deep.
        for (_, frame, procedure) in self.calls(attempt.top).take(NEAR / 8) {
            let (symbol, start) = (procedure.symbol, frame.pos as usize);
            match (procedure.role, bound.place) {
                (Role::Token, _) if start == self.text.len() => {
                    bound.from = Attempt { address: frame.address, top: frame.below };
                    bound.symbol = symbol;
                }
                (Role::Token, _) => bound.place = Place::InToken { symbol, start },
                (Role::Spacing(_), Place::BetweenTokens) => bound.place = Place::InSpacing,
                _ => {}
            }
        }
        Some(bound)
    }

    pub(super) fn program(&self) -> &'d Program<'g> {
        &self.machine.program
    }

    /// The innermost frames of a stack, with the ops that opened them.
    pub(super) fn near_frames(
        &self,
        top: Top,
    ) -> impl Iterator<Item = (Top, &'d Frame, Op)> + Clone {
        let ops = self.program().ops;
        let frames = self.machine.stack.frames(top).take(NEAR);
        frames.map(move |(top, frame)| (top, frame, ops[frame.address as usize]))
    }

    /// The innermost calls on a stack.
    pub(super) fn calls(
        &self,
        top: Top,
    ) -> impl Iterator<Item = (Top, &'d Frame, &'g Procedure)> + Clone {
        let program = self.program();
        self.near_frames(top).filter_map(move |(top, frame, _)| {
            Some((top, frame, program.callee(frame.address as usize)?))
        })
    }

    /// The bounds between tokens or, if the text cannot stop being a token here, those within it.
    pub(super) fn outermost(&self) -> Vec<Bound> {
        let select = |is_wanted: fn(Place) -> bool| -> Vec<Bound> {
            self.bounds.iter().copied().filter(|bound| is_wanted(bound.place)).collect()
        };
        let mut bounds = select(|place| place == Place::BetweenTokens);
        if bounds.is_empty() && !self.may_end {
            bounds = select(|place| place != Place::InSpacing);
            if bounds.is_empty() {
                bounds.clone_from(&self.bounds);
            }
        }
        bounds
    }

    /// Whether `bound` lies in a node that starts an item of a list within this part of the text.
    pub(super) fn is_in_new_item(&self, bound: &Bound, part: Range<usize>) -> bool {
        self.near_frames(bound.from.top)
            .take_while(|(_, frame, _)| part.start <= frame.pos as usize)
            .skip_while(|(_, frame, op)| {
                part.end <= frame.pos as usize || !matches!(op, Op::Call { node: Some(_), .. })
            })
            .any(|(_, _, op)| matches!(op, Op::Repeat { shape: Shape::List, .. }))
    }

    pub(super) fn probe(&self) -> Probe {
        let mut probe = Probe { first: ByteSet::EMPTY, literals: Vec::new() };
        for bound in &self.bounds {
            match self.program().ops[bound.terminal as usize] {
                Op::Byte { byte, .. } => probe.first = probe.first | ByteSet::range(byte, byte),
                Op::Class { set, .. } => {
                    probe.first = probe.first | self.program().sets[set as usize]
                }
                Op::Literal { symbol } | Op::Word { symbol, ignores_case: false, .. } => {
                    if !probe.literals.contains(&symbol) {
                        probe.literals.push(symbol);
                    }
                }
                _ => probe.first = ByteSet::ALL,
            }
        }
        probe
    }

    /// Whether the terminal of `bound` matches at the start of `rest`.
    pub(super) fn terminal_matches(&self, bound: &Bound, rest: &str) -> bool {
        let program = self.program();
        match program.ops[bound.terminal as usize] {
            Op::Byte { symbol, .. } | Op::Literal { symbol } => {
                rest.starts_with(program.text_of(symbol))
            }
            Op::Caseless { symbol } => {
                text::match_caseless(rest, 0, program.text_of(symbol)).is_some()
            }
            Op::Class { set, .. } => program.has(set, rest.as_bytes().first()),
            Op::Ranges { first, end, .. } => {
                text::match_ranges(rest, 0, &program.ranges[first as usize..end as usize]).is_some()
            }
            _ => false,
        }
    }
}

/// A quick test of whether any bound could match at a place, before a parse confirms it.
pub(super) struct Probe {
    first: ByteSet,
    literals: Vec<u32>,
}

impl Probe {
    pub(super) fn holds(&self, program: &Program<'_>, rest: &str) -> bool {
        rest.bytes().next().is_some_and(|byte| self.first.contains(byte))
            || self.literals.iter().any(|&symbol| rest.starts_with(program.text_of(symbol)))
    }
}
