//! Spacing by region, line breaks, indentation and passed captures, in both engines.

use crate::corpus::{CONTEXT, SKIP};

#[track_caller]
fn shape(rule: &str, input: &str) -> String {
    let parsed = CONTEXT.parse_from(rule, input, &SKIP);
    assert_eq!(parsed.messages(), [""; 0]);
    parsed.shape.replace("Name‹", "‹")
}

fn is_valid(rule: &str, input: &str) -> bool {
    CONTEXT.parse_from(rule, input, &SKIP).errors.is_empty()
}

#[test]
fn blocks_follow_indentation() {
    assert_eq!(
        shape("Script", "\nif a:\n  if b:\n    f(x,\ny)\n\n # c\nelse:\n\tg\nh\n"),
        "Script‹\nIf‹if ‹a›:\n  If‹if ‹b›:\n    Call‹‹f›(‹x›,\n‹y›)››\n\n Comment‹# c›\n\
         else:\n\tCall‹‹g›››\nCall‹‹h››\n›"
    );
    for broken in ["if a:\nb", "if a:\n  b\n c", "a\n b", "if a:\n\tb\n        c", "a b"] {
        assert!(!is_valid("Script", broken), "{broken:?}");
    }
}

#[test]
fn a_block_can_start_in_the_middle_of_a_line() {
    assert_eq!(
        shape("Items", "- - a\n  - b\n- c"),
        "Items‹Item‹- Items‹Item‹- ‹a››\n  Item‹- ‹b››››\nItem‹- ‹c›››"
    );
}

#[test]
fn a_rule_sees_a_line_break_that_its_caller_has_skipped() {
    assert_eq!(
        shape("Lines", "return /*\n*/ a\n++b; return c"),
        "Lines‹Return‹return› Comment‹/*\n*/› Step‹‹a››\nStep‹++‹b›;› Return‹return ‹c›››"
    );
    assert!(!is_valid("Lines", "a /* */ b"));
}

#[test]
fn a_capture_passes_to_another_rule() {
    assert_eq!(shape("Fences", "<a><b>x<b><a><c>"), "Fences‹Fence‹<a>Body‹<b>x<b><a>››<c>›");
}

#[test]
fn a_phrase_within_a_token_skips_trivia_again() {
    assert_eq!(
        shape("Quoted", r#"" ${ a + " ${b}" }""#),
        r#"Quoted‹" Hole‹${ ‹a› + Quoted‹" Hole‹${‹b›}›"› }›"›"#
    );
}

#[test]
fn an_operator_is_whole_unless_it_is_in_a_token() {
    assert_eq!(
        shape("Operators", "a&&b<c<d>>>>e"),
        "Operators‹‹a›And‹&&‹b››Generic‹<‹c›Generic‹<‹d›>›>›Shift‹>>‹e›››"
    );
}

#[test]
fn a_keyword_ends_where_the_identifier_rule_would() {
    assert_eq!(shape("Script", "if`a b`:\n iffy"), "Script‹If‹if‹`a b`›:\n Call‹‹iffy››››");
}
