//! Grammars that would not do what they seem to say, and their sound neighbours.

use squirrel_grammar::diagnostic::Code;

use crate::diagnostics::check;
use crate::{codes, rendered};

const SPACE: &str = "@trivia ~Space <- [ \\n]+;";
const WORDS: &str = "@identifier @reserved Name <- [a-z]+; @trivia ~Space <- [ \\n]+;";

/// Each of the `traps` gets the warning and nothing else, and each of the `sound` gets nothing.
/// All end with the rules `shared`. What is said of the first is held against a snapshot.
#[track_caller]
fn assert_tells_apart(code: Code, shared: &str, traps: &[&str], sound: &[&str]) {
    let whole = |grammar: &str| format!("{grammar}\n{shared}");
    let mut wrong = String::new();
    let cases = traps.iter().map(|it| (it, vec![code])).chain(sound.iter().map(|it| (it, vec![])));
    for (grammar, wanted) in cases {
        let mut found = codes(&whole(grammar));
        found.dedup();
        if found != wanted {
            wrong += &format!("{grammar}\n{}\n", rendered(&whole(grammar)));
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
    check(code.name(), &[&whole(traps[0])]);
}

#[test]
fn what_longest_refuses() {
    check(
        "longest",
        &[
            "@longest A <- 'p'? A 'x' / !'q' A 'y' / 'a';",
            "@longest A <- &A 'x' / $c:A $c 'y' / @aligned(A 'z') / 'a';",
            "@longest A <- (A? 'b'?){2} 'x' / 'a';",
            "@longest A <- B / 'a';\nB <- A A 'x' / 'b'?;",
            "@longest A <- A 'x'? / 'a';",
            "@longest A <- B / 'a';\nB <- A+ % ',' / A 'b';",
            "@longest A <- 'a' / 'b';",
        ],
    );
}

#[test]
fn what_longest_allows() {
    for grammar in [
        "@longest A <- 'a' / 'ab' / A 'x' / A 'x' 'y';",
        "A <- B / 'a';\n@longest B <- x:('b' / 'bc' / A) 'x';",
        "@longest A <- (A ',')? 'a' / (A 'b')* 'c' / A{2,} % ';' / A+ '!';",
    ] {
        assert_eq!(rendered(grammar), "", "in {grammar}");
    }
    let ordered = rendered("@longest A <- A ('x' / 'xy') / ('a' / 'ab') 'c';");
    assert_eq!(ordered.matches("[unreachable_alternative]").count(), 2);
}

#[test]
fn cycles_that_lose_input() {
    assert_tells_apart(
        Code::LosesInput,
        "N <- [a-z]+;",
        &[
            "S <- Call ';';\nP <- Call / Field / N;\nCall <- P '()';\nField <- P '.' N;",
            "P <- Call / Field / N; Call <- P '.' N '()' / N '()'; Field <- P '.' N;",
            "P <- Field / Call / N; Call <- P '.' N '()'; Field <- P '.' N;",
            "P <- Field / Call / N; Call <- P '.' N '()'; Field <- P '.' ('new' / N);",
            "P <- P '!' / Call / N / P '?'; Call <- P '()';",
            "P <- P 'x' / N / P 'y' / '0';",
            "Add <- E '+' N; E <- Add / Sub / N; Sub <- E '-' N;",
            "S <- Call; P <- Call / Field / N; Call <- P _ '()'; Field <- P _ '.' N; _ <- ' '*;",
            "P <- Call / Field / '&' Call / N; Call <- P '()'; Field <- P '.' N;",
        ],
        &[
            "S <- P ';'; P <- Call / Field / N; Call <- P '()'; Field <- P '.' N;",
            "S <- Call; @longest P <- Call / Field / N; Call <- P '()'; Field <- P '.' N;",
            "P <- Call / Field / N; Call <- P '.' N '()'; Field <- P '.' N;",
            "P <- Field / Call / N; Call <- P '.' N '()'; Field <- P '.' N !'(';",
            "S <- Call; P <- Call / N; Call <- P '()';",
            "E <- E '+' T / E '-' T / T; T <- T '*' F / F; F <- '(' E ')' / N;",
            "E <- Lambda / E '+' N / N; Lambda <- '|' N '|' E;",
            "E <- E '+' T / T; T <- T '*' F / F; F <- E '!' / N;",
            "Chain <- Prefix '.x' / N; Prefix <- Prefix '()' / Chain;",
            "L <- L N ';' / ();",
        ],
    );
}

#[test]
fn every_order_of_luas_prefix_expressions_loses_input() {
    let orders = |[a, b, c]: [&str; 3]| {
        [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]].map(|it| it.join(" / "))
    };
    for prefix in orders(["Var", "Call", "'(' Prefix ')'"]) {
        for var in orders(["N", "Prefix '[' Prefix ']'", "Prefix '.' N"]) {
            let grammar = format!(
                "S <- Var '=' N / Call; Prefix <- {prefix}; Var <- {var};
                 Call <- Prefix '()' / Prefix ':' N '()'; N <- [a-z]+;"
            );
            assert!(rendered(&grammar).contains("`@longest`"), "{grammar}");
            assert_eq!(rendered(&grammar.replace("; Var", "; @longest Var")), "");
        }
    }
}

#[test]
fn recursion_behind_a_prefix() {
    assert_tells_apart(
        Code::RecursionBehindPrefix,
        "W <- [a-z]+;",
        &[
            "L <- _ L ',' W / _ W;\n~_ <- ' '*;",
            "L <- '-'? (L '!' / W);",
            "T <- Array / W; Array <- ('@' W)* T '[]';",
        ],
        &["L <- !'0' L ',' W / W;", "L <- L _ ',' W / _ W; ~_ <- ' '*;", "L <- '-' L / W;"],
    );
}

#[test]
fn loops_that_eat_their_end() {
    assert_tells_apart(
        Code::GreedyLoop,
        "",
        &[
            "C <- '/*' .* '*/';",
            "C <- '/*' Body '*/'; Body <- .*;",
            "C <- '#' .* ('\\n' / !.);",
            "C <- '<' text:[^\\n]+ '>';",
            "C <- '\"' ('\\\\' . / .)* '\"';",
            "C <- [a-z]* 's'? 'ing';",
            "C <- (Item ',' / Item)* Item; Item <- '()';",
            "C <- Text ';'; @token Text <- .+; @trivia Space <- ' '+;",
            "C <- 'do' Name* 'end'; @identifier Name <- [a-z]+; @trivia Space <- ' '+;",
        ],
        &[
            "C <- '/*' (!'*/' .)* '*/';",
            "C <- '#' .* !.;",
            "C <- [^\\n]* '\\r'? '\\n';",
            "C <- (Item ',')* Item; Item <- '()';",
            "C <- 'a'? 'a' 'b'{2} 'b';",
            "C <- Word 'x'; @token Word <- [a-z]+; @trivia Space <- ' '+;",
            "C <- 'do' Name* 'end'; @identifier @reserved Name <- [a-z]+; @trivia Space <- ' '+;",
        ],
    );
}

#[test]
fn words_in_tokens() {
    assert_tells_apart(
        Code::SplitsWord,
        WORDS,
        &[
            "P <- (Bool / Name)*;\n@token Bool <- 'true' / 'false';",
            "P <- Null / Name; @token Null <- 'null'i;",
            "P <- If Name; @token If <- [iI] [fF];",
            "P <- Sort Name; @token Sort <- 'order' ' '+ 'by';",
            "P <- Value; @token Value <- [0-9]+ / Constant; ~Constant <- 'nan';",
            "P <- Bool; @token Bool <- 'true' ![a-z] / 'false';",
        ],
        &[
            "P <- (Bool / Name)*; Bool <- 'true' / 'false';",
            "P <- (Bool / Name)*; @token Bool <- ('true' / 'false') ![a-z];",
            "P <- Size; @token Size <- [0-9]+ ('px' / 'em');",
            "P <- Raw; @token Raw <- 'r' '\"' [a-z]* '\"';",
            "P <- Tag; @token Tag <- 'on' [a-z]*;",
        ],
    );
}

#[test]
fn operators_that_split_longer_ones() {
    assert_tells_apart(
        Code::SplitsOperator,
        &format!("U <- [&+*\\-] U / [a-z];\n{SPACE}"),
        &[
            "And <- And '&&' Bit / Bit;\nBit <- Bit '&' U / U;",
            "And <- Bit ('&&' Bit)*; Bit <- U ('&' U)*;",
            "And <- Bit+ % '&&'; Bit <- U+ % '&';",
            "And <- Bit '&&' And / Bit; Bit <- U '&' Bit / U;",
            "E <- And / B; And <- E '&&' B; B <- Bit / U; Bit <- B '&' U;",
            "E <- E '*' U / E '**' U / U;",
            "E <- Add / Join / U; Add <- E '+' U; Join <- E '++' U;",
            "Join <- Sum ('++' Sum)*; Sum <- U (Sign U)*; Sign <- [+\\-];",
            "And <- Bit ('&&' Bit)*; Bit <- U (Amp U)*; @token Amp <- '&';",
            "E <- '-' E / '--' [0-9] / U;",
        ],
        &[
            "And <- And '&&' Bit / Bit; Bit <- Bit '&' U / U; @operator Op <- '&&' / '&';",
            "And <- And '&&' Bit / Bit; Bit <- Bit '&' !'&' U / U;",
            "And <- And '&&' Bit / Bit; Bit <- Bit !'&&' '&' U / U;",
            "Or <- Or '||' Bit / Bit; Bit <- Bit '|' U / U;",
            "E <- E '**' U / E '*' U / U;",
            "E <- Join / Add / U; Add <- E '+' U; Join <- E '++' U;",
            "Sum <- Sum '+' Post / Post; Post <- Post '++' / U;",
            "E <- Re / '/=' U; @token Re <- '/' [^/]+ '/';",
            "E <- B ('&&' B)*; B <- U (Amp U)*; @token Amp <- '&'; @operator Op <- '&'+;",
            "E <- E '>>' U / T / U; T <- '#' ('<' T '>')?;",
        ],
    );
}

#[test]
fn rules_that_lose_their_trivia() {
    assert_tells_apart(
        Code::LosesTrivia,
        WORDS,
        &[
            "E <- Text / Name ('+' Name)*;\n@token Text <- '\"' ('${' E '}' / [^\"$])* '\"';",
            "S <- Text*; @token Text <- '`' (Hole / [a-z])* '`'; Hole <- '{' E '}'; E <- Name+;",
            "S <- E / Tag; @token Tag <- '#' E; E <- Sum; Sum <- Name '+' Name;",
        ],
        &[
            "E <- Text / Name+; @token Text <- '`' (Hole / [a-z])* '`'; @spacing Hole <- '{' E '}';",
            "S <- Sign N; @token N <- Sign? Digits; Sign <- '+' / '-'; ~Digits <- [0-9]+;",
            "S <- Text; @token Text <- '\"' ('\\\\u{' Hex '}')* '\"'; ~Hex <- [0-9]+;",
            "S <- Name / Tag; @token Tag <- '<' Name '>';",
            "S <- Path; @token Path <- Name Rest; ~Rest <- ('.' Name)*;",
        ],
    );
}

#[test]
fn what_trivia_has_taken() {
    assert_tells_apart(
        Code::TakenByTrivia,
        WORDS,
        &[
            "S <- 'return' (!End Name)?;\n@token ~End <- ' '* '\\n';",
            "S <- 'return' (!End Name)?; @token ~End <- ' '? '\\n' / !.;",
            "S <- 'return' (!End Name)?; ~End <- '\\n';",
            "S <- 'return' (![;\\n] Name)?;",
            "S <- Name !Space '(';",
            "S <- Name Doc; @token Doc <- '///'; @trivia Note <- '//' [a-z]* / '#';",
            "S <- Line; @spacing(Tab) Line <- Name '\\t'; Tab <- '\\t';",
        ],
        &[
            "S <- 'return' (!@newline Name)?;",
            "S <- Line*; @spacing(Blank) Line <- Name+ '\\n'; Blank <- ' '+;",
            "S <- Name Pair; @spacing() Pair <- Name ' ' Name;",
            "S <- T; @token T <- '<' In; @spacing In <- Lead Name; Lead <- ' ';",
            "S <- Name &[^;] Indent Name; @token Indent <- ' '*;",
        ],
    );
}

#[test]
fn characters_outside_tokens() {
    assert_tells_apart(
        Code::MissingToken,
        SPACE,
        &[
            "Number <- [0-9]+;",
            "Text <- '\"' (Escape / [^\"\\\\])* '\"'; @token Escape <- '\\\\' .;",
            "S <- T; @token T <- '<' In; @spacing In <- [0-9]+;",
        ],
        &[
            "B <- '(' (B / Text / [^()])* ')'; @token Text <- '\"' [^\"]* '\"';",
            "B <- '{' Body '}'; Body <- (B / !'}' .)*;",
            "@spacing() Number <- Digits; Digits <- [0-9]+;",
        ],
    );
}
