//! A tree and its errors as one line of JSON.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;
use squirrel::Json;

use super::Parsed;
use crate::escape::is_disruptive;

pub(super) fn write(out: &mut impl Write, parsed: &Parsed<'_>) -> io::Result<()> {
    let json = Json::from_result(parsed.outcome).path(parsed.name);
    json.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, OneSafeLine))?;
    writeln!(out)
}

/// Also escapes what JSON allows in a string, but a terminal or a reader of lines would obey.
struct OneSafeLine;

impl Formatter for OneSafeLine {
    fn write_string_fragment<W>(&mut self, out: &mut W, mut rest: &str) -> io::Result<()>
    where
        W: ?Sized + Write,
    {
        while let Some((at, character)) = rest.char_indices().find(|&(_, c)| is_disruptive(c)) {
            // All of these are in the Basic Multilingual Plane, so one escape is enough.
            write!(out, "{}\\u{:04x}", &rest[..at], u32::from(character))?;
            rest = &rest[at + character.len_utf8()..];
        }
        out.write_all(rest.as_bytes())
    }
}
