//! Keywords and operators, which do not match where their lexicon's rule would match more.

use super::stack::Frame;
use super::{Machine, Next};
use crate::matching::text::match_caseless;
use crate::program::Op;

impl Machine<'_> {
    /// Runs the [`Op::Word`] at `address`. It calls the rule only if the next byte leaves doubt.
    #[inline]
    pub(super) fn word(&mut self, text: &str, address: usize, pos: usize) -> Option<Next> {
        let Op::Word { symbol, ignores_case, stops, goes_on, lexicon } = self.program.ops[address]
        else {
            return None;
        };
        let (input, literal) = (text.as_bytes(), self.program.bytes_of(symbol));
        let end = if ignores_case {
            self.look_at(pos + literal.len() * size_of::<char>());
            match_caseless(text, pos, self.program.text_of(symbol))?
        } else {
            self.match_bytes(input, pos, literal)?
        };
        // The sets say nothing of a spelling with characters that only fold into ASCII.
        let is_usual = end - pos == literal.len();
        if end == input.len() || is_usual && self.program.has(stops, input.get(end)) {
            return Some((address + 1, end));
        }
        if is_usual && self.program.has(goes_on, input.get(end)) {
            return None;
        }
        self.stack.push(Frame { count: end as u32, ..self.frame(address, pos) });
        self.registers.lookaheads += 1;
        Some((self.program.procedures[lexicon as usize].stub() as usize, pos))
    }

    /// Decides the word that `frame` began, given the `end` of the rule's match.
    pub(super) fn end_word(&mut self, frame: Frame, end: Option<usize>) -> Option<Next> {
        self.look_at(end.unwrap_or(0));
        self.registers.lookaheads -= 1;
        self.rewind(frame.mark);
        self.leave(frame.pos as usize);
        let word_end = frame.count as usize;
        (end <= Some(word_end)).then_some((frame.address as usize + 1, word_end))
    }
}
