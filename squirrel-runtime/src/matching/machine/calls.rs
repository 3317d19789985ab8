//! Calls and returns: the memo, seeds and the count of what is open.

use super::stack::Frame;
use super::{Machine, Next};
use crate::matching::log::Nodes;
use crate::matching::memo::{Entry, Match};
use crate::matching::seed::Growth;
use crate::program::{Op, Role};

/// How many tokens within tokens to look through, which bounds the time that it takes.
const TOKEN_DEPTH: usize = 8;

impl Machine<'_> {
    #[inline]
    pub(super) fn call(
        &mut self,
        index: u32,
        input: &[u8],
        address: usize,
        pos: usize,
    ) -> Option<Next> {
        let procedure = &self.program.procedures[index as usize];
        if let Role::Spacing(first) = procedure.role
            && let Some(end) = self.known_spacing(procedure.address, first, input, pos)
        {
            return self.resume(self.frame(address, pos), end);
        }
        self.spend(1);
        if let Some(observer) = &mut self.observer {
            observer.enter(index, pos);
        }
        let row = self.row(procedure.row);
        let known = match procedure.member {
            None => self.memo.result(row, pos),
            Some(member) => member.enter(&mut self.memo, row, pos),
        };
        if let Some(result) = known {
            let (frame, end) = (self.frame(address, pos), self.reuse(result));
            self.observe_end(end, true);
            return self.resume(frame, end?);
        }
        self.registers.nesting += usize::from(procedure.nests);
        if self.registers.lexical == 0 {
            self.registers.lexical_start = pos;
        }
        self.registers.lexical += u32::from(procedure.role.is_lexical());
        self.open(address, pos);
        Some((procedure.address as usize, pos))
    }

    /// Where spacing ends, if there is none or it has just been matched.
    #[inline]
    fn known_spacing(&self, code: u32, first: u32, input: &[u8], pos: usize) -> Option<usize> {
        if !self.program.has(first, input.get(pos)) {
            return Some(pos);
        }
        let (latest, span) = self.registers.spacing.as_ref()?;
        (*latest == code && span.start == pos && self.log.is_none()).then_some(span.end)
    }

    /// Ends the evaluation that `frame` began, which matched up to `end` or failed.
    #[inline(always)]
    pub(super) fn end_call(&mut self, frame: Frame, mut end: Option<usize>) -> Option<Next> {
        let (address, start) = (frame.address as usize, frame.pos as usize);
        let procedure = self.program.callee(address)?;
        let row = self.row(procedure.row);
        if let Some(member) = procedure.member {
            let outcome = self.pin(end, frame.mark);
            self.rewind(frame.mark);
            self.leave(end.unwrap_or(start));
            match member.advance(&mut self.memo, row, start, outcome) {
                Growth::Done(result) => end = self.reuse(result),
                Growth::Again => {
                    self.spend(1);
                    self.stack.push(frame);
                    return Some((procedure.address as usize, start));
                }
            }
        } else if self.is_worth_remembering(&frame) && procedure.role != Role::Continuation {
            let result = self.pin(end, frame.mark);
            self.memo.set(row, start, Entry::Result(result));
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
        self.resume(frame, end?)
    }

    /// Goes on after the call that `frame` began, which matched up to `end`.
    #[inline]
    fn resume(&mut self, frame: Frame, end: usize) -> Option<Next> {
        let address = frame.address as usize;
        if self.log.is_some()
            && let Op::Call { node: Some(kind), .. } = self.program.ops[address]
        {
            self.close(kind, frame, end);
        }
        Some((address + 1, end))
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
