//! Escapes in literals and classes, in both directions.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::Span;

/// A character of a literal or class.
#[derive(Clone, Copy)]
pub struct Written {
    pub value: char,
    pub is_escaped: bool,
}

impl Written {
    /// Whether this is `character` itself, and not an escape for it.
    pub fn is_plain(self, character: char) -> bool {
        self.value == character && !self.is_escaped
    }
}

/// The characters of `text`, which stands at `offset`, or a diagnostic for each bad escape.
pub fn unescape(text: &str, offset: usize) -> Result<Vec<Written>, Vec<Diagnostic>> {
    let (mut characters, mut mistakes) = (Vec::new(), Vec::new());
    let mut position = 0;
    while let Some(value) = text[position..].chars().next() {
        if value != '\\' {
            characters.push(Written { value, is_escaped: false });
            position += value.len_utf8();
            continue;
        }
        let escape = leading_escape(&text[position..]);
        let span = Span { start: offset + position, end: offset + position + escape.len() };
        match value_of(escape, span) {
            Ok(value) => characters.push(Written { value, is_escaped: true }),
            Err(mistake) => mistakes.push(mistake),
        }
        position += escape.len();
    }
    if mistakes.is_empty() { Ok(characters) } else { Err(mistakes) }
}

/// `text` as a literal.
pub fn quote(text: &str) -> String {
    let inside: String = text.chars().map(|character| escape(character, "\"")).collect();
    format!("\"{inside}\"")
}

/// `character` as it is written where those in `special` have a meaning of their own.
pub fn escape(character: char, special: &str) -> String {
    match character {
        _ if special.contains(character) => format!("\\{character}"),
        '"' | '\'' => character.to_string(),
        '\0' => r"\u{0}".to_owned(),
        _ => character.escape_debug().to_string(),
    }
}

/// As much of `text`, which starts with a backslash, as looks like one escape.
fn leading_escape(text: &str) -> &str {
    let run =
        |from: usize, belongs: fn(&u8) -> bool| text.bytes().skip(from).take_while(belongs).count();
    let length = match text.as_bytes() {
        [_, b'u', b'{', ..] => {
            let end = 3 + run(3, |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
            end + usize::from(text[end..].starts_with('}'))
        }
        [_, b'u', ..] => 2 + run(2, u8::is_ascii_hexdigit).min(4),
        [_, b'x', ..] => 2 + run(2, u8::is_ascii_hexdigit).min(2),
        _ => text.chars().take(2).map(char::len_utf8).sum(),
    };
    &text[..length]
}

fn value_of(escape: &str, span: Span) -> Result<char, Diagnostic> {
    let mistake = |problem: &str, help: &str| {
        Diagnostic::new(Code::InvalidEscape, span, format!("`{escape}` {problem}"), help)
    };
    let hex = |digits: &str| u32::from_str_radix(&digits.replace('_', ""), 16).ok();
    match escape.as_bytes()[1..] {
        [b'n'] => Ok('\n'),
        [b'r'] => Ok('\r'),
        [b't'] => Ok('\t'),
        [b'0'] => Ok('\0'),
        [plain @ (b'\\' | b'"' | b'\'' | b'[' | b']' | b'-' | b'^')] => Ok(char::from(plain)),
        [b'x', b'0'..=b'7', _] | [b'u', b'{', .., b'}'] => {
            hex(escape[2..].trim_matches(['{', '}'])).and_then(char::from_u32).ok_or_else(|| {
                let help = "give a hexadecimal number up to 10FFFF, outside D800 to DFFF";
                mistake("is not a character", help)
            })
        }
        [b'x' | b'u', ..] => {
            let digits = escape[2..].trim_start_matches('{');
            let digits = if hex(digits).is_some() { digits } else { "1F600" };
            Err(mistake("is a malformed escape", &format!("write it as `\\u{{{digits}}}`")))
        }
        _ => Err(mistake(
            "is not an escape",
            r#"write `\\` for a backslash; the escapes are \n \r \t \0 \\ \" \' \[ \] \- \^ \x7F \u{…}"#,
        )),
    }
}
