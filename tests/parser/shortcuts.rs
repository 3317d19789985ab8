//! What the machine leaves out changes the number of its steps, and nothing else.

use squirrel::__private::parse_counting;
use squirrel::Parser;
use squirrel::dynamic::Grammar;

fn grammar(rules: &str) -> Grammar {
    let tokens = r"
        @identifier @reserved Name <- (<XID_Start> / '_') <XID_Continue>*;
        @trivia ~Space <- [ \n]+;
        @trivia Comment <- '#' [^\n]*;";
    Grammar::new(&format!("{rules} {tokens}")).unwrap()
}

#[test]
fn an_alternative_that_is_left_out_still_fails_where_it_would_have() {
    let grammar = grammar("S <- (Name '->' Name / Name ':' / 'do' Name / '(')* ';';");
    for (input, offset) in [
        ("x = 1;;", 2),
        ("x= 1;;", 1),
        ("( a: xyz  = 1;;", 10),
        ("a: x #\n= 1;;", 7),
        ("a: é = 1;;", 6),
        ("do do x;;", 3),
    ] {
        assert_eq!(grammar.parse_strict(input).unwrap_err().span().start, offset, "{input}");
    }
}

#[test]
fn a_lone_name_passes_all_levels_in_one_step_and_keeps_their_nodes() {
    let grammar = grammar(
        "S <- (Sum ',')*; Sum <- Sum '+' Term / Term; @collapse Term <- Term '*' Atom / Atom;
         Atom <- 'nil' / Name '(' ')' / Name;",
    );
    let input = "x, yy ,".repeat(500);
    let (tree, work) = parse_counting(&Parser::new(grammar.start()), &input);
    assert!(work < 1100, "{work} steps for 1000 names");
    let nodes = tree.root().children().nth(1).unwrap().descendants();
    let nodes: Vec<_> = nodes.map(|node| (node.rule().unwrap().name(), node.span())).collect();
    assert!(nodes.ends_with(&[("Atom", 3..5), ("Name", 3..5)]), "{nodes:?}");
    assert_eq!(tree.root().descendants().filter(|node| node.span() == (3..5)).count(), 3);
    assert_eq!(grammar.parse_strict("x, yy );;").unwrap_err().span().start, 6);
}

#[test]
fn words_and_blanks_may_be_of_any_length() {
    let grammar = grammar("S <- ('do' Name / Name ':' / '(')*;");
    for length in 1..300 {
        let (name, blanks) = ("o".repeat(length), " ".repeat(length));
        let input = format!("do{blanks}do{name}{blanks}{name}{blanks}:(");
        let tree = grammar.parse_strict(&input).unwrap();
        let lengths: Vec<_> = tree.root().children().map(|node| node.span().len()).collect();
        assert_eq!(lengths, [length + 2, length]);
    }
}

#[test]
fn a_choice_costs_the_same_however_many_keywords_it_has() {
    let work = |count: usize| {
        let rules: String = (0..count).map(|n| format!("S{n} <- 'key{n}' Name ';';")).collect();
        let choice: String = (0..count).map(|n| format!("S{n} / ")).collect();
        let grammar = grammar(&format!("S <- ({choice} Name ';')*; {rules}"));
        let input = format!("key{} key; key; ", count - 1).repeat(1000);
        let (tree, work) = parse_counting(&Parser::new(grammar.start()), &input);
        assert!(tree.errors().is_empty());
        work
    };
    // Past some eighty alternatives a jump falls short, and guards lead the rest of the way.
    for count in [30, 200] {
        assert!(work(count) < work(3) + 10 * count as u64, "{count} keywords");
    }
}
