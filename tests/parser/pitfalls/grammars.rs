//! Grammars that should compile, beside code that should not disturb them.

#[expect(dead_code, nonstandard_style, reason = "these are here only to be in the way")]
mod crowded {
    mod core {}
    mod std {}
    mod squirrel {}
    struct Result;
    struct Vec;
    struct Option;
    struct usize;
    const pos: u8 = 0;

    use ::squirrel as renamed;

    renamed::grammar! {
        pub mod names {
            type   <- self:self Self crate type:(Option / Box) _ rule Rule view M str u16;
            self   <- "a";
            Self   <- "b";
            crate  <- "c";
            Option <- Some / None;
            Some   <- "d";
            None   <- "D";
            Box    <- "e";
            _      <- "f";
            rule   <- "g";
            Rule   <- "h";
            view   <- "i";
            M      <- "j";
            str    <- "k";
            u16    <- many:"l"* % ",";
        }
    }
    renamed::grammar! { pub mod second { Rule <- "x"; } }
}

#[test]
fn any_identifier_names_a_rule() {
    let tree = crowded::names::parse_strict("abcdfghijkl").unwrap();
    let names: Vec<_> = tree.root().descendants().map(|node| node.rule().unwrap().name()).collect();
    assert_eq!(names.join(" "), "self Self crate Option Some _ rule Rule view M str u16");
    let root = tree.view::<crowded::names::view::r#type>().unwrap();
    assert_eq!((root.self_().text(), root.r#type().text()), ("a", "d"));
    assert!(crowded::second::recognize("x"));
}

squirrel::grammar! {
    mod advancing {
        @allow(empty_loop)
        L   <- (!End [a-z]* ("\n" / End))*;
        End <- !.;
    }
    mod long_count { S <- [a-z]{0,5000}; }
}

#[test]
fn a_loop_that_always_advances_can_be_let_through() {
    assert!(advancing::recognize("ab\n\ncd") && !advancing::recognize("ab1"));
}

#[test]
fn a_large_count_is_counted_not_unrolled() {
    assert!(long_count::recognize(&"a".repeat(5000)) && !long_count::recognize(&"a".repeat(5001)));
}

#[test]
fn forty_levels_of_shared_prefixes_blow_nothing_up() {
    let levels = (0..40).map(|level| format!("L{level} <- L{0} 'a' / L{0} 'b' / L{0};", level + 1));
    let grammar =
        squirrel::dynamic::Grammar::new(&(levels.collect::<String>() + "L40 <- 'z';")).unwrap();
    assert_eq!(grammar.parse_strict("zab").unwrap().root().descendants().count(), 40);
    assert_eq!(grammar.parse("zc").errors()[0].span(), 1..2);
}
