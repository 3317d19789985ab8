//! JSON and DOT, and escapes in every format.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const DISRUPTIVE: &str = "\u{1b}[31m\0\u{7f}\u{85}\u{2028}\u{202e}\r";

/// Users' programs read this format. The sample may gain fields, and never lose or rename one.
#[test]
fn json_version_1_is_kept() {
    let sandbox = Sandbox::new()
        .file("good", "f(1 + 2, \"é\\\") # done\n")
        .file("bad", "f(1,\n  ?2, 3, 4, 5)")
        .file("unclosed", "f(1")
        .file("unterminated", "f(\"a)");
    let run = sandbox
        .run("parse --format json --recovery repair calls.peg good bad unclosed - < unterminated");
    let sample = include_str!("samples/version-1.jsonl");
    assert_eq!(Vec::from_iter(run.stdout.lines()), Vec::from_iter(sample.lines()));
    assert_eq!(run.status, 1);
}

#[test]
fn a_failed_strict_parse_has_an_error_and_no_nodes() {
    let run = Sandbox::new().file("bad", "f(?)").run("parse --strict --format json calls.peg bad");
    let document: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(document["nodes"], json!([]));
    assert_eq!(document["errors"][0]["location"], json!({"offset": 2, "line": 1, "column": 3}));
}

#[test]
fn dot() {
    let sandbox = Sandbox::new().file(
        "a&b",
        r#"f("\N &lt;", ?1, 2, 3, 4 # a comment that is too long to be shown in full"#,
    );
    assert_snapshot!(sandbox.transcript(&["parse --format dot calls.peg a&b"]));
}

#[test]
fn json_gives_back_any_text() {
    let text = format!("\"\\\n😀{DISRUPTIVE}");
    let sandbox = Sandbox::new().file("any.peg", "Any <- .*;").file("input", &text);
    let run = sandbox.run("parse --format json any.peg input");
    assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap()["nodes"][0]["text"], text);
}

#[test]
fn nothing_from_an_input_or_a_path_can_drive_a_terminal() {
    let name = if cfg!(unix) { "in\u{1b}[2J\r\u{202e}put" } else { "in\u{202e}put" };
    let sandbox = Sandbox::new().file(name, format!("f(\"{DISRUPTIVE}\", {DISRUPTIVE})"));
    for arguments in [
        format!("parse calls.peg {name} {name} {name}-absent"),
        format!("parse --format json calls.peg {name}"),
        format!("parse --format dot calls.peg {name}"),
        format!("trace calls.peg {name}"),
    ] {
        let run = sandbox.run(&arguments);
        let printed = run.stdout + &run.stderr;
        let is_raw = |c: char| !c.is_ascii_graphic() && DISRUPTIVE.contains(c);
        assert!(printed.contains("put") && !printed.contains(is_raw), "{printed:?}");
    }
}
