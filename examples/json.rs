//! JSON into a derived value type: `cargo run --example json -- FILE`.

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

use squirrel::{FromNode, Options, Recovery};

squirrel::grammar! {
    mod json {
        ~Value <- Object / Array / String / Number / Boolean / Null;
        Object  <- "{" members:Member* % "," "}";
        Member  <- key:String ":" value:Value;
        Array   <- "[" items:Value* % "," "]";
        Boolean <- "true" / "false";
        Null    <- "null";

        @token String <- '"' ([^'"' '\\' '\0'-'\x1f'] / Escape)* '"';
        ~Escape       <- '\\' (['"' '\\' '/' 'b' 'f' 'n' 'r' 't'] / "u" ['0'-'9' 'a'-'f' 'A'-'F']{4});
        @token Number <- "-"? ("0" / ['1'-'9'] Digit*) ("." Digit+)? (['e' 'E'] ['+' '-']? Digit+)?;
        ~Digit        <- ['0'-'9'];

        @trivia ~Space <- [' ' '\t' '\r' '\n']+;
    }
}

#[derive(Debug, FromNode, PartialEq)]
#[node(view = json::view::Value)]
enum Value {
    Object {
        members: Vec<Member>,
    },
    Array {
        items: Vec<Value>,
    },
    String(#[node(parse = unquote)] String),
    Number(#[node(parse)] f64),
    Boolean(#[node(parse)] bool),
    Null,
    #[node(error)]
    Broken,
}

#[derive(Debug, FromNode, PartialEq)]
#[node(view = json::view::Member)]
struct Member {
    /// A key that is broken stays as it was written, so that its object survives.
    #[node(parse = unquote_or_keep)]
    key: String,
    value: Value,
}

/// The text that a string stands for. Its escapes are units of UTF-16.
fn unquote(quoted: &str) -> Result<String, Box<dyn Error>> {
    let inner = quoted.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let mut characters = inner.ok_or("the string has no end")?.chars();
    let mut units = Vec::new();
    while let Some(mut character) = characters.next() {
        if character == '\\' {
            character = match characters.next().ok_or("the escape has no end")? {
                'u' => {
                    units.push(u16::from_str_radix(
                        &characters.by_ref().take(4).collect::<String>(),
                        16,
                    )?);
                    continue;
                }
                'b' => '\x08',
                'f' => '\x0c',
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                other => other,
            };
        }
        units.extend_from_slice(character.encode_utf16(&mut [0; 2]));
    }
    Ok(String::from_utf16(&units)?)
}

fn unquote_or_keep(quoted: &str) -> Result<String, std::convert::Infallible> {
    Ok(unquote(quoted).unwrap_or_else(|_| quoted.to_owned()))
}

fn parse(input: &str) -> squirrel::Tree<'_, json::Rule> {
    json::parse_with(input, &Options::new().recovery(Recovery::Repair))
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    let (path, input) = match env::args().nth(1) {
        Some(path) => {
            let input = fs::read_to_string(&path)
                .map_err(|error| format!("cannot read {path}: {error}"))?;
            (path, input)
        }
        None => (
            "sample".to_owned(),
            r#"{"name": "squirrel", "tags": ["peg" "parser"], "stars": }"#.to_owned(),
        ),
    };
    let tree = parse(&input);
    tree.errors().iter().for_each(|error| eprintln!("{}\n", error.render(&input).path(&path)));
    println!("{:#?}", tree.convert::<Value>()?);
    // The sample is broken on purpose.
    Ok(if tree.errors().is_empty() || env::args().len() == 1 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

#[test]
fn every_kind_of_value_converts() {
    let items = vec![
        Value::Number(-150.0),
        Value::Boolean(true),
        Value::Null,
        Value::String("é\n😀".into()),
    ];
    let members = vec![Member { key: "a/b".into(), value: Value::Array { items } }];
    let tree = parse(r#" {"a\/b": [-1.5e2, true, null, "é\n\ud83d\ude00"]} "#);
    assert_eq!(tree.convert(), Ok(Value::Object { members }));
}

#[test]
fn a_missing_value_is_the_error_variant() {
    let members = vec![Member { key: "a".into(), value: Value::Broken }];
    assert_eq!(parse(r#"{"a": }"#).convert(), Ok(Value::Object { members }));
}

#[test]
fn a_lone_surrogate_is_an_error_at_its_string() {
    assert_eq!(parse(r#"[1, "\ud83d"]"#).convert::<Value>().unwrap_err().span(), 4..12);
}
