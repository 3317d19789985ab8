//! What is offered at a cursor, which is written `|`.

use squirrel::dynamic::Grammar;
use squirrel::{Document, Expected, Offer, Parser, RuleType};

use crate::corpus::context;

const GRAMMAR: &str = r#"
    File       <- Item*;
    ~Item      <- Struct / Let / Jump;
    Struct     <- Modifiers "struct" name:Name "{" fields:Field* %% "," "}";
    ~Modifiers <- "pub"?;
    Field      <- name:Name ":" type:Name;
    Let        <- "let" name:Name "=" value:Sum ";";
    Jump       <- "go" !"down" ("up" / "down" / &(Name ":") label:Name ":") ";";
    @collapse Sum <- left:Sum "+" right:Atom / Atom;
    ~Atom      <- Name / String;
    @token String <- '"' [^"]* '"';
    @identifier @reserved Name <- [a-z]+;
    @trivia ~Space  <- [ \n]+;
    @trivia Comment <- "//" [^\n]* / "/*" (!"*/" .)* "*/";
"#;

/// The word so far, and the offers in alphabetical order.
fn complete_in<R: RuleType>(start: R, marked: &str) -> (String, String) {
    let describe = |offer: &Offer<R>| match (offer.expected(), offer.label()) {
        (Expected::Literal(text), _) => text.clone(),
        (_, label) => {
            format!(
                "{}@{}.{}",
                offer.rule().unwrap().name(),
                offer.parent().name(),
                label.unwrap_or("")
            )
        }
    };
    let (offset, text) = (marked.find('|').unwrap(), marked.replace('|', ""));
    let (tree, document) =
        (Parser::new(start).parse(&text), Document::new(Parser::new(start), &text));
    let completion = tree.completion(offset);
    assert_eq!(document.tree().completion(offset).offers(), completion.offers());
    assert_eq!(&text[completion.span()], completion.word());
    let mut offers: Vec<_> = completion.offers().iter().map(describe).collect();
    offers.sort();
    offers.dedup();
    (completion.word().to_owned(), offers.join(" "))
}

fn complete(marked: &str) -> (String, String) {
    complete_in(Grammar::new(GRAMMAR).unwrap().start(), marked)
}

fn offers(marked: &str) -> String {
    complete(marked).1
}

#[test]
fn a_token_comes_with_the_place_that_it_would_fill() {
    assert_eq!(offers("struct a { |"), "Name@Field.name }");
    assert_eq!(offers("struct a { b: | }"), "Name@Field.type");
    assert_eq!(offers("let a = |"), "Name@Let.value String@Let.value");
    assert_eq!(offers("let a = b + |;"), "Name@Sum.right String@Sum.right");
}

#[test]
fn what_may_follow_an_empty_rule_is_offered_too() {
    assert_eq!(offers("|"), "go let pub struct");
}

#[test]
fn what_is_finished_or_forbidden_is_not_offered() {
    assert_eq!(offers("pub |"), "struct");
    assert_eq!(offers("struct a {} |"), "go let pub struct");
    assert_eq!(offers("go |"), "Name@Jump.label up");
}

#[test]
fn errors_before_the_cursor_and_text_after_it_change_nothing() {
    let items = "let a = b;\n".repeat(40);
    for before in ["", "let = a;\n", "struct a { b c }\n", "let a = ? b\n"] {
        for after in ["", "x;", "\n) ? \"", &items] {
            assert_eq!(
                offers(&format!("{items}{before}let a = b |{after}")),
                "+ ;",
                "{before} {after}"
            );
        }
    }
}

#[test]
fn within_a_word_the_offers_are_those_at_its_start() {
    assert_eq!(complete("let a = b; str|uct"), ("str".into(), "go let pub struct".into()));
    assert_eq!(complete("let|"), ("let".into(), "go let pub struct".into()));
}

#[test]
fn nothing_starts_within_a_string_or_a_comment() {
    for marked in ["let a = \"x le|t\";", "let a = \"x le|", "/* x\n le|t */", "// le|\n", "// le|"]
    {
        assert_eq!(complete(marked), ("le".into(), String::new()), "{marked}");
    }
    assert_eq!(offers("// x |"), "");
    assert_eq!(offers("pub /* x */|"), "struct");
}

#[test]
fn indentation_decides_what_may_start_a_line() {
    let offers = |marked| complete_in(context::Rule::Script, marked).1;
    assert_eq!(offers("if a:\n  b\n|"), "Name@Call. else if");
    assert_eq!(offers("if a:\n  b\n  |"), "Name@Call. if");
}

#[test]
fn any_offset_gets_an_answer() {
    let grammar = Grammar::new(GRAMMAR).unwrap();
    let tree = grammar.parse("let é");
    assert_eq!((tree.completion(5).span(), tree.completion(99).span()), (4..4, 4..6));
}
