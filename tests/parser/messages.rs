//! What errors say.

use squirrel::{ErrorKind, Expected};

use crate::corpus::{JSON, LUA, REPAIR, SKIP, TOY, json, lua};

#[test]
fn operators_are_left_out_of_a_long_list() {
    let error = lua::parse_strict("f(a b)").unwrap_err();
    assert_eq!(error.message().to_string(), "expected `)` or `,` in the arguments, found `b`");
}

#[test]
fn rules_are_named_in_place_of_what_they_start_with() {
    assert_eq!(JSON.parse("[1, ]", &SKIP).messages(), ["expected Value after `,`, found `]`"]);
    assert_eq!(JSON.parse("{1: 2}", &REPAIR).messages(), ["expected String after `{`, found `1`"]);
    assert_eq!(
        TOY.parse("let a = ;", &SKIP).messages(),
        ["expected an expression after `=`, found `;`"]
    );
    assert_eq!(TOY.parse("1 + ;", &SKIP).messages(), ["expected an expression, found `;`"]);
}

#[test]
fn a_character_that_fits_nowhere_is_unexpected() {
    assert_eq!(LUA.parse("x = @ 1", &SKIP).messages(), ["unexpected `@`"]);
    assert_eq!(JSON.parse("[\u{1b}]", &SKIP).messages(), ["unexpected `\\u{1b}`"]);
}

#[test]
fn an_unclosed_bracket_or_block_says_where_it_opened() {
    let errors = JSON.parse("[1,\n {\"a\": 2", &SKIP).errors;
    assert_eq!(
        errors[0].to_string(),
        "line 2, column 9: the `{` on line 2 is never closed: expected `}`"
    );
    assert_eq!(errors[0].missing(), ["}", "]"].map(|text| Expected::Literal(text.into())));
    assert_eq!(
        LUA.parse("if x then\n", &SKIP).messages(),
        ["the `if` on line 1 is never closed: expected `end`"]
    );
}

#[test]
fn an_unterminated_string_is_reported_at_its_start() {
    for options in [SKIP, REPAIR] {
        let errors = TOY.parse("let a = \"abc;\nlet b;", &options).errors;
        assert_eq!(errors[0].to_string(), "line 1, column 9: unterminated string");
    }
    let error = json::parse_strict("[\"abc").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Unterminated, 1..5));
}

#[test]
fn what_was_found_is_a_token_cut_short() {
    let error = json::parse_strict(&format!("1 \"{}\"", "é".repeat(100))).unwrap_err();
    assert_eq!(error.found(), Some(format!("\"{}…", "é".repeat(23)).as_str()));
    assert_eq!((error.span(), error.expected()), (2..204, [Expected::EndOfInput].as_slice()));
}

#[test]
fn columns_come_in_characters_and_in_utf16() {
    let location = json::parse_strict("[\n\"😀é\" 1]").unwrap_err().location();
    assert_eq!(
        (location.offset(), location.line(), location.column(), location.utf16_column()),
        (11, 2, 6, 7)
    );
}

#[test]
fn a_token_whose_lookahead_reads_to_the_end_is_not_unterminated() {
    squirrel::grammar! {
        mod word {
            Line <- Word;
            @token Word <- !("\n" "!") ['a'-'z']+;
        }
    }
    assert_eq!(word::parse_strict("\n!").unwrap_err().span().start, 0);
}

#[test]
fn a_rule_of_an_embedded_grammar_is_named_in_words() {
    squirrel::grammar! { mod setting {
        @import "grammars/json.peg" as json;
        Setting <- "a=" json::Value;
    } }

    let message = setting::parse("a=[1 2]").errors()[0].message().to_string();
    assert!(message.contains(" in the json array, "), "{message}");
}
