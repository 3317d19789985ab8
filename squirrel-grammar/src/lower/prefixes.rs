//! Matches once what neighbouring alternatives start with: `A x / A y` becomes `A (x / y)`.

use squirrel_runtime::program::Shape;

use super::ir::{Expr, Grammar, Repeat};

/// How many levels of choice one choice may become, which keeps expressions shallow.
const MOST_LEVELS: usize = 4;

pub(super) fn share_prefixes(grammar: &mut Grammar) {
    for index in 0..grammar.rules.len() {
        if grammar.rules[index].cycle.is_some() {
            continue;
        }
        let mut body = std::mem::replace(&mut grammar.rules[index].body, Expr::EMPTY);
        let is_choice = matches!(body, Expr::Choice(_));
        if let Expr::Choice(alternatives) = &mut body {
            expose_calls(alternatives);
        }
        body.rewrite(&mut |expr| match expr {
            Expr::Choice(alternatives) => share(alternatives, MOST_LEVELS),
            other => other,
        });
        if is_choice && let Expr::Sequence(items) = &mut body {
            mark_operator(grammar, items);
        }
        grammar.rules[index].body = body;
    }
}

/// Lets neighbours among a rule's alternatives share a call that they put different labels on.
fn expose_calls(alternatives: &mut [Expr]) {
    fn call(alternative: &Expr) -> Option<&Expr> {
        Some(alternative.items().first()?.unwrapped().0)
            .filter(|inner| matches!(inner, Expr::Call(_)))
    }

    let groups =
        alternatives.chunk_by_mut(|one, next| call(one).is_some() && call(one) == call(next));
    for alternative in groups.filter(|group| group.len() > 1).flatten() {
        let (first, rest) = (&alternative.items()[0], &alternative.items()[1..]);
        *alternative = Expr::sequence(first.with_wraps().into_iter().chain(rest.iter().cloned()));
    }
}

/// `A "^" B / A` has become `A ("^" B)?`. Messages treat that like a left-recursive operator.
fn mark_operator(grammar: &Grammar, items: &mut [Expr]) {
    if let Some(last) = items.last_mut()
        && let Some(tail) = last.as_optional()
        && !grammar.facts(tail).is_nullable
        && grammar.calls(tail).iter().any(|&rule| grammar.rules[rule].reaches_recursion)
    {
        *last = Expr::Repeat(Box::new(Repeat {
            item: tail.clone(),
            min: 0,
            max: Some(1),
            shape: Shape::Growth,
        }));
    }
}

fn share(alternatives: Vec<Expr>, levels: usize) -> Expr {
    if levels == 0 {
        return Expr::choice(alternatives);
    }
    let groups = alternatives.chunk_by(|one, next| common_length(one.items(), next.items()) > 0);
    Expr::choice(groups.map(|group| {
        let first = group[0].items();
        let Some(length) = group[1..].iter().map(|other| common_length(first, other.items())).min()
        else {
            return group[0].clone();
        };
        let rests =
            group.iter().map(|alternative| Expr::sequence(alternative.items()[length..].to_vec()));
        Expr::sequence(first[..length].iter().cloned().chain([share(rests.collect(), levels - 1)]))
    }))
}

/// A literal ends a prefix: it is cheap to match again, and may be a bracket with its partner.
fn common_length(one: &[Expr], other: &[Expr]) -> usize {
    one.iter().zip(other).take_while(|(a, b)| a == b && a.literal().is_none()).count()
}
