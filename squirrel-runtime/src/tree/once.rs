//! Values that are made when they are needed.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[cfg(not(target_has_atomic = "ptr"))]
pub(super) use core::cell::OnceCell as Once;

/// Threads can share it. That takes compare-and-swap, so where a target has none, it is a plain
/// cell and trees are not `Sync`.
#[cfg(target_has_atomic = "ptr")]
pub(super) struct Once<T>(once_cell::race::OnceBox<T>);

#[cfg(target_has_atomic = "ptr")]
impl<T> Once<T> {
    pub(super) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| alloc::boxed::Box::new(make()))
    }
}

#[cfg(target_has_atomic = "ptr")]
impl<T> Default for Once<T> {
    fn default() -> Self {
        Self(once_cell::race::OnceBox::new())
    }
}

/// A table that is made once doing without it has cost as much as it does.
///
/// A few questions then need no table, and any series of them costs at most a few times the least
/// that it could have.
pub(super) struct Earned<T> {
    /// The steps charged so far. Threads may lose each other's, which only delays the table.
    steps: AtomicUsize,
    table: Once<T>,
}

impl<T> Earned<T> {
    /// Notes `steps` that the table would have saved.
    pub(super) fn charge(&self, steps: usize) {
        self.steps.store(self.charged().saturating_add(steps), Relaxed);
    }

    pub(super) fn charged(&self) -> usize {
        self.steps.load(Relaxed)
    }

    /// The table, if more steps than its `price` have been charged.
    pub(super) fn get(&self, price: usize, make: impl FnOnce() -> T) -> Option<&T> {
        (self.charged() > price).then(|| self.table.get_or_init(make))
    }
}

impl<T> Default for Earned<T> {
    fn default() -> Self {
        Self { steps: AtomicUsize::new(0), table: Once::default() }
    }
}
