//! Runs of bytes, many at a time where the processor allows.

use super::State;

const BLOCK: usize = 16;
const WORD: usize = 8;

impl<const TREE: bool> State<'_, TREE> {
    /// Steps over the bytes that are in the inclusive `ranges` if `INSIDE`, or else in none of them.
    ///
    /// Callers pass constants, so that inlining leaves a few comparisons per block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan<const INSIDE: bool>(
        &mut self,
        input: &[u8],
        mut pos: usize,
        ranges: &[(u8, u8)],
    ) -> usize {
        while let Some(block) = input.get(pos..pos + BLOCK).and_then(<[u8]>::first_chunk) {
            if let Some(run) = first_stop::<INSIDE>(block, ranges) {
                return pos + run;
            }
            pos += BLOCK;
            self.fuel -= 1;
        }
        scan_tail::<INSIDE>(input, pos, ranges)
    }

    /// Steps over whitespace: the bytes that `table` accepts, which include the space.
    ///
    /// Most of it is indentation, and comparing a word with spaces is quicker than any vector.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan_whitespace(&mut self, input: &[u8], start: usize, table: &[u8; 256]) -> usize {
        let mut pos = start;
        while input.get(pos).is_some_and(|&byte| table[usize::from(byte)] != 0) {
            pos += 1;
            while let Some(&word) = input.get(pos..pos + WORD).and_then(<[u8]>::first_chunk) {
                let others = u64::from_le_bytes(word) ^ u64::from_le_bytes([b' '; WORD]);
                if others != 0 {
                    pos += others.trailing_zeros() as usize / 8;
                    break;
                }
                pos += WORD;
            }
        }
        self.fuel -= ((pos - start) / BLOCK) as i64;
        pos
    }

    /// Steps over the bytes that `table` accepts: for sets of too many ranges to compare.
    #[inline]
    pub fn scan_table(&mut self, input: &[u8], start: usize, table: &[u8; 256]) -> usize {
        let mut pos = start;
        while input.get(pos).is_some_and(|&byte| table[usize::from(byte)] != 0) {
            pos += 1;
        }
        self.fuel -= ((pos - start) / BLOCK) as i64;
        pos
    }
}

/// Scans the last bytes of the input, which are too few for a block.
#[cold]
fn scan_tail<const INSIDE: bool>(input: &[u8], mut pos: usize, ranges: &[(u8, u8)]) -> usize {
    while input.get(pos).is_some_and(|&byte| is_in(ranges, byte) == INSIDE) {
        pos += 1;
    }
    pos
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_in(ranges: &[(u8, u8)], byte: u8) -> bool {
    ranges.iter().any(|&(low, high)| low <= byte && byte <= high)
}

/// Where in `block` the run ends, if it does.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(debug_assertions))))]
#[inline]
fn first_stop<const INSIDE: bool>(block: &[u8; BLOCK], ranges: &[(u8, u8)]) -> Option<usize> {
    first_stop_portably::<INSIDE>(block, ranges)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(debug_assertions)))]
use first_stop_by_sse2 as first_stop;

#[allow(dead_code, reason = "each build uses one of the two, and tests compare them")]
#[inline]
fn first_stop_portably<const INSIDE: bool>(
    block: &[u8; BLOCK],
    ranges: &[(u8, u8)],
) -> Option<usize> {
    let mut run = 0;
    while run < BLOCK && is_in(ranges, block[run]) == INSIDE {
        run += 1;
    }
    (run < BLOCK).then_some(run)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(dead_code, reason = "unoptimised builds are faster without it")]
#[expect(unsafe_code, reason = "vector instructions have no safe form on stable Rust")]
#[inline(always)]
fn first_stop_by_sse2<const INSIDE: bool>(
    block: &[u8; BLOCK],
    ranges: &[(u8, u8)],
) -> Option<usize> {
    use core::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8, _mm_setzero_si128, _mm_sub_epi8,
    };

    // SAFETY: the `cfg` above guarantees SSE2. The one access to memory is an unaligned load of
    // sixteen bytes, and `block` is a reference to sixteen bytes.
    let inside = unsafe {
        let bytes = _mm_loadu_si128(block.as_ptr().cast());
        let mut inside = _mm_setzero_si128();
        for &(low, high) in ranges {
            let in_range = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low.cast_signed()))
            } else {
                let offsets = _mm_sub_epi8(bytes, _mm_set1_epi8(low.cast_signed()));
                let width = _mm_set1_epi8((high - low).cast_signed());
                _mm_cmpeq_epi8(_mm_min_epu8(offsets, width), offsets)
            };
            inside = _mm_or_si128(inside, in_range);
        }
        _mm_movemask_epi8(inside)
    };
    let stops = if INSIDE { inside ^ 0xffff } else { inside };
    (stops != 0).then(|| stops.trailing_zeros() as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matching::native::Extent;

    #[test]
    fn whitespace_ends_at_the_first_other_byte_wherever_words_fall() {
        let table = core::array::from_fn(|byte| b" \n".contains(&(byte as u8)).into());
        let mut state = State::<false>::new("", Extent::Whole, &crate::Options::new());
        for end in 0..=4 * WORD {
            for line_break in 0..4 * WORD {
                let mut input = [b' '; 4 * WORD + 1];
                (input[line_break], input[end]) = (b'\n', b'\t');
                assert_eq!(state.scan_whitespace(&input, 0, &table), end);
                assert_eq!(state.scan_whitespace(&input[..end], 0, &table), end);
            }
        }
    }

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[test]
    fn vectors_agree_with_bytes_for_every_byte_in_every_place() {
        let ranges = [(0, 0x1f), (b'"', b'"'), (b'0', b'9'), (0x7f, 0x90), (0xff, 0xff)];
        for byte in 0..=u8::MAX {
            for place in 0..BLOCK {
                let (mut inside, mut outside) = ([b'5'; BLOCK], [b'x'; BLOCK]);
                (inside[place], outside[place]) = (byte, byte);
                let expected = first_stop_portably::<true>(&inside, &ranges);
                assert_eq!(first_stop_by_sse2::<true>(&inside, &ranges), expected);
                let expected = first_stop_portably::<false>(&outside, &ranges);
                assert_eq!(first_stop_by_sse2::<false>(&outside, &ranges), expected);
            }
        }
    }
}
