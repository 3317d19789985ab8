//! A value that is made on first use.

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
