//! People's mistakes: those far from where the parser is stuck, those of indentation, and those
//! that a grammar names.

use squirrel::dynamic::Grammar;
use squirrel::{Document, ErrorKind, Options, Parser, Recovery};

const REPAIR: Options = Options::new().recovery(Recovery::Repair);
const SKIP: Options = Options::new();

const TOKENS: &str = r#"
    @token @name("a string") Text <- '"' [^"]* '"';
    @identifier @reserved Name <- [a-z]+;
    @trivia ~Space <- [ \t\r\n]+ / "//" [^\n]*;"#;
const BLOCKS: &str = r#"
    File <- ("fn" Name Block)*;
    Block <- "{" (If / Statement)* "}";
    If <- "if" Name (Block / Statement);
    Statement <- Value ";";
    @name("an expression") ~Value <- Sum;
    @collapse Sum <- Sum "+" Product / Product;
    @collapse Product <- Product "*" Atom / Atom;
    ~Atom <- Call / Name / Text / "(" Value ")" / "-" Atom / "[" "]";
    Call <- Name "(" Value* % "," ")";"#;
const SUITES: &str = r#"
    File <- (@nextline Statement)*;
    ~Statement <- If / Name @newline;
    If <- "if" Name ":" @indented(Statement);
    @identifier @reserved Name <- [a-z]+;
    @trivia ~Space <- [ \t]+;"#;

/// Each error with the text that it skips and what it marks missing.
fn errors(grammar: &str, input: &str, options: &Options) -> Vec<String> {
    let grammar = Grammar::new(grammar).unwrap();
    let tree = grammar.parse_with(input, options);
    let describe = |error: &squirrel::Error| {
        let missing: String = error.missing().iter().map(|one| format!(" +{one}")).collect();
        let (line, skipped) = (error.location().line(), &input[error.span()]);
        format!("{line}: {} -{skipped:?}{missing}", error.message())
    };
    tree.errors().iter().map(describe).collect()
}

fn in_blocks(input: &str, options: &Options) -> Vec<String> {
    errors(&[BLOCKS, TOKENS].concat(), input, options)
}

/// A function in which `lines` come long before the end.
fn function(lines: &str) -> String {
    format!("fn f {{\n  a;\n{lines}{}}}\nfn g {{\n}}\n", "  if b {\n    c(d);\n  }\n".repeat(30))
}

#[test]
fn a_lost_closer_is_found_by_indentation() {
    let input = function("  if a {\n    if b {\n      c;\n    d;\n  }\n");
    let message = "5: the `{` on line 4 is never closed: expected `}`";
    assert_eq!(in_blocks(&input, &REPAIR), [format!("{message} -\"\" +`}}`")]);
    assert_eq!(in_blocks(&input, &SKIP), [format!("{message} -\"{{\"")]);
}

#[test]
fn under_skip_a_mistake_goes_with_its_own_line_and_leaves_the_next_alone() {
    let input = function("  a + b\n  c(d);\n");
    assert_eq!(in_blocks(&input, &SKIP), ["3: expected `;` after the statement -\"a + b\""]);
}

#[test]
fn under_skip_a_body_outlasts_its_broken_head() {
    let body = "    c(d, e, f);\n".repeat(8);
    let input = function(&format!("  if a\n{body}  }}\n  e;\n  c(d;\n"));
    let grammar = Grammar::new(&[BLOCKS, TOKENS].concat()).unwrap();
    let tree = grammar.parse(&input);
    let skipped: Vec<_> = tree.errors().iter().map(|error| &input[error.span()]).collect();
    assert_eq!(skipped, ["}", "(d"]);

    let block = "        c\n".repeat(40);
    let input = format!("if a\n    if b:\n{block}    if c:\n{block}d\n");
    let grammar = Grammar::new(SUITES).unwrap();
    let tree = grammar.parse(&input);
    let ifs = tree.root().children().filter(|node| node.rule() == grammar.rule("If"));
    assert_eq!((ifs.count(), tree.errors().len()), (2, 2), "{tree:?}");
}

#[test]
fn an_extra_closer_is_skipped_where_it_stands() {
    for options in [REPAIR, SKIP] {
        let found = in_blocks(&function("  if a {\n    b;\n  }\n  }\n"), &options);
        assert!(
            matches!(&found[..], [one] if one.starts_with("6: ") && one.ends_with("-\"}\"")),
            "{found:?}"
        );
    }
}

#[test]
fn elements_with_no_rivals_are_put_in_before_a_good_closer() {
    let grammar = [r#"Pair <- "<" Name "=" Text ">";"#, TOKENS].concat();
    let message = "1: expected Name after `<`, found `>`";
    assert_eq!(errors(&grammar, "<>", &REPAIR), [format!("{message} -\"\" +Name +`=` +a string")]);
}

#[test]
fn a_repair_is_blamed_for_a_far_error_in_what_was_open_around_it() {
    let input = format!("<a>\n  <b c='d'\n{}  </b>\n</a>", "    <e>f</e>\n".repeat(200));
    let found = errors(include_str!("../../grammars/xml.peg"), &input, &REPAIR);
    assert!(matches!(&found[..], [one] if one.ends_with("-\"\" +`>`")), "{found:?}");
}

#[test]
fn a_lost_opener_is_put_back() {
    let found = in_blocks(&function("  if a\n    b;\n    c;\n  }\n"), &REPAIR);
    assert!(
        matches!(&found[..], [one] if one.starts_with("3: ") && one.ends_with("-\"\" +`{`")),
        "{found:?}"
    );
}

#[test]
fn a_lost_quote_is_found_where_strings_span_lines() {
    let input =
        function(&format!("  say(\"a);\n{}  say(\"b\");\n  say(\"c\");\n", "  c;\n".repeat(40)));
    assert_eq!(in_blocks(&input, &REPAIR), ["3: unterminated string -\"\" +`\"`"]);
}

#[test]
fn a_half_typed_line_is_finished_and_not_joined_to_the_next() {
    let found = in_blocks(&function("  f(g(a +\n  b;\n"), &REPAIR);
    assert_eq!(found, ["3: expected an expression after `+` -\"\" +an expression +`)` +`)` +`;`"]);
}

#[test]
fn a_line_of_junk_is_one_error() {
    for junk in ["why is this here, again?", "<<<<<<< ours"] {
        for options in [REPAIR, SKIP] {
            let found = in_blocks(&function(&format!("  {junk}\n")), &options);
            assert!(
                matches!(&found[..], [one] if one.ends_with(&format!("-{junk:?}"))),
                "{found:?}"
            );
        }
    }
}

#[test]
fn a_message_says_what_was_being_parsed_and_stands_before_comments() {
    let found = in_blocks("fn f {\n  a // one\n  // two\n  b;\n}\n", &REPAIR);
    assert_eq!(found, ["2: expected `;` after the statement -\"\" +`;`"]);
}

#[test]
fn made_up_text_obeys_reserved_words_and_counts() {
    let grammar = r#"S <- "a" Name Year ";"; @token Year <- [0-9]{4};
        @identifier @reserved Name <- [a-z]+; @trivia ~Space <- " ";"#;
    assert_eq!(
        errors(grammar, "a", &SKIP),
        ["1: expected Name after `a`, found end of input -\"\" +Name +Year +`;`"]
    );
}

#[test]
fn a_line_at_the_wrong_depth_is_one_error_that_says_so() {
    for (input, line, message) in [
        ("if a:\n    if b:\n        c\n      d\n    e\nf\n", 4, "matches no open block"),
        ("if a:\n    b\n     c\n    d\n", 3, "unexpected indentation"),
        ("if a:\n     b\n    c\n    d\n    e\n", 2, "unlike that of the rest"),
        ("if a:\n        b\n\tc\n        d\n", 3, "tabs and spaces"),
    ] {
        let grammar = Grammar::new(SUITES).unwrap();
        for options in [REPAIR, SKIP] {
            let tree = grammar.parse_with(input, &options);
            let [error] = tree.errors() else { panic!("{:?}", errors(SUITES, input, &options)) };
            assert_eq!(
                (error.kind(), error.location().line()),
                (ErrorKind::Indentation, line),
                "{error}"
            );
            assert!(error.to_string().contains(message), "{error}");
            assert!(input[error.span()].trim().is_empty() && error.missing().is_empty());
        }
        assert_eq!(grammar.parse_strict(input).unwrap_err().kind(), ErrorKind::Indentation);
    }
}

#[test]
fn a_missing_block_is_made_up_on_a_new_line() {
    assert_eq!(
        Grammar::new(SUITES)
            .unwrap()
            .parse("if a:\n  if b:")
            .root()
            .descendants()
            .filter(|node| node.rule().is_some())
            .count(),
        4
    );
}

squirrel::grammar! {
    mod known {
        File    <- (Test ";")*;
        Test    <- Name ("~=" / "==" / Unequal) Name;
        @mistake("use `~=` in place of `!=`") ~Unequal <- "!=";
        @identifier Name <- ['a'-'z']+;
        @trivia ~Space <- " ";
    }
}

#[test]
fn a_known_mistake_is_an_error_that_leaves_the_tree_its_shape() {
    let (input, sound) = ("a == b; c != d;", known::parse("a == b; c ~= d;"));
    let tree = known::parse(input);
    let [error] = tree.errors() else { panic!("{:?}", tree.errors()) };
    assert_eq!(error.to_string(), "line 1, column 11: use `~=` in place of `!=`");
    assert_eq!(
        (error.kind(), error.span(), error.found()),
        (ErrorKind::Mistake, 10..12, Some("!="))
    );
    assert_eq!(tree.to_string(), sound.to_string());
    assert_eq!(Vec::from_iter(tree.root().children().map(|test| test.has_errors())), [false, true]);
    assert_eq!(known::parse_strict(input).unwrap_err(), *error);
    assert!(!known::recognize(input) && known::recognize("a ~= b;"));

    let mut document = Document::new(Parser::new(known::Rule::File), "a == b; c ~= d;".to_owned());
    document.edit(10..11, "!").unwrap();
    assert_eq!(document.tree().errors(), tree.errors());
}

#[test]
fn recovery_neither_expects_nor_makes_up_a_known_mistake() {
    let tree = known::parse_with("a b; x == y; x == y; x == y; x == y; c != ;", &REPAIR);
    let kinds: Vec<_> = tree.errors().iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Mismatch, ErrorKind::Mistake, ErrorKind::Mismatch]);
    assert!(!format!("{:?}", tree.errors()[0]).contains("!="));
    let missing = tree.root().descendants().filter_map(|node| node.error());
    assert!(missing.eq([&tree.errors()[0], &tree.errors()[2]]));
}
