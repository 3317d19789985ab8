//! What the generators of text share.

use fastrand::Rng;

// Draws are `u32`, because `usize` would give other texts on 32-bit machines.
pub fn index(rng: &mut Rng, len: usize) -> usize {
    rng.u32(..len as u32) as usize
}

pub fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[index(rng, options.len())]
}

pub fn word(rng: &mut Rng) -> &'static str {
    const WORDS: [&str; 16] = [
        "x",
        "i",
        "n2",
        "key",
        "item",
        "value",
        "count",
        "result",
        "index",
        "format",
        "node",
        "total",
        "buffer",
        "max_depth",
        "line_number",
        "destination",
    ];
    pick(rng, &WORDS)
}

/// From one to `most` items, with `separator` between them.
pub fn some(
    rng: &mut Rng,
    most: u32,
    separator: &str,
    item: impl Fn(&mut Rng) -> String,
) -> String {
    (0..rng.u32(1..=most)).map(|_| item(rng)).collect::<Vec<_>>().join(separator)
}

/// Items, with `separator` between them, up to the first that brings the text to `size` bytes.
pub fn fill(
    rng: &mut Rng,
    size: usize,
    separator: &str,
    item: impl Fn(&mut Rng) -> String,
) -> String {
    let mut text = item(rng);
    while text.len() < size {
        text += separator;
        text += &item(rng);
    }
    text
}
