use squirrel::FromNode;

#[derive(FromNode)]
struct NoView;

#[derive(FromNode)]
#[node(veiw = a::B)]
struct Misspelt;

#[derive(FromNode)]
#[node(view = a::B)]
struct Generic<T>(T);

#[derive(FromNode)]
#[node(view = a::B)]
union Union {
    a: u8,
}

#[derive(FromNode)]
#[node(view = a::B)]
struct Fields {
    #[node(parse, with = f)]
    a: u8,
    #[node(span)]
    b: u8,
}

#[derive(FromNode)]
#[node(view = a::B)]
enum ByRule {
    #[node(error)]
    A,
    #[node(error)]
    B,
    #[node(text = "c")]
    C,
    #[node(skip)]
    D,
}

#[derive(FromNode)]
enum ByText {
    A,
    #[node(text = "b")]
    B(u8),
}

#[derive(FromNode)]
enum BadSuffix {
    #[node(text = "and"x)]
    And,
}

fn main() {}
