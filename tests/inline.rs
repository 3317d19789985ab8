//! What Rust's tokenizer must not change about an inline grammar or the macro's own input.

#![deny(warnings)]

squirrel::grammar! {
    /// Two modules share this invocation.
    pub(crate) mod literals {
        //! Not about any rule.
        /// Doc comments reach the rule.
        Start <- r#"a"b\"# 'é' "\x41\u{42}\n" "c\
                 d" "select"i 'x'i "("type r#type; /* A comment. */
        type  <- "t";
    }

    mod classes {
        Start <- [a-z0-9_] [^a-z] [+-] [()] [é] ['a'-'c' '-' '^' ']'] [^'"' '\\' ' '] ['\t'];
    }
}

#[test]
fn literals_take_rusts_forms() {
    assert!(literals::recognize("a\"b\\éAB\ncdSeLeCtX(tt"));
}

#[test]
fn classes_are_bare_or_quoted() {
    assert!(classes::recognize("_A-)é]x\t"));
    assert!(!classes::recognize("_a-)é]x\t") && !classes::recognize("_A-)é] \t"));
}

#[test]
fn a_quoted_class_is_named_as_in_a_file() {
    let error = classes::parse_strict("_A-)é!").unwrap_err();
    assert!(error.to_string().contains(r"[a-c\-^\]]"), "{error}");
}

macro_rules! word_grammar {
    ($(#[$attribute:meta])* $visibility:vis $name:ident, $word:literal, $low:tt, $high:literal, $function:path) => {
        squirrel::grammar! {
            $(#[$attribute])*
            $visibility mod $name {
                Start <- $word [$low-z] ['0'-$high] { $function };
            }
        }
    };
}

word_grammar!(#[doc = "Forwarded."] pub(crate) forwarded, "go", x, '3', self::rest);

fn rest(input: &str) -> Option<usize> {
    Some(input.len())
}

#[test]
fn fragments_of_other_macros_are_seen_through() {
    assert!(forwarded::recognize("goy2 and so on"));
    assert!(!forwarded::recognize("goa2!") && !forwarded::recognize("goy4!"));
}

macro_rules! grouping_grammar {
    ($choice:expr, $sequence:expr, $call:expr, $head:expr, $attribute:meta) => {
        squirrel::grammar! {
            mod grouped {
                Start <- "<" $choice $sequence* ~$call ">";
                @$attribute $head <- X X;
                Dot <- ".";
            }
        }
    };
}

grouping_grammar!("a" / "b", Dot("c"), Twice("d"), Twice(X), name("a pair"));

#[test]
fn an_expression_in_a_fragment_keeps_its_grouping() {
    assert!(grouped::recognize("<b.c.cdd>") && grouped::recognize("<add>"));
    assert!(!grouped::recognize("<a") && !grouped::recognize("<a.ccdd>"));
}
