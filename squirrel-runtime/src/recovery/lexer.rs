//! Cuts input into the grammar's tokens by longest match, so that repairs keep tokens whole.

use core::ops::Range;

use super::Problem;
use crate::matching::machine::{Machine, Outcome};
use crate::matching::native::Extent;
use crate::program::ByteSet;

/// A stretch of the input that a repair may skip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Token {
    pub(super) span: Range<usize>,
    pub(super) kind: TokenKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Known,
    /// Text that no token of the grammar matches.
    Foreign,
    /// A later part of a token that was cut at the error or near it.
    Rest,
}

pub(super) struct Lexer<'a> {
    input: &'a str,
    machine: Machine<'a>,
    /// The bytes that any lexeme starts with.
    first: ByteSet,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(problem: Problem<'a>) -> Self {
        let program = problem.program;
        let sets = program.lexemes.iter().map(|lexeme| program.sets[lexeme.first as usize]);
        let first = sets.fold(ByteSet::EMPTY, |all, set| all | set);
        Self {
            input: problem.input,
            machine: Machine::new(program, Extent::Prefix, usize::MAX),
            first,
        }
    }

    pub(super) fn input(&self) -> &'a str {
        self.input
    }

    pub(super) fn work(&self) -> u64 {
        self.machine.work
    }

    /// The first token at or after `pos`, stepping over spacing.
    pub(super) fn token_from(&mut self, mut pos: usize) -> Option<Token> {
        loop {
            match self.longest(pos, usize::MAX) {
                Some(Longest { end, is_spacing: true }) => pos = end,
                Some(Longest { end, .. }) => {
                    return Some(Token { span: pos..end, kind: TokenKind::Known });
                }
                None => break,
            }
        }
        let mut rest = self.input[pos..].char_indices().map(|(index, _)| pos + index);
        rest.next()?;
        let end =
            rest.find(|&at| self.longest(at, usize::MAX).is_some()).unwrap_or(self.input.len());
        Some(Token { span: pos..end, kind: TokenKind::Foreign })
    }

    /// Whether no token of the grammar matches at `pos`.
    pub(super) fn is_foreign(&mut self, pos: usize) -> bool {
        pos < self.input.len() && self.longest(pos, usize::MAX).is_none()
    }

    /// Where the longest token at `pos` ends, of those that end by `limit`.
    pub(super) fn end_within(&mut self, pos: usize, limit: usize) -> Option<usize> {
        self.longest(pos, limit).map(|longest| longest.end)
    }

    fn longest(&mut self, pos: usize, limit: usize) -> Option<Longest> {
        self.machine.work += 1;
        let byte = self.input.as_bytes().get(pos).filter(|&&byte| self.first.contains(byte));
        byte?;
        let program = self.machine.program;
        let mut longest: Option<Longest> = None;
        for lexeme in program.lexemes.iter().filter(|lexeme| program.has(lexeme.first, byte)) {
            self.machine.start(lexeme.address, pos);
            if let Outcome::Matched(end) = self.machine.run(self.input, usize::MAX)
                && end <= limit
                && end > longest.map_or(pos, |longest| longest.end)
            {
                longest = Some(Longest { end, is_spacing: lexeme.is_spacing });
            }
        }
        longest
    }
}

#[derive(Clone, Copy)]
struct Longest {
    end: usize,
    is_spacing: bool,
}
