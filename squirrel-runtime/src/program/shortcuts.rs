//! What lets the machine know how code will end without running it.

use super::{ByteSet, Cue};

/// What must come next for an expression to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Guard {
    /// The procedure of any spacing that comes first.
    pub spacing: Option<u32>,
    /// The bytes that can come then.
    pub first: ByteSet,
    /// The set of the cues that can, if words start with some of those bytes.
    pub cues: Option<u32>,
}

/// The usual match of a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// Spacing that is a run of the bytes of this set, if no other spacing starts after them.
    Blanks(u32),
    /// A name whose cue is in a set, and no more.
    Name {
        /// That set.
        cues: u32,
        /// Where the kinds of its nodes start, innermost first. Each node spans the name.
        first: u32,
        /// Where they end.
        end: u32,
    },
}

/// A set of cues, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CueSet(pub [u64; Cue::COUNT / 64]);

impl CueSet {
    /// Whether `cue` is a member.
    #[inline]
    pub fn contains(&self, cue: Cue) -> bool {
        self.0[cue.index() / 64] >> (cue.index() % 64) & 1 != 0
    }
}
