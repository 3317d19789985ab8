//! Cuts input into the grammar's tokens by longest match, so that repairs keep tokens whole.
//!
//! A PEG has no lexer, and this one knows no context, so it can be wrong. It only proposes where
//! edits start and end: a parse has the last word.

use alloc::vec::Vec;
use core::ops::Range;

use super::Problem;
use crate::matching::machine::{Checkpoint, Machine, Outcome};
use crate::matching::native::Extent;
use crate::program::{ByteSet, Form, Lexeme, Op, Program};

/// A stretch of the input that a repair may skip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Token {
    pub(super) span: Range<usize>,
    pub(super) kind: TokenKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Literal,
    /// A match of a rule, a class or a function, such as a name.
    Variable,
    /// Text that no token of the grammar matches.
    Foreign,
    /// A later part of a token that was cut.
    Rest,
}

pub(super) struct Lexer<'a> {
    input: &'a str,
    /// Its memo is of the input.
    machine: Machine<'a>,
    /// For any other text, with the state in which it remembers nothing.
    scratch: (Machine<'a>, Checkpoint),
    /// The bytes that any lexeme starts with, and those that spacing does.
    first: ByteSet,
    first_of_spacing: ByteSet,
    spacing: Vec<Lexeme>,
    /// Per byte that has been met, the lexemes that start with it.
    by_first_byte: Vec<(u8, Vec<&'a Lexeme>)>,
}

/// The longest match at some place: a token of this kind, or else spacing.
#[derive(Clone, Copy)]
struct Longest {
    end: usize,
    kind: Option<TokenKind>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(problem: Problem<'a>) -> Self {
        let program = problem.program;
        let first = |is_wanted: fn(&&Lexeme) -> bool| {
            let lexemes = program.lexemes.iter().filter(is_wanted);
            lexemes.fold(ByteSet::EMPTY, |all, lexeme| all | program.sets[lexeme.first as usize])
        };
        let mut scratch = Machine::new(program, Extent::Prefix, usize::MAX);
        let blank = scratch.checkpoint();
        Self {
            input: problem.input,
            machine: Machine::new(program, Extent::Prefix, usize::MAX),
            scratch: (scratch, blank),
            first: first(|_| true),
            first_of_spacing: first(|lexeme| lexeme.is_spacing),
            spacing: program.lexemes.iter().filter(|lexeme| lexeme.is_spacing).copied().collect(),
            by_first_byte: Vec::new(),
        }
    }

    pub(super) fn input(&self) -> &'a str {
        self.input
    }

    pub(super) fn work(&self) -> u64 {
        self.machine.work + self.scratch.0.work
    }

    /// The first token at or after `offset`, stepping over spacing.
    pub(super) fn token_from(&mut self, mut offset: usize) -> Option<Token> {
        while let Some(Longest { end, kind }) = self.longest(offset) {
            if let Some(kind) = kind {
                return Some(Token { span: offset..end, kind });
            }
            offset = end;
        }
        let mut rest = self.input[offset..].char_indices().map(|(index, _)| offset + index);
        rest.next()?;
        let is_line_end = |at: usize| matches!(self.input.as_bytes()[at], b'\r' | b'\n');
        let end = rest.find(|&at| is_line_end(at) || self.longest(at).is_some());
        Some(Token { span: offset..end.unwrap_or(self.input.len()), kind: TokenKind::Foreign })
    }

    /// Whether no token of the grammar matches at `offset`.
    pub(super) fn is_foreign(&mut self, offset: usize) -> bool {
        offset < self.input.len() && self.longest(offset).is_none()
    }

    /// The first place in `text` from `pos` on that holds neither a blank nor a comment.
    pub(super) fn skip_spacing(&mut self, text: &str, mut pos: usize) -> usize {
        loop {
            pos = text.len() - text[pos..].trim_ascii_start().len();
            if text.as_bytes().get(pos).is_none_or(|&byte| !self.first_of_spacing.contains(byte)) {
                return pos;
            }
            let length = |lexeme| length_of(&mut self.scratch, lexeme, &text[pos..]);
            match self.spacing.iter().filter_map(length).max() {
                None | Some(0) => return pos,
                Some(length) => pos += length,
            }
        }
    }

    /// The lexeme that calls the token with this index among the procedures. Free text has none.
    pub(super) fn lexeme_of(&self, token: u32) -> Option<&'a Lexeme> {
        let Program { lexemes, ops, .. } = self.machine.program;
        lexemes.iter().find(|lexeme| {
            matches!(ops[lexeme.address as usize], Op::Call { procedure, .. } if procedure == token)
        })
    }

    /// Whether the grammar has optional blanks between its tokens.
    pub(super) fn has_spacing(&self) -> bool {
        self.first_of_spacing != ByteSet::EMPTY
    }

    /// Where a match of `lexeme` from `offset` ends.
    pub(super) fn end_of(&mut self, lexeme: &Lexeme, offset: usize) -> Option<usize> {
        end_of(&mut self.machine, lexeme, self.input, offset)
    }

    /// How much of the start of `text` a lexeme matches.
    pub(super) fn length_of(&mut self, lexeme: &Lexeme, text: &str) -> Option<usize> {
        length_of(&mut self.scratch, lexeme, text)
    }

    fn longest(&mut self, offset: usize) -> Option<Longest> {
        self.machine.work += 1;
        let &byte = self.input.as_bytes().get(offset).filter(|&&byte| self.first.contains(byte))?;
        let (program, known) = (self.machine.program, &mut self.by_first_byte);
        let index = known.binary_search_by_key(&byte, |&(byte, _)| byte).unwrap_or_else(|index| {
            let starts = |lexeme: &&Lexeme| program.has(lexeme.first, Some(&byte));
            known.insert(index, (byte, program.lexemes.iter().filter(starts).collect()));
            index
        });
        let mut longest: Option<Longest> = None;
        for lexeme in &known[index].1 {
            let Some(end) = end_of(&mut self.machine, lexeme, self.input, offset) else { continue };
            let symbol = program.ops[lexeme.address as usize].symbol();
            let kind = match symbol.map(|symbol| program.symbols[symbol as usize].form) {
                _ if lexeme.is_spacing => None,
                Some(Form::Literal) => Some(TokenKind::Literal),
                _ => Some(TokenKind::Variable),
            };
            let best = longest.map_or(offset, |longest| longest.end);
            if end > best || end == best && kind == Some(TokenKind::Literal) {
                longest = Some(Longest { end, kind });
            }
        }
        longest
    }
}

fn length_of(
    (machine, blank): &mut (Machine<'_>, Checkpoint),
    lexeme: &Lexeme,
    text: &str,
) -> Option<usize> {
    machine.restore(blank);
    end_of(machine, lexeme, text, 0)
}

fn end_of(machine: &mut Machine<'_>, lexeme: &Lexeme, text: &str, start: usize) -> Option<usize> {
    // Most lexemes are literals, which need no machine to tell that they do not match.
    let (program, rest) = (&machine.program, &text.as_bytes()[start..]);
    match program.ops[lexeme.address as usize] {
        Op::Byte { byte, .. } => return (rest.first() == Some(&byte)).then_some(start + 1),
        Op::Literal { symbol } | Op::Word { symbol, ignores_case: false, .. }
            if !program.bytes_of(symbol).iter().zip(rest).all(|(a, b)| a == b) =>
        {
            return None;
        }
        _ => {}
    }
    machine.start(lexeme.address, start);
    match machine.finish(text) {
        Outcome::Matched(end) => Some(end),
        _ => None,
    }
}
