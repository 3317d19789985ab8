//! Generates Lua that resembles library code: commented functions with nested blocks.

use fastrand::Rng;

use super::random::{fill, pick, some, word};

pub fn module(rng: &mut Rng, size: usize) -> String {
    format!("local M = {{}}\n\n{}\nreturn M\n", fill(rng, size, "\n", function))
}

fn function(rng: &mut Rng) -> String {
    let comment = some(rng, 4, "\n", |rng| format!("-- {}", some(rng, 12, " ", name)));
    let (head, parameters) = (name(rng), some(rng, 3, ", ", name));
    let (body, result) = (block(rng, 1), expression(rng, 2));
    format!("{comment}\nfunction M.{head}({parameters}){body}    return {result}\nend\n")
}

/// Statements at `depth`, then the indentation of the keyword that closes them.
fn block(rng: &mut Rng, depth: usize) -> String {
    let indent = "    ".repeat(depth - 1);
    let body = some(rng, 4, "", |rng| format!("\n{indent}    {}", statement(rng, depth)));
    format!("{body}\n{indent}")
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let (name, value) = (name(rng), expression(rng, 2));
    let body = |rng: &mut Rng| block(rng, depth + 1);
    match rng.u32(if depth < 4 { 0 } else { 5 }..14) {
        0 => format!("if {value} then{}end", body(rng)),
        1 => format!("if {value} then{}else{}end", body(rng), body(rng)),
        2 => format!("for {name} = 1, {value} do{}end", body(rng)),
        3 => format!("for _, {name} in pairs({value}) do{}end", body(rng)),
        4 => format!("while {value} do{}end", body(rng)),
        5..=8 => format!("local {name} = {value}"),
        9 | 10 => format!("{}.{name} = {value}", word(rng)),
        _ => call(rng, 1),
    }
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    const OPERATORS: [&str; 10] = ["or", "and", "==", "~=", "<", "..", "+", "-", "*", "%"];

    let mut text = operand(rng, depth);
    while rng.u32(..4) == 0 {
        text += &format!(" {} {}", pick(rng, &OPERATORS), operand(rng, depth));
    }
    text
}

fn operand(rng: &mut Rng, depth: u32) -> String {
    let field = |rng: &mut Rng| format!("{} = {}", word(rng), expression(rng, depth - 1));
    match rng.u32(if depth > 0 { 0 } else { 5 }..16) {
        0 | 1 => call(rng, depth - 1),
        2 => format!("({})", expression(rng, depth - 1)),
        3 => format!("{}[{}]", word(rng), expression(rng, depth - 1)),
        4 => format!("{{ {} }}", some(rng, 3, ", ", field)),
        5 | 6 => rng.u32(..100).to_string(),
        7 | 8 => format!("'{}'", some(rng, 3, " ", name)),
        9 => pick(rng, &["nil", "true", "false"]).to_owned(),
        10 => format!("{}{}", pick(rng, &["not ", "#", "self."]), word(rng)),
        _ => name(rng),
    }
}

fn call(rng: &mut Rng, depth: u32) -> String {
    let arguments = some(rng, 3, ", ", |rng| expression(rng, depth));
    format!("{}{}({arguments})", pick(rng, &["", "M.", "self:"]), word(rng))
}

fn name(rng: &mut Rng) -> String {
    word(rng).to_owned()
}
