//! Inputs on which a rewrite or a shortcut could change what a grammar means.

use squirrel::{FromNode, Parser};

use crate::corpus::{SKIP, TOY, json};

squirrel::grammar! {
    mod words { S <- (W ",")* W; W <- [a-z]; }
    mod pairs { S <- Two("a") / Two("b"); @memo(always) Two(X) <- X X; }
    mod undone { S <- $q:"a" ($q:"b" "!" / "b") $q; }
    mod sum { S <- left:S "+" "1" / "1"; }
}

#[test]
fn no_rewrite_changes_the_language() {
    assert!(Parser::new(words::Rule::S).parse_prefix("a,").is_err());
    assert_eq!(Parser::new(words::Rule::S).parse_prefix("a,b;").unwrap().root().text(), "a,b");
}

#[test]
fn a_node_does_not_take_the_trivia_after_it() {
    assert_eq!(TOY.parse("a  ;", &SKIP).shape, "Program‹Path‹Name‹a››  ;›");
}

#[test]
fn nothing_is_skipped_inside_a_token() {
    assert_eq!(TOY.parse("\"a #b\";", &SKIP).shape, "Program‹Text‹\"a #b\"›;›");
}

#[test]
fn arguments_are_part_of_the_memo_key() {
    assert!(pairs::recognize("bb") && !pairs::recognize("ab"));
}

#[test]
fn a_capture_in_an_alternative_that_fails_is_undone() {
    assert!(undone::recognize("aba") && !undone::recognize("abb"));
}

#[derive(FromNode)]
#[node(view = sum::view::S)]
struct Sum {
    left: Option<Box<Sum>>,
}

#[test]
fn a_million_terms_overflow_no_stack() {
    let input = format!("1{}", "+1".repeat(999_999));
    let tree = sum::parse(&input);
    assert_eq!(tree.to_string().lines().count(), 1_000_000);
    assert!(tree == tree.clone());
    // Taking the value apart keeps it from being dropped by recursion.
    let (mut rest, mut terms) = (Some(Box::new(tree.convert::<Sum>().unwrap())), 0);
    while let Some(sum) = rest {
        (rest, terms) = (sum.left, terms + 1);
    }
    assert_eq!(terms, 1_000_000);
}

/// Counting from the start of the input, or of the line, would take hours here.
#[test]
fn every_node_of_thirty_megabytes_is_located() {
    let item = format!("\"{}\",", "é".repeat(148));
    for (joint, last) in [("\n", "100001:1"), (" ", "1:15200002")] {
        let input = format!("[{}0]", format!("{item}{joint}").repeat(100_000));
        let tree = json::parse(&input);
        let locations: Vec<_> = tree.root().descendants().map(|node| node.location()).collect();
        assert_eq!(locations.last().unwrap().to_string(), last);
    }
}
