//! Generates programs in the language of `grammars/arithmetic.peg`.

use fastrand::Rng;

use super::random::{fill, pick, word};

pub fn program(rng: &mut Rng, size: usize) -> String {
    fill(rng, size, "\n", |rng| expression(rng, 3) + ";")
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    let mut text = operand(rng, depth);
    for _ in 0..rng.u32(1..=5) {
        text += pick(rng, &[" + ", " + ", " - ", " - ", " * ", "*", " / ", "/", " < ", " > "]);
        text += &operand(rng, depth);
    }
    text
}

fn operand(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(..7) {
        0 if depth > 0 => format!("({})", expression(rng, depth - 1)),
        0..=3 => rng.u32(..10_000).to_string(),
        _ => word(rng).to_owned(),
    }
}
