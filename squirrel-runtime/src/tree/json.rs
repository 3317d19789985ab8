//! A tree and its errors in the form of the command's JSON.
//!
//! This is the documented format. A field may be added, but to remove one or change its meaning
//! takes a new [`VERSION`]. It does without serde's derive, which is slow to build.

use alloc::vec::Vec;
use core::fmt::Display;

use serde::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};

use super::{Node, Step, Tree};
use crate::{Error, ErrorKind, Expected, Location, RuleType};

const VERSION: u32 = 1;

/// What `squirrel parse --format json` prints for one input, for any of serde's serializers.
///
/// A [`Tree`] serializes in the same way with the path `input`. Needs the feature `serde`.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Json<'a, R: RuleType> {
    path: &'a str,
    root: Option<Node<'a, 'a, R>>,
    errors: &'a [Error],
}

impl<'a, R: RuleType> Json<'a, R> {
    /// The nodes and the errors of `tree`.
    pub fn new(tree: &'a Tree<'_, R>) -> Self {
        Self { path: "input", root: Some(tree.root()), errors: tree.errors() }
    }

    /// What a strict parse gave, by `as_ref`: its tree, or else its error and no nodes.
    pub fn from_result(result: Result<&'a Tree<'_, R>, &'a Error>) -> Self {
        match result {
            Ok(tree) => Self::new(tree),
            Err(error) => Self { path: "input", root: None, errors: core::slice::from_ref(error) },
        }
    }

    /// Sets what the input is called. The default is `input`.
    pub fn path(self, path: &'a str) -> Self {
        Self { path, ..self }
    }
}

/// Serializes a struct with these fields.
macro_rules! object {
    ($serializer:ident, $name:literal, { $($field:literal: $value:expr),* }) => {{
        let mut object = $serializer.serialize_struct($name, [$($field),*].len())?;
        $(object.serialize_field($field, &$value)?;)*
        object.end()
    }};
}

impl<R: RuleType> Serialize for Json<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "Tree", {
            "version": VERSION, "path": self.path, "nodes": Nodes(self.root), "errors": self.errors
        })
    }
}

impl<R: RuleType> Serialize for Tree<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Json::new(self).serialize(serializer)
    }
}

/// The nodes, each before its children. They are flat, since readers of JSON limit its depth.
struct Nodes<'a, R>(Option<Node<'a, 'a, R>>);

impl<R: RuleType> Serialize for Nodes<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Some formats have to know the length first.
        let length = self.0.map_or(0, |root| 1 + root.descendants().count());
        let mut nodes = serializer.serialize_seq(Some(length))?;
        let (mut count, mut ancestors) = (0, Vec::new());
        for step in self.0.into_iter().flat_map(Node::walk) {
            if let Step::Enter(node) = step {
                nodes.serialize_element(&Entry { node, parent: ancestors.last().copied() })?;
                ancestors.push(count);
                count += 1;
            } else {
                ancestors.pop();
            }
        }
        nodes.end()
    }
}

struct Entry<'a, R> {
    node: Node<'a, 'a, R>,
    parent: Option<usize>,
}

impl<R: RuleType> Serialize for Entry<'_, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { node, parent } = *self;
        let (rule, text, error) = (node.rule(), leaf_text(node), node.error_index());
        let kind = match rule {
            Some(_) if node.is_trivia() => "trivia",
            Some(_) => "rule",
            None if node.is_missing() => "missing",
            None => "skipped",
        };
        let optional = [rule.is_some(), text.is_some(), error.is_some()];
        let length = 4 + optional.into_iter().filter(|&is_there| is_there).count();
        let mut object = serializer.serialize_struct("Node", length)?;
        object.serialize_field("kind", kind)?;
        field_if_some(&mut object, "rule", rule.as_ref().map(R::name))?;
        object.serialize_field("parent", &parent)?;
        object.serialize_field("start", &node.span().start)?;
        object.serialize_field("end", &node.span().end)?;
        field_if_some(&mut object, "text", text)?;
        field_if_some(&mut object, "error", error)?;
        object.end()
    }
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kind = match self.kind() {
            ErrorKind::Mismatch => "mismatch",
            ErrorKind::Unexpected => "unexpected",
            ErrorKind::Unclosed => "unclosed",
            ErrorKind::Unterminated => "unterminated",
            ErrorKind::Indentation => "indentation",
            ErrorKind::Mistake => "mistake",
            ErrorKind::TooDeep => "too_deep",
            ErrorKind::TooLong => "too_long",
        };
        object!(serializer, "Error", {
            "kind": kind,
            "message": Text(self.message()),
            "start": self.span().start,
            "end": self.span().end,
            "location": self.location(),
            "found": self.found(),
            "expected": self.expected(),
            "missing": self.missing(),
            "opened_at": self.opened_at()
        })
    }
}

impl Serialize for Location {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "Location", {
            "offset": self.offset(), "line": self.line(), "column": self.column()
        })
    }
}

impl Serialize for Expected {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (kind, text) = match self {
            Self::Literal(text) => ("literal", text),
            Self::Class(spelling) => ("class", spelling),
            Self::Rule(name) => ("rule", name),
            Self::EndOfInput => return object!(serializer, "Expected", { "kind": "end_of_input" }),
        };
        object!(serializer, "Expected", { "kind": kind, "text": text.as_str() })
    }
}

struct Text<T>(T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

fn field_if_some<S: SerializeStruct>(
    object: &mut S,
    name: &'static str,
    value: Option<impl Serialize>,
) -> Result<(), S::Error> {
    match value {
        Some(value) => object.serialize_field(name, &value),
        None => object.skip_field(name),
    }
}

/// A node's text, if no child holds any of it. More would repeat the input at each level.
pub fn leaf_text<'i, R: RuleType>(node: Node<'_, 'i, R>) -> Option<&'i str> {
    (!node.is_missing() && node.children().all(Node::is_missing)).then(|| node.text())
}
