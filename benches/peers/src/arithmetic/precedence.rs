//! `precedence!`, building a tree with one box per operator.

pub enum Expr<'a> {
    Number(&'a [u8]),
    Name(&'a [u8]),
    Binary(u8, Box<[Expr<'a>; 2]>),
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
    Expr::Binary(operator, Box::new([left, right]))
}

peg::parser! {
    grammar grammar() for [u8] {
        pub rule program() -> Vec<Expr<'input>> = quiet! { _ all:statement()* { all } }
        rule statement() -> Expr<'input> = expr:expr() ";" _ { expr }

        rule expr() -> Expr<'input> = precedence! {
            left:(@) operator:[b'<' | b'>'] _ right:@ { binary(left, operator, right) }
            --
            left:(@) operator:[b'+' | b'-'] _ right:@ { binary(left, operator, right) }
            --
            left:(@) operator:[b'*' | b'/'] _ right:@ { binary(left, operator, right) }
            --
            atom:atom() { atom }
        }

        rule atom() -> Expr<'input>
            = digits:$([b'0'..=b'9']+) _ { Expr::Number(digits) }
            / name:$([b'a'..=b'z' | b'_'] [b'a'..=b'z' | b'_' | b'0'..=b'9']*) _ { Expr::Name(name) }
            / "(" _ expr:expr() ")" _ { expr }

        rule _ = quiet! { [b' ' | b'\n']* }
    }
}
