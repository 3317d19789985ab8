//! The front end, from a grammar's text to its model or its diagnostics.

mod context;
mod diagnostics;
mod encodings;
mod fixes;
mod imports;
mod limits;
mod model;
mod traps;

use std::path::Path;

use squirrel_grammar::diagnostic::Code;
use squirrel_grammar::sources::NoImports;
use squirrel_grammar::{load_file, load_text};

/// The diagnostics of `grammar`, as a user sees them.
fn rendered(grammar: &str) -> String {
    let loaded = load_file(Path::new("test.peg"), grammar, &mut NoImports);
    loaded.diagnostics.iter().map(|it| loaded.sources.render(it) + "\n").collect()
}

fn codes(grammar: &str) -> Vec<Code> {
    load_text(grammar).diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}
