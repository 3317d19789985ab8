//! The machine's main loop, and what it does on failure.

use super::shortcuts::Outlook;
use super::stack::{Frame, Top};
use super::{Machine, Next, Outcome, Stop};
use crate::matching::native::Extent;
use crate::matching::text::{self, PLACEHOLDER};
use crate::program::{Kind, Op, Role};

impl Machine<'_> {
    pub(super) fn execute(
        &mut self,
        text: &str,
        Stop { pause_at, horizon }: Stop,
        sees_past_names: bool,
    ) -> Outcome {
        let horizon = if self.observer.is_some() { 0 } else { horizon.min(text.len()) };
        self.outlook = Outlook::new(horizon, sees_past_names);
        let (program, input) = (self.program, text.as_bytes());
        let (mut address, mut pos) = (self.registers.address, self.registers.pos);
        loop {
            let following = address + 1;
            let next: Option<Next> = match program.ops[address] {
                Op::Byte { byte, .. } => {
                    (input.get(pos) == Some(&byte)).then_some((following, pos + 1))
                }
                Op::Class { set, .. } => program
                    .has(set, input.get(pos))
                    .then(|| (following, pos + character_length(input[pos]))),
                Op::Reject { set } => {
                    (!program.has(set, input.get(pos))).then_some((following, pos))
                }
                Op::Literal { symbol } => self
                    .match_bytes(input, pos, program.bytes_of(symbol))
                    .map(|end| (following, end)),
                Op::Word { .. } => self.word(text, address, pos),
                Op::Switch { jumps, reads_words } => {
                    Some((address + usize::from(self.switch(jumps, reads_words, input, pos)), pos))
                }
                Op::Guard { set, .. } if program.has(set, input.get(pos)) => Some((following, pos)),
                Op::Guard { otherwise, .. } if !self.shows_failures(text, pos) => {
                    Some((otherwise as usize, pos))
                }
                Op::Choice { guard, otherwise } if self.rules_out(guard, text, pos) => {
                    Some((otherwise as usize, pos))
                }
                Op::Bypass { guard, to } => {
                    let fails = self.outlook.covers(pos) && self.rules_out(Some(guard), text, pos);
                    Some((if fails { to as usize } else { following }, pos))
                }
                Op::Repeat { min: 0, exit, guard, .. } if self.rules_out(guard, text, pos) => {
                    Some((exit as usize, pos))
                }
                Op::Guard { .. }
                | Op::Choice { .. }
                | Op::Repeat { .. }
                | Op::Mark
                | Op::Bracket { .. } => {
                    self.open(address, pos);
                    Some((following, pos))
                }
                Op::Commit { choice, to } => {
                    if self.stack.last().is_some_and(|frame| frame.address == choice) {
                        self.pop();
                    }
                    Some((to as usize, pos))
                }
                Op::Drop => {
                    self.pop();
                    Some((following, pos))
                }
                Op::Peek { set, otherwise } => {
                    let is_next =
                        program.has(set, input.get(pos)) || self.shows_failures(text, pos);
                    let frame = self.pop();
                    self.leave(pos);
                    self.rewind(frame.mark);
                    Some((if is_next { following } else { otherwise as usize }, frame.pos as usize))
                }
                Op::Jump { to } => Some((to as usize, pos)),
                Op::Call { .. } | Op::Again { .. } | Op::Scan { .. }
                    if pos >= pause_at
                        && pos >= self.outlook.doubt
                        && self.registers.lookaheads == 0 =>
                {
                    (self.registers.address, self.registers.pos) = (address, pos);
                    return Outcome::Paused;
                }
                Op::Call { procedure, node } => {
                    let (rule, mark) =
                        (&program.procedures[procedure as usize], self.mark() as u32);
                    if let Some(end) = self.shortcut(rule, input, pos) {
                        self.resume(node, Frame { mark, ..self.frame(address, pos) }, end)
                    } else {
                        let next = self.call(procedure, node, address, pos);
                        if self.registers.nesting > self.max_nesting {
                            self.leave(pos);
                            return Outcome::TooDeep(pos);
                        }
                        next
                    }
                }
                Op::Scan { set, row, then } => match self.scan(text, pos, set, row, pause_at) {
                    end if end == pos => Some((following, pos)),
                    // The run may have been cut short for the pause, and has no repetition to go on with it.
                    end if end >= pause_at && then as usize == following => Some((address, end)),
                    end => Some((then as usize, end)),
                },
                Op::Return => {
                    let frame = self.pop();
                    self.end_call(frame, Some(pos))
                }
                Op::Again { max, row, reads } => self.again(max, (row, reads), text, address, pos),
                Op::Open | Op::Close(_) | Op::Wrap(_) if self.log.is_none() => {
                    Some((following, pos))
                }
                Op::Open => {
                    self.open(address, pos);
                    Some((following, pos))
                }
                Op::Close(kind) => {
                    let frame = self.pop();
                    self.close(kind, frame, pos);
                    Some((following, pos))
                }
                Op::Wrap(kind) => self.wrap(kind, pos).map(|()| (following, pos)),
                Op::AcceptPrefix if self.extent == Extent::Whole => Some((following, pos)),
                Op::Accept if pos < input.len() => None,
                Op::Halt if self.stack.top() != Top::default() => {
                    let frame = self.pop();
                    self.end_word(frame, Some(pos))
                }
                Op::AcceptPrefix | Op::Accept | Op::Halt => {
                    self.leave(pos);
                    return Outcome::Matched(pos);
                }
                _ => self.execute_rare(text, address, pos),
            };
            match next.or_else(|| self.backtrack(text, address, pos)) {
                Some(next) => (address, pos) = next,
                None => return Outcome::Failed,
            }
        }
    }

    /// The ops that are kept out of the main loop, so that it stays small.
    #[inline(never)]
    fn execute_rare(&mut self, text: &str, address: usize, mut pos: usize) -> Option<Next> {
        let program = &self.program;
        match program.ops[address] {
            Op::Caseless { symbol } => {
                let literal = program.text_of(symbol);
                self.look_at(pos + literal.len() * size_of::<char>());
                pos = text::match_caseless(text, pos, literal)?;
            }
            Op::Ranges { first, end, .. } => {
                pos = text::match_ranges(text, pos, &program.ranges[first as usize..end as usize])?;
            }
            Op::Function { .. }
                if self.accepts_placeholders && text[pos..].starts_with(PLACEHOLDER) =>
            {
                pos += PLACEHOLDER.len();
            }
            Op::Function { function, .. } => {
                pos = text::match_function(text, pos, program.functions[function as usize])?;
            }
            Op::BackReference { depth } => {
                let capture = self.capture(depth)?;
                let captured = &text[capture.pos as usize..capture.mark as usize];
                self.spend(captured.len() as u32 / 16);
                pos = self.match_bytes(text.as_bytes(), pos, captured.as_bytes())?;
            }
            // What could come next must not hang on text that is not there yet.
            Op::Look { negated: false, after } if self.collects_at(text, pos) => {
                return Some((after as usize, pos));
            }
            Op::Look { .. } => {
                self.open(address, pos);
                self.registers.lookaheads += 1;
            }
            Op::EndLook => {
                let frame = self.pop();
                self.leave(pos);
                return self.end_lookahead(frame, true);
            }
            Op::Capture { .. }
            | Op::Pass { .. }
            | Op::AfterTrivia
            | Op::Line { .. }
            | Op::Block { .. } => {
                self.change_context(text.as_bytes(), address, pos)?;
            }
            Op::Restore => {
                let frame = self.pop();
                self.restore_context(&frame);
            }
            Op::Trace { cycle } => self.seeds.trace(cycle, pos, address),
            Op::Search | Op::Route | Op::Reach { .. } | Op::Goal | Op::NextBranch { .. } => {
                return self.search(address, pos);
            }
            Op::GiveBack => {
                let (after, before) = (self.pop(), self.pop());
                self.restore_context(&after);
                if pos == after.pos as usize && before.pos < after.pos {
                    self.leave(pos);
                    pos = before.pos as usize;
                    if let Some(log) = &mut self.log {
                        log.give_back(pos, before.mark as usize, after.mark as usize);
                    }
                }
            }
            op => unreachable!("{op:?} belongs to the main loop"),
        }
        Some((address + 1, pos))
    }

    /// Unwinds, after the op at `address` failed, to the latest frame that has a way on.
    #[inline]
    pub(super) fn backtrack(&mut self, text: &str, address: usize, pos: usize) -> Option<Next> {
        let is_at_end = pos == text.len() && self.registers.lookaheads == 0;
        if is_at_end {
            self.note_attempt(address);
        }
        // A lookahead that matched has gone back already.
        if !matches!(self.program.ops[address], Op::EndLook | Op::Halt) {
            if is_at_end && self.registers.lexical > 0 {
                self.registers.token_at_end = self.open_token();
            }
            self.leave(pos);
        }
        loop {
            self.spend(1);
            let (top, frame) = (self.stack.top(), self.stack.pop()?);
            let next = match self.program.ops[frame.address as usize] {
                Op::Repeat { .. } if self.dead_ends.binary_search(&top).is_ok() => return None,
                Op::Choice { otherwise, .. } | Op::Guard { otherwise, .. } => {
                    self.rewind(frame.mark);
                    Some((otherwise as usize, frame.pos as usize))
                }
                Op::Repeat { min, exit, .. } if frame.count >= min => {
                    self.rewind(frame.mark);
                    self.end_run(&frame, frame.pos as usize);
                    Some((exit as usize, frame.pos as usize))
                }
                Op::Look { .. } => self.end_lookahead(frame, false),
                Op::Word { .. } => self.end_word(frame, None),
                Op::Call { .. } => {
                    if self.registers.token_at_end == Some(frame.pos as usize) {
                        self.registers.unfinished_token.get_or_insert(frame.pos as usize);
                    }
                    self.end_call(frame, None)
                }
                _ => {
                    self.restore_context(&frame);
                    None
                }
            };
            if next.is_some() {
                return next;
            }
        }
    }

    fn end_lookahead(&mut self, frame: Frame, matched: bool) -> Option<Next> {
        self.registers.lookaheads -= 1;
        self.rewind(frame.mark);
        match self.program.ops[frame.address as usize] {
            Op::Look { negated, after } if negated != matched => {
                Some((after as usize, frame.pos as usize))
            }
            _ => {
                self.leave(frame.pos as usize);
                None
            }
        }
    }

    #[inline]
    pub(super) fn match_bytes(&mut self, input: &[u8], pos: usize, wanted: &[u8]) -> Option<usize> {
        let same = input[pos..].iter().zip(wanted).take_while(|(a, b)| a == b).count();
        self.look_at(pos + same);
        (same == wanted.len()).then_some(pos + same)
    }

    pub(super) fn look_at(&mut self, pos: usize) {
        self.registers.seen = self.registers.seen.max(pos);
    }

    /// Makes a node of all that has been matched since `from` was opened.
    #[inline]
    pub(super) fn close(&mut self, kind: Kind, from: Frame, end: usize) {
        let Some(log) = &mut self.log else { return };
        let (span, mark) = (from.pos as usize..end, from.mark as usize);
        match kind {
            Kind::Collapsing(rule) => log.collapse(rule, span, mark),
            _ => log.close(kind, span, mark),
        }
    }

    fn wrap(&mut self, kind: Kind, end: usize) -> Option<()> {
        let call = self.open_rule()?;
        // In a repetition it may be reused around another seed, so whether it collapses is decided last.
        let is_nested = self.stack.last()?.below != call.below;
        match (&mut self.log, kind) {
            (Some(log), Kind::Collapsing(_)) if is_nested => {
                log.close_indirect(kind, call.pos as usize..end, call.mark as usize);
            }
            _ => self.close(kind, call, end),
        }
        Some(())
    }

    /// The frame of the innermost rule, where wraps start.
    pub(super) fn open_rule(&self) -> Option<Frame> {
        self.open_frames().find(|frame| {
            self.program
                .callee(frame.address as usize)
                .is_some_and(|rule| rule.role != Role::Continuation)
        })
    }

    pub(super) fn open_frames(&self) -> impl Iterator<Item = Frame> {
        self.stack.frames(self.stack.top()).map(|(_, &frame)| frame)
    }

    #[inline]
    fn collects_at(&self, text: &str, pos: usize) -> bool {
        pos == text.len() && self.attempts.is_some() && self.registers.lookaheads == 0
    }

    /// Whether someone wants to see an alternative fail that a guard would step over.
    #[inline]
    pub(super) fn shows_failures(&self, text: &str, pos: usize) -> bool {
        self.collects_at(text, pos) || self.observer.is_some()
    }
}

#[inline]
fn character_length(first_byte: u8) -> usize {
    first_byte.leading_ones().max(1) as usize
}
