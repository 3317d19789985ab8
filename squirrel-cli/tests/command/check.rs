//! `squirrel check`.

use std::fs;
use std::path::Path;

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
fn explanations_of_context() {
    let script = r"
        @import 'data/list.peg' as list;
        File       <- (@nextline Statement)*;
        ~Statement <- 'if' Chain ':' @indented(Statement) / 'let'i Name '=' list::List / Fence;
        @longest Chain <- Name / Call / Chain '&' Name;
        Call       <- Chain Arguments;
        @spacing(Space, Break) Arguments <- '(' Chain* % ',' ')';
        @token Fence <- $mark:'`'+ Until($mark);
        Until(End) <- (!End .)* End @newline;

        @identifier @reserved @contextual('let'i) Name <- [a-zA-Z]+;
        @operator Operator <- '&'+ / '='+;
        @trivia Space <- ' '+;
        Break <- '\n';
    ";
    let sandbox =
        Sandbox::new().file("script.peg", script).file("data/list.peg", "List <- '[' 'x'* ']';");
    assert_snapshot!(sandbox.transcript(&["check --explain script.peg"]));
}

#[test]
fn imports_are_read_beside_the_importing_file() {
    let sandbox = Sandbox::new()
        .file("g/main.peg", "@import 'parts/word.peg';\nList <- Word+ % ',';\n")
        .file("g/parts/word.peg", "@import '../../g/main.peg';\nWord <- [a-z]+;\n")
        .file("g/broken.peg", "@import 'parts/typo.peg';\nList <- Word+;\n")
        .file("g/parts/typo.peg", "\nWord <- Lsit;\n")
        .file("g/unreadable.peg", "@import 'latin1.peg';\n@import 'parts';\n")
        .file("g/latin1.peg", b"Word <- 'caf\xE9';")
        .file("input", "a,b");
    assert_snapshot!(sandbox.transcript(&[
        "parse g/main.peg input",
        "check g/broken.peg",
        "check g/unreadable.peg",
    ]));
}

#[test]
fn the_bundled_grammars_draw_no_warning() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension() == Some("peg".as_ref()) {
            let output = Sandbox::new().command("check").arg(path).output().unwrap();
            assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        }
    }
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
