//! `squirrel trace`.

use insta::assert_snapshot;

use crate::sandbox::Sandbox;

#[test]
fn whole_inputs() {
    let sandbox = Sandbox::new()
        .file("sum.peg", "Sum <- Sum '+' Digit / Digit; Digit <- [0-9];")
        .file("nest.peg", "Nest <- '(' Nest? ')';")
        .file("good", "1+2")
        .file("bad", "1+x")
        .file("nested", "((((()))))");
    assert_snapshot!(sandbox.transcript(&[
        "trace sum.peg < good",
        "trace sum.peg bad",
        "trace --start Digit sum.peg good",
        "trace --max-nesting 2 nest.peg nested",
    ]));
}

#[test]
fn ranges() {
    let sandbox = Sandbox::new().file("input", "f(1,\n  g(\"é\", 2),\n  3)");
    assert_snapshot!(sandbox.transcript(&[
        "trace --from 2:10 --to 2:10 calls.peg input",
        "trace --from 3 calls.peg input",
        "trace --to 1:2 calls.peg input",
        "trace --from 2 --to 1 calls.peg input",
        "trace --from 4 calls.peg input",
    ]));
}
