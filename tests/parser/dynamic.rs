//! What is particular to grammars loaded at run time. All that uses `corpus` tests them too.

use squirrel::dynamic::{Grammar, Severity};

#[test]
fn diagnostics_are_values() {
    let error = Grammar::new("A <- Numbr;\nNumber <- [0-9]+ / '1';").unwrap_err();
    let summary: Vec<_> = error
        .diagnostics()
        .iter()
        .map(|one| (one.severity(), one.code(), one.line(), one.column()))
        .collect();
    assert_eq!(
        summary,
        [
            (Severity::Error, "undefined_rule", 1, 6),
            (Severity::Warning, "unreachable_alternative", 2, 20)
        ]
    );
    assert!(error.diagnostics()[0].help().contains("`Number`"));
    assert_eq!(Grammar::new("A <- 'a'; B <- 'b';").unwrap().warnings()[0].span(), 10..11);
}

#[test]
fn a_rust_function_is_a_clear_error() {
    insta::assert_snapshot!(Grammar::with_path("A <- 'a' { scan::word };", "a.peg").unwrap_err());
}

#[test]
fn rules_belong_to_their_grammar() {
    let [one, other] = ["A <- B; B <- 'b';"; 2].map(|text| Grammar::new(text).unwrap());
    assert_eq!(one.rules().map(|rule| rule.name()).collect::<Vec<_>>(), ["A", "B"]);
    assert_eq!(one.rule("A"), Some(one.start()));
    assert!(one.start() != other.start() && one.rule("C").is_none());
}

#[test]
fn a_long_chain_of_rules_needs_no_stack() {
    let chain: String =
        (0..5000).map(|index| format!("R{index} <- R{} 'b'?;", index + 1)).collect();
    let grammar = Grammar::new(&(chain + "R5000 <- 'a';")).unwrap();
    assert_eq!(grammar.parse("a?b").root().descendants().count(), 5001);
}

#[test]
fn a_grammar_that_matches_nothing_still_gives_a_tree() {
    let grammar = Grammar::new("A <- 'a'+ 'a';").unwrap();
    assert_eq!(crate::corpus::shape(&grammar.parse("aa")), "A‹✂‹aa››");
}
