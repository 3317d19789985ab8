//! Results by `[row][position]`, in pages that are allocated on first touch.
//!
//! Code that reads its [context](super::context) has a key besides. For all other code it is 0.

use alloc::vec::Vec;

use crate::matching::log::Nodes;

const PAGE: usize = 64;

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
    slot: u32,
    /// What the slot held before, which still counts if it has another key.
    replaced: u32,
}

/// The memo table. Writes can be undone, latest first, which lets recovery try an edit.
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// Per row and page, the index just past that page in `slots`, or 0.
    rows: Vec<Vec<u32>>,
    /// Per position, the index just past its write, or 0.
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
        let page_end = *self.rows.get(row as usize)?.get(pos / PAGE)? as usize;
        let mut latest = self.slots[page_end.checked_sub(PAGE)? + pos % PAGE];
        loop {
            let write = &self.writes[latest.checked_sub(1)? as usize];
            if write.key == key {
                return Some(write.entry);
            }
            latest = write.replaced;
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
        let slot = self.slot(row as usize, pos);
        let replaced = self.slots[slot];
        if replaced as usize > self.frozen && self.writes[replaced as usize - 1].key == key {
            self.writes[replaced as usize - 1].entry = entry;
        } else {
            self.writes.push(Write { entry, key, slot: slot as u32, replaced });
            self.slots[slot] = self.writes.len() as u32;
        }
    }

    fn slot(&mut self, row: usize, pos: usize) -> usize {
        if self.rows.len() <= row {
            self.rows.resize_with(row + 1, Vec::new);
        }
        let pages = &mut self.rows[row];
        if pages.len() <= pos / PAGE {
            pages.resize(pos / PAGE + 1, 0);
        }
        let page_end = &mut pages[pos / PAGE];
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
            self.slots[write.slot as usize] = write.replaced;
        }
        self.frozen = moment;
    }
}
