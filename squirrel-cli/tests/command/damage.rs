//! `squirrel damage`.

use crate::sandbox::Sandbox;

fn sandbox() -> Sandbox {
    let lines: String = (0..60).map(|index| format!("  f({index}, \"a\");\n")).collect();
    let grammar = "Block <- '{' Call* '}'; Call <- Name '(' (Number / Text)* % ',' ')' ';';
        @identifier Name <- [a-z]+; @token Number <- [0-9]+; @token Text <- '\"' [a-z]* '\"';
        @trivia ~Space <- [ \\n]+;";
    Sandbox::new().file("block.peg", grammar).file("valid", format!("{{\n{lines}}}\n"))
}

#[test]
fn the_same_seed_gives_the_same_figures() {
    let sandbox = sandbox();
    let run = sandbox.run("damage --count 20 block.peg valid");
    assert_eq!((run.status, run.stdout.lines().count()), (0, 7));
    let slips = run.stdout.lines().find(|line| line.starts_with("slips")).unwrap();
    let repaired: f64 =
        slips.split_whitespace().nth(3).unwrap().trim_end_matches('%').parse().unwrap();
    assert!(repaired >= 80.0 && slips.ends_with("of 20"), "{slips}");
    assert_eq!(sandbox.run("damage --count 20 block.peg valid").stdout, run.stdout);
}

#[test]
fn files_that_are_broken_already_or_have_no_tokens_give_no_figures() {
    let run = sandbox().file("broken", "{").run("damage block.peg broken");
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
}
