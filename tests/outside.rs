//! A user's crate: `no_std`, with the dependency renamed, built by Cargo in both profiles.

use std::fs;
use std::path::Path;
use std::process::Command;

const LIBRARY: &str = r#"
//! A parser.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]
nut::grammar! { pub mod words = "words.peg"; }
"#;

const PROGRAM: &str = r#"fn main() { print!("{}", user::words::parse("a+b").errors().len()); }"#;

#[test]
fn each_build_uses_the_grammar_file_as_it_is_now() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("user");
    fs::create_dir_all(root.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[workspace]\n\
         [dependencies]\nnut = {{ package = 'squirrel-peg', path = '{}' }}\n",
        env!("CARGO_MANIFEST_DIR")
    );
    for (name, text) in
        [("Cargo.toml", manifest.as_str()), ("src/lib.rs", LIBRARY), ("src/main.rs", PROGRAM)]
    {
        fs::write(root.join(name), text).unwrap();
    }
    for profile in ["dev", "release"] {
        for (operator, errors) in [("+", "0"), ("-", "1")] {
            fs::write(root.join("words.peg"), format!("Sum <- Sum '{operator}' [a-z] / [a-z];"))
                .unwrap();
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args([
                "run",
                "--quiet",
                "--offline",
                "--profile",
                profile,
                "--target-dir",
                "target",
            ]);
            let output = cargo.current_dir(&root).output().unwrap();
            assert_eq!(
                output.stdout,
                errors.as_bytes(),
                "{}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }
}
