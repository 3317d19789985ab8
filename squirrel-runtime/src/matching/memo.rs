//! Results by row and position.
//!
//! Few rows have an entry at any one position, so its entries form a list, latest first. The heads
//! of the lists lie in pages that are allocated on first touch.
//!
//! Code that reads its [context](super::context) has a key besides. For all other code it is 0.

use alloc::vec::Vec;

use crate::matching::log::Nodes;

const PAGE: usize = 256;

/// A match, and the nodes that it made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub(crate) end: u32,
    pub(crate) nodes: Nodes,
}

/// What is known about a rule or a repetition at one position.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    /// A rule's result, or where a run of items ends.
    Result(Option<Match>),
    /// A run of items passed here, at the start of `nodes`.
    Waypoint { run: u32, nodes: Nodes },
}

#[derive(Debug)]
struct Write {
    entry: Entry,
    key: u64,
    row: u32,
    slot: u32,
    /// What the slot held before: the rest of its list.
    earlier: u32,
}

/// The memo table. Writes can be undone, latest first, which lets recovery try an edit.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// Per page, the index just past it in `slots`, or 0.
    pages: Vec<u32>,
    /// Per position, the index just past its latest write, or 0.
    slots: Vec<u32>,
    writes: Vec<Write>,
    /// No position from this one on has an entry, which is all that most look-ups need to know.
    end: usize,
    /// Writes below this index may be returned to, so they are never changed in place.
    frozen: usize,
}

impl Memo {
    #[inline]
    pub(crate) fn get(&self, row: u32, pos: usize, key: u64) -> Option<Entry> {
        if pos >= self.end {
            return None;
        }
        let page = (self.pages[pos / PAGE] as usize).checked_sub(PAGE)?;
        Some(self.writes[self.find(page + pos % PAGE, row, key)?].entry)
    }

    /// The index of the latest write to `slot` with this `row` and `key`.
    #[inline]
    fn find(&self, slot: usize, row: u32, key: u64) -> Option<usize> {
        let mut past = self.slots[slot];
        loop {
            let index = past.checked_sub(1)? as usize;
            let write = &self.writes[index];
            if write.row == row && write.key == key {
                return Some(index);
            }
            past = write.earlier;
        }
    }

    /// The [`Entry::Result`] at this place, if there is one.
    #[inline]
    pub(crate) fn result(&self, row: u32, pos: usize, key: u64) -> Option<Option<Match>> {
        match self.get(row, pos, key)? {
            Entry::Result(result) => Some(result),
            _ => None,
        }
    }

    pub(crate) fn set(&mut self, row: u32, pos: usize, key: u64, entry: Entry) {
        self.end = self.end.max(pos + 1);
        let slot = self.slot(pos);
        match self.find(slot, row, key) {
            Some(index) if index >= self.frozen => self.writes[index].entry = entry,
            _ => {
                let earlier = self.slots[slot];
                self.writes.push(Write { entry, key, row, slot: slot as u32, earlier });
                self.slots[slot] = self.writes.len() as u32;
            }
        }
    }

    fn slot(&mut self, pos: usize) -> usize {
        if self.pages.len() <= pos / PAGE {
            self.pages.resize(pos / PAGE + 1, 0);
        }
        let page_end = &mut self.pages[pos / PAGE];
        if *page_end == 0 {
            self.slots.extend_from_slice(&[0; PAGE]);
            *page_end = self.slots.len() as u32;
        }
        *page_end as usize - PAGE + pos % PAGE
    }

    /// A moment that [`undo_to`](Self::undo_to) can return to.
    pub(crate) fn freeze(&mut self) -> usize {
        self.frozen = self.writes.len();
        self.frozen
    }

    pub(crate) fn undo_to(&mut self, moment: usize) {
        for write in self.writes.drain(moment..).rev() {
            self.slots[write.slot as usize] = write.earlier;
        }
        self.frozen = moment;
    }
}
