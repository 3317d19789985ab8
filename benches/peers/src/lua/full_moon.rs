//! full_moon: a hand-written lexer and parser that build a lossless typed tree.

use full_moon::LuaVersion;
use full_moon::ast::Ast;

pub fn parse(text: &str) -> Option<Ast> {
    full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().ok()
}
