//! Mistakes and traps that only show in the grammar as a whole.
//!
//! A warning is given only where there is an example of the harm. No check assumes anything of a Rust function but
//! that it consumes input, which is what lets one stand in for a reported mistake.

mod automatic_rules;
mod capture_depth;
mod contextual_words;
mod cycle_context;
mod empty_loops;
mod facts;
mod glance;
mod greedy_loops;
mod list_depth;
mod longest;
mod lookahead_labels;
mod lost_input;
mod lost_trivia;
mod missing_tokens;
mod never_matches;
mod prefixed_recursion;
mod right_leaning;
mod self_negation;
mod spellings;
mod split_operators;
mod split_words;
mod stunted_seeds;
mod taken_by_trivia;
mod unreachable;
mod unused;

use self::facts::Facts;
use crate::diagnostic::Diagnostic;
use crate::model::Grammar;
use crate::resolve::Allowances;

/// Adds to the `diagnostics` that reading `grammar` gave.
pub fn check(grammar: &Grammar, allowances: &Allowances, diagnostics: &mut Vec<Diagnostic>) {
    // A misspelt name or a broken rule leaves rules unused that are not at fault.
    if !crate::has_errors(diagnostics) {
        unused::check(grammar, allowances, diagnostics);
        contextual_words::check(grammar, diagnostics);
    }
    automatic_rules::check(grammar, diagnostics);
    cycle_context::check(grammar, diagnostics);
    capture_depth::check(grammar, diagnostics);
    list_depth::check(grammar, diagnostics);
    lookahead_labels::check(grammar, diagnostics);

    let facts = Facts::new(grammar);
    never_matches::check(&facts, diagnostics);
    empty_loops::check(&facts, diagnostics);
    self_negation::check(&facts, diagnostics);
    longest::check(&facts, diagnostics);
    unreachable::check(&facts, diagnostics);
    stunted_seeds::check(&facts, diagnostics);
    right_leaning::check(&facts, diagnostics);
    // A misspelt attribute may be all that makes a token look like an ordinary rule.
    if !crate::has_errors(diagnostics) {
        lost_input::check(&facts, diagnostics);
        prefixed_recursion::check(&facts, diagnostics);
        greedy_loops::check(&facts, diagnostics);
        split_words::check(&facts, diagnostics);
        split_operators::check(&facts, diagnostics);
        missing_tokens::check(&facts, diagnostics);
        taken_by_trivia::check(&facts, diagnostics);
        lost_trivia::check(&facts, diagnostics);
    }
}
