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
use crate::matching::machine::{Attempt, Machine, Point};
use crate::matching::text;
use crate::program::{ByteSet, Op, Procedure, Program, Role};

/// The most frames in which to look for a token or a name. Chains of calls are rarely longer.
const NEAR: usize = 64;

pub(super) struct Bounds<'d, 'g> {
    pub(super) machine: &'d Machine<'g>,
    pub(super) text: &'d str,
    pub(super) bounds: Vec<Bound>,
    /// Calls that were made again from other stacks. The bounds within them stand for those too.
    pub(super) repeats: Vec<Point>,
    /// Whether the input could end here.
    pub(super) may_end: bool,
}

/// A terminal or a token that could come next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    /// The terminal that failed.
    pub(super) terminal: u32,
    /// The op to go on from: the terminal, or the call of the token that it starts.
    pub(super) from: Point,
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
        attempts: &[Attempt],
        may_end: bool,
    ) -> Self {
        let bounds = Vec::with_capacity(attempts.len());
        let mut all = Self { machine, text, bounds, repeats: Vec::new(), may_end };
        for &attempt in attempts {
            if machine.program.callee(attempt.point.address as usize).is_some() {
                all.repeats.push(attempt.point);
            } else if let Some(bound) = all.classify(attempt) {
                all.bounds.push(bound);
            }
        }
        all
    }

    fn classify(&self, Attempt { point, mut lexical }: Attempt) -> Option<Bound> {
        let symbol = match self.program().ops[point.address as usize] {
            Op::BackReference { .. } => self.calls(point.top).next()?.2.symbol,
            op => op.symbol()?,
        };
        let mut bound =
            Bound { terminal: point.address, from: point, symbol, place: Place::BetweenTokens };
        // A token is seldom many calls deep.
        let mut calls = self.calls(point.top).take(NEAR / 8);
        while (lexical > 0 || !self.program().mistakes.is_empty())
            && let Some((_, frame, procedure)) = calls.next()
        {
            lexical -= u32::from(procedure.role.is_lexical());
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
                    bound.from = Point { address: frame.address, top: frame.below };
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
    ) -> impl Iterator<Item = (Top, &'d Frame, &'g Op)> + Clone {
        let ops = self.program().ops;
        let frames = self.machine.lasting_frames(top).take(NEAR);
        frames.map(move |(top, frame)| (top, frame, &ops[frame.address as usize]))
    }

    /// The innermost calls on a stack.
    pub(super) fn calls(
        &self,
        top: Top,
    ) -> impl Iterator<Item = (Top, &'d Frame, &'g Procedure)> + Clone {
        let procedures = self.program().procedures;
        self.near_frames(top).filter_map(move |(top, frame, op)| match *op {
            Op::Call { procedure, .. } => Some((top, frame, &procedures[procedure as usize])),
            _ => None,
        })
    }

    /// The bounds between tokens or, if the text cannot stop being a token here, those within it.
    pub(super) fn outermost(&self) -> Vec<Bound> {
        let select = |is_wanted: fn(Place) -> bool| -> Vec<Bound> {
            let mut selected = self.bounds.clone();
            selected.retain(|bound| is_wanted(bound.place));
            selected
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
        let literals = Vec::with_capacity(self.bounds.len());
        let mut probe = Probe { first: ByteSet::EMPTY, literals };
        for bound in self.bounds.iter().filter(|bound| !matches!(bound.place, Place::InSpacing(_)))
        {
            match self.program().ops[bound.terminal as usize] {
                Op::Byte { byte, .. } => probe.first = probe.first | ByteSet::range(byte, byte),
                Op::Class { set, .. } => {
                    probe.first = probe.first | self.program().sets[set as usize]
                }
                Op::Literal { symbol } | Op::Word { symbol, ignores_case: false, .. } => {
                    probe.literals.push(symbol)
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
