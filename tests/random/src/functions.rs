//! The Rust functions that random grammars use as terminals.

pub type Function = fn(&str) -> Option<usize>;

pub fn named(path: &str) -> Function {
    match path.rsplit("::").next() {
        Some("letters") => letters,
        Some("group") => group,
        Some("two_bytes") => two_bytes,
        _ => unreachable!("there is no function {path}"),
    }
}

/// A run of letters. Where there is none it gives 0, which is no match.
pub fn letters(rest: &str) -> Option<usize> {
    Some(rest.bytes().take(8).take_while(u8::is_ascii_lowercase).count())
}

/// Text in brackets, for which it looks a long way ahead even where it fails.
pub fn group(rest: &str) -> Option<usize> {
    Some(rest.strip_prefix('(')?.bytes().take(40).position(|byte| byte == b')')? + 2)
}

/// Any two bytes, which may be past the end or within a character.
pub fn two_bytes(_: &str) -> Option<usize> {
    Some(2)
}
