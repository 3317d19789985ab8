//! Seeded property tests: every engine against a naive interpreter, and the promises of recovery.

#![cfg(test)]
#![forbid(unsafe_code)]

mod cycles;
mod grammars;
mod inputs;
mod invariants;
mod naive;
mod properties;

use properties::check;

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

#[test]
fn generated_parsers_keep_every_property() {
    check_all();
}

#[test]
fn run_time_parsers_keep_every_property() {
    for text in grammars::valid_grammars(2).take(600) {
        check(&text, squirrel::dynamic::Grammar::new(&text).unwrap().start());
    }
}
