//! Turning a file's bytes into text.

use std::{error::Error, fmt};

use crate::model::Span;
use crate::sources::File;

/// Decodes UTF-8 with or without a byte order mark, or UTF-16 with one.
///
/// The mark is kept, so that offsets into text from a UTF-8 file are offsets into the file.
///
/// # Errors
///
/// At the first bytes that are not a character.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    match bytes {
        [0xff, 0xfe, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => decode_utf16(bytes, u16::from_be_bytes),
        _ => decode_utf8(bytes),
    }
}

/// Why and where a file is not text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The offset in the file, from 0.
    pub byte: usize,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    NotUtf8(u8),
    UnpairedSurrogate(u16),
    OddLength,
}

fn decode_utf8(bytes: &[u8]) -> Result<String, DecodeError> {
    let Some(chunk) = bytes.utf8_chunks().next() else { return Ok(String::new()) };
    let text = chunk.valid();
    match chunk.invalid().first() {
        None => Ok(text.to_owned()),
        Some(&byte) => Err(DecodeError::after(text, text.len(), Cause::NotUtf8(byte))),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let error =
        |text: &str, cause| DecodeError::after(text, 2 * text.encode_utf16().count(), cause);
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(bad) => {
                return Err(error(&text, Cause::UnpairedSurrogate(bad.unpaired_surrogate())));
            }
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(error(&text, Cause::OddLength)) }
}

impl DecodeError {
    fn after(decoded: &str, byte: usize, cause: Cause) -> Self {
        let end = Span { start: decoded.len(), end: decoded.len() };
        let (line, column) = File::new("".into(), decoded.to_owned(), 0).line_and_column(end);
        Self { line, column, byte, cause }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line, column, byte, cause } = self;
        let cause = match cause {
            Cause::NotUtf8(value) => format!("not UTF-8: unexpected 0x{value:02X}"),
            Cause::UnpairedSurrogate(unit) => {
                format!("not UTF-16: unpaired surrogate 0x{unit:04X}")
            }
            Cause::OddLength => "not UTF-16: half a character".to_owned(),
        };
        write!(formatter, "{cause} at line {line}, column {column} (byte {byte})")
    }
}

impl Error for DecodeError {}
