//! What flows down from callers in the machine, and the part of it that is a memo key.
//!
//! Rules stay pure: a result depends on the text and on this context, and is remembered under the
//! parts of it that the rule reads.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::matching::layout::{Indent, NO_BREAK};
use crate::program::Reads;

/// Longer captures are not compared, so that taking one costs constant time.
const LONGEST_INTERNED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Context {
    /// That of the enclosing block.
    pub(crate) indent: Indent,
    /// Where trivia that held a line break has just ended.
    pub(crate) break_at: usize,
    pub(crate) captures: CapturesId,
}

/// Stands for the texts of the captures in scope. Equal ids mean equal texts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CapturesId(pub(crate) u32);

impl Default for Context {
    fn default() -> Self {
        Self { indent: Indent::NONE, break_at: NO_BREAK, captures: CapturesId::default() }
    }
}

impl Context {
    /// The memo key of code at `pos` that `reads` this much.
    #[inline]
    pub(crate) fn key(&self, reads: Option<Reads>, pos: usize) -> u64 {
        let Some(Reads { line_break, indentation, captures }) = reads else { return 0 };
        let indent = if indentation { self.indent } else { Indent::NONE };
        let captures = if captures { self.captures.0 } else { 0 };
        u64::from(captures) << 32 | layout_key(indent, line_break && self.break_at == pos)
    }
}

/// The memo key of a rule that is given no captures.
#[inline]
pub fn layout_key(indent: Indent, is_after_break: bool) -> u64 {
    u64::from(indent.bits() | u32::from(is_after_break))
}

#[derive(Debug, Default)]
pub(crate) struct Interner {
    /// By the id of the outer captures, followed by the text of the innermost.
    ids: BTreeMap<Vec<u8>, CapturesId>,
    count: u32,
    scratch: Vec<u8>,
}

impl Interner {
    /// The id of the `outer` captures and then one of `text`.
    pub(crate) fn intern(&mut self, outer: CapturesId, text: &[u8]) -> CapturesId {
        self.count += 1;
        let fresh = CapturesId(self.count);
        if text.len() > LONGEST_INTERNED {
            return fresh;
        }
        self.scratch.clear();
        self.scratch.extend(outer.0.to_le_bytes().iter().chain(text));
        self.ids.get(&self.scratch).copied().unwrap_or_else(|| {
            self.ids.insert(self.scratch.clone(), fresh);
            fresh
        })
    }
}

/// Folds `value` into `hash`.
#[inline]
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    let product = (hash ^ value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(31)
}
