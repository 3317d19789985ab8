//! Whether a line is indented as its place in the parse calls for.
//!
//! People indent what is inside a construct and line up the items of a list, in nearly every
//! language. So these lines are *misfits*, and each is evidence of a mistake just before it:
//!
//! ```text
//! if (a) {            f(a,                void f();
//!     b;              x = 1;  ← goes on       x = 1;  ← deeper than the
//! c;  ← still inside            with `f(`               other members
//! ```
//!
//! The parse is read from the machine's stack, as it first comes to the line and as it has read the
//! line's first token. A style that breaks these rules makes all repairs look equally odd.

use alloc::vec::Vec;
use core::ops::Range;

use super::Context;
use super::anatomy::{
    can_start_item, elements_before, heads_rule, is_list, is_literal, owed_literal,
};
use super::draft::Reached;
use super::lexer::TokenKind;
use super::lines::{self, Line};
use crate::matching::machine::stack::Frame;
use crate::matching::text::next_boundary;
use crate::program::{Op, Role};

/// How many of the innermost frames are looked at.
const MOST_FRAMES: usize = 256;
/// How many lines of a block are read to find its end.
const MOST_LINES: usize = 256;

/// A rule that has read a literal, and cannot end without another: a block, say, or an argument list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Construct {
    pub(super) start: usize,
    pub(super) line: Line,
    /// The indentation of a line that would close it.
    pub(super) indent: usize,
    /// The line after its first, if the parse has come that far.
    pub(super) inner: Option<Line>,
    /// The address of the literal that it is waiting for.
    pub(super) owed: usize,
}

/// What a line's indentation says of a parse that has read its first token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    Fits,
    /// It goes on with something that it is not indented under.
    RunsOn,
    /// It starts an item, or closes a construct, at the wrong depth.
    OutOfLine,
    /// The line starts inside a token.
    Swallowed,
}

