//! The tokens of a tree, and the ways to its comments.

use std::iter::successors;

use squirrel::dynamic::Grammar;
use squirrel::{Node, Parser, RuleType, SyntaxToken, TokenKind, Tree};

use crate::corpus::{REPAIR, context, json, lua, lua_example};

/// Each token but plain spaces, as `Kind(Rule):text`. Every way to them must agree.
fn listed<R: RuleType>(tree: &Tree<'_, R>) -> String {
    let show = |token: SyntaxToken<'_, '_, R>| format!("{token:?} in {:?}", token.node());
    let tokens: Vec<_> = tree.tokens(..).collect();
    assert_eq!(tokens.iter().map(|token| token.text()).collect::<String>(), tree.root().text());
    assert!(tree.root().tokens().rev().eq(tokens.iter().copied().rev()));
    // By now a tree may have a table of them all, and a fresh one has not.
    for _ in 0..8 {
        assert!(successors(tree.token_at(0), |token| token.next()).eq(tokens.iter().copied()));
    }
    for (offset, _) in tree.root().text().char_indices() {
        assert_eq!(tree.token_at(offset).map(show), tree.clone().token_at(offset).map(show));
    }
    let shown = tokens.iter().filter(|token| !token.text().trim_matches(' ').is_empty());
    let shown = shown.map(|token| {
        let rule = token.rule().map(|rule| format!("({})", rule.name())).unwrap_or_default();
        format!("{:?}{rule}:{}", token.kind(), token.text())
    });
    shown.collect::<Vec<_>>().join(" ")
}

fn check(grammar: &str, input: &str, expected: &str) {
    let grammar = Grammar::new(grammar).unwrap();
    assert_eq!(listed(&grammar.parse_with(input, &REPAIR)), expected);
}

fn texts<'t, 'i: 't, R: RuleType + 't>(
    tokens: impl Iterator<Item = SyntaxToken<'t, 'i, R>>,
) -> Vec<&'i str> {
    tokens.map(SyntaxToken::text).collect()
}

