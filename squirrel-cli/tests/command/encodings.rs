//! Grammars and inputs as people save them.

use insta::assert_snapshot;

use crate::sandbox::{CALLS, Sandbox};

const INPUT: &str = "f(\"é😀\",\n  1 ?)\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn variants(text: &str) -> [Vec<u8>; 5] {
    let marked = format!("\u{feff}{text}");
    [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into_bytes(),
        text.replace("\r\n", "\n").replace('\n', "\r\n").into_bytes(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_form_of_a_grammar_gives_the_same_parser() {
    let sandbox = || Sandbox::new().file("input", INPUT);
    let expected = sandbox().run("parse calls.peg input");
    for bytes in variants(CALLS) {
        assert_eq!(sandbox().file("文法é.peg", bytes).run("parse 文法é.peg input"), expected);
    }
}

#[test]
fn every_form_of_an_input_gives_the_same_text_and_places() {
    let run = |bytes: &[u8]| Sandbox::new().file("données", bytes).run("parse calls.peg données");
    let expected = run(INPUT.as_bytes());
    assert!(expected.stderr.contains("--> données:2:5"), "{expected:?}");
    for bytes in variants(INPUT) {
        let run = run(&bytes);
        assert!(run.stdout.contains(r#""\"é😀\"""#), "{run:?}");
        assert_eq!(run.stderr, expected.stderr);
    }
}

#[test]
fn other_bytes_get_their_cause_named() {
    let utf32: Vec<u8> = "\u{feff}f()".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let sandbox = Sandbox::new()
        .file("latin1", b"f(\n\"\xe9\")")
        .file("unmarked", utf16("f(1, 2)", u16::to_le_bytes))
        .file("accented", utf16("f(\"é\")", u16::to_be_bytes))
        .file("unmarked.peg", utf16("A <- 'a';", u16::to_le_bytes))
        .file("utf32", utf32);
    assert_snapshot!(sandbox.transcript(&[
        "parse calls.peg latin1",
        "check latin1",
        "parse -q calls.peg unmarked",
        "parse -q calls.peg accented",
        "parse -q calls.peg utf32",
        "check unmarked.peg",
    ]));
}

#[test]
fn nuls_that_the_grammar_accepts_are_no_fault() {
    let sandbox = Sandbox::new().file("any.peg", "Any <- .*;").file("input", "a\0b\0");
    let run = sandbox.run("parse any.peg input");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_need_not_be_unicode() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};

    let name = OsStr::from_bytes(b"caf\xe9");
    let sandbox = Sandbox::new().file(name, "f()");
    let output = sandbox.command("parse --format json calls.peg").arg(name).output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains("\"path\":\"caf\u{fffd}\""));
}
