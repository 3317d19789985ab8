//! Grammars that would not do what they seem to say, and their sound neighbours.

use crate::diagnostics::check;
use crate::rendered;

#[track_caller]
fn assert_sound(grammars: &[&str]) {
    for grammar in grammars {
        assert_eq!(rendered(grammar), "", "in {grammar}");
    }
}

#[test]
fn what_longest_refuses() {
    check(
        "longest",
        &[
            "@longest A <- 'p'? A 'x' / !'q' A 'y' / 'a';",
            "@longest A <- &A 'x' / $c:A $c 'y' / @aligned(A 'z') / 'a';",
            "@longest A <- (A? 'b'?){2} 'x' / 'a';",
            "@longest A <- B / 'a';\nB <- A A 'x' / 'b'?;",
            "@longest A <- A 'x'? / 'a';",
            "@longest A <- B / 'a';\nB <- A+ % ',' / A 'b';",
            "@longest A <- 'a' / 'b';",
        ],
    );
}

#[test]
fn what_longest_allows() {
    assert_sound(&[
        "@longest A <- 'a' / 'ab' / A 'x' / A 'x' 'y';",
        "A <- B / 'a';\n@longest B <- x:('b' / 'bc' / A) 'x';",
        "@longest A <- (A ',')? 'a' / (A 'b')* 'c' / A{2,} % ';' / A+ '!';",
    ]);
    let ordered = rendered("@longest A <- A ('x' / 'xy') / ('a' / 'ab') 'c';");
    assert_eq!(ordered.matches("[unreachable_alternative]").count(), 2);
}
