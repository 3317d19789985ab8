//! Sets of bytes.

use core::ops::{BitAnd, BitOr, Not};

/// A set of bytes, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet(pub [u64; 4]);

impl ByteSet {
    /// No bytes.
    pub const EMPTY: Self = Self([0; 4]);
    /// Every byte.
    pub const ALL: Self = Self([u64::MAX; 4]);
    /// The bytes of characters outside ASCII.
    pub const WIDE: Self = Self([0, 0, u64::MAX, u64::MAX]);

    /// The bytes from `low` to `high` inclusive.
    pub fn range(low: u8, high: u8) -> Self {
        let mut set = Self::EMPTY;
        for byte in low..=high {
            set.0[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        set
    }

    /// Whether `byte` is a member.
    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    /// Whether the sets share a member.
    pub fn meets(self, other: Self) -> bool {
        self & other != Self::EMPTY
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, Self(b): Self) -> Self {
        let Self(a) = self;
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, Self(b): Self) -> Self {
        let Self(a) = self;
        Self([a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]])
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        let Self(a) = self;
        Self([!a[0], !a[1], !a[2], !a[3]])
    }
}
