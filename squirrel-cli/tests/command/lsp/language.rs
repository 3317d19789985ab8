//! The server for the language of a grammar.

use std::fs;

use serde_json::{Value, json};

use super::{Session, at, each, range};
use crate::sandbox::Sandbox;

const GRAMMAR: &str = r#"
    File     <- (Class / Function)*;
    Class    <- "class" name:Name "{" (Class / Function)* "}";
    Function <- "fn" name:Name "=" value:(Name / Number / Text) ";";
    @import "tokens.peg";
"#;

const TOKENS: &str = r#"
    @identifier @reserved Name <- [a-z]+;
    @token Number   <- [0-9]+;
    @token Text     <- '"' [^"]* '"';
    @trivia Comment <- '#' [^\n]*;
    @trivia ~Space  <- [ \n]+;
"#;

const INPUT: &str = "\
# One
# two
class a {
  fn b = \"c
d\";
} class e {
  fn f = 1; fn g = b;
}";

fn session(options: &str) -> Session {
    let sandbox = Sandbox::new().file("main.peg", GRAMMAR).file("tokens.peg", TOKENS);
    let mut session = Session::start(sandbox, &format!("lsp main.peg {options}"));
    session.open("input", INPUT);
    session
}

fn outline(session: &mut Session) -> Value {
    session.ask("documentSymbol", "input", json!({}))
}

#[test]
fn the_outline_has_the_named_nodes_or_those_asked_for() {
    let symbols = outline(&mut session(""));
    assert_eq!(each(&symbols, "name"), ["a", "e"]);
    assert_eq!(each(&symbols[1]["children"], "name"), ["f", "g"]);
    assert_eq!((&symbols[0]["kind"], &symbols[0]["selectionRange"]), (&json!(5), &range(2, 6, 7)));
    let symbols = outline(&mut session("--outline Function:value,Comment"));
    assert_eq!(each(&symbols, "name"), ["# One", "# two", "\"c", "1", "b"]);
    for wrong in ["--outline Lost", "--outline Class:lost", "--start Lost"] {
        assert_eq!(outline(&mut session(wrong)), -32803);
    }
}

#[test]
fn folds_and_selections_follow_the_nodes() {
    let mut session = session("");
    let folds = session.ask("foldingRange", "input", json!({}));
    assert_eq!(each(&folds, "startLine"), [0, 2, 3, 5]);
    assert_eq!(each(&folds, "endLine"), [1, 4, 4, 7]);
    let params = json!({ "positions": [at(6, 9)["position"]] });
    let innermost = &session.ask("selectionRange", "input", params)[0];
    assert_eq!(innermost["range"], range(6, 9, 10));
    assert_eq!(innermost["parent"]["range"], range(6, 2, 11));
}

#[test]
fn tokens_are_colored_by_their_kind_and_their_place() {
    assert_eq!(
        session("").colors("input", INPUT),
        "# One:comment # two:comment class:keyword a:type fn:keyword b:function =:operator \
         \"c:string d\":string ;:operator class:keyword e:type fn:keyword f:function =:operator 1:number ;:operator \
         fn:keyword g:function =:operator b:variable ;:operator"
    );
}

#[test]
fn completion_offers_what_may_come_next() {
    let mut session = session("");
    session.edit("input", range(2, 9, 9), " ?");
    let mut offers = |place| each(&session.ask("completion", "input", place), "label");
    assert_eq!(offers(at(6, 11)), ["class", "fn"]);
    assert_eq!(offers(at(6, 9)), ["a", "b", "e", "f", "g"]);
    assert!(offers(at(0, 3)).is_empty() && offers(at(4, 0)).is_empty());
}

#[test]
fn a_changed_grammar_is_loaded_and_a_broken_one_is_shown() {
    let sandbox = Sandbox::new().file("main.peg", GRAMMAR);
    let mut session = Session::start(sandbox, "lsp main.peg");
    session.open("input", "fn a = B;");
    assert_eq!(outline(&mut session), -32803);
    assert!(!session.faults("main.peg").is_empty());
    assert_eq!(session.notified("window/showMessage").len(), 1);

    let tokens = session.sandbox.path("tokens.peg");
    fs::write(&tokens, TOKENS).unwrap();
    assert_eq!((session.faults("main.peg").len(), session.faults("input").len()), (0, 1));
    fs::write(&tokens, TOKENS.replace("[a-z]", "[a-zA-Z]")).unwrap();
    assert!(session.faults("input").is_empty());
    fs::write(&tokens, format!("{TOKENS} ?")).unwrap();
    assert_eq!(session.faults("tokens.peg").len(), 1);
    assert_eq!(each(&outline(&mut session), "name"), ["a"]);
}

#[test]
fn deep_input_gets_answers_that_an_editor_can_read() {
    let mut session = session("");
    session.edit("input", Value::Null, &("class a {\n".repeat(5000) + &"}".repeat(5000)));
    assert_eq!(each(&outline(&mut session), "name"), ["a"]);
    let params = json!({ "positions": [at(4999, 6)["position"]] });
    assert_eq!(session.ask("selectionRange", "input", params)[0]["range"], range(4999, 6, 7));
}
