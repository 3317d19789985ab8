use squirrel::FromNode;

squirrel::grammar! {
    mod g {
        Call   <- name:Name "(" args:Value* % "," ")" body:Name?;
        ~Value <- Call / Name;
        Name   <- [a-z]+;
    }
}

#[derive(FromNode)]
#[node(view = g::view::Call)]
struct WrongName {
    nmae: String,
    span: std::ops::Range<usize>,
}

#[derive(FromNode)]
#[node(view = g::view::Call)]
struct WrongCounts {
    name: Vec<String>,
    args: String,
    body: String,
}

#[derive(FromNode)]
#[node(view = g::view::Value)]
enum WrongVariant {
    Name,
    Call,
    Number,
}

#[derive(FromNode)]
#[node(view = g::view::Value)]
enum LacksVariant {
    Name,
}

fn main() {}
