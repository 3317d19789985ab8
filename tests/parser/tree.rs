//! Moving around a tree.

use std::iter::successors;

use squirrel::dynamic::Grammar;
use squirrel::{Error, Json, Node, Parser, Tree};

use crate::corpus::{REPAIR, json, toy};

#[test]
fn a_tree_prints_a_node_per_line() {
    insta::assert_snapshot!(json::parse_with("{\"a\": [1, ?2", &REPAIR));
}

#[test]
fn pieces_name_their_nodes_and_give_back_the_input() {
    let tree = json::parse("[1, ?2]");
    let pieces: Vec<_> =
        tree.root().pieces().map(|piece| format!("{:?}={}", piece.node(), piece.text())).collect();
    assert_eq!(
        pieces,
        [
            "Array 0..7=[",
            "Number 1..2=1",
            "Array 0..7=, ",
            "<skipped> 4..5=?",
            "Number 5..6=2",
            "Array 0..7=]"
        ]
    );
}

#[test]
fn labels_are_invisible_to_untyped_navigation() {
    let tree = toy::parse("let a = 1 + 2;");
    let ancestors = |offset| {
        successors(tree.node_at(offset), |node| node.parent())
            .map(|node| node.rule().unwrap().name())
    };
    assert_eq!(ancestors(12).collect::<Vec<_>>(), ["Number", "Sum", "Let", "Program"]);
    assert_eq!(ancestors(10).collect::<Vec<_>>(), ["Sum", "Let", "Program"]);
    assert_eq!(tree.node_at(14), None);
    assert_eq!(
        tree.node_at(10).unwrap().children().map(Node::text).collect::<Vec<_>>(),
        ["1", "2"]
    );
}

#[test]
fn an_error_node_leads_to_its_error() {
    let tree = json::parse("[?1, !2");
    let spans: Vec<_> =
        tree.root().descendants().filter_map(Node::error).map(Error::span).collect();
    assert_eq!(spans, [1..2, 5..6, 7..7]);
}

#[test]
fn text_outlives_the_tree() {
    fn first_item(input: &str) -> &str {
        json::parse(input).node_at(1).unwrap().text()
    }
    assert_eq!(first_item("[12]"), "12");
}

#[test]
fn trees_and_errors_cross_threads() {
    let tree: Tree<'static, json::Rule> = json::parse("[?]");
    let error: Box<dyn std::error::Error + Send + Sync> = Box::new(tree.errors()[0].clone());
    let count =
        std::thread::scope(|scope| scope.spawn(|| tree.root().descendants().count()).join());
    assert_eq!(
        (count.unwrap(), error.to_string().as_str()),
        (2, "line 1, column 2: unexpected `?`")
    );
}

/// Trees with labels, comments, collapsed levels, skipped text and missing elements.
fn samples() -> [Tree<'static, toy::Rule>; 3] {
    ["let a = 1 + 2 * (3 + b); let b = a;", "let = ? 1 + ; let b = (2", ""]
        .map(|input| toy::parse_with(input, &REPAIR))
}

#[test]
fn every_way_of_moving_agrees_with_the_children() {
    for tree in &samples() {
        assert_eq!((tree.root().next_sibling(), tree.root().previous_sibling()), (None, None));
        for node in tree.root().descendants().chain([tree.root()]) {
            let children: Vec<_> = node.children().collect();
            let forwards = successors(node.first_child(), |child| child.next_sibling());
            let backwards = successors(node.last_child(), |child| child.previous_sibling());
            assert!(forwards.eq(children.iter().copied()));
            assert!(backwards.eq(children.iter().copied().rev()));
            for taken in 0..=children.len() {
                let mut both_ends = node.children();
                let back: Vec<_> = both_ends.by_ref().rev().take(taken).collect();
                assert!(both_ends.chain(back.into_iter().rev()).eq(children.iter().copied()));
                let mut both_ends = node.children();
                both_ends.by_ref().take(taken).for_each(drop);
                assert!(both_ends.rev().eq(children[taken..].iter().copied().rev()));
            }
            for child in children {
                assert!(child.ancestors().eq([node].into_iter().chain(node.ancestors())));
            }
            let is_error = |node: Node<_>| node.error().is_some();
            assert_eq!(node.has_errors(), is_error(node) || node.descendants().any(is_error));
        }
    }
}

#[test]
fn a_range_is_covered_by_the_deepest_node_that_holds_it() {
    for tree in &samples() {
        let length = tree.root().text().len();
        for (start, end) in (0..length).flat_map(|at| (at + 1..=length).map(move |end| (at, end))) {
            let covers = |node: &Node<_>| node.span().start <= start && end <= node.span().end;
            let deepest = tree.root().descendants().filter(covers).last().unwrap_or(tree.root());
            assert_eq!(tree.node_covering(start..end), Some(deepest));
        }
        assert_eq!(tree.node_covering(0..length + 1), None);
        assert!(tree.node_covering(length..length).is_some());
    }
}

