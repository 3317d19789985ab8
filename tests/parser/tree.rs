//! Moving around a tree.

use squirrel::{Error, Node, Tree};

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
        std::iter::successors(tree.node_at(offset), |node| node.parent())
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
