//! A calculator whose syntax tree is derived: `cargo run --example calc -- "2 * (3 + 4)"`.

use std::ops::Range;
use std::process::ExitCode;

use squirrel::{ConvertError, FromNode, Options, Recovery};

squirrel::grammar! {
    mod calc {
        @name("an expression")
        ~Expr             <- Sum;
        @collapse Sum     <- left:Sum op:("+" / "-") right:Product / Product;
        @collapse Product <- left:Product op:("*" / "/") right:Factor / Factor;
        ~Factor           <- Negation / Power;
        Negation          <- "-" operand:Factor;
        @collapse Power   <- left:Atom op:"^" right:Factor / Atom;
        ~Atom             <- Number / Group;
        Group             <- "(" inner:Expr ")";

        @token Number  <- ['0'-'9']+ ("." ['0'-'9']+)?;
        @trivia ~Space <- [' ' '\t' '\r' '\n']+;
    }
}

#[derive(Debug, FromNode, PartialEq)]
#[node(view = calc::view::Expr)]
enum Expr {
    #[node(rule = Sum | Product | Power)]
    Binary {
        left: Box<Expr>,
        op: Operator,
        right: Box<Expr>,
    },
    Negation {
        operand: Box<Expr>,
    },
    Group {
        inner: Box<Expr>,
    },
    Number(#[node(parse)] f64),
    #[node(error)]
    Broken(Range<usize>),
}

#[derive(Debug, FromNode, PartialEq)]
enum Operator {
    #[node(text = "+")]
    Add,
    #[node(text = "-")]
    Subtract,
    #[node(text = "*")]
    Multiply,
    #[node(text = "/")]
    Divide,
    #[node(text = "^")]
    Raise,
}

impl Expr {
    /// `None` if a part of the expression is broken.
    fn value(&self) -> Option<f64> {
        Some(match self {
            Self::Binary { left, op, right } => op.apply(left.value()?, right.value()?),
            Self::Negation { operand } => -operand.value()?,
            Self::Group { inner } => inner.value()?,
            Self::Number(value) => *value,
            Self::Broken(_) => return None,
        })
    }
}

impl Operator {
    fn apply(&self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Raise => left.powf(right),
        }
    }
}

/// The expression, and a report of each syntax error in it.
fn read(input: &str) -> Result<(Expr, Vec<String>), ConvertError> {
    let tree = calc::parse_with(input, &Options::new().recovery(Recovery::Repair));
    let reports = tree.errors().iter().map(|error| error.render(input).to_string());
    Ok((tree.convert()?, reports.collect()))
}

fn main() -> Result<ExitCode, ConvertError> {
    let input = std::env::args().nth(1).unwrap_or_else(|| "2 * (3 + 4) - 2 ^ 3".to_owned());
    let (expr, reports) = read(&input)?;
    reports.iter().for_each(|report| eprintln!("{report}"));
    match expr.value().filter(|_| reports.is_empty()) {
        Some(value) => println!("{input} = {value}"),
        None => println!("{expr:?}"),
    }
    Ok(if reports.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[test]
fn operators_keep_their_precedence_and_lean_their_way() {
    for (input, value) in [
        ("2 * (3 + 4) - 2 ^ 3", 6.0),
        ("8 - 2 - 1", 5.0),
        ("2^3^2", 512.0),
        ("-2^2", -4.0),
        (" 1.5 ", 1.5),
    ] {
        assert_eq!(read(input).unwrap().0.value(), Some(value), "{input}");
    }
}

#[test]
fn a_broken_expression_still_gives_a_tree() {
    let (expr, reports) = read("1 +").unwrap();
    let (left, right) = (Box::new(Expr::Number(1.0)), Box::new(Expr::Broken(3..3)));
    assert_eq!(expr, Expr::Binary { left, op: Operator::Add, right });
    assert!(reports[0].starts_with("error: expected an expression"));
    assert_eq!(read("1 2").unwrap().0, Expr::Broken(0..3));
}
