use squirrel::FromNode;

squirrel::grammar! {
    mod g {
        ~Expr  <- Sum / Signed / Number;
        Sum    <- left:Expr Operator right:Number;
        ~Operator <- op:("+" / [*-] / "plus"i);
        Signed <- sign:Sign? "!" Number;
        Sign   <- "+" / "-" !"-";
        Number <- [0-9]+;
    }
}

#[derive(FromNode)]
#[node(view = g::view::Expr)]
enum Unnamed {
    Sum(Box<Unnamed>, String, Box<Unnamed>),
    #[node(rule = Signed | Number)]
    Other,
}

#[derive(FromNode)]
#[node(view = g::view::Expr)]
enum Outer {
    Sum(Inner),
    #[node(rule = Signed | Number)]
    Other,
}

#[derive(FromNode)]
#[node(view = g::view::Sum)]
struct Inner(Box<Outer>, String, Box<Outer>);

#[derive(FromNode)]
enum Op {
    #[node(text = "+" | "*" | "plus")]
    Add,
}

#[derive(FromNode)]
#[node(view = g::view::Expr)]
enum LacksOperator {
    Sum { op: Op },
    #[node(rule = Signed | Number)]
    Other,
}

#[derive(FromNode)]
#[node(view = g::view::Signed)]
struct LacksSign {
    sign: Option<Op>,
}

#[derive(FromNode)]
enum OneCase {
    #[node(text = "+" | "*" | "-" | "plus")]
    Any,
}

#[derive(FromNode)]
#[node(view = g::view::Sum)]
struct LacksCase {
    op: OneCase,
}

fn main() {}