#[test]
fn a_cursor_has_a_node_on_either_side() {
    let tree = json::parse("[12,3]");
    let sides = |at| [tree.node_before(at), tree.node_at(at)].map(|node| node.map(Node::text));
    assert_eq!(sides(0), [None, Some("[12,3]")]);
    assert_eq!(sides(3), [Some("12"), Some("[12,3]")]);
    assert_eq!(sides(6), [Some("[12,3]"), None]);
    assert_eq!([1, 3].map(|at| tree.node_covering(at..at).unwrap().text()), ["12", "12"]);
}

#[test]
fn loops_over_long_lists_and_deep_trees_end() {
    let wide = format!("[{}1", "1,".repeat(100_000));
    let deep = "[".repeat(100_000);
    for input in [wide, deep] {
        let tree = json::parse(&input);
        let (mut later, mut earlier) = (0, 0);
        for node in tree.root().descendants() {
            assert!(node.parent().unwrap().has_errors());
            assert_eq!(node.has_errors(), node.rule() != Some(json::Rule::Number));
            later += usize::from(node.next_sibling().is_some());
            earlier += usize::from(node.previous_sibling().is_some());
        }
        assert!(later == earlier && later >= 99_999);
    }
}

squirrel::grammar! {
    mod calls {
        Call   <- name:Name mark:"!"? "(" Arguments ")";
        ~Arguments <- arguments:(first:Name ("," Name)*);
        Name   <- [a-z]+;
    }
}

#[test]
fn labels_can_be_read_without_views() {
    let tree = calls::parse("f!(a,b)");
    let labels: Vec<_> = tree.root().labels().collect();
    assert_eq!(labels, [("name", 0..1), ("mark", 1..2), ("arguments", 3..6), ("first", 3..4)]);
    let labels: Vec<_> = tree.root().children().map(Node::label).collect();
    assert_eq!(labels, [Some("name"), Some("first"), Some("arguments")]);
    assert_eq!(tree.root().label(), None);

    let loaded = Grammar::new("A <- x:B y:B; B <- [a-z];").unwrap();
    assert_eq!(loaded.parse("ab").node_at(1).unwrap().label(), Some("y"));
}

#[test]
fn lines_and_columns_lead_back_to_offsets() {
    let tree = json::parse("\u{feff}[\"é😀\",\r\n1,\r2,\n3]");
    assert_eq!([1, 2, 3, 4, 5].map(|line| tree.offset(line, 1)), [3, 15, 18, 21, 23]);
    assert_eq!([4, 5, 99].map(|column| tree.offset(1, column)), [7, 11, 13]);
    assert_eq!([4, 5, 6].map(|column| tree.offset_utf16(1, column)), [7, 7, 11]);
    assert_eq!(tree.location(18).to_string(), "3:1");
}

#[test]
fn rules_are_listed_printed_and_read_by_name() {
    assert_eq!(calls::RULES.len(), 3);
    for &rule in calls::RULES {
        assert_eq!(rule.to_string().parse(), Ok(rule));
    }
    assert_eq!(format!("{:5}|", calls::Rule::Name), "Name |");
    let error = "name".parse::<calls::Rule>().unwrap_err();
    assert_eq!(error.to_string(), r#"the grammar has no rule called "name""#);
}

#[test]
fn a_missing_element_keeps_its_name_among_very_many_literals() {
    let rule = |rule| (0..100).map(|n| format!("'{rule}.{n};'")).collect::<Vec<_>>().join(" / ");
    let rules: String = (0..700).map(|n| format!("R{n} <- {};", rule(n))).collect();
    let grammar = Grammar::new(&format!("{rules} Last <- 'a' 'b';")).unwrap();
    let tree = Parser::new(grammar.rule("Last").unwrap()).parse("a");
    assert_eq!(format!("{:?}", tree.root().last_child().unwrap()), "<missing `b`> 1..1");
}

#[test]
fn a_tree_serializes_as_the_command_prints_it() {
    let tree = json::parse("[1");
    assert_eq!(
        serde_json::to_string(&Json::new(&tree).path("a.json")).unwrap(),
        concat!(
            r#"{"version":1,"path":"a.json","nodes":["#,
            r#"{"kind":"rule","rule":"Json","parent":null,"start":0,"end":2},"#,
            r#"{"kind":"rule","rule":"Array","parent":0,"start":0,"end":2},"#,
            r#"{"kind":"rule","rule":"Number","parent":1,"start":1,"end":2,"text":"1"},"#,
            r#"{"kind":"missing","parent":1,"start":2,"end":2,"error":0}],"errors":["#,
        )
        .to_owned()
            + &serde_json::to_string(&tree.errors()[0]).unwrap()
            + "]}"
    );
    assert_eq!(serde_json::to_value(&tree).unwrap()["path"], "input");
}

#[test]
fn a_user_can_give_rules_a_list_of_their_own() {
    squirrel::grammar! { mod own { A <- B; B <- "b"; } }

    impl own::Rule {
        const ALL: [Self; 2] = [Self::A, Self::B];
    }

    assert_eq!(own::Rule::ALL, own::RULES);
}
