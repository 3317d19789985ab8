//! rust-peg, tuned: over bytes, with `quiet!` and lookup tables, pushing nodes to a `Vec`.

use super::class::{is_plain, is_short_escape, is_space};
use super::{Kind, Node, nodes_for};

pub fn parse(text: &str) -> Option<Vec<Node>> {
    let mut nodes = nodes_for(text);
    grammar::json(text.as_bytes(), &mut nodes).ok()?;
    Some(nodes)
}

pub fn recognize(text: &str) -> bool {
    grammar::json(text.as_bytes(), &mut ()).is_ok()
}

/// Where nodes go. With `()`, the grammar compiles to a recogniser.
trait Sink {
    fn add(&mut self, node: Node);
}

impl Sink for Vec<Node> {
    fn add(&mut self, node: Node) {
        self.push(node);
    }
}

impl Sink for () {
    fn add(&mut self, _: Node) {}
}

// Valid JSON never backtracks over a finished node, so nothing has to be popped.
//
// Runs are spelled out in place, and `x+` as `x x*`. With rules for space and digits, which the
// compiler does not inline, this parser loses a fifth to a half of its speed.
peg::parser! {
    grammar grammar(sink: &mut impl Sink) for [u8] {
        pub rule json() = quiet! { [b if is_space(b)]* value() [b if is_space(b)]* }

        rule value() = start:position!() kind:kind() node(kind, start)
        rule kind() -> Kind
            = "\"" string_tail() { Kind::String }
            / number() { Kind::Number }
            / object() { Kind::Object }
            / array() { Kind::Array }
            / "true" { Kind::True }
            / "false" { Kind::False }
            / "null" { Kind::Null }

        rule object()
            = "{" [b if is_space(b)]* (member() [b if is_space(b)]*) ** ("," [b if is_space(b)]*) "}"
        rule array()
            = "[" [b if is_space(b)]* (value() [b if is_space(b)]*) ** ("," [b if is_space(b)]*) "]"
        rule member()
            = start:position!() "\"" string_tail() node(Kind::String, start)
              [b if is_space(b)]* ":" [b if is_space(b)]* value() node(Kind::Member, start)

        rule string_tail() = [b if is_plain(b)]* (escape() [b if is_plain(b)]*)* "\""
        rule escape() = "\\" ([b if is_short_escape(b)] / "u" [b if b.is_ascii_hexdigit()]*<4>)

        rule number()
            = "-"? ("0" / [b'1'..=b'9'] [b'0'..=b'9']*)
              ("." [b'0'..=b'9'] [b'0'..=b'9']*)?
              ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9'] [b'0'..=b'9']*)?

        rule node(kind: Kind, start: usize)
            = end:position!() { sink.add(Node::new(kind, start, end)) }
    }
}
