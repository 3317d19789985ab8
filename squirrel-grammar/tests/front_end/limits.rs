//! No grammar, however large or mangled, panics or overflows the stack of a test's thread.

use squirrel_grammar::diagnostic::{Code, Severity};
use squirrel_grammar::limits::{MAX_DEPTH, MAX_LIST_DEPTH};
use squirrel_grammar::load_text;

use crate::{codes, rendered};

#[test]
fn nesting_is_accepted_up_to_the_limit_and_one_error_beyond() {
    for (before, after) in [
        ("(", ")"),
        ("!", ""),
        ("", "?"),
        ("x:", ""),
        ("F(", ")"),
        ("('b' ", ")"),
        ("('b' / ", ")"),
    ] {
        let nested = |levels| {
            let (before, after) = (before.repeat(levels), after.repeat(levels));
            format!(
                "@allow(unreachable_alternative) A <- {before}'a'{after}; @allow(unused) F(X) <- X;"
            )
        };
        assert_eq!(codes(&nested(MAX_DEPTH - 1)), [], "{before}…{after}");
        assert_eq!(codes(&nested(MAX_DEPTH)), [Code::TooDeep], "{before}…{after}");
        assert_eq!(codes(&nested(10_000)), [Code::TooDeep], "{before}…{after}");
    }
}

#[test]
fn each_capture_in_scope_is_a_level_of_nesting() {
    let captures = |count| format!("A <- {}$x;", "$x:'a' ".repeat(count));
    assert_eq!(codes(&captures(MAX_DEPTH / 2)), []);
    assert_eq!(codes(&captures(10_000)), [Code::TooDeep]);
}

#[test]
fn long_chains_of_rules_are_checked_without_recursion() {
    let chain = |link: &str, last: &str| {
        let rule =
            |n: usize| format!("R{n} <- {};\n", link.replace("Next", &format!("R{}", n + 1)));
        (0..10_000).map(rule).collect::<String>() + &format!("R10000 <- {last};")
    };
    assert_eq!(codes(&chain("Next 'a' / Next 'b' / Next", "'x'")), []);
    assert_eq!(codes(&chain("Next", "R0 'y' / 'x'")), []);
    assert_eq!(codes(&chain("Next", "R0")), [Code::NeverMatches]);
}

#[test]
fn wide_choices_and_large_counts_are_cheap() {
    let words: Vec<_> = (10_000..20_000).map(|n| format!("'w{n}'")).collect();
    assert_eq!(codes(&format!("A <- {} / [a-z]{{1,4000000000}};", words.join(" / "))), []);
}

#[test]
fn mangled_grammars_load_or_have_an_error() {
    let original: Vec<char> = r#"/// Doc
        @allow(unused) S <- x:List(~E, ",")? $q:["'é\]] (!$q .)* $q { a::b } /* c */ "\u{e9}"i;
        @collapse E <- E "+" T{1,3} %% ';' / &T <Control> () / T; # note
        @identifier @reserved("if") T <- [^a-z]+; List(X, Y) <- X* % Y;"#
        .chars()
        .collect();
    let mut state = 1_u64;
    let mut random = |below: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % below
    };
    for _ in 0..2000 {
        let mut text = original.clone();
        for _ in 0..=random(4) {
            let (place, source) = (random(text.len() - 4), random(original.len() - 4));
            text.splice(
                place..place + random(5),
                original[source..source + random(5)].iter().copied(),
            );
        }
        let text = String::from_iter(text);
        let loaded = load_text(&text);
        let has_error = loaded.diagnostics.iter().any(|it| it.severity() == Severity::Error);
        assert_eq!(loaded.grammar.is_none(), has_error, "in {text}");
        assert!(
            !format!("{:?}", loaded.grammar).contains(&format!("FunctionId({})", usize::MAX)),
            "a stand-in is left in {text}"
        );
        assert_eq!(rendered(&text).is_empty(), loaded.diagnostics.is_empty());
    }
}

#[test]
fn lists_nest_up_to_their_limit() {
    let lists = |count| format!("A <- {}'a'{};", "(".repeat(count), "+ % ',')".repeat(count));
    assert_eq!(codes(&lists(MAX_LIST_DEPTH)), []);
    assert_eq!(codes(&lists(MAX_LIST_DEPTH + 1)), [Code::TooDeep]);
}
