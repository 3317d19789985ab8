//! `squirrel profile`.

use insta::assert_snapshot;

use crate::sandbox::Sandbox;

#[test]
fn backtracking_is_charged_to_the_rule_that_reads_again() {
    let sandbox = Sandbox::new()
        .file("twice.peg", "Line <- Word '!' / Word '?'; Word <- [a-z]+;")
        .file("first", "hello!")
        .file("second", "hello?")
        .file("neither", "hello.");
    assert_snapshot!(sandbox.transcript(&[
        "profile twice.peg < first",
        "profile twice.peg second",
        "profile twice.peg first second neither",
        "profile --start Word twice.peg first",
    ]));
}

#[test]
fn a_growing_seed_is_not_read_again() {
    let sandbox = Sandbox::new()
        .file("sum.peg", "Expr <- Sum / Digit; Sum <- Expr '+' Digit; Digit <- [0-9];")
        .file("input", "1+".repeat(1000) + "1");
    assert_snapshot!(sandbox.transcript(&["profile sum.peg input"]));
}
