//! The edits that diagnostics offer.

use squirrel_grammar::load_text;

use crate::rendered;

#[test]
fn a_fix_mends_its_mistake() {
    for (broken, mended) in [
        ("Sum <- Numbr; Number <- '1';", "Sum <- Number; Number <- '1';"),
        ("A <- B\nB <- 'b' EOI", "A <- B;\nB <- 'b' !.;"),
        ("A ::= 'a' ~ 'b' | '^'..'z';", "A <- 'a'  'b' / [\\^-z];"),
        ("@tokn @allow(unusd) A() <- 'a';", "@token @allow(unused) A <- 'a';"),
        ("@token @token A <- $quote:. $qoute;", "@token  A <- $quote:. $quote;"),
        ("A <- <XID_Strat> !@newlin;", "A <- <XID_Start> !@newline;"),
    ] {
        let mut text = broken.to_owned();
        let diagnostics = load_text(broken).diagnostics.into_iter();
        let mut fixes: Vec<_> = diagnostics.filter_map(|diagnostic| diagnostic.fix).collect();
        fixes.sort_by_key(|fix| fix.span);
        for fix in fixes.iter().rev() {
            text.replace_range(fix.span.start..fix.span.end, &fix.replacement);
        }
        assert_eq!(text, mended);
        assert_eq!(rendered(&text), "");
    }
}