impl Context<'_> {
    /// Parses to the end of `token`, the first of its line, and judges the line. Positions are
    /// those of the draft. If the parse does not get there, this gives how far it got.
    pub(super) fn fit(&mut self, token: Range<usize>) -> Result<Fit, Reached> {
        self.judge_line(token, true)
    }

    /// The same for a line that a repair has given a new first token. Nobody put a mark there.
    pub(super) fn fit_of_rest(&mut self, token: Range<usize>) -> Result<Fit, Reached> {
        self.judge_line(token, false)
    }

    fn judge_line(&mut self, token: Range<usize>, is_as_written: bool) -> Result<Fit, Reached> {
        let gap = self.arrive(token.start)?;
        if self.open_token().is_some_and(|start| start < token.start) {
            return Ok(self.swallower(token.start)?.map_or(Fit::Fits, |_| Fit::Swallowed));
        }
        let text = self.draft.text();
        let (Some(line), Some(before)) = (Line::at(text, token.start), Line::at(text, gap)) else {
            return Ok(Fit::Fits);
        };

        let innermost = self.constructs(gap, token.start, 1).pop();
        let preamble =
            self.preamble(gap).filter(|&start| innermost.is_none_or(|open| open.start < start));
        self.arrive(token.end)?;
        if let Some(open) = innermost {
            let is_under = open.inner.is_some_and(|inner| {
                inner.start != line.start
                    && inner.indent <= line.indent
                    && open.indent < line.indent
            });
            if open.indent > line.indent {
                return Ok(Fit::RunsOn);
            }
            if is_under && self.has_closed(open, &token) {
                return Ok(Fit::OutOfLine);
            }
        }
        Ok(if !lines::has_line_break(&self.draft.text()[gap..token.start]) {
            Fit::Fits
        } else if self.is_lined_up(line, gap, &token) == Some(false) {
            Fit::OutOfLine
        } else if preamble != Some(before.start)
            && self.goes_on_flush(line, gap, &token)
            && !((is_as_written
                || self.draft.text()[token.clone()].starts_with(char::is_alphabetic))
                && self.only_goes_on(gap, &token))
        {
            Fit::RunsOn
        } else {
            Fit::Fits
        })
    }

    /// If lines are indented under the one at `offset`, the position of the first token after them.
    pub(super) fn end_of_block(&mut self, offset: usize) -> Option<Range<usize>> {
        let input = self.problem.input;
        let head = Line::at(input, offset)?;
        let lines = core::iter::successors(Some(head), |line| line.next(input, &mut self.lexer));
        let (count, end) = lines
            .enumerate()
            .take(MOST_LINES)
            .skip(1)
            .find(|(_, line)| line.indent <= head.indent)?;
        let Range { start, end } = self.lexer.token_from(end.start).filter(|_| count > 1)?.span;
        self.draft
            .is_free(&(start..end))
            .then(|| self.draft.position_of(start)..self.draft.position_of(end))
    }

    /// Parses to `pos`, and gives the end of the last token before it.
    pub(super) fn arrive(&mut self, pos: usize) -> Result<usize, Reached> {
        match self.draft.run_to(pos) {
            Reached::Goal => {}
            reached => return Err(reached),
        }
        let (text, registers) = (self.draft.text(), &self.draft.machine().registers);
        let spacing =
            registers.spacing.as_ref().map(|(_, span)| span).filter(|span| span.end >= pos);
        let start = match self.open_token() {
            Some(start) if start < pos => pos,
            _ => spacing.map_or(pos, |span| span.start).min(registers.gap()).min(pos),
        };
        Ok(text.as_bytes()[..start].trim_ascii_end().len())
    }

    /// Where a token starts that holds both the character at `pos` and the one before.
    pub(super) fn swallower(&mut self, pos: usize) -> Result<Option<usize>, Reached> {
        self.arrive(pos)?;
        let Some(start) = self.open_token().filter(|&start| start < pos) else { return Ok(None) };
        // If that character is its last, the machine may have left it by the next pause.
        let is_closer =
            owed_literal(&self.problem.program, self.draft.machine().registers.address).is_some();
        self.arrive(pos + 1)?;
        Ok(Some(start).filter(|_| is_closer || self.open_token() == Some(start)))
    }

    /// Where the token starts that the paused machine is in, unless that is part of spacing.
    pub(super) fn open_token(&self) -> Option<usize> {
        let (machine, program) = (self.draft.machine(), &self.problem.program);
        let calls = self.frames().filter_map(|frame| program.callee(frame.address as usize));
        let mut lexical = calls.filter(|callee| callee.role.is_lexical());
        let outermost = lexical.nth((machine.registers.lexical as usize).checked_sub(1)?)?;
        (outermost.role == Role::Token).then(|| machine.registers.gap())
    }

    /// The `most` innermost constructs that are open at `gap`, where the last token ends. The
    /// machine is paused at `pos`, with only spacing between the two.
    pub(super) fn constructs(&mut self, gap: usize, pos: usize, most: usize) -> Vec<Construct> {
        let (machine, program) = (self.draft.machine(), &self.problem.program);
        let text = self.draft.text();
        let text = &text[..next_boundary(text, pos + 1)];
        let mut constructs: Vec<Construct> = Vec::new();
        // Those from this index on lie in a list item whose start is not known yet.
        let mut unplaced = 0;
        let (mut resume, mut lexical) = (machine.registers.address, machine.registers.lexical);
        for (_, frame) in machine.lasting_frames(machine.stack.top()).take(MOST_FRAMES) {
            let (address, start) = (frame.address as usize, frame.pos as usize);
            let op = program.ops[address];
            if let Some(callee) = program.callee(address) {
                if lexical == 0
                    && start < gap
                    && constructs.len() < most
                    && let Some(owed) = owed_literal(program, resume)
                    && elements_before(program, callee, resume).any(|op| is_literal(program, op))
                    && let start = self.lexer.skip_spacing(text, start)
                    && let Some(line) = Line::at(text, start)
                {
                    let inner = line.next(text, &mut self.lexer);
                    constructs.push(Construct { start, line, indent: line.indent, inner, owed });
                }
                lexical -= u32::from(callee.role.is_lexical());
                resume = address + usize::from(start < gap);
            } else if start >= gap {
                resume = match op {
                    Op::Repeat { min, exit, .. } if frame.count >= min => exit as usize,
                    _ => address,
                };
            } else if is_list(op) && unplaced < constructs.len() {
                // The body after a head of several lines is indented against the first of them.
                let item = Line::at(text, self.lexer.skip_spacing(text, start));
                for open in &mut constructs[unplaced..] {
                    if open.inner.is_some_and(|inner| inner.indent <= open.indent) {
                        open.indent = item.map_or(open.indent, |item| item.indent.min(open.indent));
                    }
                }
                unplaced = constructs.len();
                if unplaced == most {
                    break;
                }
            }
        }
        constructs
    }

    /// Whether `token`, which has just been read, was the closer of `construct`.
    fn has_closed(&mut self, construct: Construct, token: &Range<usize>) -> bool {
        let open = self.constructs(token.end, token.end, 2);
        open.iter().all(|open| open.start < construct.start)
    }

    /// Where a list starts that is open at `gap`, and that is the first thing in an item of another
    /// list. Such items often have lines to themselves, as annotations do.
    fn preamble(&mut self, gap: usize) -> Option<usize> {
        let program = &self.problem.program;
        let is_item = |frame: &&Frame| {
            is_list(program.ops[frame.address as usize])
                && (frame.count > 0 || (frame.pos as usize) < gap)
        };
        let (start, outer) = {
            let mut frames = self.frames().skip_while(|frame| frame.pos as usize > gap);
            loop {
                let list = frames.find(is_item)?;
                let (start, rule) = frames
                    .find_map(|frame| Some((frame.pos, program.callee(frame.address as usize)?)))?;
                if heads_rule(program, list, rule) && !rule.role.is_lexical() {
                    break (start, frames.find(is_item)?.pos);
                }
            }
        };
        let text = self.draft.text();
        let start = self.lexer.skip_spacing(&text[..gap.max(start as usize)], start as usize);
        (self.lexer.skip_spacing(&text[..start], outer as usize) == start).then_some(start)
    }

    /// If `line` starts a later item of a list, whether it is indented as the first.
    fn is_lined_up(&mut self, line: Line, gap: usize, token: &Range<usize>) -> Option<bool> {
        let program = &self.problem.program;
        let mut frames = self.frames().skip_while(|frame| frame.pos as usize > token.start);
        let list = frames
            .by_ref()
            .take_while(|frame| frame.pos as usize >= gap)
            .find(|frame| frame.count > 0 && is_list(program.ops[frame.address as usize]))?;
        let (start, rule) =
            frames.find_map(|frame| Some((frame.pos, program.callee(frame.address as usize)?)))?;
        let heads_rule = heads_rule(program, list, rule);
        let follows_opener = elements_before(program, rule, list.address as usize)
            .next()
            .is_some_and(|op| is_literal(program, op));
        drop(frames);

        let text = &self.draft.text()[..token.end];
        let start = self.lexer.skip_spacing(text, start as usize);
        let own = Line::at(text, start)?;
        let first = match (heads_rule, follows_opener) {
            (true, _) if own.start == start => own,
            (false, true) => own.next(text, &mut self.lexer)?,
            _ => return None,
        };
        // One column is a slip of the finger, not a level.
        Some(first.indent.abs_diff(line.indent) <= 1)
    }

    /// Whether `line` goes on with a list item or a construct that it is not indented under.
    fn goes_on_flush(&mut self, line: Line, gap: usize, token: &Range<usize>) -> bool {
        let is_first_inside = |open: &Construct| {
            open.inner.is_some_and(|inner| inner.start == line.start) && open.indent >= line.indent
        };
        if self.constructs(token.end, token.end, 3).iter().any(is_first_inside) {
            return true;
        }
        let ops = self.problem.program.ops;
        let items = self.frames().filter(|frame| is_list(ops[frame.address as usize]));
        let starts: Vec<_> =
            items.map(|frame| frame.pos as usize).filter(|&start| start < gap).take(3).collect();
        let text = &self.draft.text()[..token.end];
        starts.into_iter().any(|start| {
            let start = self.lexer.skip_spacing(text, start);
            // An item may start with a separator, on the line before.
            let marks = text[start..].bytes().take_while(u8::is_ascii_punctuation).count();
            let word = || {
                let first = self.lexer.token_from(self.draft.offset_of(start))?;
                (first.kind == TokenKind::Literal).then_some(first.span.len())
            };
            let separator = Some(marks).filter(|&marks| marks > 0).or_else(word);
            let second = separator
                .map(|length| self.lexer.skip_spacing(text, next_boundary(text, start + length)));
            let own = Line::at(text, start);
            let item = match second.filter(|_| own.is_some_and(|own| own.start < start)) {
                Some(second) => Line::at(text, second).filter(|item| item.start == second),
                None => own,
            };
            // The rest of a flat block has been judged by its first line.
            item.is_some_and(|item| {
                item.start < line.start
                    && item.indent >= line.indent
                    && item
                        .next(text, &mut self.lexer)
                        .is_some_and(|next| next.start == line.start || next.indent > item.indent)
            })
        })
    }

    /// Whether `token` is a literal that people put flush with what it goes on with: one that starts
    /// no item, such as `else`, or one that has its line to itself.
    fn only_goes_on(&mut self, gap: usize, token: &Range<usize>) -> bool {
        let (input, program) = (self.problem.input, &self.problem.program);
        let offset = self.draft.offset_of(token.start);
        let text = &self.draft.text()[token.clone()];
        let lexed =
            self.lexer.token_from(offset).filter(|lexed| input[lexed.span.clone()] == *text);
        if lexed.as_ref().is_some_and(|lexed| lexed.kind != TokenKind::Literal) {
            return false;
        }
        let is_alone = lexed.is_some_and(|lexed| {
            lines::has_line_break(
                &input[lexed.span.end..self.lexer.skip_spacing(input, lexed.span.end)],
            )
        });
        let lists = self
            .frames()
            .filter(|frame| (frame.pos as usize) < gap)
            .map(|frame| frame.address as usize);
        let lists: Vec<_> =
            lists.filter(|&address| is_list(program.ops[address])).take(3).collect();
        let lexer = &mut self.lexer;
        let mut matches = |op: Op| match op {
            Op::Call { procedure, .. } => lexer
                .lexeme_of(procedure)
                .is_some_and(|token| lexer.length_of(token, text) == Some(text.len())),
            _ => {
                op.symbol().is_some_and(|symbol| program.text_of(symbol).eq_ignore_ascii_case(text))
            }
        };
        is_alone || !lists.into_iter().any(|list| can_start_item(program, list, &mut matches))
    }

    /// The innermost frames of the paused machine.
    pub(super) fn frames(&self) -> impl Iterator<Item = &Frame> {
        let machine = self.draft.machine();
        machine.lasting_frames(machine.stack.top()).take(MOST_FRAMES).map(|(_, frame)| frame)
    }
}
