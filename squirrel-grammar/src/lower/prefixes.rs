//! Matches once what neighbouring alternatives start with: `A x / A y` becomes `A (x / y)`.

use super::ir::{Expr, Grammar};

/// How many levels of choice one choice may become, which keeps expressions shallow.
const MOST_LEVELS: usize = 4;

pub(super) fn share_prefixes(grammar: &mut Grammar) {
    for rule in grammar.rules.iter_mut().filter(|rule| rule.cycle.is_none()) {
        rule.body.rewrite(&mut |expr| match expr {
            Expr::Choice(alternatives) => share(alternatives, MOST_LEVELS),
            other => other,
        });
    }
}

fn share(alternatives: Vec<Expr>, levels: usize) -> Expr {
    if levels == 0 {
        return Expr::choice(alternatives);
    }
    let groups = alternatives.chunk_by(|one, next| common_length(items(one), items(next)) > 0);
    Expr::choice(groups.map(|group| {
        let first = items(&group[0]);
        let Some(length) = group[1..].iter().map(|other| common_length(first, items(other))).min()
        else {
            return group[0].clone();
        };
        let rests =
            group.iter().map(|alternative| Expr::sequence(items(alternative)[length..].to_vec()));
        Expr::sequence(first[..length].iter().cloned().chain([share(rests.collect(), levels - 1)]))
    }))
}

fn items(expr: &Expr) -> &[Expr] {
    match expr {
        Expr::Sequence(items) => items,
        other => std::slice::from_ref(other),
    }
}

/// A literal ends a prefix: it is cheap to match again, and may be a bracket with its partner.
fn common_length(one: &[Expr], other: &[Expr]) -> usize {
    one.iter().zip(other).take_while(|(a, b)| a == b && !matches!(a, Expr::Literal(_))).count()
}
