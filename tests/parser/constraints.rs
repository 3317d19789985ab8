//! The paper's twelve constraints on recovery. `docs/algorithm.md` says how each is read here.

use squirrel::__private::{Observer, observe};
use squirrel::Parser;

use crate::corpus::{JSON, LEFT, LUA, REPAIR, SKIP, TOY, hard, shape};

#[test]
fn single_pass_parsing() {
    // Going back over the input for each fault would multiply the work by their number.
    let work = |faults| {
        let part = "[1, 2, 3],\n".repeat(20_000 / faults);
        JSON.parse(&format!("[{}0]", format!("{part}@").repeat(faults)), &SKIP).work[0]
    };
    assert!(work(20) < 2 * work(1));
}

#[test]
fn memoization_validity() {
    struct Calls(usize);
    impl Observer for Calls {
        fn enter(&mut self, _: u32, _: usize) {
            self.0 += 1;
        }
        fn leave(&mut self, _: Option<usize>, _: bool) {}
    }

    // With no memo each bracket doubles the calls.
    let (input, mut calls) = (format!("{}v{}", "[".repeat(100), "]".repeat(100)), Calls(0));
    assert!(observe(&Parser::new(hard::Rule::Shared), &input, &mut calls));
    assert!(calls.0 < 20 * input.len());
}

#[test]
fn bounded_recovery() {
    // A thorough search at each of these errors would take ten times the budget.
    let input = "x = f(1 2)\n".repeat(1500);
    let parsed = LUA.parse(&input, &REPAIR);
    assert!(parsed.errors.len() <= 1500);
    assert!(parsed.work[0] < 8_100_000 + 280 * input.len() as u64, "{:?}", parsed.work);
}

#[test]
fn clause_independence() {
    let inner = JSON.parse_from("Array", "[1, @2]", &SKIP).shape;
    assert!(JSON.parse("{\"a\": [[1, @2]]}", &SKIP).shape.contains(&inner));
}

squirrel::grammar! {
    mod by_reference { S <- "(" Items ")"; ~Items <- Item ("," Item)*; Item <- [a-z]; }
    mod written_out { S <- "(" Item ("," Item)* ")"; Item <- [a-z]; }
}

#[test]
fn ref_transparency() {
    for input in ["(a,?b)", "(a,,b)", "(ab)", "(a,b", "a,b)", "(a,b))"] {
        for options in [SKIP, REPAIR] {
            assert_eq!(
                shape(&by_reference::parse_with(input, &options)),
                shape(&written_out::parse_with(input, &options))
            );
        }
    }
}

#[test]
fn completeness_propagation() {
    let tree = crate::corpus::json::parse("[[1], [@2]]");
    let broken: Vec<_> = tree
        .root()
        .descendants()
        .filter(|node| node.has_errors())
        .map(|node| node.text())
        .collect();
    assert_eq!(broken, ["[[1], [@2]]", "[@2]", "@"]);
}

squirrel::grammar! {
    mod late_choice { S <- Long / Short; Long <- Word* "!" "!"; Short <- Word*; Word <- [a-z] " "; }
}

#[test]
fn phase_isolation() {
    // Discovery stores that `Long` fails and `Short` matches. Neither holds after the repair.
    let input = format!("{}?b !!", "a ".repeat(500));
    let tree = late_choice::parse(&input);
    assert_eq!(tree.root().children().next().unwrap().rule(), Some(late_choice::Rule::Long));
    assert_eq!(tree.errors()[0].span(), 1000..1001);
}

#[test]
fn boundary_preservation() {
    assert_eq!(
        JSON.parse("[[1 @], 2]", &SKIP).shape,
        "Json‹Array‹[Array‹[Number‹1› ✂‹@›]›, Number‹2›]››"
    );
}

#[test]
fn non_cascading_errors() {
    let parsed = TOY.parse("let a = (1;\nlet b = 2;\n{ c; }", &REPAIR);
    assert_eq!(parsed.errors.len(), 1);
    assert!(
        parsed.shape.ends_with("\nLet‹let Name‹b› = Number‹2›;›\nBlock‹{ Body‹Path‹Name‹c››;› }››")
    );
}

#[test]
fn lr_recovery_separation() {
    assert_eq!(
        LEFT.parse_from("Left", "1-?2-3", &SKIP).shape,
        "Left‹Left‹Left‹N‹1››-✂‹?›N‹2››-N‹3››"
    );
    let woven = LEFT.parse_from("Chain", "x()?().x", &REPAIR).shape;
    assert_eq!(woven, "Chain‹Prefix‹Prefix‹Prefix‹Chain‹x››()›✂‹?›()›.x›");
}

#[test]
fn visibility() {
    assert_eq!(JSON.parse("[1 2", &SKIP).shape, "Json‹Array‹[Number‹1› ✂‹2›∅››");
}

#[test]
fn parse_tree_spanning_invariant() {
    assert_eq!(JSON.parse("?", &SKIP).shape, "Json‹✂‹?›∅›");
    assert_eq!(JSON.parse("1 ]", &SKIP).shape, "Json‹Number‹1› ✂‹]››");
    assert_eq!(JSON.parse("", &SKIP).shape, "Json‹∅›");
}
