//! Short text that an element of the grammar matches, for the parser to read in its place.
//!
//! The program's distances lead along a shortest way through a rule. That ignores lookahead, so
//! the text for a token is checked, and varied until it matches: `a` may be a reserved word.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::anatomy::shortest_successor;
use super::edit::Spacer;
use super::lexer::Lexer;
use crate::matching::text::{self, PLACEHOLDER};
use crate::program::{Block, Form, Line, Op, Program, Role};

/// The most ops to follow for one element. A grammar's shortest text can be exponentially long.
const MOST_STEPS: usize = 4096;
/// What to try for a class, after its typical member.
const MEMBERS: [char; 6] = ['q', 'Q', '1', 'z', 'Z', '7'];

/// One of several ways to write a rule's shortest text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    /// Of alternatives with equally many terminals, take the first.
    First,
    /// Take the way with the fewest ops, and this character for each class that has it.
    Shortest(Option<char>),
}

/// The text around a place that some elements repeat.
#[derive(Clone, Default)]
pub(super) struct Surroundings {
    /// That of the latest capture.
    pub(super) captured: String,
    /// The indentation of the enclosing block.
    pub(super) indentation: String,
}

pub(super) struct Samples<'g> {
    program: Program<'g>,
    pub(super) spacer: Spacer,
    /// By the index of a token's procedure.
    tokens: Vec<(u32, Option<String>)>,
}

impl<'g> Samples<'g> {
    pub(super) fn new(program: Program<'g>) -> Self {
        Self { program, spacer: Spacer::new(&program), tokens: Vec::new() }
    }

    /// Text for the op at `address`.
    pub(super) fn text_for(
        &mut self,
        address: usize,
        is_inside_token: bool,
        around: &dyn Fn() -> Surroundings,
        lexer: &mut Lexer<'_>,
    ) -> Option<Cow<'g, str>> {
        let program = self.program;
        match program.ops[address] {
            Op::Call { procedure, .. }
                if program.procedures[procedure as usize].role == Role::Token =>
            {
                self.token(procedure, address, lexer).map(Cow::Owned)
            }
            op => match op
                .symbol()
                .filter(|&symbol| program.symbols[symbol as usize].form == Form::Literal)
            {
                Some(symbol) => Some(program.text_of(symbol).into()),
                None => {
                    let variant = Variant::Shortest(None);
                    self.write(address, is_inside_token, around(), variant, Some(lexer))
                        .map(Cow::Owned)
                }
            },
        }
    }

    /// Text for a token, which the op at `address` calls.
    fn token(&mut self, procedure: u32, address: usize, lexer: &mut Lexer<'_>) -> Option<String> {
        if let Some((_, text)) = self.tokens.iter().find(|(known, _)| *known == procedure) {
            return text.clone();
        }
        let others = [None].into_iter().chain(MEMBERS.map(Some)).map(Variant::Shortest);
        let (lexeme, mut first) = (lexer.lexeme_of(procedure), None);
        let checked = [Variant::First].into_iter().chain(others).find_map(|variant| {
            let text = self.write(address, true, Surroundings::default(), variant, None)?;
            first.get_or_insert_with(|| text.clone());
            lexeme
                .is_none_or(|lexeme| lexer.length_of(lexeme, &text) == Some(text.len()))
                .then_some(text)
        });
        self.tokens.push((procedure, checked.or(first)));
        self.tokens[self.tokens.len() - 1].1.clone()
    }

    /// With a `lexer`, the tokens within are checked.
    fn write(
        &mut self,
        mut address: usize,
        is_inside_token: bool,
        Surroundings { mut captured, mut indentation }: Surroundings,
        variant: Variant,
        mut lexer: Option<&mut Lexer<'_>>,
    ) -> Option<String> {
        let program = self.program;
        let mut text = String::new();
        // The calls that are open, each with whether it was made inside a token; and the
        // repetitions, each with its address and how many items it still needs.
        let (mut calls, mut repeats) = (Vec::<(usize, bool)>::new(), Vec::<(usize, u32)>::new());
        let (mut is_glued, mut is_lexical, mut mark) = (true, is_inside_token, 0);
        for _ in 0..MOST_STEPS {
            let mut character = [0; 4];
            let token;
            let piece = match program.ops[address] {
                Op::Call { procedure, .. } => {
                    let callee = &program.procedures[procedure as usize];
                    if let (Role::Token, false, Some(lexer)) = (callee.role, is_lexical, &mut lexer)
                    {
                        token = self.token(procedure, address, lexer)?;
                        &token
                    } else {
                        calls.push((address, is_lexical));
                        is_lexical |= callee.role == Role::Token;
                        address = callee.address as usize;
                        continue;
                    }
                }
                Op::Return => {
                    (address, is_lexical) = calls.pop()?;
                    is_glued &= is_lexical;
                    ""
                }
                Op::Repeat { min: min @ 1.., .. } if !calls.is_empty() => {
                    repeats.push((address, min));
                    ""
                }
                Op::Again { .. } => {
                    if let Some((start, needed @ 2..)) = repeats.pop() {
                        repeats.push((start, needed - 1));
                        address = start + 1;
                        continue;
                    }
                    ""
                }
                Op::Mark => {
                    mark = text.len();
                    ""
                }
                Op::Capture { .. } => {
                    captured = text[mark..].into();
                    ""
                }
                Op::BackReference { .. } => &captured,
                Op::Function { .. } => PLACEHOLDER,
                Op::Line { line: Line::Next, .. } => {
                    token = ["\n", &indentation].concat();
                    &token
                }
                Op::Line { line: Line::Deeper, .. } => {
                    token = ["\n", &indentation, " "].concat();
                    &token
                }
                Op::Block { block: Block::Indented, .. } => {
                    indentation.push(' ');
                    token = ["\n", &indentation].concat();
                    &token
                }
                op => {
                    op.symbol().map_or("", |symbol| match program.symbols[symbol as usize].form {
                        Form::Class(typical) => variant
                            .member(&program, op)
                            .unwrap_or(typical)
                            .encode_utf8(&mut character),
                        Form::Literal | Form::Name => program.text_of(symbol),
                    })
                }
            };
            if !piece.is_empty() {
                if !is_glued && self.spacer.must_part(&text, piece) {
                    text.push(' ');
                }
                text.push_str(piece);
                is_glued = is_lexical;
            }
            if calls.is_empty() {
                return Some(text);
            }
            address = variant.successor(&program, address);
        }
        None
    }
}

impl Variant {
    fn member(self, program: &Program<'_>, class: Op) -> Option<char> {
        let Self::Shortest(Some(member)) = self else { return None };
        let mut bytes = [0; 4];
        let text = member.encode_utf8(&mut bytes);
        let is_member = match class {
            Op::Class { set, .. } => program.has(set, text.as_bytes().first()),
            Op::Ranges { first, end, .. } => {
                text::match_ranges(text, 0, &program.ranges[first as usize..end as usize]).is_some()
            }
            _ => false,
        };
        is_member.then_some(member)
    }

    fn successor(self, program: &Program<'_>, address: usize) -> usize {
        let [first, second] = program.ops[address].successors(address);
        let terminals = |address: usize| program.distances[address] / Op::TERMINAL_COST;
        match self {
            Self::First if terminals(first) == terminals(second) && terminals(first) > 0 => first,
            _ => shortest_successor(program, address),
        }
    }
}
