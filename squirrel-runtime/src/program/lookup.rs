//! What the engine looks up in a program.

use alloc::string::ToString;

use super::{Form, Op, Procedure, Program, Symbol};
use crate::errors::error::Expected;

impl<'g> Program<'g> {
    /// The text of a symbol.
    #[inline]
    pub fn text_of(&self, symbol: u32) -> &'g str {
        let Symbol { start, end, .. } = self.symbols[symbol as usize];
        &self.text[start as usize..end as usize]
    }

    #[inline]
    pub(crate) fn bytes_of(&self, symbol: u32) -> &'g [u8] {
        let Symbol { start, end, .. } = self.symbols[symbol as usize];
        &self.text.as_bytes()[start as usize..end as usize]
    }

    /// The symbols that are literals.
    pub(crate) fn literals(&self) -> impl Iterator<Item = u32> + use<'g> {
        let symbols = (0..).zip(self.symbols);
        symbols.filter(|(_, symbol)| symbol.form == Form::Literal).map(|(index, _)| index)
    }

    pub(crate) fn expected(&self, symbol: u32) -> Expected {
        let text = self.text_of(symbol).to_string();
        match self.symbols[symbol as usize].form {
            Form::Literal => Expected::Literal(text),
            Form::Class(_) => Expected::Class(text),
            Form::Name => Expected::Rule(text),
        }
    }

    /// Whether the grammar has optional whitespace between its tokens.
    pub(crate) fn has_spacing(&self) -> bool {
        self.lexemes.iter().any(|lexeme| lexeme.is_spacing)
    }

    /// Whether `set` has `byte`.
    #[inline]
    pub(crate) fn has(&self, set: u32, byte: Option<&u8>) -> bool {
        byte.is_some_and(|&byte| self.sets[set as usize].contains(byte))
    }

    /// The procedure that the op at `address` calls, if it is a call.
    #[inline]
    pub(crate) fn callee(&self, address: usize) -> Option<&'g Procedure> {
        match self.ops[address] {
            Op::Call { procedure, .. } => Some(&self.procedures[procedure as usize]),
            _ => None,
        }
    }
}
