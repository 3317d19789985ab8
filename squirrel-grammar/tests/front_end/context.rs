//! Misuses of spacing, layout, operators and passed captures.

use squirrel_grammar::diagnostic::Code;
use squirrel_grammar::limits::{MAX_LIST_DEPTH, MAX_SPACINGS};

use crate::diagnostics::check;
use crate::{codes, rendered};

#[test]
fn spacing() {
    check(
        "spacing",
        &[
            "@token @spacing A <- B;\n@spacing(Spase, 'x') B <- C;\n@spacing(F) C <- F('c');\nSpace <- ' ';\nF(X) <- X;",
            "A <- 'a' 'b';\n@trivia Note <- '<' Inner '>';\nInner <- Words;\n@spacing Words <- 'x' 'y';",
            "@spacing(Gap) A <- 'a' 'b';\n@spacing() Gap <- ' ' ' ';",
            "A <- Name;\n@identifier Name <- [a-z]+ Tail? !@newline;\n@spacing Tail <- '.' '.';",
        ],
    );
}

#[test]
fn words() {
    check(
        "words",
        &[
            "A <- '+';\n@operator One <- '+'+;\n@operator Two(X) <- X;",
            "A <- 'if' Name;\n@identifier @contextual('if') Name <- [a-z]+;",
            "A <- 'if' Name;\n@identifier @reserved('if') @contextual('if') Name <- [a-z]+;",
            "A <- 'match' Name;\n@identifier @reserved @contextual('macth') Name <- [a-z]+;",
        ],
    );
}

#[test]
fn layout() {
    check(
        "layout",
        &[
            "A <- @newlin 'a';\nB <- 'b' @token 'c';\nC <- @indented 'c';\nD <- @aligned();\nE <- @indented('a', 'b');\n@nextline F <- 'f';",
            "A <- 'a' @indented(A?) @nextline*;",
            "A <- @aligned(A 'x') / 'y';",
            "A <- Block(A) 'x' / 'y';\nBlock(X) <- @indented(X);",
        ],
    );
}

#[test]
fn recursion_with_captures() {
    check(
        "recursion_with_captures",
        &[
            "A <- $q:'a'? F($q) / 'b';\nF(X) <- A X;",
            "A <- $q:'a' F($q);\nF(X) <- $own:&'b' F(X) $own / X;",
        ],
    );
}

#[test]
fn sound_uses_get_no_diagnostics() {
    for grammar in [
        "A <- $q:'a' F($q);\nF(X) <- F(X) X / X;",
        "A <- $p:'a' $q:'b' F($p, $q);\nF(X, Y) <- F(Y, X) 'c' / X Y;",
        "A <- $q:&'a' A $q / 'a';",
        "A <- 'a' (':' @indented(A))? @nextline 'b'? !@newline;",
        "A <- '&' / '&&';\n@operator Op <- '&&' / '&';",
        "A <- Text;\n@token Text <- '<' Hole* '>';\n@spacing Hole <- '{' A '}';\n@trivia _ <- ' ';",
        "@spacing(Gap) A <- 'a' 'b';\nGap <- ' '+;",
        "A <- 'if' 'of' Name;\n@identifier @reserved @contextual('of') Name <- [a-z]+;",
    ] {
        assert_eq!(rendered(grammar), "", "in {grammar}");
    }
}

#[test]
fn a_mistake_in_a_rule_with_several_copies_is_reported_once() {
    let grammar = "S <- A / T / G; @token T <- B; @spacing() G <- B;
        A <- 'a' B; B <- 'b' A ('c'?)*; @trivia _ <- ' ';";
    assert_eq!(codes(grammar), [Code::NeverMatches, Code::EmptyLoop]);
}

#[test]
fn blocks_count_as_lists() {
    let blocks =
        |count| format!("A <- {}'a'{};", "@indented('b' ".repeat(count), ")".repeat(count));
    assert_eq!(codes(&blocks(MAX_LIST_DEPTH)), []);
    assert_eq!(codes(&blocks(MAX_LIST_DEPTH + 1)), [Code::TooDeep]);
}

#[test]
fn kinds_of_spacing_are_limited() {
    let kinds = |count| {
        let rule = |n| format!("@allow(unused) @spacing(G{n}) R{n} <- 'a' R0?; G{n} <- '<{n}>';");
        (0..count).map(rule).collect::<String>()
    };
    assert_eq!(codes(&kinds(MAX_SPACINGS)), []);
    assert_eq!(codes(&kinds(MAX_SPACINGS + 1)), [Code::TooManySpacings]);
}
