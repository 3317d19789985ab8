squirrel::grammar! {
    mod names {
        Sum    <- Sum "+" Numbr / List(Number) ("-"? Sum?)*;
        Number <- ['0'-'9']+
        Number <- "0" | "1";
        List(Item, Separator) <- Item+ % Separator;
    }

    mod classes {
        Space  <- [ a];
        Mixed  <- [a-z '_'];
        String <- [^"xy"];
        Rust   <- ['a'..='z' | '_'];
        Range  <- ['z'-'a'];
    }

    mod tokens {
        Bytes  <- b"x";
        Count  <- "x"{99999999999999999999};
        Escape <- "\u{DFFF}";
        # a comment
        Last   <- "x";
    }

    mod empty {}
}

// The modules and their rules exist all the same, so none of this adds an error.
fn main() {
    let _ = names::parse("1").root().rule() == Some(names::Rule::Number);
    let _ = (classes::Rule::Mixed, tokens::Rule::Last, empty::parse_strict(""));
}
