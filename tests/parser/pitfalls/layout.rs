//! Indentation and line breaks in valid text, and the verdicts on invalid text.

use crate::corpus::{CONTEXT, LAYOUT, SKIP};

/// The nodes of `input` with their words, and with no other text.
#[track_caller]
fn nesting(input: &str) -> String {
    let parsed = LAYOUT.parse(input, &SKIP);
    assert_eq!(parsed.messages(), [""; 0], "in {input:?}");
    let shape = parsed.shape.replace("Word‹", "‹").replace("Layout‹", "");
    let kept = shape.chars().filter(|&it| it.is_alphabetic() || "‹›".contains(it));
    kept.collect::<String>().replace('›', ")").replace('‹', "(")
}

fn is_valid(input: &str) -> bool {
    LAYOUT.parse(input, &SKIP).errors.is_empty()
}

const NESTED: &str = "Block((a)Block((b)(c)(d)))(e))";

#[test]
fn one_rule_at_one_position_has_a_result_per_indentation() {
    assert_eq!(nesting("? a\n  & b!"), "Twice(Lines((a)(b))))");
    assert_eq!(nesting("? a\n& b"), "Twice(Lines((a)(b))))");
    assert!(!is_valid("? a\n  & b") && !is_valid("? a\n& b!"));
}

#[test]
fn blank_lines_and_comment_lines_open_and_close_nothing() {
    for line in ["", " ", "       ", "\t", "#", "   #", "        #", "\x0c", " /*\n*/"] {
        let text = "\na:\n  b:\n    c\n    d\ne\n".replace('\n', &format!("\n{line}\n"));
        assert_eq!(nesting(&text), NESTED);
    }
    assert!(!is_valid("a:\n  #\n"));
}

#[test]
fn several_blocks_end_at_once_and_at_the_end_of_the_file() {
    assert_eq!(nesting("a:\n  b:\n    c\n    d\ne"), NESTED);
    for end in ["", "\n", "\n    ", "\n #", " #"] {
        assert_eq!(nesting(&format!("a:\n  b:\n    c{end}")), "Block((a)Block((b)(c))))");
    }
}

#[test]
fn a_line_cannot_go_back_to_a_depth_that_no_block_has() {
    assert!(is_valid("a:\n  b:\n    c\n  d"));
    assert!(!is_valid("a:\n  b:\n    c\n   d") && !is_valid("a:\n  b:\n    c\n d"));
    assert!(!is_valid(" a"));
}

#[test]
fn any_line_end_will_do() {
    for line_end in ["\r\n", "\r"] {
        let text = "\u{feff}a:\n  b:\n    c\n\n    d\ne\n".replace('\n', line_end);
        assert_eq!(nesting(&text), NESTED);
    }
}

#[test]
fn tabs_and_spaces_mix_only_where_the_width_of_a_tab_does_not_matter() {
    assert_eq!(nesting("a:\n\tb:\n\t  c\n\t  d\ne"), NESTED);
    assert_eq!(nesting("a:\n  b:\n    c\n \x0c    d\n\x0ce"), NESTED);
    for spaces in [1, 4, 8] {
        assert!(!is_valid(&format!("a:\n\tb\n{}c", " ".repeat(spaces))));
    }
    assert!(!is_valid("a:\n    b:\n\tc"));
}

#[test]
fn a_block_aligns_with_the_column_after_a_marker() {
    assert_eq!(nesting("a: b\n   c\nd"), "Block((a)(b)(c))(d))");
    assert_eq!(nesting("a: /*…*/ b\n         c"), "Block((a)(b)(c)))");
    assert!(!is_valid("a: b\n  c") && !is_valid("a: b\n    c"));
}

#[test]
fn a_comment_that_holds_a_line_break_counts_as_one() {
    assert_eq!(nesting("a /*\n*/ b"), "(a)(b))");
    assert!(!is_valid("a /* */ b"));
    assert!(CONTEXT.parse_from("Lines", "a /*\n*/ b", &SKIP).errors.is_empty());
}
