//! Errors that are in the wrong place, or say the wrong thing.

use squirrel::{Error, Expected};

use crate::corpus::{REPAIR, shape};

squirrel::grammar! {
    mod job { J <- "job(" Id ")=" Id ";"; Id <- [a-z]+; }
    mod tag { S <- !Tag "<" ['0'-'9']; Tag <- "<" [a-z]+ ">"; }
    mod dots { N <- ([a-z] / "." !".")+; }
    mod lines { D <- ([a-z] / "\t" / "\r\n")*; }
    mod one { O <- [a-z] "\n"; }
    mod caseless { S <- "rollback"i / "go"i; }
    mod calls { F <- C*; C <- Id "(" (Id ("," Id)*)? ")" ";"; Id <- [a-z]+; }
    mod with_rows { @memo(always) S <- A "x" / A "y"; @memo(always) A <- "a" B?; @memo(always) B <- "b"; }
    mod no_rows { @memo(never) S <- A "x" / A "y"; @memo(never) A <- "a" B?; @memo(never) B <- "b"; }
}

#[track_caller]
fn check<T: std::fmt::Debug>(result: Result<T, Error>, offset: usize, message: &str) {
    let error = result.unwrap_err();
    assert_eq!((error.span().start, error.location().offset()), (offset, offset));
    assert_eq!(error.message().to_string(), message);
}

#[test]
fn literals_are_named() {
    check(job::parse_strict("job(a]=b;"), 5, "expected `)=`, found `]=`");
}

#[test]
fn a_failure_inside_lookahead_does_not_move_the_error() {
    check(tag::parse_strict("<abcd"), 1, "expected [0-9] after `<`, found `abcd`");
}

#[test]
fn what_was_found_is_not_also_expected() {
    check(dots::parse_strict("a..b"), 2, "expected [a-z] or end of input after `.`, found `.`");
}

#[test]
fn tabs_and_crlf_keep_the_caret_in_place() {
    let input = "ab\r\ncd\r\n\te9";
    let error = lines::parse_strict(input).unwrap_err();
    assert_eq!((error.span(), error.location().line(), error.location().column()), (10..11, 3, 3));
    assert!(error.render(input).to_string().ends_with("3 |     e9\n  |      ^"));
}

#[test]
fn errors_at_the_edges_of_lines_and_of_the_input_print() {
    check(one::parse_strict("q\nq"), 2, "expected end of input, found `q`");
    check(one::parse_strict("q\né"), 2, "expected end of input, found `é`");
    check(one::parse_strict(""), 0, "expected [a-z], found end of input");
    for (input, place) in [("q\nq", "input:2:1"), ("q\né", "input:2:1"), ("", "input:1:1")] {
        assert!(one::parse_strict(input).unwrap_err().render(input).to_string().contains(place));
    }
}

#[test]
fn ignoring_case_never_slices_a_character() {
    check(caseless::parse_strict("nonsense!"), 0, "expected `rollback` or `go`, found `nonsense!`");
    check(caseless::parse_strict("gé"), 0, "expected `rollback` or `go`, found `gé`");
}

#[test]
fn a_missing_bracket_costs_no_statement() {
    let tree = calls::parse_with("f(a;g(b);h();", &REPAIR);
    assert_eq!(shape(&tree), "F‹C‹Id‹f›(Id‹a›∅;›C‹Id‹g›(Id‹b›);›C‹Id‹h›();››");
    assert_eq!(tree.errors().len(), 1);
}

#[test]
fn a_half_typed_call_keeps_its_name() {
    for tree in [calls::parse("f(a,"), calls::parse_with("f(a,", &REPAIR)] {
        assert_eq!((shape(&tree).as_str(), tree.errors().len()), ("F‹C‹Id‹f›(Id‹a›,∅∅∅››", 1));
    }
}

#[test]
fn the_expected_set_is_the_same_with_any_memo_setting() {
    let expected = ["x", "y", "b"].map(|text| Expected::Literal(text.into()));
    assert_eq!(with_rows::parse_strict("a!").unwrap_err().expected(), expected);
    assert_eq!(no_rows::parse_strict("a!").unwrap_err().expected(), expected);
}
