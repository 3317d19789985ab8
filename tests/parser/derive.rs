//! `#[derive(FromNode)]`.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use squirrel::{ConvertError, FromNode, Parser, Recovered, Token};

use crate::corpus::REPAIR;

squirrel::grammar! {
    mod config {
        File   <- entries:Entry*;
        Entry  <- key:Name mark:("!" / "?")? ("(" unit:Name ")")? "=" value:Value ";";
        ~Value <- Number / Name / List / Ratio;
        List   <- "[" items:Value* % "," "]";
        Ratio  <- "/" by:Number;
        @token Name    <- [a-z]+;
        @token Number  <- ['0'-'9']+;
        @trivia ~Space <- [' ' '\n']+;
    }
}

#[derive(Debug, FromNode, PartialEq)]
#[node(view = config::view::File)]
struct File<'a>(#[node(label = entries)] Vec<Entry<'a>>);

#[derive(Debug, FromNode, PartialEq)]
#[node(view = config::view::Entry, crate = ::squirrel)]
struct Entry<'a> {
    key: &'a str,
    #[node(with = is_urgent)]
    mark: Option<bool>,
    unit: Option<String>,
    value: Value<'a>,
    #[node(this)]
    span: Range<usize>,
}

#[derive(Debug, FromNode, PartialEq)]
#[node(view = config::view::Value)]
enum Value<'a> {
    Number(#[node(parse)] u8),
    Name(&'a str),
    List {
        items: Vec<Value<'a>>,
    },
    Ratio(#[node(with = ratio)] Box<f32>),
    #[node(error)]
    Broken {
        span: Range<usize>,
    },
}

fn is_urgent(mark: Token<'_>) -> Result<bool, String> {
    Ok(mark.text() == "!")
}

fn ratio(
    view: config::view::Ratio<'_, '_, Recovered>,
) -> Result<Box<f32>, Box<dyn std::error::Error>> {
    let by: f32 = view.by()?.text().parse()?;
    if by == 0.0 { Err("division by zero".into()) } else { Ok(Box::new(1.0 / by)) }
}

/// The result borrows the input, and not the tree.
fn read(input: &str) -> Result<File<'_>, ConvertError> {
    config::parse_with(input, &REPAIR).convert()
}

#[test]
fn fields_are_filled_by_label_and_type() {
    let items = vec![Value::Number(1), Value::Name("b"), Value::Ratio(Box::new(0.5))];
    let first = Entry {
        key: "a",
        mark: Some(true),
        unit: Some("ms".into()),
        value: Value::List { items },
        span: 0..21,
    };
    let second = Entry { key: "c", mark: None, unit: None, value: Value::Number(2), span: 22..28 };
    assert_eq!(read("a! (ms) = [1, b, /2]; c = 2;"), Ok(File(vec![first, second])));
}

#[test]
fn a_failed_conversion_has_a_span_and_is_not_swallowed() {
    let failure = |input| read(input).unwrap_err().to_string();
    assert_eq!(failure("a = [1, 256];"), "bytes 8..11: number too large to fit in target type");
    assert_eq!(failure("a = /0;"), "bytes 4..6: division by zero");
}

#[test]
fn the_error_variant_takes_what_is_missing_or_broken() {
    let value = |input| read(input).unwrap().0.remove(0).value;
    assert_eq!(value("a = ;"), Value::Broken { span: 3..3 });
    assert_eq!(value("a = /;"), Value::Broken { span: 4..5 });
}

#[test]
fn a_missing_child_with_no_error_variant_above_it_is_an_error() {
    assert_eq!(read("a (").unwrap_err().to_string(), "bytes 3..3: something is missing here");
}

#[test]
fn any_node_of_the_right_rule_converts() {
    let tree = config::parse("a = 7;");
    assert_eq!(tree.node_at(4).unwrap().convert(), Ok(Value::Number(7)));
    assert_eq!(tree.node_at(4).unwrap().convert::<Entry>().unwrap_err().span(), 4..5);
}

squirrel::grammar! {
    mod logic {
        ~Test <- Both / Word;
        Both  <- left:Word "." op:("and"i / "&" / "?") "." right:Word;
        Word  <- [a-z]+;
    }
}

#[derive(Debug, FromNode, PartialEq)]
#[node(view = logic::view::Test)]
enum Test {
    Both {
        op: Operator,
    },
    Word(String),
    #[node(error)]
    Broken(Range<usize>),
}

#[derive(Debug, FromNode, PartialEq)]
enum Operator {
    #[node(text = "&" | "and"i)]
    And,
    #[node(text = "?")]
    Unknown,
}

#[test]
fn a_variant_chosen_by_text_can_ignore_case() {
    let read = |input| logic::parse(input).convert::<Test>();
    assert_eq!(read("a.&.b"), Ok(Test::Both { op: Operator::And }));
    assert_eq!(read("a.AnD.b"), Ok(Test::Both { op: Operator::And }));
    assert_eq!(read("a.?.b"), Ok(Test::Both { op: Operator::Unknown }));
}

#[test]
fn an_enum_of_some_names_refuses_the_others() {
    #[derive(Debug, FromNode, PartialEq)]
    #[node(view = logic::view::Word)]
    struct Word(Operator);

    let read = |input| Parser::new(logic::Rule::Word).parse(input).convert::<Word>();
    assert_eq!(read("and"), Ok(Word(Operator::And)));
    assert_eq!(
        read("or").unwrap_err().to_string(),
        r#"bytes 0..2: no variant of `Operator` has the text "or""#
    );
}

#[test]
fn a_missing_operator_and_damaged_text_go_to_the_error_variant() {
    assert_eq!(logic::parse("a.").convert(), Ok(Test::Broken(0..2)));
    assert_eq!(logic::parse("us#ers").convert(), Ok(Test::Broken(0..6)));
}

#[test]
fn an_enum_chosen_by_text_can_have_an_error_variant() {
    #[derive(Debug, FromNode, PartialEq)]
    #[node(view = logic::view::Both)]
    struct Both {
        op: Lenient,
    }

    #[derive(Debug, FromNode, PartialEq)]
    enum Lenient {
        #[node(text = "&" | "and"i | "?")]
        And,
        #[node(error)]
        Broken(Range<usize>),
    }

    let read = |input| Parser::new(logic::Rule::Both).parse(input).convert::<Both>();
    assert_eq!(read("a.&.b"), Ok(Both { op: Lenient::And }));
    assert_eq!(read("a."), Ok(Both { op: Lenient::Broken(2..2) }));
}

#[test]
fn fields_can_be_shared_boxed_or_filled_by_default() {
    #[derive(Debug, FromNode, PartialEq)]
    #[node(view = logic::view::Test)]
    enum Kept<'a> {
        Both {
            left: Rc<Self>,
            right: Arc<Self>,
            #[node(default)]
            uses: Vec<u8>,
        },
        Word(Box<str>, Rc<str>, Arc<str>, Cow<'a, str>, #[node(default)] usize),
        #[node(error)]
        View(Range<usize>, #[node(default)] bool),
    }

    let word =
        |text: &'static str| Kept::Word(text.into(), text.into(), text.into(), text.into(), 0);
    let (left, right) = (word("a").into(), word("b").into());
    assert_eq!(logic::parse("a.&.b").convert(), Ok(Kept::Both { left, right, uses: Vec::new() }));
    assert_eq!(logic::parse("a#b").convert(), Ok(Kept::View(0..3, false)));
}

#[test]
fn a_long_circle_of_types_that_hand_a_node_on_is_an_error() {
    #[derive(Debug, FromNode)]
    #[node(view = logic::view::Word)]
    struct A(#[expect(dead_code)] Box<B>);
    #[derive(Debug, FromNode)]
    #[node(view = logic::view::Word)]
    struct B(#[expect(dead_code)] C);
    #[derive(Debug, FromNode)]
    #[node(view = logic::view::Word)]
    struct C(#[expect(dead_code)] A);

    let error = Parser::new(logic::Rule::Word).parse("a").convert::<A>().unwrap_err();
    assert!(error.to_string().contains("holds itself"), "{error}");
}
