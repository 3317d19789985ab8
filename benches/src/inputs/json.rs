//! Generates JSON in three shapes, which stress numbers, indentation and strings in turn.

use fastrand::Rng;

use super::random::{fill, pick, some, word};

/// Paths of coordinates, with no space.
pub fn numbers(rng: &mut Rng, size: usize) -> String {
    let point = |rng: &mut Rng| format!("[{},{}]", rng.f64() * -180.0, rng.f64() * 90.0);
    format!("[{}]", fill(rng, size, ",", |rng| format!("[{}]", some(rng, 200, ",", point))))
}

/// Nested objects with short values, indented.
pub fn records(rng: &mut Rng, size: usize) -> String {
    format!("[\n    {}\n]\n", fill(rng, size, ",\n    ", |rng| object(rng, 1)))
}

/// Messages with escapes and text beyond ASCII.
pub fn strings(rng: &mut Rng, size: usize) -> String {
    let piece = |rng: &mut Rng| match rng.u32(..8) {
        0 => pick(rng, &["\\n", "\\\"", "\\u00e9", "naïve", "こんにちは", "🐿"]).to_owned(),
        _ => word(rng).to_owned(),
    };
    let message = |rng: &mut Rng| {
        let (id, user, text) = (rng.u64(..), word(rng), some(rng, 40, " ", piece));
        format!(r#"{{"id": {id}, "user": "{user}", "text": "{text}"}}"#)
    };
    format!("[{}]", fill(rng, size, ",\n", message))
}

fn object(rng: &mut Rng, depth: usize) -> String {
    let member = |rng: &mut Rng| format!("\"{}\": {}", word(rng), value(rng, depth + 1));
    format!("{{{}}}", lines(rng, depth, member))
}

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.u32(..10) {
        0 | 1 if depth < 5 => object(rng, depth),
        2 if depth < 5 => format!("[{}]", lines(rng, depth, |rng| value(rng, depth + 1))),
        0..=4 => rng.u32(..1_000_000).to_string(),
        5..=7 => format!("\"{}\"", some(rng, 4, " ", |rng| word(rng).to_owned())),
        _ => pick(rng, &["true", "false", "null", "[]"]).to_owned(),
    }
}

/// What goes between a pair of brackets at `depth`.
fn lines(rng: &mut Rng, depth: usize, item: impl Fn(&mut Rng) -> String) -> String {
    let indent = "    ".repeat(depth);
    let items = some(rng, 8, ",", |rng| format!("\n{indent}    {}", item(rng)));
    format!("{items}\n{indent}")
}
