//! `squirrel check`.

use insta::assert_snapshot;

use crate::sandbox::Sandbox;

#[test]
fn errors_fail_and_warnings_do_not() {
    let sandbox = Sandbox::new()
        .file("warning.peg", "A <- 'a';\nB <- 'b';\n")
        .file("foreign.peg", "A ::= B | 'a';\nB <- 'b'\nC <- 'c';\n")
        .file("function.peg", "A <- { octet };")
        .file("a", "a");
    assert_snapshot!(sandbox.transcript(&[
        "check calls.peg",
        "check warning.peg",
        "parse warning.peg a",
        "parse --quiet warning.peg a",
        "check --explain foreign.peg",
        "parse function.peg a",
    ]));
}

#[test]
fn explanations() {
    let rows = r"
        Start <- Shout / Ask / Chain / Pair('x') Pair('y') _ Word;
        Shout <- Group '!';
        Ask   <- Group '?';
        Group <- '(' Group? ')';
        Chain   <- Chain 'a' / 'b';
        @memo(always) Pair(X) <- X X;
        Word  <- <Greek>+;
        ~_    <- ' '*;
    ";
    let sandbox = Sandbox::new()
        .file("rows.peg", rows)
        .file("mutual.peg", "A <- B 'x' / 'a'; B <- A 'y' / 'b';")
        .file("indirect.peg", "A <- B / 'a'; B <- A 'b';")
        .file("partly.peg", "S <- A ',' B; A <- B / 'a'; B <- A 'b';")
        .file("plain.peg", "A <- 'a';");
    assert_snapshot!(sandbox.transcript(&[
        "check --explain calls.peg",
        "check --explain rows.peg",
        "check --explain mutual.peg",
        "check --explain indirect.peg",
        "check --explain partly.peg",
        "check --explain plain.peg",
    ]));
}

#[test]
fn a_tower_of_precedence_runs_as_loops() {
    let tower = "
        Less    <- Less '<' Sum / Sum;
        Sum     <- Sum '+' Product / Product;
        Product <- Product '*' Atom / Atom;
        Atom    <- [0-9] / '(' Less ')';
    ";
    let collapsing = tower.replace("        ", "@collapse ");
    for grammar in [tower, &collapsing] {
        let run = Sandbox::new().file("tower.peg", grammar).run("check --explain tower.peg");
        assert_eq!(run.stdout.matches(": runs as a plain loop\n").count(), 3, "{run:?}");
    }
}
