//! A tree and its errors as one line of JSON.
//!
//! These types are the documented format. A field may be added, but to remove one or change its
//! meaning takes a new [`VERSION`].

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use squirrel::{Error, ErrorKind, Expected, Location};

use super::{Numbered, Parsed, leaf_text, numbered};
use crate::escape::is_disruptive;

const VERSION: u32 = 1;

pub(super) fn write(out: &mut impl Write, parsed: &Parsed<'_>) -> io::Result<()> {
    let errors = parsed.errors.iter().map(ErrorEntry::new).collect();
    let document = Document { version: VERSION, path: parsed.name, nodes: Nodes(parsed), errors };
    document.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, OneSafeLine))?;
    writeln!(out)
}

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    path: &'a str,
    nodes: Nodes<'a>,
    errors: Vec<ErrorEntry<'a>>,
}

/// The nodes, written as they are walked. They are flat, since readers of JSON limit its depth.
struct Nodes<'a>(&'a Parsed<'a>);

#[derive(Serialize)]
struct NodeEntry<'a> {
    kind: NodeKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'a str>,
    parent: Option<usize>,
    start: usize,
    end: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum NodeKind {
    Rule,
    Trivia,
    Skipped,
    Missing,
}

#[derive(Serialize)]
struct ErrorEntry<'a> {
    kind: &'static str,
    message: String,
    start: usize,
    end: usize,
    location: LocationEntry,
    found: Option<&'a str>,
    expected: Vec<Element<'a>>,
    missing: Vec<Element<'a>>,
    opened_at: Option<LocationEntry>,
}

#[derive(Serialize)]
struct LocationEntry {
    offset: usize,
    line: usize,
    column: usize,
}

#[derive(Serialize)]
#[serde(tag = "kind", content = "text", rename_all = "snake_case")]
enum Element<'a> {
    Literal(&'a str),
    Class(&'a str),
    Rule(&'a str),
    EndOfInput,
    Other,
}

impl Serialize for Nodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let nodes = self.0.root.into_iter().flat_map(numbered);
        serializer.collect_seq(nodes.map(|node| NodeEntry::new(node, self.0.errors)))
    }
}

impl<'a> NodeEntry<'a> {
    fn new(Numbered { node, parent, .. }: Numbered<'a>, errors: &[Error]) -> Self {
        let kind = match node.rule() {
            Some(_) if node.is_trivia() => NodeKind::Trivia,
            Some(_) => NodeKind::Rule,
            None if node.is_missing() => NodeKind::Missing,
            None => NodeKind::Skipped,
        };
        let index_of = |own: &Error| errors.partition_point(|one| one.span().end < own.span().end);
        Self {
            kind,
            rule: node.rule().map(|rule| rule.name()),
            parent,
            start: node.span().start,
            end: node.span().end,
            text: leaf_text(node),
            error: node.error().map(index_of),
        }
    }
}

impl<'a> ErrorEntry<'a> {
    fn new(error: &'a Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Mismatch => "mismatch",
            ErrorKind::Unexpected => "unexpected",
            ErrorKind::Unclosed => "unclosed",
            ErrorKind::Unterminated => "unterminated",
            ErrorKind::TooDeep => "too_deep",
            ErrorKind::TooLong => "too_long",
            _ => "other",
        };
        Self {
            kind,
            message: error.message().to_string(),
            start: error.span().start,
            end: error.span().end,
            location: error.location().into(),
            found: error.found(),
            expected: error.expected().iter().map(Element::from).collect(),
            missing: error.missing().iter().map(Element::from).collect(),
            opened_at: error.opened_at().map(LocationEntry::from),
        }
    }
}

impl From<Location> for LocationEntry {
    fn from(location: Location) -> Self {
        Self { offset: location.offset(), line: location.line(), column: location.column() }
    }
}

impl<'a> From<&'a Expected> for Element<'a> {
    fn from(expected: &'a Expected) -> Self {
        match expected {
            Expected::Literal(text) => Self::Literal(text),
            Expected::Class(spelling) => Self::Class(spelling),
            Expected::Rule(name) => Self::Rule(name),
            Expected::EndOfInput => Self::EndOfInput,
            _ => Self::Other,
        }
    }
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
