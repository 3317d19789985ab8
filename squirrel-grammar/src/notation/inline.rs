//! The terminals of inline grammars, which Rust's tokenizer has already been through.

use super::TokenKind;
use super::class::Class;
use super::escape::{Written, unescape};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Span;

/// The value and suffix of a Rust string, raw string or character literal.
///
/// It is `None` for other literals, and for a bad escape.
pub fn text_literal(source: &str) -> Option<(String, &str)> {
    if let Some(raw) = source.strip_prefix('r') {
        let (text, after) = raw.trim_start_matches('#').strip_prefix('"')?.rsplit_once('"')?;
        return Some((text.to_owned(), after.trim_start_matches('#')));
    }
    let quote = source.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    let (text, suffix) = source[1..].rsplit_once(quote)?;
    let characters = unescape(&join_continued_lines(text), 0).ok()?;
    Some((characters.iter().map(|character| character.value).collect(), suffix))
}

/// Removes each backslash that ends a line, with the white space after it.
fn join_continued_lines(mut text: &str) -> String {
    let mut joined = String::new();
    while let Some((line, rest)) = text.split_once('\n') {
        let backslashes = line.len() - line.trim_end_matches('\\').len();
        if backslashes % 2 == 1 {
            joined += &line[..line.len() - 1];
            text = rest.trim_ascii_start();
        } else {
            joined += line;
            joined.push('\n');
            text = rest;
        }
    }
    joined + text
}

/// The token for a class, from the text of each Rust token between its brackets.
///
/// `source` is all that the user wrote between them, if the compiler will say.
///
/// # Errors
///
/// If the class is malformed, or is bare and would mean something else in a file.
pub fn class(pieces: &[String], source: Option<&str>, span: Span) -> Result<TokenKind, Diagnostic> {
    let needs_quotes = |message: &str, meant: &[Written]| {
        let help = format!("write `{}`", Class::new(meant).quoted_spelling());
        Err(Diagnostic::new(Code::ClassNeedsQuotes, span, message, help))
    };
    if pieces.iter().any(|piece| piece.contains(['"', '\'']) && piece.len() > 1) {
        let meant = quoted_members(pieces);
        return match is_well_quoted(pieces) {
            true => Class::new(&meant).to_token(span),
            false => needs_quotes("a quoted class holds only `'c'` and `'a'-'z'`", &meant),
        };
    }
    let text = pieces.concat();
    match source {
        Some(source) if source != text => {
            needs_quotes("Rust drops the spaces and comments in a bare class", &plain(source))
        }
        _ if text.contains(']') => needs_quotes("a bare class cannot hold `]`", &plain(&text)),
        _ => Class::new(&plain(&text)).to_token(span),
    }
}

fn is_well_quoted(pieces: &[String]) -> bool {
    let is_character = |piece: &str| piece.starts_with('\'') && piece.ends_with('\'');
    let mut rest = match pieces {
        [caret, rest @ ..] if caret == "^" => rest,
        _ => pieces,
    };
    loop {
        rest = match rest {
            [low, dash, high, after @ ..]
                if dash == "-" && is_character(low) && is_character(high) =>
            {
                after
            }
            [single, after @ ..] if is_character(single) => after,
            _ => return rest.is_empty(),
        };
    }
}

/// What a quoted class holds. If it is malformed, what it most likely was meant to hold.
fn quoted_members(pieces: &[String]) -> Vec<Written> {
    let mut members: Vec<Written> = Vec::new();
    for piece in pieces {
        match (piece.as_str(), text_literal(piece)) {
            (_, Some((text, _))) => {
                members.extend(text.chars().map(|value| Written { value, is_escaped: true }));
            }
            // Habits from Rust's patterns: `'a'..='z' | '_'`.
            ("," | "|", _) => {}
            ("." | "=", _) if members.last().is_some_and(|last| last.is_plain('-')) => {}
            (".", _) => members.extend(plain("-")),
            _ => members.extend(plain(piece)),
        }
    }
    members
}

fn plain(text: &str) -> Vec<Written> {
    text.chars().map(|value| Written { value, is_escaped: false }).collect()
}
