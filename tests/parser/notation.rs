//! What trivia, keywords and the rest of the notation match, and the nodes that they make.

use squirrel::{Options, Parser, Recovery};

use crate::corpus::{SKIP, TOY, shape};

#[track_caller]
fn check(rule: &str, input: &str, shape: &str) {
    assert_eq!(TOY.parse_from(rule, input, &SKIP).shape, shape);
}

fn accepts(input: &str) -> bool {
    TOY.parse(input, &SKIP).errors.is_empty()
}

#[test]
fn no_span_but_the_roots_starts_or_ends_with_trivia() {
    check(
        "Program",
        " let a # b\n ; # c",
        "Program‹ Let‹let Name‹a› Comment‹# b›\n ;› Comment‹# c››",
    );
}

#[test]
fn an_empty_node_stands_before_trivia() {
    check("Block", "{ # a\n }", "Block‹{Body‹› Comment‹# a›\n }›");
}

#[test]
fn keywords_end_at_a_word_boundary_and_are_reserved() {
    check("Program", "letter;", "Program‹Path‹Name‹letter››;›");
    assert!(accepts("let été;") && accepts("SeLeCt a;") && accepts("selects;"));
    assert!(!accepts("let let;") && !accepts("let SELECT;") && !accepts("leté = 1;"));
}

#[test]
fn a_level_with_one_child_collapses() {
    check("Expr", "1", "Expr‹Number‹1››");
    check("Expr", "1 * 2 - (3)", "Expr‹Sum‹Product‹Number‹1› * Number‹2›› - Group‹(Number‹3›)›››");
}

#[test]
fn lists_count_their_items_and_may_trail() {
    assert!(accepts("[];") && accepts("[1, 2,];") && accepts("select a, b, c;"));
    assert!(
        !accepts("[,];")
            && !accepts("select;")
            && !accepts("select a,;")
            && !accepts("select a, b, c, d;")
    );
}

#[test]
fn a_back_reference_matches_what_was_captured() {
    check("Expr", r#"r%%"a"% "%%"#, r#"Expr‹Text‹r%%"a"% "%%››"#);
    assert!(!accepts(r#"r%%"a"%;"#));
}

squirrel::grammar! {
    mod bytes {
        List <- "[" Byte* % "," "]";
        Byte <- { byte };
    }
}

fn byte(rest: &str) -> Option<usize> {
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    rest[..digits].parse::<u8>().ok().map(|_| digits)
}

#[test]
fn a_function_is_a_terminal_that_recovery_can_skip_or_mark_missing() {
    assert_eq!(shape(&bytes::parse("[1,255]")), "List‹[Byte‹1›,Byte‹255›]›");
    assert_eq!(shape(&bytes::parse("[1,x2]")), "List‹[Byte‹1›,✂‹x›Byte‹2›]›");
    assert_eq!(shape(&bytes::parse("[1,")), "List‹[Byte‹1›,∅∅›");
    let repair = Options::new().recovery(Recovery::Repair);
    assert_eq!(shape(&bytes::parse_with("[1,x,2]", &repair)), "List‹[Byte‹1›,✂‹x›∅,Byte‹2›]›");
    // What stands in for a missing match is no match in the input itself.
    assert!(!bytes::parse("[\u{fdd0}]").errors().is_empty());
}

#[test]
fn a_prefix_ends_where_its_rule_does() {
    let tree = Parser::new(crate::corpus::toy::Rule::Path).parse_prefix(" a :: b  + 1").unwrap();
    assert_eq!(shape(&tree), "Path‹ Name‹a› :: Name‹b››");
}

squirrel::grammar! {
    mod counts {
        Start <- ("a"?){4000000000} Empty{3} "b";
        Empty <- ();
    }
}

#[test]
fn an_empty_item_counts_for_all_that_are_lacking() {
    assert_eq!(shape(&counts::parse("aab")), "Start‹aaEmpty‹›b›");
}
