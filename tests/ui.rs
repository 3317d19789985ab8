//! What the compiler shows for bad grammars. `TRYBUILD=overwrite` renews the expected output.

use std::fs;
use std::path::Path;

#[test]
fn compile_errors() {
    write_grammar_files();
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// Grammar files are found from the manifest, and trybuild has one of its own in the target folder.
fn write_grammar_files() {
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/squirrel-peg");
    fs::create_dir_all(project.join("parts")).unwrap();
    for (name, bytes) in [
        (
            "mistakes.peg",
            &b"\xEF\xBB\xBFSum <- Sum '+' Numbr / Number;\r\n\tNumber = [0-9]+;\r\n"[..],
        ),
        ("trap.peg", b"Name <- ['a'-'z']+;\n"),
        ("imports.peg", b"@import 'parts/broken.peg' as part;\nStart <- part::Sum;\n"),
        ("parts/broken.peg", b"Number <- [0-9]+;\nSum <- Numbr;\n"),
        ("latin1.peg", b"Word <- 'caf\xE9';\n"),
    ] {
        fs::write(project.join(name), bytes).unwrap();
    }
}
