//! Errors with an excerpt of their input.

use insta::assert_snapshot;
use miette::Diagnostic;

use crate::corpus::{REPAIR, json};

fn rendered(input: &str) -> String {
    json::parse_with(input, &REPAIR).errors()[0].render(input).path("a.json").to_string()
}

#[test]
fn the_caret_allows_for_tabs_wide_characters_and_escapes() {
    assert_snapshot!(rendered("\u{feff}[\r\n\t\"世界\u{7f}\u{202e}\", \u{1b}1]\r\n"));
}

#[test]
fn an_opener_on_another_line_is_shown() {
    assert_snapshot!(rendered("{\"a\": [1,\n 2\n\n}"));
}

#[test]
fn a_long_line_is_cut_short() {
    let text = rendered(&format!("[{0}@{0}1]", "1, ".repeat(10_000)));
    assert!(
        text.len() < 400 && text.contains("a.json:1:30002") && text.matches('…').count() == 2,
        "{text}"
    );
}

#[test]
fn colour_is_asked_for() {
    let error = json::parse_strict("?").unwrap_err();
    assert!(!error.render("?").to_string().contains('\u{1b}'));
    assert!(error.render("?").colored(true).to_string().contains('\u{1b}'));
}

#[test]
fn the_wrong_input_gives_the_message_alone() {
    let error = json::parse_strict("[1, 2, ?]").unwrap_err();
    assert_eq!(error.render("é").to_string(), "error: unexpected `?`\n--> input:1:8");
}

#[test]
fn miette_gets_the_labels() {
    let tree = json::parse_with("[1", &REPAIR);
    let labels: Vec<_> = tree.errors()[0].labels().unwrap().collect();
    let labels: Vec<_> =
        labels.iter().map(|label| (label.offset(), label.label(), label.primary())).collect();
    assert_eq!(labels, [(1, Some("missing `]`"), true), (0, Some("opened here"), false)]);
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let text = "[1,\n\n ?2,\n3]";
    assert_eq!(rendered(&text.replace('\n', "\r")), rendered(text));
    assert_eq!(rendered(&text.replace('\n', "\r\n")), rendered(text));
}

#[test]
fn it_ends_a_line_of_a_grammar_too() {
    let shown = |ending| {
        let text = ["A <- B;", "", "B <- Cee;", ""].join(ending);
        squirrel::dynamic::Grammar::new(&text).unwrap_err().to_string()
    };
    assert!(shown("\r").contains("grammar:3:6"));
    assert_eq!([shown("\r"), shown("\r\n")], [shown("\n"), shown("\n")]);
}
