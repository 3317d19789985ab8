//! A user's crate: `no_std`, with the dependency renamed, built by Cargo in both profiles.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const LIBRARY: &str = r#"
//! A parser.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]
nut::grammar! { pub mod words = "words.peg"; }
"#;

const PROGRAM: &str = r#"fn main() { print!("{}", user::words::parse("a+b").errors().len()); }"#;

#[test]
fn each_build_uses_the_grammar_files_as_they_are_now() {
    let files = [("src/lib.rs", LIBRARY), ("src/main.rs", PROGRAM), ("sign.peg", "Sign <- '+';")];
    let root = package("user", &files);
    for profile in ["dev", "release"] {
        for (file, text, errors) in [
            ("words.peg", "Sum <- Sum '-' [a-z] / [a-z];", "1"),
            ("words.peg", "@import 'sign.peg'; Sum <- Sum Sign [a-z] / [a-z];", "0"),
            ("sign.peg", "Sign <- '-';", "1"),
            ("sign.peg", "Sign <- '+';", "0"),
        ] {
            fs::write(root.join(file), text).unwrap();
            let output = cargo(&root, &["run", "--profile", profile]);
            assert_eq!(
                output.stdout,
                errors.as_bytes(),
                "{}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }
}

#[test]
fn a_missing_feature_is_named_in_the_first_message() {
    let program = r#"
        nut::grammar! { mod g { A <- "a"; } }
        #[derive(nut::FromNode)] #[node(view = g::view::A)] struct A;
        fn main() { println!("{}", g::parse("").errors()[0].render("")); }"#;
    let root = package("features", &[("src/main.rs", program)]);
    let first_error = |features: &str| {
        let output = cargo(&root, &["check", "--features", features]);
        let messages = String::from_utf8(output.stderr).unwrap();
        messages.lines().find(|line| line.starts_with("error")).map(str::to_owned)
    };
    assert!(first_error("").unwrap().contains("needs the feature `derive`"));
    assert!(first_error("nut/derive").unwrap().contains("needs the feature `render`"));
    // The derive finds the crate under its other name.
    assert_eq!(first_error("nut/derive,nut/render"), None);
}

/// Writes a package with these `files`, and gives its folder.
fn package(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(root.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2021'\n[workspace]\n\
         [dependencies]\nnut = {{ package = 'squirrel-peg', path = '{}' }}\n",
        env!("CARGO_MANIFEST_DIR")
    );
    for (name, text) in files.iter().chain(&[("Cargo.toml", manifest.as_str())]) {
        fs::write(root.join(name), text).unwrap();
    }
    root
}

fn cargo(root: &Path, arguments: &[&str]) -> Output {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(arguments).args(["--quiet", "--offline", "--target-dir", "../user/target"]);
    cargo.current_dir(root).output().unwrap()
}
