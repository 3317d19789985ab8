//! A peer that skipped a check would have an unfair lead, so all must agree on invalid text too.

use super::*;

const SAMPLE: &str = r#" {"a": [0, -12.50e+3, 1234567890123, true, false, null, [], { }],
            "a longer kéy \"\u00e9\n": {"": 1E9}} "#;

fn check(text: &str) -> bool {
    let expected = rust_peg::parse(text);
    assert_eq!(descent::parse(text), expected, "{text}");
    assert_eq!(winnow::parse(text), expected, "{text}");
    assert_eq!(chumsky::parse(text), expected, "{text}");
    assert_eq!(pest::parse(text).map(pest::count), expected.as_ref().map(Vec::len), "{text}");
    assert_eq!(rust_peg::recognize(text), expected.is_some(), "{text}");
    expected.is_some()
}

#[test]
fn peers_agree_on_a_sample_and_on_small_edits_to_it() {
    assert!(check(SAMPLE));
    for (at, old) in SAMPLE.char_indices() {
        let (before, after) = (&SAMPLE[..at], &SAMPLE[at + old.len_utf8()..]);
        check(before);
        for new in ["", " ", "\t", "\0", "0", "/", ":", ",", ".", "-", "e", "\"", "\\", "]", "é"] {
            check(&format!("{before}{new}{after}"));
        }
    }
}
