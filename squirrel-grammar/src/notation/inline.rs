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
    let written = source.map(|source| with_backslashes(pieces, source));
    let pieces = written.as_deref().unwrap_or(pieces);
    if pieces.iter().any(|piece| piece.contains(['"', '\'']) && piece.len() > 1) {
        let meant = quoted_members(pieces);
        return match is_well_quoted(pieces) {
            true => Class::new(&meant).to_token(span),
            false => needs_quotes("a quoted class holds only `'c'` and `'a'-'z'`", &meant),
        };
    }
    let text = pieces.concat();
    match source {
        Some(source) if source.contains('\\') => {
            needs_quotes("Rust allows no backslash in a bare class", &as_in_file(source))
        }
        Some(source) if source != text => {
            needs_quotes("Rust drops the spaces and comments in a bare class", &plain(source))
        }
        _ if text.contains(']') => needs_quotes("a bare class cannot hold `]`", &plain(&text)),
        _ => Class::new(&plain(&text)).to_token(span),
    }
}

/// The `pieces`, each with any backslash before it in the `source`, which Rust reports and drops.
fn with_backslashes(pieces: &[String], mut source: &str) -> Vec<String> {
    let restore = |piece: &String| {
        let (gap, rest) = source.split_once(piece.as_str()).unwrap_or(("", source));
        source = rest;
        if gap.ends_with('\\') { format!("\\{piece}") } else { piece.clone() }
    };
    pieces.iter().map(restore).collect()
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
            _ => members.extend(as_in_file(piece)),
        }
    }
    members
}

fn as_in_file(text: &str) -> Vec<Written> {
    unescape(text, 0).unwrap_or_else(|_| plain(text))
}

fn plain(text: &str) -> Vec<Written> {
    text.chars().map(|value| Written { value, is_escaped: false }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_help_for_a_class_with_backslashes_means_what_they_do_in_a_file() {
        let help = |pieces: &[&str], source| {
            let pieces: Vec<_> = pieces.iter().map(|&piece| piece.to_owned()).collect();
            class(&pieces, Some(source), Span::default()).err().unwrap().help
        };
        assert_eq!(help(&["t", "n"], r" \t\n"), r"write `[' ' '\t' '\n']`");
        assert_eq!(help(&["^", "n"], r"^\n"), r"write `[^'\n']`");
        assert_eq!(help(&["+", "-", "*"], r"+\-*"), r"write `['+' '-' '*']`");
        assert_eq!(help(&["' '", "t"], r"' ' \t"), r"write `[' ' '\t']`");
    }
}
