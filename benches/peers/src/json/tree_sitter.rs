//! tree-sitter-json, which returns a tree for any input.

use std::cell::RefCell;

use tree_sitter::{Parser, Tree};

thread_local! {
    // An editor keeps its parser, and with it the parser's buffers.
    static PARSER: RefCell<Parser> = {
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_json::LANGUAGE.into()).expect("a compatible grammar");
        RefCell::new(parser)
    };
}

pub fn parse(text: &str) -> Tree {
    PARSER.with_borrow_mut(|parser| parser.parse(text, None)).expect("the language is set")
}

/// Counts the nodes that have a counterpart in `json.peg`.
pub fn count(tree: &Tree) -> usize {
    const KINDS: [&str; 8] =
        ["object", "pair", "array", "string", "number", "true", "false", "null"];

    let mut cursor = tree.walk();
    let mut count = 0;
    loop {
        count += usize::from(KINDS.contains(&cursor.node().kind()));
        if cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return count;
            }
        }
    }
}
