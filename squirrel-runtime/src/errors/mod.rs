//! Syntax errors: what they hold, where they are, and how they are shown.

pub(crate) mod error;
#[cfg(any(feature = "miette", feature = "render"))]
pub(crate) mod excerpt;
pub(crate) mod location;
pub(crate) mod mistakes;
#[cfg(not(feature = "render"))]
mod unrendered;
