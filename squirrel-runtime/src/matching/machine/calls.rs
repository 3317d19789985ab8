//! Calls and returns: the memo, and the count of what is open.

use super::stack::Frame;
use super::{Machine, Next};
use crate::matching::log::Nodes;
use crate::matching::memo::{Entry, Match};
use crate::program::{Kind, Op, Procedure, Role};

/// How many tokens within tokens to look through, which bounds the time that it takes.
const TOKEN_DEPTH: usize = 8;

impl Machine<'_> {
    #[inline]
    pub(super) fn call(
        &mut self,
        index: u32,
        node: Option<Kind>,
        address: usize,
        pos: usize,
    ) -> Option<Next> {
        let procedure = &self.program.procedures[index as usize];
        self.spend(1);
        if let Some(observer) = &mut self.observer {
            observer.enter(index, pos);
        }
        let known = match procedure.member {
            None => self.recall(procedure, pos),
            Some(member) => self.enter_cycle(procedure, member, address, pos),
        };
        if let Some(result) = known {
            if self.attempts.is_some() {
                self.note_repeat(address, pos);
            }
            let (frame, end) = (self.frame(address, pos), self.reuse(result));
            self.observe_end(end, true);
            return self.resume(node, frame, end?);
        }
        self.registers.nesting += usize::from(procedure.nests);
        if self.registers.lexical == 0 {
            self.registers.lexical_start = pos;
        }
        self.registers.lexical += u32::from(procedure.role.is_lexical());
        self.open(address, pos);
        Some((procedure.address as usize, pos))
    }

    /// The result that the memo has for a call of `procedure` at `pos`.
    #[inline(always)]
    pub(super) fn recall(&self, procedure: &Procedure, pos: usize) -> Option<Option<Match>> {
        let key = self.registers.context.key(procedure.reads, pos);
        // The memo has only a placeholder for the nodes of a call that is being filled in.
        self.memo.result(self.row(procedure.row), pos, key).filter(|_| !self.is_filling_root())
    }

    pub(super) fn remember(&mut self, procedure: &Procedure, pos: usize, result: Option<Match>) {
        let key = self.registers.context.key(procedure.reads, pos);
        self.memo.set(self.row(procedure.row), pos, key, Entry::Result(result));
    }

    /// Ends the evaluation that `frame` began, which matched up to `end` or failed.
    #[inline(always)]
    pub(super) fn end_call(&mut self, frame: Frame, mut end: Option<usize>) -> Option<Next> {
        let (address, start) = (frame.address as usize, frame.pos as usize);
        let Op::Call { procedure, node } = self.program.ops[address] else { return None };
        let procedure = &self.program.procedures[procedure as usize];
        if procedure.member.is_some() {
            match self.grow(procedure, frame, end) {
                Some(result) => end = self.reuse(result),
                None => {
                    self.spend(1);
                    self.stack.push(frame);
                    return Some((procedure.address as usize, start));
                }
            }
        } else if (self.is_worth_remembering(&frame) || self.hides_attempts(start))
            && procedure.role != Role::Continuation
        {
            let result = self.pin(end, frame.mark);
            self.remember(procedure, start, result);
            self.registers.debt = frame.debt;
        }
        if end.is_some() && procedure.role == Role::Token {
            self.registers.token_at_end.take_if(|token| *token == start);
        }
        self.registers.nesting -= usize::from(procedure.nests);
        self.registers.lexical -= u32::from(procedure.role.is_lexical());
        if let (Role::Spacing(_), Some(end), 0) = (procedure.role, end, self.registers.lookaheads) {
            self.registers.spacing = Some((procedure.address, start..end));
        }
        self.observe_end(end, false);
        self.resume(node, frame, end?)
    }

    /// Notes a call that the memo answers, if it is at the end of the text, where attempts are made.
    #[cold]
    fn note_repeat(&mut self, address: usize, pos: usize) {
        let is_farthest = pos == self.registers.farthest && self.registers.lookaheads == 0;
        if is_farthest && self.attempts.as_ref().is_some_and(|made| !made.is_empty()) {
            self.note_attempt(address);
        }
    }

    /// Whether a call from `start` has made attempts that it must not make again. That must not
    /// hang on what it cost, which depends on the memo.
    #[inline]
    fn hides_attempts(&self, start: usize) -> bool {
        self.attempts
            .as_ref()
            .is_some_and(|made| !made.is_empty() && start < self.registers.farthest)
    }

    /// Goes on after the call that `frame` began, which matched up to `end`.
    #[inline(always)]
    pub(super) fn resume(&mut self, node: Option<Kind>, frame: Frame, end: usize) -> Option<Next> {
        if let Some(kind) = node {
            self.close(kind, frame, end);
        }
        Some((frame.address as usize + 1, end))
    }

    /// Where the outermost token that is open starts.
    #[cold]
    pub(crate) fn open_token(&self) -> Option<usize> {
        let calls = self.open_frames().filter_map(|frame| {
            Some((frame.pos, self.program.callee(frame.address as usize)?.role))
        });
        let lexical =
            calls.filter(|(_, role)| role.is_lexical()).take(self.registers.lexical as usize);
        let tokens = lexical.take(TOKEN_DEPTH).filter(|&(_, role)| role == Role::Token);
        tokens.last().map(|(start, _)| start as usize)
    }

    #[inline]
    fn observe_end(&mut self, end: Option<usize>, remembered: bool) {
        if let Some(observer) = &mut self.observer {
            observer.leave(end, remembered);
        }
    }

    pub(super) fn pin(&mut self, end: Option<usize>, mark: u32) -> Option<Match> {
        end.map(|end| Match { end: end as u32, nodes: self.pin_nodes(mark as usize) })
    }

    pub(super) fn pin_nodes(&mut self, mark: usize) -> Nodes {
        self.log.as_mut().map(|log| log.pin(mark)).unwrap_or_default()
    }

    fn reuse(&mut self, result: Option<Match>) -> Option<usize> {
        let Match { end, nodes } = result?;
        if let Some(log) = &mut self.log {
            log.reuse(nodes);
        }
        Some(end as usize)
    }
}
