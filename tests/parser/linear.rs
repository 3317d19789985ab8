//! Four times the input takes about four times the steps.

use squirrel::{Options, RuleType};

use crate::corpus::{Both, CONTEXT, CYCLES, HARD, JSON, LUA, REPAIR, SKIP};

/// Every second part of the input is repeated.
#[track_caller]
fn check<R: RuleType>(
    grammar: &Both<R>,
    rule: &str,
    parts: &[&str],
    count: usize,
    options: &Options,
) {
    let work = |count: usize| {
        let parts = parts
            .iter()
            .enumerate()
            .map(|(index, part)| part.repeat(if index % 2 == 1 { count } else { 1 }));
        grammar.parse_from(rule, &parts.collect::<String>(), options).work
    };
    let (small, large) = (work(count), work(4 * count));
    assert!(
        small.iter().zip(large).all(|(small, large)| large <= 6 * small),
        "{small:?}, {large:?}"
    );
}

#[test]
fn a_run_that_is_entered_at_every_item() {
    check(&HARD, "Rescan", &["", "a"], 2000, &SKIP);
}

#[test]
fn comments_that_never_close() {
    check(&HARD, "Comments", &["", "/* "], 2000, &SKIP);
}

#[test]
fn a_seed_that_is_grown_from_every_position() {
    check(&HARD, "Regrow", &["", "a"], 2000, &SKIP);
}

#[test]
fn a_run_taken_over_from_another_wraps_its_own_seed() {
    squirrel::grammar! {
        mod regrown {
            S     <- Grown "!" / "a" Grown "!" / "aa" Grown;
            Grown <- Grown Item / Item;
            Item  <- "a";
        }
    }
    let input = "a".repeat(300);
    let by_machine =
        squirrel::__private::parse_by_machine(&squirrel::Parser::new(regrown::Rule::S), &input)
            .unwrap();
    assert_eq!(by_machine, regrown::parse(&input));
    assert_eq!(by_machine.root().descendants().filter(|node| node.span().start == 2).count(), 299);
}

#[test]
fn nesting_that_backtracking_enters_twice() {
    check(&HARD, "Shared", &["", "[", "v", "]"], 2000, &SKIP);
    check(&LUA, "Chunk", &["", "f(function() ", "g() ", "end) "], 500, &SKIP);
}

#[test]
fn towers_and_interwoven_cycles() {
    check(&HARD, "Tower", &["n", "A(nHn)Dn"], 500, &SKIP);
    check(&HARD, "Woven", &["x", "()().x"], 500, &SKIP);
}

#[test]
fn a_back_edge_does_not_multiply_the_levels_of_a_tower() {
    for (rule, levels) in [("Tower", 12), ("Named", 19)] {
        let parsed = CYCLES.parse_from(rule, &"nAnIn;".repeat(100), &SKIP);
        assert!(parsed.errors.is_empty());
        assert!(parsed.work.iter().all(|&work| work < 300 * levels * 20), "{:?}", parsed.work);
    }
}

#[test]
fn chains_that_are_grown_from_every_position() {
    check(&CYCLES, "Thrown", &["a", ".a"], 500, &SKIP);
    check(&CYCLES, "Thrown", &["a", ".a[a].a", "()="], 200, &SKIP);
    check(&CYCLES, "Outer", &["", "aad"], 300, &SKIP);
    check(&CYCLES, "Sought", &["a", ".a"], 500, &SKIP);
    check(&CYCLES, "Sought", &["a", ".a().a"], 200, &SKIP);
}

#[test]
fn a_chain_that_jumps_and_then_wins_gets_its_nodes() {
    // The first attempt leaves waypoints, and the second starts three bytes later.
    let shape = CYCLES.parse_from("Outer", &("a".repeat(103) + "="), &SKIP).shape;
    assert_eq!(shape, format!("Outer‹aaa{}{}=›", "Head‹".repeat(100), "a›".repeat(100)));
    let shape = CYCLES.parse_from("Sought", &("a.".repeat(102) + "a.a()="), &SKIP).shape;
    let members = format!("{}Name‹a›{}", "Member‹".repeat(100), ".Name‹a››".repeat(100));
    assert_eq!(shape, format!("Sought‹a.a.Invoke‹{members}.Name‹a›()›=›"));
}

#[test]
fn fences_and_blocks() {
    check(&CONTEXT, "Fences", &["", "<a>x"], 500, &SKIP);
    check(&CONTEXT, "Script", &["", "if a:\n if b:\n  c\n\n"], 500, &SKIP);
}

#[test]
fn a_fault_on_every_line() {
    for options in [SKIP, REPAIR] {
        check(&JSON, "Json", &["[", "{\"a\": [1, @2]},\n", "0]"], 200, &options);
        check(&JSON, "Json", &["", "[@1,\n"], 100, &options);
        check(&JSON, "Json", &["[\"", "a\t"], 200, &options);
        check(&LUA, "Chunk", &["x = 1", " + * 2\n"], 200, &options);
    }
}

#[test]
fn noise_and_things_that_never_close() {
    check(&LUA, "Chunk", &["", ") ] @ end } = , "], 100, &SKIP);
    check(&JSON, "Json", &["[", "\"a,\n"], 200, &REPAIR);
    check(&JSON, "Json", &["", "[1, "], 200, &SKIP);
}
