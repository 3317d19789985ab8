//! Where recovery puts skipped text and missing elements.

use squirrel::Options;

use crate::corpus::{JSON, LUA, REPAIR, SKIP, TOY};

#[track_caller]
fn check(input: &str, options: &Options, shape: &str) {
    let parsed = TOY.parse(input, options);
    assert_eq!((parsed.shape.as_str(), parsed.errors.len()), (shape, 1));
}

/// The text that each error skips, and what it marks missing.
fn repairs(input: &str, options: &Options) -> Vec<String> {
    let errors = LUA.parse(input, options).errors;
    let repair = |error: &squirrel::Error| {
        let missing = error.missing().iter().map(|element| format!(" +{element}"));
        format!(
            "{}:{}{}",
            error.location().line(),
            &input[error.span()],
            missing.collect::<String>()
        )
    };
    errors.iter().map(repair).collect()
}

#[test]
fn skipped_text_lies_between_items() {
    check("let a; ? let b;", &SKIP, "Program‹Let‹let Name‹a›;› ✂‹?› Let‹let Name‹b›;››");
    check("[1,?2];", &SKIP, "Program‹List‹[Number‹1›,✂‹?›Number‹2›]›;›");
}

#[test]
fn a_half_typed_construct_keeps_its_children() {
    check(
        "let a = [1, 2\nlet b;",
        &REPAIR,
        "Program‹Let‹let Name‹a› = List‹[Number‹1›, Number‹2›∅›∅›\nLet‹let Name‹b›;››",
    );
    check("let a = 1 +", &SKIP, "Program‹Let‹let Name‹a› = Sum‹Number‹1› +∅›∅››");
}

#[test]
fn a_wrong_token_is_skipped_and_the_right_one_is_missing() {
    check("(1];", &REPAIR, "Program‹Group‹(Number‹1›✂‹]›∅›;›");
}

#[test]
fn words_are_neither_split_nor_glued() {
    check("let?a;", &SKIP, "Program‹Let‹let✂‹?›Name‹a›;››");
    assert_eq!(repairs("local x = 1 ed\ny = 2", &SKIP), ["2:ed"]);
}

#[test]
fn input_that_ends_in_a_comment_is_completed_after_it() {
    check("{ a; # end", &SKIP, "Program‹Block‹{ Body‹Path‹Name‹a››;› Comment‹# end›∅››");
}

#[test]
fn an_unterminated_string_does_not_swallow_the_file() {
    assert_eq!(repairs("x = 1\ny = [[abc\nz = 2\n", &SKIP), ["2:y = [[abc"]);
    assert_eq!(repairs("f('abc)\nz = 2\n", &REPAIR), ["1: +`'` +`)`"]);
}

#[test]
fn no_repair_makes_a_comment_of_the_line() {
    assert_eq!(repairs("f(a end", &REPAIR), ["1:end +`)`"]);
}

#[test]
fn a_repair_is_taken_back_when_a_later_error_shows_it_wrong() {
    // Both repairs of the first line get as far as the `@`. Only the last line tells them apart.
    let input = "f = (a, b, c)\n  g()\n  h(i(@2, 3))\n  j()\n";
    assert_eq!(repairs(input, &REPAIR), ["1:=", "3:@"]);
    assert_eq!(repairs(&format!("{input}end\n"), &REPAIR), ["1: +`function`", "3:@"]);
}

#[test]
fn faults_near_each_other_stay_apart() {
    let parsed = JSON.parse("[1 2, [3, 4], 5, ?6]", &REPAIR);
    assert_eq!(parsed.errors.iter().map(|error| error.span()).collect::<Vec<_>>(), [2..2, 17..18]);
}

#[test]
fn a_byte_order_mark_is_stepped_over() {
    assert_eq!(JSON.parse("\u{feff}[?]", &SKIP).shape, "Json‹\u{feff}Array‹[✂‹?›]››");
    assert_eq!(JSON.parse("\u{feff}[?]", &SKIP).errors[0].location().column(), 2);
}
