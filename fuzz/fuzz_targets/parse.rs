//! A grammar, a line `---` and an input: recovery keeps its promises under both policies.

#![no_main]

#[path = "../../tests/random/src/invariants.rs"]
mod invariants;

use libfuzzer_sys::Corpus;
use squirrel::Parser;
use squirrel::dynamic::Grammar;

libfuzzer_sys::fuzz_target!(|case: &str| -> Corpus {
    let Some((text, input)) = case.split_once("\n---\n") else { return Corpus::Reject };
    let Ok(grammar) = Grammar::new(text) else { return Corpus::Reject };
    invariants::assert_recovers(&Parser::new(grammar.start()), input, case);
    Corpus::Keep
});
