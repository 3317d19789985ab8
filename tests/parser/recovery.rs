//! Where recovery puts skipped text and missing elements.

use squirrel::{Options, RuleType};

use crate::corpus::{Both, CSS, JSON, LUA, LUA_EXAMPLE, PROTOBUF, REPAIR, SKIP, TOML, TOY};

#[track_caller]
fn check(input: &str, options: &Options, shape: &str) {
    let parsed = TOY.parse(input, options);
    assert_eq!((parsed.shape.as_str(), parsed.errors.len()), (shape, 1));
}

fn repairs(input: &str, options: &Options) -> Vec<String> {
    repairs_in(&LUA, input, options)
}

/// The line of each error, the text that it skips, and what it marks missing.
fn repairs_in<R: RuleType>(grammar: &Both<R>, input: &str, options: &Options) -> Vec<String> {
    let errors = grammar.parse(input, options).errors;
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
    assert_eq!(repairs("local x = 1 ed\ny = 2", &SKIP), ["1:ed"]);
}

#[test]
fn input_that_ends_in_a_comment_is_completed_after_it() {
    check("{ a; # end", &SKIP, "Program‹Block‹{ Body‹Path‹Name‹a››;› Comment‹# end›∅››");
}

#[test]
fn an_unterminated_string_does_not_swallow_the_file() {
    assert_eq!(repairs("x = 1\ny = [[abc\nz = 2\n", &SKIP), ["2:[["]);
    assert_eq!(repairs("f('abc)\nz = 2\n", &REPAIR), ["1: +`'`"]);
}

#[test]
fn no_repair_makes_a_comment_of_the_line() {
    assert_eq!(repairs("f(a end", &REPAIR), ["1:end +`)`"]);
}

#[test]
fn no_repair_makes_a_string_of_later_lines() {
    let input = "t[k]  t[k] + 1\nx = 1\nx = 2\ny = a[b[1]]\n";
    assert_eq!(repairs(input, &SKIP), ["1:t[k]  t[k] + 1"]);
    assert_eq!(repairs(input, &REPAIR), ["1: +`=`"]);
}

#[test]
fn a_shebang_is_a_token_only_at_the_start() {
    let input = "if a then\n for =1,#self do\n  f(x)\n end\nend\n";
    assert_eq!(repairs_in(&LUA_EXAMPLE, input, &SKIP), ["2:for =1,#self "]);
}

#[test]
fn a_quote_in_a_comment_starts_no_string() {
    assert_eq!(repairs("x = 1 -- it's\ny = = 2 -- it's\nz = 3", &SKIP), ["2:="]);
}

#[test]
fn a_misspelt_keyword_is_replaced_and_named() {
    for (input, typed, meant) in [
        ("fuction f(a)\n  return 1\nend\n", "fuction", "function"),
        ("do\n  retrun x\nend\n", "retrun", "return"),
        ("if a thn\n  f()\nend\n", "thn", "then"),
        ("if a then\n  x = 1\nen\nlocal b\n", "en", "end"),
    ] {
        for parsed in [LUA.parse(input, &REPAIR), LUA_EXAMPLE.parse(input, &REPAIR)] {
            assert_eq!(parsed.messages(), [format!("expected `{meant}`, found `{typed}`")]);
            assert_eq!(&input[parsed.errors[0].span()], typed);
        }
    }
}

#[test]
fn line_breaks_may_be_tokens() {
    assert_eq!(repairs_in(&TOML, "a = 1 b\nc = 2\n", &SKIP), ["1:b"]);
    assert_eq!(repairs_in(&TOML, "[a]\nb = \nc = 2\n", &SKIP), ["2:b ="]);
    assert_eq!(repairs_in(&TOML, "[a\nb = 1\n", &REPAIR), ["1: +`]`"]);
    assert_eq!(TOML.parse("b = \nc = 2", &REPAIR).messages(), ["expected Value after `=`"]);
}

