squirrel::grammar! {
    mod mistakes = "mistakes.peg";
    mod trap = "trap.peg";
    mod latin1 = "latin1.peg";
    mod missing = "missing.peg";
}

squirrel::grammar! { Sum <- "1"; }
squirrel::grammar! { mod unquoted = grammar.peg; }
squirrel::grammar! { mod unfinished; }

fn main() {
    let _ = (mistakes::Rule::Number, trap::parse(""), latin1::parse(""), missing::parse(""));
}
