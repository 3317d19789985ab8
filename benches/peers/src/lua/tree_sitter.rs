//! tree-sitter-lua, which returns a tree for any input.

use std::cell::RefCell;

use tree_sitter::{Parser, Tree};

thread_local! {
    // An editor keeps its parser, and with it the parser's buffers.
    static PARSER: RefCell<Parser> = {
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_lua::LANGUAGE.into()).expect("a compatible grammar");
        RefCell::new(parser)
    };
}

pub fn parse(text: &str) -> Tree {
    PARSER.with_borrow_mut(|parser| parser.parse(text, None)).expect("the language is set")
}