#[test]
fn a_repaired_line_ends_like_its_neighbours() {
    let sheet = |line| format!("a {{\n  top: 0;\n{line}\n{}}}\n", "  left: 0;\n".repeat(20));
    assert_eq!(repairs_in(&CSS, &sheet("  color red;"), &SKIP), ["3:color red;"]);
    assert_eq!(repairs_in(&CSS, &sheet("  color red;"), &REPAIR), ["3: +`:`"]);
    assert_eq!(repairs_in(&CSS, &sheet("  color: red"), &SKIP), ["3:color: red"]);
}

#[test]
fn a_long_comment_does_not_hide_the_unfinished_line() {
    let comment = "// Some words.\n".repeat(100);
    let input = format!("syntax = 'proto3';\noption a =\n{comment}enum E {{\n  A = 1;\n}}\n");
    assert_eq!(repairs_in(&PROTOBUF, &input, &SKIP), ["2:option a ="]);
}

#[test]
fn indentation_shows_which_of_two_repairs_is_meant() {
    let input = "f = (a, b, c)\n  g()\n  h(i(@2, 3))\n  j()\nend\n";
    assert_eq!(repairs(input, &REPAIR), ["1: +`function`", "3:@"]);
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

squirrel::grammar! {
    mod items {
        File       <- Item*;
        ~Item      <- Let / If / Type;
        Let        <- "let" Name Raw? ";";
        If         <- "if" Condition "then" Name ";";
        ~Condition <- "(" Name ")";
        Type       <- "type" Name kind:("is" "not" / "in") Name ";";
        @token Raw <- "r" $hashes:"#"* '"' (!('"' $hashes) .)* '"' $hashes;
        @identifier @reserved("let", "if", "then") Name <- [a-z]+;
        @trivia ~Space  <- [' ' '\n']+;
        @trivia Comment <- "//" [^'\n']*;
    }
}

#[test]
fn a_word_that_starts_like_a_keyword_is_not_cut_after_it() {
    let error = items::parse_strict("letter a;").unwrap_err();
    assert_eq!((error.span(), error.found()), (0..6, Some("letter")));
    assert_eq!(items::parse_with("letter a;", &REPAIR).errors()[0].span(), 0..6);
}

#[test]
fn a_token_is_not_skipped_to_be_put_back() {
    let tree = items::parse_with("if then b;", &REPAIR);
    assert_eq!((tree.errors()[0].span(), tree.errors()[0].missing().len()), (2..2, 1));
}

#[test]
fn the_missing_start_of_an_item_stands_beside_the_rest_of_it() {
    let tree = items::parse_with("let a;\n\n// b\nc;", &REPAIR);
    let spans: Vec<_> = tree.root().children().map(|node| node.span()).collect();
    assert_eq!((spans, tree.errors()[0].span()), (vec![0..6, 8..12, 13..15], 13..13));
}

#[test]
fn a_string_with_a_prefix_is_unterminated_and_two_keywords_are_no_bracket() {
    let kind = |input| items::parse_strict(input).unwrap_err().kind();
    assert_eq!(kind("let a r#\"b\";"), squirrel::ErrorKind::Unterminated);
    assert_eq!(kind("type a is"), squirrel::ErrorKind::Mismatch);
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    for line_end in ["\n", "\r\n", "\r"] {
        let input = "let a = 1\nlet b = 2;\nlet c = 3;\n".replace('\n', line_end);
        let errors = TOY.parse(&input, &SKIP).errors;
        assert_eq!((errors.len(), &input[errors[0].span()]), (1, "let a = 1"));
    }
}

fn quoted(rest: &str) -> Option<usize> {
    Some(rest.strip_prefix('<')?.find('>')? + 2)
}

squirrel::grammar! { mod quotes { List <- ({ self::quoted } ";")*; } }

#[test]
fn a_function_is_handed_all_the_rest_of_the_input() {
    let input = format!("<a>;?<{}>;<b>;?", "x".repeat(100_000));
    let tree = quotes::parse(&input);
    let skipped: Vec<_> = tree.errors().iter().map(|error| &input[error.span()]).collect();
    assert_eq!(skipped, ["?", "?"]);
}
