//! Sets of [cues](Cue), and the vocabulary that gives a grammar's text its cues.

use std::ops::{BitAnd, BitOr, Not};

use squirrel_runtime::program::{ByteRole, ByteSet, Cue, Keyword, Vocabulary};

use super::ir::{Expr, Grammar};
use crate::model::{self, Literal, Word};

const MOST_KEYWORDS: usize = 255;

/// A set of cues.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cues {
    /// Bytes that start no word, a bit each. Bit 0 is the unknown cue.
    pub(super) bytes: u128,
    /// Names, a bit for each byte that can come next. Bit 0 is for an unknown one.
    pub(super) names: u128,
    /// Keywords, by their indices.
    pub(super) keywords: ByteSet,
}

impl Cues {
    /// No cue.
    pub const NONE: Self = Self { bytes: 0, names: 0, keywords: ByteSet::EMPTY };
    /// Every cue.
    pub const ALL: Self = Self { bytes: u128::MAX, names: u128::MAX, keywords: ByteSet::ALL };

    pub(super) const fn names(names: u128) -> Self {
        Self { names, ..Self::NONE }
    }

    /// Whether the cue with this [index](Cue::index) is a member.
    pub fn contains(&self, index: usize) -> bool {
        debug_assert!(index < Cue::COUNT);
        match index {
            0..128 => self.bytes >> index & 1 != 0,
            128..256 => self.names >> (index - 128) & 1 != 0,
            _ => self.keywords.contains(index as u8),
        }
    }

    /// Whether any member is a name or a keyword. If none is, the next byte tells as much.
    pub fn has_words(&self) -> bool {
        self.names != 0 || self.keywords != ByteSet::EMPTY
    }
}

impl BitOr for Cues {
    type Output = Self;

    fn bitor(self, Self { bytes, names, keywords }: Self) -> Self {
        let keywords = self.keywords | keywords;
        Self { bytes: self.bytes | bytes, names: self.names | names, keywords }
    }
}

impl BitAnd for Cues {
    type Output = Self;

    fn bitand(self, Self { bytes, names, keywords }: Self) -> Self {
        let keywords = self.keywords & keywords;
        Self { bytes: self.bytes & bytes, names: self.names & names, keywords }
    }
}

impl Not for Cues {
    type Output = Self;

    fn not(self) -> Self {
        Self { bytes: !self.bytes, names: !self.names, keywords: !self.keywords }
    }
}

/// The tables behind a [`Vocabulary`].
#[derive(Clone, Debug)]
pub struct Words {
    /// The bytes that a word starts with.
    pub starts: ByteSet,
    /// The bytes that it goes on with, which include those.
    pub parts: ByteSet,
    /// The bytes before which it surely ends.
    pub(super) stops: ByteSet,
    pub(super) literals: Vec<Literal>,
    roles: [ByteRole; 256],
    slots: [u8; Vocabulary::SLOTS],
    keywords: Vec<Keyword>,
}

impl Words {
    /// Takes the bounds that most keywords have, and the keywords that have them. Any others are
    /// matched as other literals are.
    pub(super) fn choose(grammar: &Grammar, source: &model::Grammar) -> Option<Self> {
        let is_identifier = |lexicon: &&model::Lexicon| {
            matches!(source.definition_of(lexicon.rule).role, model::Role::Identifier(_))
        };
        let lexicon =
            source.lexicons.iter().filter(is_identifier).max_by_key(|it| it.words.len())?;
        // A reserved word that is left out would make every name suspect.
        let all: Vec<&Word> = lexicon.reserved.iter().chain(&lexicon.words).collect();
        let sharing = |word: &&&Word| all.iter().filter(|it| bounds(it) == bounds(word)).count();
        let (parts, stops) = bounds(all.iter().max_by_key(sharing)?);
        let starts = parts & grammar.facts(&Expr::Call(lexicon.rule.0)).first;
        // A cue passes over a space, and a keyword is padded with zeros.
        if parts.contains(b' ') || parts.contains(0) {
            return None;
        }

        let roles = std::array::from_fn(|byte| match byte as u8 {
            byte if starts.contains(byte) => ByteRole::Start,
            byte if parts.contains(byte) => ByteRole::Part,
            byte if stops.contains(byte) => ByteRole::Stop,
            _ => ByteRole::Unsure,
        });
        let (literals, keywords, slots) = (Vec::new(), Vec::new(), [0; Vocabulary::SLOTS]);
        let mut words = Self { starts, parts, stops, literals, roles, slots, keywords };
        for word in all {
            if words.can_hold(word) {
                words.add(&word.literal);
            }
        }
        (!words.keywords.is_empty()).then_some(words)
    }

    /// What the engines read words with.
    pub fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { roles: &self.roles, slots: &self.slots, keywords: &self.keywords }
    }

    /// The index of `word`, if it matches at its own cue, and at no other but the unknown one.
    pub fn index_of(&self, word: &Word) -> Option<u8> {
        let index = self.literals.iter().position(|literal| *literal == word.literal)?;
        (bounds(word) == (self.parts, self.stops)).then_some(index as u8)
    }

    fn can_hold(&self, word: &Word) -> bool {
        let Literal { text, ignores_case } = &word.literal;
        let is_in = |set: ByteSet, byte: u8| match ignores_case {
            true => {
                set.contains(byte.to_ascii_lowercase()) && set.contains(byte.to_ascii_uppercase())
            }
            false => set.contains(byte),
        };
        let overlaps = |other: &Literal| match *ignores_case || other.ignores_case {
            true => other.text.eq_ignore_ascii_case(text),
            false => other.text == *text,
        };
        self.literals.len() < MOST_KEYWORDS
            && bounds(word) == (self.parts, self.stops)
            && text.bytes().next().is_some_and(|first| is_in(self.starts, first))
            && text.bytes().all(|byte| is_in(self.parts, byte))
            && !self.literals.iter().any(overlaps)
    }

    fn add(&mut self, literal: &Literal) {
        let mut keyword = Keyword { text: 0, case_bits: 0 };
        for (place, byte) in literal.text.bytes().take(Keyword::BYTES).enumerate() {
            let case_bit =
                if literal.ignores_case && byte.is_ascii_alphabetic() { 0x20 } else { 0 };
            keyword.text |= u128::from(byte | case_bit) << (8 * place);
            keyword.case_bits |= u128::from(case_bit) << (8 * place);
        }
        self.literals.push(literal.clone());
        self.keywords.push(keyword);
        let mut slot = Keyword::slot(keyword.text);
        while self.slots[slot] != 0 {
            slot = (slot + 1) % Vocabulary::SLOTS;
        }
        self.slots[slot] = self.keywords.len() as u8;
    }
}

/// The ASCII bytes before which `word` surely does not match, and those before which it does.
fn bounds(word: &Word) -> (ByteSet, ByteSet) {
    (word.goes_on & !ByteSet::WIDE, word.stops & !ByteSet::WIDE)
}

/// The ASCII members of `set`, a bit each.
pub(super) fn ascii(ByteSet([low, high, ..]): ByteSet) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