const FUNCTIONS: &str = r##"
    File     <- Function*;
    Function <- "fn" Name "(" Name* % [,;] ")" ("->" Type)? Block;
    Type     <- ~Name ("<" Type ">")?;
    Block    <- "{" (Block / Name / String / "if"i)* "}";
    @token String <- '"' (Escape / [^"\\])* '"';
    Escape        <- "\\" .;
    @identifier @reserved Name <- [a-z]+;
    @trivia ~Space <- [ \n];
    @trivia ~Note  <- "//" [^\n]*;
    @trivia Doc    <- "#" [^\n]*;
"##;

#[test]
fn each_token_comes_by_itself_with_its_kind_and_rule() {
    check(
        FUNCTIONS,
        "\u{feff}fn f(a,b) -> iffy<c<d>>{IF \"x \\n//\"}// e\n\n# g",
        "Whitespace:\u{feff} Keyword:fn Identifier(Name):f Bracket:( Identifier(Name):a Operator:, \
         Identifier(Name):b Bracket:) Operator:-> Identifier(Name):iffy Operator:< \
         Identifier(Name):c Operator:< Identifier(Name):d Operator:> Operator:> Bracket:{ \
         Keyword:IF Other(String):\"x \\n//\" Bracket:} Comment(Note):// e Whitespace(Space):\n\n \
         Comment(Doc):# g",
    );
}

#[test]
fn skipped_text_has_tokens_too() {
    let grammar = Grammar::new(FUNCTIONS).unwrap();
    let tree = grammar.parse("fn f() {} ¿¿ \"s\" -> // c\n ) fn g() {}");
    listed(&tree);
    let skipped = tree.tokens(..).filter(|token| token.node().is_skipped() && token.text() != " ");
    let kinds: Vec<_> = skipped.map(SyntaxToken::kind).collect();
    use TokenKind::{Bracket, Comment, Operator, Other, Unknown, Whitespace};
    assert_eq!(kinds, [Unknown, Other, Operator, Comment, Whitespace, Bracket]);

    assert_eq!(
        listed(&json::parse("[\"a\u{1}b\", \"c")),
        "Bracket:[ Other(String):\"a Unknown:\u{1} Other(String):b\" Operator:, Other(String):\"c"
    );
}

#[test]
fn a_grammar_with_no_marks_has_the_tokens_that_are_inferred() {
    assert_eq!(
        listed(&lua::parse("if a<=1 then --x\n--[[y]] f{'s';nil} end")),
        "Keyword:if Other(Name):a Operator:<= Other(Number):1 Keyword:then Comment(_):--x \
         Whitespace(_):\n Comment(_):--[[y]] Other(Name):f Bracket:{ Other(String):'s' Operator:; \
         Keyword:nil Bracket:} Keyword:end"
    );
    check(
        "For <- 'for ' name:[a-z]+ ' in ' list:[a-z ]+ ('.' / 'end');",
        "for ending in x",
        "Keyword:for  Other(For):ending Keyword: in  Other(For):x",
    );
    check("S <- ('a' / 'bc' / 'b')+;", "abcb", "Keyword:a Keyword:bc Keyword:b");
}

#[test]
fn one_rule_for_all_trivia_is_taken_apart() {
    let items = "Comment(Line):#a Whitespace(Blank):\n Comment(Line):#b Whitespace(Blank):\n";
    for (skip, line) in [("~Skip", "~Line"), ("~Skip", "Line"), ("Skip", "Line"), ("Skip", "~Line")]
    {
        for body in ["(Blank / Line)+", "Blank / Line", "Blank? (Line Blank?)*"] {
            let rules =
                format!("@trivia {skip} <- {body}; {line} <- '#' [a-z]*; ~Blank <- [ \\n]+;");
            if (skip, body) != ("Skip", "Blank / Line") {
                let expected = format!("Keyword:x {items} Keyword:y");
                check(&format!("S <- 'x' 'y'; {rules}"), "x#a\n#b\ny", &expected);
            }
        }
    }
}

#[test]
fn each_region_has_its_own_trivia() {
    let parse = |rule, input| listed(&Parser::new(rule).parse(input));
    assert_eq!(
        parse(context::Rule::Context, "4\"a #b${c/*d*/+\"e\"} \""),
        "Keyword:4 Other(Quoted):\"a #b Bracket:${ Identifier(Name):c Comment(Comment):/*d*/ \
         Operator:+ Other(Quoted):\"e\" Bracket:} Other(Quoted): \""
    );
    assert_eq!(
        parse(context::Rule::Script, "if a:\n#c\n b(\n)"),
        "Keyword:if Identifier(Name):a Operator:: Whitespace:\n Comment(Comment):#c Whitespace:\n  \
         Identifier(Name):b Bracket:( Whitespace(Break):\n Bracket:)"
    );
    assert_eq!(
        parse(context::Rule::Operators, "a<b<c>>>>d"),
        "Identifier(Name):a Operator:< Identifier(Name):b Operator:< Identifier(Name):c \
         Operator(Close):> Operator(Close):> Operator:>> Identifier(Name):d"
    );
}

#[test]
fn a_range_gives_the_tokens_that_overlap_it() {
    let tree = json::parse("[12, true]");
    assert_eq!(texts(tree.tokens(2..6)), ["12", ",", " ", "true"]);
    assert_eq!(texts(tree.tokens(9..=usize::MAX)), ["]"]);
    assert_eq!([2..2, 10..20].map(|range| tree.tokens(range).count()), [0, 0]);
    assert_eq!(texts(tree.token_before(3).into_iter().chain(tree.token_at(3))), ["12", ","]);
    assert_eq!(json::parse("").tokens(..).next(), None);
}

#[test]
fn a_comment_after_an_opener_is_inside_the_block_and_one_after_its_closer_outside() {
    let grammar = Grammar::new(FUNCTIONS).unwrap();
    let tree = grammar.parse("fn f() { { // in\n # in\n } // out\n # out\n a }");
    let inner = tree.node_covering(9..10).unwrap();
    let comments = inner.tokens().filter(|token| token.kind() == TokenKind::Comment);
    assert_eq!(texts(comments), ["// in", "# in"]);
    assert_eq!(texts(inner.comments_after()), ["// out", "# out"]);
    let name = inner.parent().and_then(Node::last_child).unwrap();
    assert_eq!(texts(name.comments_before()), ["// out", "# out"]);
    assert_eq!(inner.comments_before().count(), 0);
}

#[test]
fn every_comment_is_reached_from_the_token_on_either_side() {
    let input = "--a\nlocal --b\n--c\nf --[[d]]=function( --e\n) return--[[f]]1 --g\nend --h";
    let tree = lua_example::parse(input);
    let all = ["--a", "--b", "--c", "--[[d]]", "--e", "--[[f]]", "--g", "--h"];
    let solid = tree.tokens(..).filter(|token| !token.is_trivia());
    assert_eq!(texts(solid.clone().flat_map(SyntaxToken::comments_before)), all[..7]);
    assert_eq!(texts(solid.flat_map(SyntaxToken::comments_after)), all[1..]);
}

#[test]
fn loops_over_the_tokens_of_deep_trees_and_long_segments_end() {
    const COUNT: usize = 50_000;
    let nested = "[".repeat(COUNT) + &"]".repeat(COUNT);
    let tree = json::parse(&nested);
    assert_eq!(tree.tokens(..).count(), 2 * COUNT);
    assert_eq!(tree.root().descendants().flat_map(Node::comments_before).count(), 0);

    let comments = "--\n".repeat(COUNT);
    let tree = lua::parse(&comments);
    assert_eq!(successors(tree.token_before(3 * COUNT), |it| it.previous()).count(), 2 * COUNT);
}
