//! The owner of a [`Program`]'s parts, which stores each set and symbol once.

use rustc_hash::FxHashMap;
use std::hash::Hash;

use squirrel_runtime::program::{
    Article, ByteSet, CueSet, Form, Function, Glossary, Guard, Kind, Lexeme, Op, Procedure,
    Program, Symbol, Term,
};

use super::{LoneName, Prediction};
use crate::charset::CharSet;

/// A grammar compiled for the machine.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub(super) ops: Vec<Op>,
    pub(super) distances: Vec<u32>,
    pub(super) procedures: Vec<Procedure>,
    pub(super) entries: Vec<u32>,
    pub(super) lexemes: Vec<Lexeme>,
    pub(super) articles: Vec<Article>,
    pub(super) groups: Vec<u32>,
    pub(super) terms: Vec<Term>,
    pub(super) prediction: Option<Prediction>,
    pub(super) lone_names: Vec<Option<LoneName>>,
    pub(super) kinds: Vec<Kind>,
    symbols: Vec<Symbol>,
    sets: Distinct<ByteSet>,
    guards: Distinct<Guard>,
    cue_sets: Distinct<CueSet>,
    jumps: Vec<u8>,
    pub(super) mistakes: Vec<(u16, u32)>,
    ranges: Vec<(char, char)>,
    text: String,
    symbol_indices: FxHashMap<(Form, String), u32>,
    jump_starts: FxHashMap<Vec<u8>, u32>,
    range_starts: FxHashMap<CharSet, u32>,
}

impl Tables {
    /// The program, given the grammar's Rust functions. Its procedures are the lowered rules.
    pub fn program<'g>(&'g self, functions: &'g [Function]) -> Program<'g> {
        Program {
            ops: &self.ops,
            distances: &self.distances,
            procedures: &self.procedures,
            entries: &self.entries,
            lexemes: &self.lexemes,
            glossary: Glossary {
                articles: &self.articles,
                groups: &self.groups,
                terms: &self.terms,
            },
            symbols: &self.symbols,
            sets: &self.sets.items,
            guards: &self.guards.items,
            vocabulary: self.prediction().map(|prediction| prediction.words.vocabulary()),
            cue_sets: &self.cue_sets.items,
            jumps: &self.jumps,
            mistakes: &self.mistakes,
            kinds: &self.kinds,
            ranges: &self.ranges,
            text: &self.text,
            functions,
        }
    }

    /// The cues at which the grammar's expressions can match, if it has keywords.
    pub fn prediction(&self) -> Option<&Prediction> {
        self.prediction.as_ref()
    }

    /// Per rule, its sure match of a name and no more. It is empty if the grammar has no keywords.
    pub fn lone_names(&self) -> &[Option<LoneName>] {
        &self.lone_names
    }

    /// Where the ranges of a class that the grammar uses stand in [`Program::ranges`].
    pub fn ranges(&mut self, set: &CharSet) -> (u32, u32) {
        let first = *self.range_starts.entry(set.clone()).or_insert_with(|| {
            self.ranges.extend(set.ranges());
            (self.ranges.len() - set.ranges().len()) as u32
        });
        (first, first + set.ranges().len() as u32)
    }

    pub(super) fn symbol(&mut self, form: Form, text: &str) -> u32 {
        *self.symbol_indices.entry((form, text.to_owned())).or_insert_with(|| {
            let start = self.text.len() as u32;
            self.text.push_str(text);
            self.symbols.push(Symbol { form, start, end: self.text.len() as u32 });
            self.symbols.len() as u32 - 1
        })
    }

    pub(super) fn set(&mut self, set: ByteSet) -> u32 {
        self.sets.index_of(set)
    }

    pub(super) fn guard(&mut self, guard: Guard) -> u32 {
        self.guards.index_of(guard)
    }

    pub(super) fn cue_set(&mut self, set: CueSet) -> u32 {
        self.cue_sets.index_of(set)
    }

    pub(super) fn jumps(&mut self, table: Vec<u8>) -> u32 {
        *self.jump_starts.entry(table).or_insert_with_key(|table| {
            self.jumps.extend_from_slice(table);
            (self.jumps.len() - table.len()) as u32
        })
    }

    /// Finds each op's distance from the end of its procedure, given procedures callees first.
    pub(super) fn measure_distances(&mut self, blocks: &[std::ops::Range<usize>]) {
        self.distances = vec![u32::MAX; self.ops.len()];
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for address in blocks.iter().flat_map(|block| block.clone().rev()) {
                let distance = self.distance(address);
                is_changing |=
                    distance != std::mem::replace(&mut self.distances[address], distance);
            }
        }
    }

    fn distance(&self, address: usize) -> u32 {
        let op = self.ops[address];
        let cost = match op {
            Op::Return | Op::Halt | Op::Accept | Op::AcceptPrefix => return 0,
            Op::Close(Kind::Mistake(_))
            | Op::Wrap(Kind::Mistake(_))
            | Op::Call { node: Some(Kind::Mistake(_)), .. } => Op::MISTAKE_COST,
            Op::Call { procedure, .. } => {
                self.distances[self.procedures[procedure as usize].address as usize]
            }
            Op::Class { set, .. } if self.sets.items[set as usize] == ByteSet::EMPTY => u32::MAX,
            _ if op.symbol().is_some() => Op::TERMINAL_COST,
            _ => 0,
        };
        let [first, second] = op.successors(address);
        cost.saturating_add(1).saturating_add(self.distances[first].min(self.distances[second]))
    }
}

/// A list that holds each item once.
#[derive(Clone, Debug)]
struct Distinct<T> {
    items: Vec<T>,
    indices: FxHashMap<T, u32>,
}

impl<T: Copy + Eq + Hash> Distinct<T> {
    fn index_of(&mut self, item: T) -> u32 {
        *self.indices.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len() as u32 - 1
        })
    }
}

impl<T> Default for Distinct<T> {
    fn default() -> Self {
        Self { items: Vec::new(), indices: FxHashMap::default() }
    }
}
