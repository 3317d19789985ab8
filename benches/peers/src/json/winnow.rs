//! winnow, tuned: over bytes, with `dispatch!` and no error detail, pushing nodes to a `Vec`.

use winnow::ascii::digit1;
use winnow::combinator::{alt, dispatch, empty, fail, opt, peek, repeat, separated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{LocatingSlice, Location, Stateful};
use winnow::token::{any, one_of, take_while};

use super::class::{is_plain, is_short_escape, is_space};
use super::{Kind, Node, nodes_for};

type Input<'a> = Stateful<LocatingSlice<&'a [u8]>, &'a mut Vec<Node>>;
type Result = winnow::Result<(), EmptyError>;

pub fn parse(text: &str) -> Option<Vec<Node>> {
    let mut nodes = nodes_for(text);
    let input = Input { input: LocatingSlice::new(text.as_bytes()), state: &mut nodes };
    (space, value, space).parse(input).ok()?;
    Some(nodes)
}

fn value(input: &mut Input<'_>) -> Result {
    dispatch! { peek(any);
        b'{' => node(Kind::Object, (b'{', list(member), b'}')),
        b'[' => node(Kind::Array, (b'[', list(value), b']')),
        b'"' => node(Kind::String, string),
        b't' => node(Kind::True, "true"),
        b'f' => node(Kind::False, "false"),
        b'n' => node(Kind::Null, "null"),
        _ => node(Kind::Number, number),
    }
    .parse_next(input)
}

fn member(input: &mut Input<'_>) -> Result {
    node(Kind::Member, (node(Kind::String, string), space, b':', space, value)).parse_next(input)
}

fn string(input: &mut Input<'_>) -> Result {
    let plain = || take_while(0.., is_plain);
    let rest = repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain()));
    (b'"', plain(), rest, b'"').void().parse_next(input)
}

fn escape(input: &mut Input<'_>) -> Result {
    dispatch! { any;
        b'u' => take_while(4, |byte: u8| byte.is_ascii_hexdigit()).void(),
        byte if is_short_escape(byte) => empty,
        _ => fail,
    }
    .parse_next(input)
}

fn number(input: &mut Input<'_>) -> Result {
    let whole = alt((b'0'.void(), digit1.void()));
    let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).void().parse_next(input)
}

fn space(input: &mut Input<'_>) -> Result {
    take_while(0.., is_space).void().parse_next(input)
}

fn list<'a>(
    item: impl Parser<Input<'a>, (), EmptyError>,
) -> impl Parser<Input<'a>, (), EmptyError> {
    (space, separated::<_, _, (), _, _, _, _>(0.., (item, space), (b',', space))).void()
}

fn node<'a, T>(
    kind: Kind,
    mut body: impl Parser<Input<'a>, T, EmptyError>,
) -> impl Parser<Input<'a>, (), EmptyError> {
    move |input: &mut Input<'a>| {
        let start = input.current_token_start();
        body.parse_next(input)?;
        let end = input.previous_token_end();
        input.state.push(Node::new(kind, start, end));
        Ok(())
    }
}
