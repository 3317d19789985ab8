//! The memo rows of generated code.
//!
//! Most costly results are never asked for again, and storing one pins its nodes. So a result is
//! stored only if its call started in text that a costly call has already read. Each is then
//! computed at most twice, and input that needs no backtracking needs no memo.

use super::State;
use crate::matching::memo::{Entry, Match};

/// A result that burnt no more than this is cheaper to compute again than to store.
const WORTH_REMEMBERING: i64 = 48;

/// The start of a call whose result the memo does not have.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    row: u32,
    pub(super) pos: usize,
    pub(super) key: u64,
    pub(super) mark: usize,
    fuel: i64,
    is_reread: bool,
}

impl<const TREE: bool> State<'_, TREE> {
    /// The result that memo `row` has at `pos`, or else a call to [`remember`](Self::remember).
    #[inline]
    pub fn recall(&mut self, row: u32, pos: usize, key: u64) -> Result<Option<usize>, Call> {
        let is_reread = pos < self.read_to;
        if is_reread && let Some(result) = self.look_up(row, pos, key) {
            return Ok(result);
        }
        Err(Call { row, pos, key, mark: self.mark(), fuel: self.fuel, is_reread })
    }

    #[inline(never)]
    fn look_up(&mut self, row: u32, pos: usize, key: u64) -> Option<Option<usize>> {
        self.memo.result(row, pos, key).map(|result| self.reuse(result))
    }

    /// Stores the `end` of a call if it was costly and read text again, and gives it back.
    #[inline]
    pub fn remember(&mut self, call: Call, end: Option<usize>) -> Option<usize> {
        if call.fuel - self.fuel > WORTH_REMEMBERING {
            self.read_to = self.read_to.max(end.unwrap_or(0)).max(call.pos + 1);
            if call.is_reread {
                self.store(call.row, call.pos, call.key, call.mark, end);
            }
        }
        end
    }

    /// The same, also where the text is read for the first time.
    #[inline]
    pub fn remember_at_once(&mut self, call: Call, end: Option<usize>) -> Option<usize> {
        self.remember(Call { is_reread: true, ..call }, end)
    }

    #[inline(never)]
    fn store(&mut self, row: u32, pos: usize, key: u64, mark: usize, end: Option<usize>) {
        let result = self.pin(end, mark);
        self.memo.set(row, pos, key, Entry::Result(result));
    }

    pub(super) fn pin(&mut self, end: Option<usize>, mark: usize) -> Option<Match> {
        end.map(|end| Match { end: end as u32, nodes: self.log.pin(mark) })
    }

    pub(super) fn reuse(&mut self, result: Option<Match>) -> Option<usize> {
        let Match { end, nodes } = result?;
        self.log.reuse(nodes);
        Some(end as usize)
    }
}
