//! What a caller can choose about a parse.

use crate::matching::native::STACK_BYTES;

/// What recovery may do to get past a syntax error. Neither policy changes the tree of valid input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// Skip input. Elements are missing only at the end of the input.
    #[default]
    Skip,
    /// Skip input, or mark elements missing anywhere. This suits editors and compilers.
    Repair,
}

/// The recovery policy and the limits of a parse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) recovery: Recovery,
    pub(crate) max_nesting: usize,
    pub(crate) max_skip: usize,
    pub(crate) max_errors: usize,
    pub(crate) stack_bytes: usize,
}

impl Options {
    /// The defaults.
    #[inline]
    pub const fn new() -> Self {
        Self {
            recovery: Recovery::Skip,
            max_nesting: 250_000,
            max_skip: 256,
            max_errors: usize::MAX,
            stack_bytes: STACK_BYTES,
        }
    }

    /// Sets the policy. The default is [`Recovery::Skip`].
    pub const fn recovery(self, recovery: Recovery) -> Self {
        Self { recovery, ..self }
    }

    /// Sets how many levels of recursion may be open at once: about one per bracket, block or item
    /// of a right-recursive list. Left recursion does not nest. The default is 250,000.
    ///
    /// Deeper input gives one error, and a tree in which all of it is skipped. The limit bounds
    /// memory on the heap; no setting can overflow the stack.
    pub const fn max_nesting(self, levels: usize) -> Self {
        Self { max_nesting: levels, ..self }
    }

    /// Sets how many tokens past an error one search looks for a place to go on from: the paper's
    /// `MAX_SKIP`. If there is none, they are all skipped and a new search starts. The default is
    /// 256, and the least is 1.
    pub const fn max_skip(self, tokens: usize) -> Self {
        Self { max_skip: if tokens == 0 { 1 } else { tokens }, ..self }
    }

    /// Sets the most errors to report. If the input has more, the last one skips all the rest of
    /// it. The default is no limit, and the least is 1.
    pub const fn max_errors(self, errors: usize) -> Self {
        Self { max_errors: if errors == 0 { 1 } else { errors }, ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

/// `options` with less stack for generated code, so that tests reach its end on short input.
pub fn with_stack(options: Options, bytes: usize) -> Options {
    Options { stack_bytes: bytes.min(STACK_BYTES), ..options }
}
