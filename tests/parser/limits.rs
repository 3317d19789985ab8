//! Deep input on a test's stack of 2 MiB, and the limits that `Options` sets.

use squirrel::{ErrorKind, Options};

use crate::corpus::{HARD, JSON, LUA, SKIP, json};

fn nested(levels: usize) -> String {
    "[".repeat(levels) + &"]".repeat(levels)
}

#[test]
fn deep_input_needs_no_stack() {
    assert!(JSON.parse(&nested(50_000), &SKIP).errors.is_empty());
    assert!(
        LUA.parse(&format!("x = {}1{}", "(".repeat(1000), ")".repeat(1000)), &SKIP)
            .errors
            .is_empty()
    );
    assert!(HARD.parse_from("List", &("a,".repeat(100_000) + "a"), &SKIP).errors.is_empty());
    assert_eq!(JSON.parse(&"[".repeat(50_000), &SKIP).errors[0].missing().len(), 50_000);
}

#[test]
fn only_a_deep_nest_pays_for_its_depth() {
    let flat = "local t = { a = f(x, 1), b = 'text' }\nif t.a then g(t) end\n".repeat(500);
    let nest = format!("{}{}", "f(function() ".repeat(400), "end) ".repeat(400));
    let work = |input: &str| LUA.parse(input, &SKIP).work[0];
    let (apart, together) = (2 * work(&flat) + work(&nest), work(&format!("{flat}{nest}{flat}")));
    assert!(together <= apart + apart / 10, "{together} steps, and {apart} for the parts");
}

#[test]
fn the_nesting_limit_counts_the_levels_of_both_engines() {
    let options = Options::new().max_nesting(5000);
    assert!(JSON.parse(&nested(5000), &options).errors.is_empty());
    assert_eq!(JSON.parse(&nested(5001), &options).errors[0].kind(), ErrorKind::TooDeep);
}

#[test]
fn input_beyond_the_nesting_limit_is_one_error() {
    let options = Options::new().max_nesting(20);
    assert!(JSON.parse(&nested(20), &options).errors.is_empty());
    let parsed = JSON.parse(&nested(21), &options);
    assert_eq!(parsed.shape, format!("Json‹✂‹{}››", nested(21)));
    assert_eq!(
        (parsed.errors[0].kind(), parsed.errors[0].location().offset()),
        (ErrorKind::TooDeep, 20)
    );
    assert_eq!(json::parse_strict(&"[".repeat(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn the_last_error_allowed_skips_the_rest() {
    let input = "[1, @2, @3, @4]";
    let spans = |most| {
        JSON.parse(input, &Options::new().max_errors(most))
            .errors
            .iter()
            .map(|error| error.span())
            .collect::<Vec<_>>()
    };
    assert_eq!(spans(3), [4..5, 8..9, 12..13]);
    assert_eq!(spans(2), [4..5, 8..15]);
    assert_eq!(spans(0), spans(1));
}

#[test]
fn a_search_that_finds_no_bound_skips_and_goes_on() {
    let input = format!("[1, {}2]", ": ".repeat(40));
    for max_skip in [1, 4, 100] {
        let parsed = JSON.parse(&input, &Options::new().max_skip(max_skip));
        assert_eq!(
            parsed.errors.iter().map(|error| error.span()).collect::<Vec<_>>(),
            vec![4..83; 1],
            "{max_skip}"
        );
    }
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn input_too_long_for_the_offsets_is_one_error() {
    // Pages of zeros that are never written take no memory.
    let input = String::from_utf8(vec![0; 1 << 32]).unwrap();
    let tree = json::parse(&input);
    assert_eq!((tree.errors()[0].kind(), tree.root().span()), (ErrorKind::TooLong, 0..input.len()));
    assert_eq!(tree.root().pieces().map(|piece| piece.span().len()).sum::<usize>(), input.len());
}
