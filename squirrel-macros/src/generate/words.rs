//! Reading the cue at a position, and testing it against sets.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use squirrel_grammar::lower::{Cues, LoneName, Words};
use squirrel_runtime::program::Cue;

use super::constants::ByteTables;
use super::expression::close;

/// The sets that the generated code has asked for. Eight share a table, with a bit each.
#[derive(Default)]
pub(super) struct CueTables {
    sets: Vec<Cues>,
}

impl CueTables {
    /// An expression that tells whether `cue` is in `set`.
    pub(super) fn test(&mut self, set: Cues, cue: &TokenStream) -> TokenStream {
        let index = self.sets.iter().position(|&known| known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        });
        let (table, bit) = (table_name(index / 8), Literal::u8_unsuffixed(1 << (index % 8)));
        quote!((#table[#cue.index()] & #bit != 0))
    }

    /// Statements that return from a rule where it matches a `lone` name. They leave the `cue`.
    pub(super) fn shortcut(&mut self, lone: &LoneName) -> TokenStream {
        let is_lone = self.test(lone.cues, &quote!(cue));
        let nodes = lone.nodes.iter().map(|&kind| close(kind, &quote!(pos..end, mark)));
        quote! {
            let (cue, end) = cue_at(s, input, pos);
            if #is_lone { let mark = s.mark(); #(#nodes)* return Some(end); }
        }
    }

    pub(super) fn definitions(&self) -> TokenStream {
        let definitions = self.sets.chunks(8).enumerate().map(|(index, sets)| {
            let bits =
                |cue| sets.iter().rfold(0, |bits, set| bits << 1 | u8::from(set.contains(cue)));
            let members: Vec<u8> = (0..Cue::COUNT).map(bits).collect();
            let (name, members) = (table_name(index), Literal::byte_string(&members));
            quote!(const #name: &[u8; program::Cue::COUNT] = #members;)
        });
        definitions.collect()
    }
}

fn table_name(index: usize) -> Ident {
    format_ident!("CUES_{index}")
}

/// The vocabulary, and `cue_at`, which gives a cue and the end of its word.
pub(super) fn reader(words: &Words, bytes: &mut ByteTables) -> TokenStream {
    let vocabulary = words.vocabulary();
    let slots = Literal::byte_string(vocabulary.slots);
    let (roles, keywords) =
        (super::program::slice(vocabulary.roles), super::program::slice(vocabulary.keywords));
    let (starts_word, scan) =
        (bytes.test(words.starts, &quote!(pos)), ByteTables::vector_scan(words.parts));
    let signature = quote!(<const TREE: bool>(s: &mut State<'_, TREE>, input: &[u8], pos: usize) -> (program::Cue, usize));
    quote! {
        const VOCABULARY: program::Vocabulary<'static> = {
            use program::{ByteRole::*, Keyword};
            program::Vocabulary { roles: #roles, slots: #slots, keywords: #keywords }
        };

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn cue_at #signature {
            match s.known_cue(pos) { Some(known) => known, None => read_cue(s, input, pos) }
        }

        #[inline(never)]
        fn read_cue #signature {
            if #starts_word { return read_word(s, input, pos); }
            s.keep_cue(program::Cue::of_byte_at(input, pos), pos..pos)
        }

        #[inline(never)]
        fn read_word #signature {
            let end = #scan;
            s.keep_cue(VOCABULARY.cue_of_word(input, pos, end), pos..end)
        }
    }
}
