//! Tests and scans of byte sets: by comparisons if a set is a few ranges, or else by a table.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use squirrel_runtime::program::ByteSet;

const MOST_RANGES_TO_TEST: usize = 2;
const MOST_RANGES_TO_SCAN: usize = 4;

/// The lookup tables that the generated code has asked for.
#[derive(Default)]
pub(super) struct ByteTables {
    sets: Vec<ByteSet>,
}

impl ByteTables {
    /// An expression that tells whether the input has a byte of `set` at `pos`.
    pub(super) fn test(&mut self, set: ByteSet, pos: &TokenStream) -> TokenStream {
        let ranges = ranges(set);
        if ranges.is_empty() {
            return quote!(false);
        }
        if ranges.len() > MOST_RANGES_TO_TEST {
            let table = self.table(set);
            return quote!((#pos < input.len() && #table[input[#pos] as usize] != 0));
        }
        let patterns = ranges.iter().map(|&(low, high)| {
            let (from, to) = (Literal::byte_character(low), Literal::byte_character(high));
            if low == high { quote!(#from) } else { quote!(#from..=#to) }
        });
        quote!((#pos < input.len() && match input[#pos] { #(#patterns)|* => true, _ => false }))
    }

    /// An expression for the end of the run of bytes of `set` from `pos`.
    pub(super) fn scan(&mut self, set: ByteSet) -> TokenStream {
        if set.contains(b' ') && !set.meets(!ByteSet::range(0, b' ')) {
            let table = self.table(set);
            return quote!(s.scan_whitespace(input, pos, #table));
        }
        if cheaper_ranges(set).1.len() > MOST_RANGES_TO_SCAN {
            let table = self.table(set);
            return quote!(s.scan_table(input, pos, #table));
        }
        Self::vector_scan(set)
    }

    /// The same by comparisons, however many that takes.
    pub(super) fn vector_scan(set: ByteSet) -> TokenStream {
        let (is_inside, ranges) = cheaper_ranges(set);
        let lows = ranges.iter().map(|range| Literal::byte_character(range.0));
        let highs = ranges.iter().map(|range| Literal::byte_character(range.1));
        quote!(s.scan::<#is_inside>(input, pos, &[#((#lows, #highs)),*]))
    }

    pub(super) fn definitions(&self) -> TokenStream {
        let definitions = self.sets.iter().enumerate().map(|(index, set)| {
            let members: Vec<u8> = (0..=u8::MAX).map(|byte| set.contains(byte).into()).collect();
            let (name, members) = (table_name(index), Literal::byte_string(&members));
            quote!(const #name: &[u8; 256] = #members;)
        });
        definitions.collect()
    }

    fn table(&mut self, set: ByteSet) -> Ident {
        table_name(self.sets.iter().position(|&known| known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        }))
    }
}

/// The ranges of `set` after true, or those of its complement after false.
fn cheaper_ranges(set: ByteSet) -> (bool, Vec<(u8, u8)>) {
    let (inside, outside) = (ranges(set), ranges(!set));
    if comparisons(&inside) <= comparisons(&outside) { (true, inside) } else { (false, outside) }
}

/// What a vector scan spends on `ranges`: one comparison for a lone byte, and two for a range.
fn comparisons(ranges: &[(u8, u8)]) -> usize {
    ranges.len() + ranges.iter().filter(|(low, high)| low < high).count()
}

fn table_name(index: usize) -> Ident {
    format_ident!("BYTES_{index}")
}

fn ranges(set: ByteSet) -> Vec<(u8, u8)> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for (base, mut bits) in [0, 64, 128, 192].into_iter().zip(set.0) {
        while bits != 0 {
            let byte = base + bits.trailing_zeros() as u8;
            bits &= bits - 1;
            match ranges.last_mut() {
                Some((_, high)) if *high + 1 == byte => *high = byte,
                _ => ranges.push((byte, byte)),
            }
        }
    }
    ranges
}
