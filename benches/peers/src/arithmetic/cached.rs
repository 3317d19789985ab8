//! `#[cache_left_rec]`, which takes the rules left-recursive as they are written.

use std::rc::Rc;

/// The cache clones every result, so operands are shared: a `Box` would be copied in depth.
#[derive(Clone)]
pub enum Expr<'a> {
    Number(&'a [u8]),
    Name(&'a [u8]),
    Binary(u8, Rc<[Expr<'a>; 2]>),
}

pub fn parse(text: &str) -> Option<Vec<Expr<'_>>> {
    grammar::program(text.as_bytes()).ok()
}

/// Counts operators and operands.
pub fn count(exprs: &[Expr<'_>]) -> usize {
    let below = |expr: &Expr<'_>| match expr {
        Expr::Binary(_, operands) => count(&operands[..]),
        Expr::Number(_) | Expr::Name(_) => 0,
    };
    exprs.len() + exprs.iter().map(below).sum::<usize>()
}

fn binary<'a>(left: Expr<'a>, operator: u8, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(operator, Rc::new([left, right]))
}

peg::parser! {
    grammar grammar() for [u8] {
        pub rule program() -> Vec<Expr<'input>> = quiet! { _ all:statement()* { all } }
        rule statement() -> Expr<'input> = expr:expr() ";" _ { expr }

        #[cache_left_rec]
        rule expr() -> Expr<'input>
            = left:expr() operator:[b'<' | b'>'] _ right:sum() { binary(left, operator, right) }
            / sum()

        #[cache_left_rec]
        rule sum() -> Expr<'input>
            = left:sum() operator:[b'+' | b'-'] _ right:product() { binary(left, operator, right) }
            / product()

        #[cache_left_rec]
        rule product() -> Expr<'input>
            = left:product() operator:[b'*' | b'/'] _ right:atom() { binary(left, operator, right) }
            / atom()

        rule atom() -> Expr<'input>
            = digits:$([b'0'..=b'9']+) _ { Expr::Number(digits) }
            / name:$([b'a'..=b'z' | b'_'] [b'a'..=b'z' | b'_' | b'0'..=b'9']*) _ { Expr::Name(name) }
            / "(" _ expr:expr() ")" _ { expr }

        rule _ = quiet! { [b' ' | b'\n']* }
    }
}
