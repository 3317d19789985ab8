//! chumsky, tuned: over bytes, with no error detail, pushing nodes to a `Vec`.

use chumsky::extra::SimpleState;
use chumsky::prelude::*;

use super::class::{is_plain, is_short_escape, is_space};
use super::{Kind, Node, nodes_for};

type Extra = extra::Full<EmptyErr, SimpleState<Vec<Node>>, ()>;

pub fn parse(text: &str) -> Option<Vec<Node>> {
    let mut nodes = SimpleState(nodes_for(text));
    json().parse_with_state(text.as_bytes(), &mut nodes).into_result().ok()?;
    Some(nodes.0)
}

fn json<'a>() -> impl Parser<'a, &'a [u8], (), Extra> {
    let space = class(is_space).repeated();
    let value = recursive(|value| {
        let comma = just(b',').then(space);
        let member = string().then(space).then(just(b':')).then(space).then(value.clone());
        let members = node(Kind::Member, member).then(space).separated_by(comma);
        let items = value.then(space).separated_by(comma);
        choice((
            string(),
            number(),
            node(Kind::Object, members.delimited_by(just(b'{').then(space), just(b'}'))),
            node(Kind::Array, items.delimited_by(just(b'[').then(space), just(b']'))),
            node(Kind::True, just(b"true")),
            node(Kind::False, just(b"false")),
            node(Kind::Null, just(b"null")),
        ))
    });
    value.padded_by(space)
}

fn string<'a>() -> impl Parser<'a, &'a [u8], (), Extra> + Clone {
    let plain = class(is_plain).repeated();
    let hex = class(|byte| byte.is_ascii_hexdigit());
    let unicode = just(b'u').ignore_then(hex.repeated().exactly(4));
    let escape = just(b'\\').then(class(is_short_escape).or(unicode));
    node(Kind::String, plain.then(escape.then(plain).repeated()).padded_by(just(b'"')))
}

fn number<'a>() -> impl Parser<'a, &'a [u8], (), Extra> + Clone {
    let digit = class(|byte| byte.is_ascii_digit());
    let digits = digit.ignore_then(digit.repeated());
    let whole = just(b'-').or_not().then(just(b'0').ignored().or(digits));
    let fraction = just(b'.').then(digits);
    let exponent = one_of(b"eE").then(one_of(b"+-").or_not()).then(digits);
    node(Kind::Number, whole.then(fraction.or_not()).then(exponent.or_not()))
}

fn class<'a>(holds: impl Fn(u8) -> bool + Copy) -> impl Parser<'a, &'a [u8], (), Extra> + Copy {
    any().filter(move |&byte| holds(byte)).ignored()
}

fn node<'a, T>(
    kind: Kind,
    body: impl Parser<'a, &'a [u8], T, Extra> + Clone,
) -> impl Parser<'a, &'a [u8], (), Extra> + Clone {
    // Unlike `map_with`, `validate` runs even where the output is discarded.
    body.ignored().validate(move |(), extra, _| {
        let span: SimpleSpan = extra.span();
        extra.state().push(Node::new(kind, span.start, span.end));
    })
}
