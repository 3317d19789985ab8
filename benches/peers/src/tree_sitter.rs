//! tree-sitter, which returns a tree for any input.

use std::cell::RefCell;

pub use tree_sitter::{InputEdit, Parser, Point, Tree};

#[derive(Clone, Copy, Debug)]
pub enum Language {
    Java,
    JavaScript,
    Json,
    Lua,
    Python,
}

impl Language {
    const ALL: [Self; 5] = [Self::Java, Self::JavaScript, Self::Json, Self::Lua, Self::Python];

    pub fn parser(self) -> Parser {
        let grammar = match self {
            Self::Java => tree_sitter_java::LANGUAGE,
            Self::JavaScript => tree_sitter_javascript::LANGUAGE,
            Self::Json => tree_sitter_json::LANGUAGE,
            Self::Lua => tree_sitter_lua::LANGUAGE,
            Self::Python => tree_sitter_python::LANGUAGE,
        };
        let mut parser = Parser::new();
        parser.set_language(&grammar.into()).expect("a compatible grammar");
        parser
    }

    pub fn parse(self, text: &str) -> Tree {
        thread_local! {
            // An editor keeps its parser, and with it the parser's buffers.
            static PARSERS: RefCell<[Parser; 5]> = RefCell::new(Language::ALL.map(Language::parser));
        }
        let tree = PARSERS.with_borrow_mut(|parsers| parsers[self as usize].parse(text, None));
        tree.expect("the language is set")
    }
}

/// Counts the nodes that have a counterpart in `json.peg`.
pub fn count_json(tree: &Tree) -> usize {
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
