//! The front end, from a grammar's text to its model or its diagnostics.

mod diagnostics;
mod encodings;
mod limits;
mod model;
mod traps;

use squirrel_grammar::diagnostic::{Code, Source};
use squirrel_grammar::load_text;

/// The diagnostics of `grammar`, as a user sees them.
fn rendered(grammar: &str) -> String {
    let source = Source::new("test.peg", grammar);
    load_text(grammar).diagnostics.iter().map(|it| source.render(it) + "\n").collect()
}

fn codes(grammar: &str) -> Vec<Code> {
    load_text(grammar).diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}
