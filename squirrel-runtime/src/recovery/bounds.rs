//! Bounds: what each open sequence and repetition could match next at some place.
//!
//! They are found by parsing a text that ends there. Every terminal then fails, so the parser tries
//! all that it could, from the innermost open clause to the outermost. After `f(a` the bounds are a
//! letter within the name, the operators, `,` and `)`, each with the stack from which it was tried.
//!
//! A lookahead cannot be decided with no text to look at, so a bound is only a possibility. To be
//! sure of one, put in text for it, and see whether the parser [reads](super::Context::reads) that.

use alloc::vec::Vec;

use crate::matching::machine::stack::{Frame, Top};
use crate::matching::machine::{Attempt, Machine};
use crate::matching::text;
use crate::program::{ByteSet, Op, Procedure, Program, Role};

/// The most frames in which to look for a token or a name. Chains of calls are rarely longer.
const NEAR: usize = 64;

pub(super) struct Bounds<'d, 'g> {
    pub(super) machine: &'d Machine<'g>,
    pub(super) text: &'d str,
    pub(super) bounds: Vec<Bound>,
    /// Calls that were made again from other stacks. The bounds within them stand for those too.
    pub(super) repeats: Vec<Attempt>,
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
    /// Within a token, or a comment: a call of this procedure from this position.
    InToken {
        procedure: u32,
        start: usize,
    },
    /// Within spacing that starts at this position.
    InSpacing(usize),
}

impl Bound {
    /// Whether it is a terminal by itself, and not the start of a token.
    pub(super) fn is_terminal(&self) -> bool {
        self.from.address == self.terminal
    }
}

impl<'d, 'g> Bounds<'d, 'g> {
    pub(super) fn new(
        machine: &'d Machine<'g>,
        text: &'d str,
        attempts: Vec<Attempt>,
        may_end: bool,
    ) -> Self {
        let is_call =
            |attempt: &&Attempt| machine.program.callee(attempt.address as usize).is_some();
        let repeats = attempts.iter().filter(is_call).copied().collect();
        let mut bounds = Self { machine, text, bounds: Vec::new(), repeats, may_end };
        bounds.bounds =
            attempts.into_iter().filter_map(|attempt| bounds.classify(attempt)).collect();
        bounds
    }

    fn classify(&self, attempt: Attempt) -> Option<Bound> {
        let symbol = match self.program().ops[attempt.address as usize] {
            Op::BackReference { .. } => self.calls(attempt.top).next()?.2.symbol,
            op => op.symbol()?,
        };
        let mut bound =
            Bound { terminal: attempt.address, from: attempt, symbol, place: Place::BetweenTokens };
        // Most of the stack is outside any token, and a token is seldom many calls deep.
        for (_, frame, procedure) in self.calls(attempt.top).take(NEAR / 8) {
            let (symbol, start) = (procedure.symbol, frame.pos as usize);
            // A known mistake is nothing to expect.
            if start == self.text.len()
                && (Op::MISTAKE_COST..u32::MAX)
                    .contains(&self.program().distances[procedure.address as usize])
            {
                return None;
            }
            match (procedure.role, bound.place) {
                (Role::Token, _) if start == self.text.len() => {
                    bound.from = Attempt { address: frame.address, top: frame.below };
                    bound.symbol = symbol;
                }
                (Role::Token, _) => {
                    if let Op::Call { procedure, .. } = self.program().ops[frame.address as usize] {
                        bound.place = Place::InToken { procedure, start };
                    }
                }
                (Role::Spacing(_), Place::BetweenTokens) => bound.place = Place::InSpacing(start),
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
        let frames = self.machine.lasting_frames(top).take(NEAR);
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
            bounds = select(|place| !matches!(place, Place::InSpacing(_)));
            if bounds.is_empty() {
                bounds.clone_from(&self.bounds);
            }
        }
        bounds
    }

    /// Whether `bound` asks for a new line.
    pub(super) fn is_layout(&self, bound: &Bound) -> bool {
        matches!(self.program().ops[bound.terminal as usize], Op::Line { .. } | Op::Block { .. })
    }

    /// Where the indented blocks start that are open around `bound`, innermost first.
    pub(super) fn block_starts(&self, bound: &Bound) -> impl Iterator<Item = usize> {
        let frames =
            self.machine.lasting_frames(bound.from.top).take(4 * NEAR).map(|(_, frame)| frame);
        let blocks = frames
            .filter(|frame| matches!(self.program().ops[frame.address as usize], Op::Block { .. }));
        blocks.map(|frame| frame.pos as usize)
    }

    /// Whether `frame` was opened here. The item of a repetition may begin with spacing.
    pub(super) fn is_here(&self, frame: &Frame) -> bool {
        let span = frame.pos as usize..self.text.len();
        let latest = self.machine.registers.spacing.as_ref();
        latest.is_some_and(|(_, spacing)| *spacing == span)
            || self.text[span].trim_ascii_start().is_empty()
    }

    pub(super) fn probe(&self) -> Probe {
        let mut probe = Probe { first: ByteSet::EMPTY, literals: Vec::new() };
        for bound in self.bounds.iter().filter(|bound| !matches!(bound.place, Place::InSpacing(_)))
        {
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
                Op::Line { .. } | Op::Block { .. } => {}
                _ => probe.first = ByteSet::ALL,
            }
        }
        probe
    }

    /// Whether the terminal of `bound` matches at the start of `rest`.
    pub(super) fn terminal_matches(&self, bound: &Bound, rest: &str) -> bool {
        let program = self.program();
        match program.ops[bound.terminal as usize] {
            Op::Byte { symbol, .. }
            | Op::Literal { symbol }
            | Op::Word { symbol, ignores_case: false, .. } => {
                rest.starts_with(program.text_of(symbol))
            }
            Op::Caseless { symbol } | Op::Word { symbol, .. } => {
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
