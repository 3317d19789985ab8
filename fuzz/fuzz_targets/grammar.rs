//! Any bytes as a grammar file: every step from decoding to tables and views ends without a panic.

#![no_main]

use squirrel::dynamic::Grammar;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = squirrel_grammar::decode(bytes) else { return };
    let diagnostics = match Grammar::new(&text) {
        Ok(grammar) => grammar.warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    };
    for diagnostic in diagnostics {
        assert!(text.get(diagnostic.span()).is_some() && !diagnostic.help().is_empty());
    }
    if let Some(grammar) = squirrel_grammar::load_text(&text).grammar {
        assert!(!squirrel_grammar::views::views(&grammar).is_empty());
    }
});
