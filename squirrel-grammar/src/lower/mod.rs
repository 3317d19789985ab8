//! From the [model] to the form that code and tables are made from.

mod assemble;
mod cues;
mod desugar;
mod expr;
mod facts;
mod glossary;
pub mod ir;
mod keywords;
mod lexemes;
mod lone_names;
mod loops;
mod nesting;
mod operands;
mod prediction;
mod prefixes;
mod rereads;
mod roles;
mod rows;
mod searches;
mod spacing;
mod tables;
mod towers;
mod trivia;

pub use self::cues::{Cues, Words};
pub use self::facts::{Facts, bytes_of};
pub use self::lone_names::LoneName;
pub use self::prediction::Prediction;
pub use self::tables::Tables;
use crate::model;

/// Whether to rewrite rules for speed. Trees and verdicts are the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewrites {
    /// Make loops of left recursion, share the prefixes of alternatives, and flatten precedence.
    All,
    /// Keep the calls as they were written, for a trace to show.
    None,
}

/// Runs every pass, in order.
pub fn lower(source: &model::Grammar, rewrites: Rewrites) -> ir::Grammar {
    let mut grammar = desugar::desugar(source);
    grammar.analyse();
    trivia::place_skips(&mut grammar);
    searches::rewrite_searches(&mut grammar, source);
    if rewrites == Rewrites::All {
        loops::rewrite_loops(&mut grammar);
    }
    loops::forget_recursion(&mut grammar);
    grammar.analyse();
    if rewrites == Rewrites::All {
        prefixes::share_prefixes(&mut grammar);
    }
    roles::assign_roles(&mut grammar, source);
    if rewrites == Rewrites::All {
        towers::flatten_towers(&mut grammar, source);
    }
    nesting::place_guards(&mut grammar);
    rows::choose_rows(&mut grammar, source);
    grammar
}
