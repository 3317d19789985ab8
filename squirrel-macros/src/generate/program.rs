//! The grammar as a static table, for recovery and for input that generated code gives up on.

use std::fmt::Debug;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use squirrel_runtime::program::{Glossary, Program};

pub(super) fn program(program: &Program<'_>, functions: &[TokenStream]) -> TokenStream {
    let (ops, distances) = (slice(program.ops), slice(program.distances));
    let (procedures, entries) = (slice(program.procedures), slice(program.entries));
    let (lexemes, symbols) = (slice(program.lexemes), slice(program.symbols));
    let (sets, ranges, text) = (slice(program.sets), slice(program.ranges), program.text);
    let Glossary { articles, groups, terms } = program.glossary;
    let (articles, groups, terms) = (slice(articles), slice(groups), slice(terms));
    let (guards, cue_sets) = (slice(program.guards), slice(program.cue_sets));
    let mistakes = slice(program.mistakes);
    let vocabulary = program.vocabulary.map_or(quote!(None), |_| quote!(Some(VOCABULARY)));
    let (jumps, kinds) = (Literal::byte_string(program.jumps), slice(program.kinds));
    quote! {
        const FUNCTIONS: &[Function] = &[#(#functions),*];
        static RANGES: &[(char, char)] = #ranges;

        pub(super) static PROGRAM: Program<'static> = Program {
            ops: { use program::{Block::*, Kind::*, Line::*, Op::{*, Block, Line}, Shape::*}; #ops },
            distances: #distances,
            procedures: { use program::{Procedure, Role::*, Shortcut::*}; #procedures },
            entries: #entries,
            lexemes: { use program::Lexeme; #lexemes },
            glossary: {
                use program::{Article, Glossary, Sort::*, Term::*};
                Glossary { articles: #articles, groups: #groups, terms: #terms }
            },
            symbols: { use program::{Form::*, Symbol}; #symbols },
            sets: { use program::ByteSet; #sets },
            guards: { use program::{ByteSet, Guard}; #guards },
            vocabulary: #vocabulary,
            cue_sets: { use program::CueSet; #cue_sets },
            jumps: #jumps,
            mistakes: #mistakes,
            kinds: { use program::Kind::*; #kinds },
            ranges: RANGES,
            text: #text,
            functions: FUNCTIONS,
        };
    }
}

/// Handing the compiler one string is several times faster than handing it each token.
pub(super) fn slice(items: &[impl Debug]) -> TokenStream {
    format!("&{items:?}").parse().expect("the parts of a program print as Rust expressions")
}
