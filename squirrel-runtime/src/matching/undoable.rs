//! A list that can return to an earlier state, at a cost in proportion to what has changed.

use alloc::vec::Vec;
use core::ops::Deref;

/// A list that is changed near its end. Until it is first [frozen](Self::freeze), it is a `Vec`.
#[derive(Debug)]
pub(crate) struct Undoable<T> {
    items: Vec<T>,
    /// The items that have been changed or removed, with their indices.
    journal: Vec<(usize, T)>,
    /// The items below this index are as they were at the latest freeze.
    intact: usize,
}

/// A state of an [`Undoable`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    length: u32,
    journal: u32,
}

impl<T: Copy> Undoable<T> {
    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        self.tail(self.items.len().checked_sub(1)?).pop()
    }

    #[inline]
    pub(crate) fn top(&mut self) -> &mut T {
        let last = self.items.len() - 1;
        &mut self.tail(last)[last]
    }

    /// The whole list, for changes from `index` on.
    #[inline]
    pub(crate) fn tail(&mut self, index: usize) -> &mut Vec<T> {
        while self.intact > index {
            self.intact -= 1;
            self.journal.push((self.intact, self.items[self.intact]));
        }
        &mut self.items
    }

    pub(crate) fn freeze(&mut self) -> Moment {
        self.intact = self.items.len();
        Moment { length: self.items.len() as u32, journal: self.journal.len() as u32 }
    }

    /// Returns to `moment`, and forgets those frozen since.
    pub(crate) fn restore(&mut self, moment: Moment) {
        for (index, item) in self.journal.drain(moment.journal as usize..).rev() {
            // Items are journalled from the end down, so they come back with no hole.
            if index == self.items.len() {
                self.items.push(item);
            } else {
                self.items[index] = item;
            }
        }
        self.items.truncate(moment.length as usize);
        self.intact = self.items.len();
        debug_assert_eq!(self.intact, moment.length as usize);
    }
}

impl<T> Default for Undoable<T> {
    fn default() -> Self {
        Self { items: Vec::new(), journal: Vec::new(), intact: 0 }
    }
}

impl<T> Deref for Undoable<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_frozen_state_comes_back() {
        let mut list = Undoable::default();
        list.tail(0).extend([1, 2, 3]);
        let first = list.freeze();
        list.tail(1).truncate(1);
        list.push(4);
        let second = list.freeze();
        *list.top() = 5;
        list.tail(0).clear();
        list.restore(second);
        assert_eq!(*list, [1, 4]);
        list.pop();
        list.restore(first);
        assert_eq!(*list, [1, 2, 3]);
    }
}
