//! Reading a word once, as a lexer would, so that a choice can switch on it.
//!
//! A *word* is a run of the ASCII bytes that identifiers go on with. What stands at a position is
//! told by its [`Cue`]:
//!
//! | Text | Cue |
//! |---|---|
//! | `(x` | The byte `(`, since no word starts there |
//! | `if x` | The keyword `if` |
//! | `iffy = 1` | A name, with `=` after it. One space is passed over |
//! | `iffé` | Unknown, since only the identifier rule can tell where that word ends |
//!
//! The compiler works out at which cues each expression can match.

/// What stands at a position, as a number below [`Cue::COUNT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cue(u16);

impl Cue {
    /// How many there can be.
    pub const COUNT: usize = 512;
    /// Anything may match. The end of the input has this cue too.
    pub const UNKNOWN: Self = Self(0);

    /// A byte that starts no word.
    #[inline]
    pub const fn byte(byte: u8) -> Self {
        if byte.is_ascii() { Self(byte as u16) } else { Self::UNKNOWN }
    }

    /// The same for the byte at `pos`, or else the end of the input.
    #[inline]
    pub fn of_byte_at(input: &[u8], pos: usize) -> Self {
        input.get(pos).map_or(Self::UNKNOWN, |&byte| Self::byte(byte))
    }

    /// A word that is no keyword, and the byte after it, which is 0 if that is not ASCII.
    #[inline]
    pub const fn name(next: u8) -> Self {
        Self(128 + Self::byte(next).0)
    }

    /// The keyword with this index.
    #[inline]
    pub const fn keyword(index: u8) -> Self {
        Self(256 + index as u16)
    }

    /// Whether it is that of a word that is no keyword.
    #[inline]
    pub const fn is_name(self) -> bool {
        Self::name(0).0 <= self.0 && self.0 < Self::keyword(0).0
    }

    /// Its place in a table.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize % Self::COUNT
    }
}

/// What a byte is to words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteRole {
    /// A word surely ends before it.
    Stop,
    /// A word may or may not end before it.
    Unsure,
    /// A word goes on with it.
    Part,
    /// A word goes on with it, or starts with it.
    Start,
}

/// The first [`Keyword::BYTES`] bytes of a keyword, little-endian and padded with zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keyword {
    /// The text, in lower case if case is ignored.
    pub text: u128,
    /// The bits that tell cases apart, where case is ignored.
    pub case_bits: u128,
}

impl Keyword {
    /// How much of a word is compared. A keyword of this length or more has the unknown cue.
    pub const BYTES: usize = 16;

    /// The slot at which the search for `text` starts, whatever its case.
    #[inline]
    pub fn slot(text: u128) -> usize {
        const CASE_BITS: u64 = u64::from_le_bytes([0x20; 8]);
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        let hash = (text as u64 | CASE_BITS).wrapping_mul(GOLDEN_RATIO);
        (hash >> (u64::BITS - Vocabulary::SLOTS.ilog2())) as usize
    }
}

/// The words of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'g> {
    /// Per byte, what it is to words.
    pub roles: &'g [ByteRole; 256],
    /// A hash table with linear probing. A slot holds the index just past its keyword, or 0.
    pub slots: &'g [u8; Vocabulary::SLOTS],
    /// At most 255.
    pub keywords: &'g [Keyword],
}

impl Vocabulary<'_> {
    /// Enough that most names meet an empty slot.
    pub const SLOTS: usize = 1024;

    /// The cue at `pos`, and the end of the word there, or `pos` if there is none. The cue depends
    /// on no more than the two bytes from that end on.
    #[inline]
    pub fn read(&self, input: &[u8], pos: usize) -> (Cue, usize) {
        let role = |at: usize| input.get(at).map(|&byte| self.roles[usize::from(byte)]);
        if role(pos) != Some(ByteRole::Start) {
            return (Cue::of_byte_at(input, pos), pos);
        }
        let mut end = pos + 1;
        while matches!(role(end), Some(ByteRole::Part | ByteRole::Start)) {
            end += 1;
        }
        (self.cue_of_word(input, pos, end), end)
    }

    /// The cue of the word from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cue_of_word(&self, input: &[u8], start: usize, end: usize) -> Cue {
        let after = input.get(end).copied();
        if after.is_some_and(|byte| self.roles[usize::from(byte)] != ByteRole::Stop) {
            return Cue::UNKNOWN;
        }
        let text = packed(input, start, end - start);
        let mut slot = Keyword::slot(text);
        while let Some(index) = self.slots[slot % Self::SLOTS].checked_sub(1) {
            let keyword = &self.keywords[usize::from(index)];
            if text | keyword.case_bits == keyword.text {
                let is_whole = end - start < Keyword::BYTES;
                return if is_whole { Cue::keyword(index) } else { Cue::UNKNOWN };
            }
            slot += 1;
        }
        Cue::name(input.get(end + usize::from(after == Some(b' '))).copied().unwrap_or(0))
    }
}

/// The `length` bytes from `start`, as a [`Keyword`] holds them.
#[inline]
fn packed(input: &[u8], start: usize, length: usize) -> u128 {
    const MASKS: [u128; Keyword::BYTES + 1] = {
        let (mut masks, mut length) = ([0; Keyword::BYTES + 1], 1);
        while length < masks.len() {
            masks[length] = masks[length - 1] << 8 | 0xff;
            length += 1;
        }
        masks
    };
    let block = match input.get(start..start + Keyword::BYTES).and_then(<[u8]>::first_chunk) {
        Some(&block) => u128::from_le_bytes(block),
        None => padded(&input[start..]),
    };
    block & MASKS[length.min(Keyword::BYTES)]
}

#[cold]
fn padded(tail: &[u8]) -> u128 {
    tail.iter().rev().fold(0, |block, &byte| block << 8 | u128::from(byte))
}
