//! The paper's nine forms of left recursion, and where following it to the letter fails.

use crate::corpus::{CYCLES, LEFT, SKIP};

#[track_caller]
fn check(rule: &str, input: &str, shape: &str) {
    assert_eq!(LEFT.parse_from(rule, input, &SKIP).shape, shape);
}

#[test]
fn direct() {
    check("Direct", "yxx", "Direct‹Direct‹Direct‹y›x›x›");
}

#[test]
fn indirect() {
    check("Indirect", "yxx", "Indirect‹Step‹Indirect‹Step‹Indirect‹y›x››x››");
}

#[test]
fn dependent_on_a_choice() {
    check("ByChoice", "pzs", "ByChoice‹Branch‹pByChoice‹Branch‹ByChoice‹z›s››››");
}

#[test]
fn hidden_behind_an_option() {
    check("ByOption", "n!!", "ByOption‹ByOption‹ByOption‹n›!›!›");
    check("ByOption", "-n", "ByOption‹-n›");
}

#[test]
fn three_interwoven_cycles() {
    check("Woven", "nlm-n+n", "Woven‹Outer‹Woven‹Outer‹Inner‹Third‹Inner‹Woven‹n››l›m›-›n›+›n›");
}

#[test]
fn two_interwoven_cycles() {
    check("Chain", "x()().x.x", "Chain‹Prefix‹Chain‹Prefix‹Prefix‹Prefix‹Chain‹x››()›()›.x››.x›");
}

#[test]
fn left_associative() {
    check("Left", "1-2-3", "Left‹Left‹Left‹N‹1››-N‹2››-N‹3››");
}

#[test]
fn right_associative() {
    check("Right", "1^2^3", "Right‹N‹1›^Right‹N‹2›^Right‹N‹3››››");
}

#[test]
fn ambiguous_associativity_leans_right() {
    check("Either", "1+2+3", "Either‹Either‹N‹1››+Either‹Either‹N‹2››+Either‹N‹3››››");
}

#[test]
fn suffixes_that_alternate_are_all_kept() {
    check(
        "Suffixes",
        "1?[]?",
        "Suffixes‹Optional‹Suffixes‹Array‹Suffixes‹Optional‹Suffixes‹N‹1››?››[]››?››",
    );
}

#[test]
fn a_rule_of_a_cycle_does_not_depend_on_which_was_tried_before_it() {
    check("Statement", "1.f()", "Statement‹Call‹Field‹N‹1›.f›()››");
    check("Statement", "1().f=2", "Statement‹Field‹Call‹N‹1›()›.f›=N‹2››");
}

#[test]
fn under_longest_any_rule_of_a_cycle_takes_all_that_it_can() {
    let shape = |input| CYCLES.parse_from("Statement", input, &SKIP).shape;
    assert_eq!(shape("a().b()();"), "Statement‹Invoke‹Invoke‹Invoke‹Name‹a›()›.Name‹b›()›()›;›");
    assert_eq!(
        shape("(a).b().c=d"),
        "Statement‹Member‹Invoke‹(Name‹a›).Name‹b›()›.Name‹c››=Name‹d››"
    );
    assert!(!CYCLES.parse_from("Statement", "a().b;", &SKIP).errors.is_empty());
}

#[test]
fn under_longest_a_tie_goes_to_the_earlier_alternative() {
    assert_eq!(CYCLES.parse_from("Tie", "ax", &SKIP).shape, "Tie‹First‹Tie‹Name‹a››x››");
}
