//! Deep input on threads with little stack.

use std::cell::RefCell;
use std::num::ParseIntError;
use std::ops::Range;
use std::thread;

use squirrel::FromNode;

use crate::corpus::{JSON, LUA, REPAIR};

const TERMS: usize = 100_000;

squirrel::grammar! {
    mod sums {
        ~Expr <- Sum;
        @collapse Sum <- left:Sum op:("+" / "-") right:Atom / Atom;
        ~Atom  <- Number / List / Pair;
        List   <- "[" items:Expr* % "," "]";
        Pair   <- "<" first:Expr ":" name:Name (":" rest:Expr)? ">";
        @token Number <- [0-9]+;
        @token Name   <- [a-z]+;
    }
}

/// It is dropped by recursion, as most users' types are.
#[derive(Debug, FromNode, PartialEq)]
#[node(view = sums::view::Expr)]
enum Expr<'a> {
    Sum {
        left: Box<Expr<'a>>,
        op: &'a str,
        right: Box<Expr<'a>>,
    },
    Number(#[node(parse = noted)] u8),
    List {
        items: Vec<Expr<'a>>,
    },
    Pair {
        first: Box<Expr<'a>>,
        name: &'a str,
        rest: Option<Box<Expr<'a>>>,
    },
    #[node(error)]
    Broken(Range<usize>),
}

thread_local! {
    static READ: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

fn noted(text: &str) -> Result<u8, ParseIntError> {
    text.parse().inspect(|&number| READ.with_borrow_mut(|read| read.push(number)))
}

/// The numbers of `expr` in order. This takes it apart with no recursion.
fn numbers(expr: Expr<'_>) -> Vec<u8> {
    let (mut numbers, mut pending) = (Vec::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Sum { left, right, .. } => pending.extend([*right, *left]),
            Expr::Number(number) => numbers.push(number),
            Expr::List { items } => pending.extend(items.into_iter().rev()),
            Expr::Pair { first, rest, .. } => {
                pending.extend(rest.into_iter().chain([first]).map(|part| *part));
            }
            Expr::Broken(_) => {}
        }
    }
    numbers
}

fn on_stack(kibibytes: usize, test: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(kibibytes << 10).spawn(test).unwrap().join().unwrap();
}

fn long_sum() -> String {
    (0..TERMS).map(|term| (term % 251).to_string()).collect::<Vec<_>>().join("+")
}

#[test]
fn deep_input_parses_whether_or_not_it_is_valid() {
    // Loading a grammar is no part of a parse.
    let (json, lua) = (&*JSON, &*LUA);
    on_stack(128, move || {
        let (opened, closed) = ("f(function() return {".repeat(300), "} end)".repeat(300));
        assert!(lua.parse(&format!("{opened}{closed}"), &REPAIR).errors.is_empty());
        assert_eq!(lua.parse(&format!("{opened}?{closed}"), &REPAIR).errors.len(), 1);
        assert_eq!(json.parse(&"[".repeat(10_000), &REPAIR).errors.len(), 1);
    });
}

#[test]
fn deep_trees_convert_with_their_fields_in_order() {
    on_stack(128, || {
        let levels = TERMS / 10;
        let lists = "[1,".repeat(levels) + "2" + &",3,4]".repeat(levels);
        let pairs = "<<5:a:".repeat(levels) + "6" + &">:b:7>".repeat(levels);
        for input in [long_sum(), lists, pairs] {
            let written = input.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
            let converted = numbers(sums::parse(&input).convert().unwrap());
            assert!(converted == written.collect::<Vec<u8>>() && converted == READ.take());
        }
    });
}

#[test]
fn a_failure_after_a_deep_value_drops_it_with_no_recursion() {
    on_stack(128, || {
        let sum = long_sum();
        let input = format!("{sum}+300+400");
        let error = sums::parse(&input).convert::<Expr>().map(numbers).unwrap_err();
        assert_eq!(error.span(), sum.len() + 1..sum.len() + 4);

        let input = format!("[1,<{sum}:");
        let items = vec![Expr::Number(1), Expr::Broken(3..input.len())];
        assert_eq!(sums::parse_with(&input, &REPAIR).convert(), Ok(Expr::List { items }));
    });
}
