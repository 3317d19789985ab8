//! The ceiling: recursive descent written by hand, with no backtracking and no error detail.
//!
//! Each function takes the position at which to start, and returns the position after its match.

use super::class::{is_plain, is_short_escape, is_space};
use super::{Kind, Node, nodes_for};

pub fn parse(text: &str) -> Option<Vec<Node>> {
    let mut parser = Parser { bytes: text.as_bytes(), nodes: nodes_for(text) };
    let end = parser.value(parser.space(0))?;
    (parser.space(end) == text.len()).then_some(parser.nodes)
}

struct Parser<'a> {
    bytes: &'a [u8],
    nodes: Vec<Node>,
}

impl Parser<'_> {
    // Inlined so that only objects and arrays cost a call.
    #[inline(always)]
    fn value(&mut self, start: usize) -> Option<usize> {
        let (kind, end) = match self.byte(start) {
            b'{' => (Kind::Object, self.list(start + 1, b'}', Self::member)?),
            b'[' => (Kind::Array, self.list(start + 1, b']', Self::value)?),
            b'"' => (Kind::String, self.string(start + 1)?),
            b't' => (Kind::True, self.literal(start, b"true")?),
            b'f' => (Kind::False, self.literal(start, b"false")?),
            b'n' => (Kind::Null, self.literal(start, b"null")?),
            _ => (Kind::Number, self.number(start)?),
        };
        self.nodes.push(Node::new(kind, start, end));
        Some(end)
    }

    #[inline(always)]
    fn member(&mut self, start: usize) -> Option<usize> {
        let key_end = self.string(self.literal(start, b"\"")?)?;
        self.nodes.push(Node::new(Kind::String, start, key_end));
        let colon_end = self.literal(self.space(key_end), b":")?;
        let end = self.value(self.space(colon_end))?;
        self.nodes.push(Node::new(Kind::Member, start, end));
        Some(end)
    }

    #[inline(never)]
    fn list(
        &mut self,
        start: usize,
        close: u8,
        item: impl Fn(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let mut at = self.space(start);
        if self.byte(at) == close {
            return Some(at + 1);
        }
        loop {
            let end = item(self, at)?;
            at = self.space(end);
            match self.byte(at) {
                b',' => at = self.space(at + 1),
                byte => return (byte == close).then_some(at + 1),
            }
        }
    }

    /// Starts after the opening quote.
    #[inline(always)]
    fn string(&self, mut at: usize) -> Option<usize> {
        loop {
            at = self.run(at, is_plain, |word| {
                below(word, b' ') | below(word ^ splat(b'"'), 1) | below(word ^ splat(b'\\'), 1)
            });
            at += match self.bytes[at..] {
                [b'"', ..] => return Some(at + 1),
                [b'\\', byte, ..] if is_short_escape(byte) => 2,
                [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => {
                    6
                }
                _ => return None,
            };
        }
    }

    #[inline(always)]
    fn number(&self, start: usize) -> Option<usize> {
        let mut at = start + usize::from(self.byte(start) == b'-');
        at = if self.byte(at) == b'0' { at + 1 } else { self.digits(at)? };
        if self.byte(at) == b'.' {
            at = self.digits(at + 1)?;
        }
        if matches!(self.byte(at), b'e' | b'E') {
            at = self.digits(at + 1 + usize::from(matches!(self.byte(at + 1), b'+' | b'-')))?;
        }
        Some(at)
    }

    #[inline(always)]
    fn digits(&self, start: usize) -> Option<usize> {
        let end =
            self.run(start, |byte| byte.is_ascii_digit(), |word| above(word ^ splat(b'0'), 9));
        (end > start).then_some(end)
    }

    #[inline(always)]
    fn space(&self, mut at: usize) -> usize {
        while is_space(self.byte(at)) {
            at = self.run(at + 1, |byte| byte == b' ', |word| word ^ splat(b' '));
        }
        at
    }

    fn literal<const N: usize>(&self, at: usize, literal: &[u8; N]) -> Option<usize> {
        self.bytes[at..].starts_with(literal).then_some(at + N)
    }

    /// Steps over the bytes for which `holds`, eight at a time while eight remain. The lowest set
    /// bit of `stops(word)` must lie in the first byte of `word` that ends the run.
    #[inline(always)]
    fn run(&self, mut at: usize, holds: impl Fn(u8) -> bool, stops: impl Fn(u64) -> u64) -> usize {
        while let Some(&word) = self.bytes[at..].first_chunk() {
            match stops(u64::from_le_bytes(word)) {
                0 => at += 8,
                marks => return at + marks.trailing_zeros() as usize / 8,
            }
        }
        at + self.bytes[at..].iter().take_while(|&&byte| holds(byte)).count()
    }

    /// Zero stands for the end of input: it is valid nowhere in JSON.
    fn byte(&self, at: usize) -> u8 {
        self.bytes.get(at).copied().unwrap_or(0)
    }
}

const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Marks the first byte less than `limit`. A borrow may mark later bytes too.
const fn below(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(splat(limit)) & !word & splat(0x80)
}

/// Marks the first byte greater than `limit`. A carry may mark later bytes too.
const fn above(word: u64, limit: u8) -> u64 {
    (word.wrapping_add(splat(0x7f - limit)) | word) & splat(0x80)
}
