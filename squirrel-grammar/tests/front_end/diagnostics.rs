//! What is said of each mistake and trap, and that nothing is said of their sound neighbours.

use squirrel_grammar::diagnostic::Code;
use squirrel_grammar::load_text;

use crate::{codes, rendered};

/// Holds all that is said of each grammar against the snapshot called `name`.
pub fn check(name: &str, grammars: &[&str]) {
    let reports: Vec<_> = grammars.iter().map(|grammar| rendered(grammar)).collect();
    for (grammar, report) in grammars.iter().zip(&reports) {
        assert!(!report.is_empty(), "nothing is said of {grammar}");
    }
    let report = reports.join(&format!("{}\n", "=".repeat(20)));
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, report);
    });
}

#[test]
fn terminals() {
    check(
        "terminals",
        &[
            r#"A <- "\u{DFFF}" "\q\u{110000}"i '\u00e9' [\xFF] "\u{" B;"#,
            "A <- \"abc;\nB <- [a-z;\nC <- 'x' /* never closed",
            r"A <- [z-a] [] [^] [^\0-\u{10FFFF}];",
            r#"A <- ['a'-'z' '_'] [^"-" "\\"] ['x'y'];"#,
            "A <- <XID_Strat> <XID_Start;",
            "A <- “text”;",
        ],
    );
}

#[test]
fn malformed_rules() {
    check(
        "malformed_rules",
        &[
            "",
            "A <- B\n@token ~B <- C\nC <- 'c'",
            "A <- B / ;\nB <- ('a' C;\nC <- 'c' ) 'd';\nD <- 'd' /\nE <- 5;",
            "A <- B C;\nB 'b';\nC < - 'c';",
            "A <- 'a'; B 'c';\nB <- 'b';;",
            "A <- 'a' % ',';\nB <- ~('b');\nC <- 'c' $;\nmy-rule <- 'd';",
            "A <- 'x'{99999999999999999999} 'x'{0} 'x'{3,2} 'x'{,} 'x'{2x};\nB <- 'x'{1 2};",
            "A <- F('a', 'b') G;\nF(X Y) <- X Y;\nG() <- 'g';",
        ],
    );
}

#[test]
fn other_tools_notation() {
    check(
        "other_tools_notation",
        &[
            "A = B | C;\nB ::= 'b'\nC ← D;\nD : 'd' Missing;",
            "list = { item ~ (\",\" ~ item)* }\nitem = @{ 'a'..'z' }\nspace = _{ \" \" }",
            "A <- B ~ 'c' ~ B EOI;\nB <- 'a'..'z' / { 'b' };",
        ],
    );
}

#[test]
fn attributes() {
    check(
        "attributes",
        &[
            "@tokn @inline A <- 'a';",
            "@token(x) @memo(sometimes) @name(x) @reserved(if) @allow A <- 'a';",
            "@allow(unusd, undefined_rule, unused) A <- 'a';",
            "@token @trivia @collapse ~A <- 'a';\n@memo(never) @memo(always) B <- 'b';",
            "@reserved A <- 'a';\n@identifier B <- 'b';\n@identifier C <- 'c';",
            "@name('a' A <- B;\n~@token B <- 'b';\n@token",
        ],
    );
}

#[test]
fn names() {
    check(
        "names",
        &[
            "Sum <- Numbr '+' number Other;\nNumber <- [0-9]+;",
            "A <- 'a';\nA <- Missing;",
            "A <- Lst('a', ',') List('a') List B('a', 'b');\nList(Item, Sep) <- Item+ % Sep;\nB <- 'b';",
            "A <- F('a', 'b', 'c');\nF(X, X, Y) <- X;",
            "A(X) <- X;\n@trivia T(X) <- X;\n@identifier I(X) <- X;",
        ],
    );
}

#[test]
fn captures_and_labels() {
    check(
        "captures_and_labels",
        &[
            "A <- ($q:'a')? $q / label:$r:'b' $r;",
            "A <- ($quote:'a' 'b') $quote / $quote:'a' $qoute $other;",
            "A <- !x:'a' &('a' y:'b') Not(z:'c');\nNot(X) <- !X .;",
        ],
    );
}

#[test]
fn rules_that_cannot_work() {
    check(
        "rules_that_cannot_work",
        &[
            "S <- A / B;\nA <- '(' A ')';\nB <- C 'b';\nC <- B 'c' / 'c' B+;",
            "A <- (!';')* B ('a'?)+;\nB <- C*;\nC <- &'x' / 'y';",
            "L <- (!End [a-z]* ('\\n' / End))* ('a' / End)*;\nEnd <- !.;",
            "A <- Many('a') Many('a'?) Many(());\nMany(X) <- X*;",
            "P <- !P 'z' / 'x'? !Q 'y';\nQ <- P 'q';",
        ],
    );
}

