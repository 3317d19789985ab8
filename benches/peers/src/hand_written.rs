//! Lexers and parsers written by hand. Each builds a typed tree of its own design, drops it, and
//! tells whether the text was valid.

use std::cell::RefCell;
use std::hint::black_box;

use full_moon::LuaVersion;
use oxc_allocator::Allocator;
use oxc_span::SourceType;

/// full_moon, on Lua 5.4.
pub fn lua(text: &str) -> bool {
    black_box(full_moon::parse_fallible(text, LuaVersion::lua54())).errors().is_empty()
}

/// oxc_parser, on a CommonJS module.
pub fn javascript(text: &str) -> bool {
    thread_local! {
        // Its users keep one arena from file to file.
        static ARENA: RefCell<Allocator> = RefCell::default();
    }
    ARENA.with_borrow_mut(|arena| {
        arena.reset();
        let parser = oxc_parser::Parser::new(arena, text, SourceType::cjs());
        black_box(&parser.parse()).diagnostics.is_empty()
    })
}

/// ruff_python_parser.
pub fn python(text: &str) -> bool {
    black_box(ruff_python_parser::parse_module(text)).is_ok()
}
