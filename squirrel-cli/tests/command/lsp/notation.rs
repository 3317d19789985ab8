//! The server for grammar files.

use serde_json::{Value, json};

use super::{Session, at, each, range};
use crate::sandbox::Sandbox;

const MAIN: &str = "\
@import \"parts/list.peg\";
@import \"sql.peg\" as sql;
Start <- List(Word) sql::Word;
/// Some letters.
@token Word <- [a-z]+;
";
const LIST: &str = "List(Item) <- Item* % Word;\n";
const SQL: &str = "Word <- 'select';\n";

fn session() -> Session {
    let sandbox = Sandbox::new().file("main.peg", MAIN).file("parts/list.peg", LIST);
    Session::start(sandbox.file("sql.peg", SQL), "lsp")
}

fn with(mut params: Value, name: &str, value: Value) -> Value {
    params[name] = value;
    params
}

#[test]
fn a_part_is_checked_within_its_grammar_as_the_editor_has_it() {
    let mut session = session();
    session.open("parts/list.peg", LIST);
    assert!(session.faults("parts/list.peg").is_empty());
    session.edit("parts/list.peg", range(0, 0, 4), "Row");
    assert_eq!(session.faults("main.peg")[0]["start"], at(2, 9)["position"]);
    let closed = json!({ "textDocument": { "uri": session.uri("parts/list.peg") } });
    session.notify("textDocument/didClose", closed);
    assert!(session.faults("main.peg").is_empty());
}

#[test]
fn names_are_followed_across_imports_and_kept_apart_by_them() {
    let mut session = session();
    session.open("main.peg", MAIN);
    session.open("parts/list.peg", LIST);
    let place = |file, range| json!({ "uri": session.uri(file), "range": range });
    let (own, embedded) = (place("main.peg", range(4, 7, 11)), place("sql.peg", range(0, 0, 4)));
    let uses = [place("main.peg", range(2, 14, 18)), place("parts/list.peg", range(0, 22, 26))];
    let parameter = place("parts/list.peg", range(0, 5, 9));

    assert_eq!(session.ask("definition", "parts/list.peg", at(0, 26)), json!([own]));
    assert_eq!(session.ask("definition", "main.peg", at(2, 26)), json!([embedded]));
    assert_eq!(session.ask("definition", "parts/list.peg", at(0, 14)), json!([parameter]));
    assert_eq!(session.ask("definition", "main.peg", at(1, 10))[0]["uri"], embedded["uri"]);
    let params = with(at(4, 7), "context", json!({ "includeDeclaration": false }));
    assert_eq!(session.ask("references", "main.peg", params), json!(uses));

    let mut rename =
        |name: &str| session.ask("rename", "main.peg", with(at(2, 14), "newName", json!(name)));
    for refused in ["List", "Item", "two words", "1", ""] {
        assert_eq!(rename(refused), -32803, "{refused}");
    }
    let changes = rename("Name")["changes"].take();
    assert_eq!(changes.as_object().unwrap().len(), 2);
    let in_main = each(&changes[session.uri("main.peg")], "range");
    assert_eq!(in_main, [range(2, 14, 18), range(4, 7, 11)]);
}

#[test]
fn a_fix_is_a_code_action() {
    let mut session = session();
    session.open("new.peg", "A <- 'a' | 'b';");
    let params = json!({ "range": range(0, 9, 9), "context": { "diagnostics": [] } });
    let actions = session.ask("codeAction", "new.peg", params);
    let edits = &actions[0]["edit"]["changes"][session.uri("new.peg")];
    assert_eq!(*edits, json!([{ "range": range(0, 9, 10), "newText": "/" }]));
}

#[test]
fn hover_outline_and_completion() {
    let mut session = session();
    session.open("main.peg", MAIN);
    let mut hover =
        |place| session.ask("hover", "main.peg", place)["contents"]["value"].to_string();
    let (rule, attribute) = (hover(at(2, 15)), hover(at(4, 2)));
    assert!(["[a-z]+", "Some letters.", "marked @token"].iter().all(|part| rule.contains(part)));
    assert!(attribute.contains("trivia"), "{attribute}");
    assert_eq!(
        each(&session.ask("documentSymbol", "main.peg", json!({})), "name"),
        ["Start", "Word"]
    );

    let mut offers = |place| each(&session.ask("completion", "main.peg", place), "label");
    assert_eq!(offers(at(2, 9)), ["List", "Start", "Word", "sql"]);
    assert_eq!(offers(at(2, 25)), ["Word"]);
    assert!(offers(at(4, 3)).contains(&json!("trivia")));
    assert!(offers(at(3, 8)).is_empty() && offers(at(4, 17)).is_empty());
}

#[test]
fn highlighting_goes_on_past_a_mistake() {
    let mut session = session();
    let text = "A <- ) /* a\nb */ 'c';\n@token B(X) <- x:X{2} [d] <Lu>; # e";
    session.open("new.peg", text);
    assert_eq!(
        session.colors("new.peg", text),
        "A:function <-:operator /* a:comment b */:comment 'c':string @token:decorator B:function \
         X:parameter <-:operator x:property X:parameter 2:number [d]:regexp <Lu>:regexp # e:comment"
    );
}