#[test]
fn traps() {
    check(
        "traps",
        &[
            "A <- 'a';\nB <- C;\nC <- 'c' B?;\nF(X) <- X;",
            "Op <- '>' / '>>';",
            "T <- 'x'? / 'y' / 'z';",
            "S <- Name / 'if' S / Call / Call ';';\nName <- [a-z]+;\nCall <- '(' ')';",
            "S <- In / Int;\nIn <- 'in';\nInt <- 'int';",
            "S <- 'x' / S 'y';",
            "Term <- Name / Index;\nIndex <- Term '[' Term ']';\nName <- [a-z]+;",
            "D <- D '/' D / [0-9];",
            "E <- Add / [0-9];\nAdd <- left:E [+-] right:E;",
            "A <- Number Text;\nNumber <- Digit+;\n~Digit <- [0-9];\nText <- '<' (!'>' .)* '>';\n@trivia ~_ <- ' '+;",
            "A <- 'a' '\\n' / Note / End;\n@token End <- [\\n]+;\n@trivia ~_ <- [ \\n]+;\n@trivia Note <- '--' [a-z]*;",
            "A <- Doc* '/';\n@token Doc <- '///' [a-z]*;\n@trivia Note <- '//' [a-z]*;",
        ],
    );
}

#[test]
fn excerpts() {
    let long_line = format!("A <- {0}Missing {0};", "'a' ".repeat(100));
    check("excerpts", &["\u{feff}A <- Missing;", "A <- 'a'\r\n\t'世界'\tMissing\r\n;", &long_line]);
}

#[test]
fn limits() {
    let many_rules: String =
        (0..=30_000).map(|n| format!("@allow(unused) R{n} <- 'a';\n")).collect();
    check(
        "limits",
        &[
            &format!("A <- 'a'{};", "?".repeat(100)),
            "A <- F('a');\nF(X) <- X / F('b' X);",
            "A <- F('a');\nF(X) <- X / F(X X);",
            "A <- F('a');\nF(X) <- 'f' F(G(X)) / X;\nG(X) <- 'g' X;",
            &many_rules,
        ],
    );
}

#[test]
fn sound_grammars_get_no_diagnostics() {
    for grammar in [
        "Op <- '>>' / '>';",
        "A <- 'ab' / 'a' 'b';\n@trivia _ <- ' '*;",
        "A <- 'in' / 'int' / 'i' / Name;\n@identifier Name <- [a-z]+;",
        "A <- Name / 'if' A;\n@identifier @reserved Name <- [a-z]+;",
        "A <- [+-]* N+ '-' _;\n@token N <- Digits ' '?;\n~Digits <- [0-9]+;\n@trivia _ <- (' ' / '--')*;",
        "A <- [a-z]+ '(' / 'if';",
        "A <- A 'x'? / ();",
        "E <- '-' E / E '+' N / N;\nN <- [0-9];",
        "E <- N '^' E / N;\nN <- [0-9];",
        "A <- B / 'x';\nB <- A 'y' / 'z';",
        "P <- 'a' !P 'z' / &P 'y' / 'b';",
        "Row <- [^,]** % ',';",
        "A <- ('a'?){3} ['\"] [^'\\\\];",
        "A <- { f } 'a' / { g };",
        "@allow(empty_loop) L <- (!End [a-z]* ('\\n' / End))*;\nEnd <- !.;",
        "@allow(leans_right, quotes_in_class) D <- D '/' D / [''];",
        "A <- 'a';\n@allow(unused) Entry <- Helper;\nHelper <- 'h';",
    ] {
        assert_eq!(rendered(grammar), "", "in {grammar}");
    }
}

#[test]
fn an_allowance_covers_only_its_own_rule() {
    let grammar = "@allow(unreachable_alternative) A <- B / B;\nB <- 'b' / 'b';";
    assert_eq!(codes(grammar), [Code::UnreachableAlternative]);
}

#[test]
fn a_warning_leaves_a_grammar_and_an_error_leaves_its_names() {
    assert!(load_text("A <- 'a' / 'a';").grammar.is_some());
    let broken = load_text("A <- (;\nB = 'b';\nA <- 'a';");
    assert!(broken.grammar.is_none());
    assert_eq!(broken.rule_names, ["A", "B"]);
}

#[test]
fn an_unknown_property_names_the_feature_that_has_more() {
    let report = rendered("A <- <Greek> <Lu> <Zl> <Emoji> <Nonsense>;");
    let (errors, names_feature) = if cfg!(feature = "unicode") { (1, false) } else { (5, true) };
    assert_eq!(report.matches("error[unknown_property]").count(), errors);
    assert_eq!(report.contains("`unicode` feature"), names_feature);
}
