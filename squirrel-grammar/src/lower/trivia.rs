//! Makes the skipping of trivia a plain call wherever it cannot have to be given back.

use super::ir::{Expr, Grammar};

pub(super) fn place_skips(grammar: &mut Grammar) {
    let Some(skip) = grammar.skip else { return };
    let trivia = grammar.rules[skip].body.children().to_vec();
    // In a choice, a trivia rule that matched nothing would keep the others from being tried.
    let any = if trivia.iter().any(|rule| grammar.facts(rule).is_nullable) {
        Expr::sequence(trivia.into_iter().map(|rule| rule.repeated(0, None)))
    } else {
        Expr::choice(trivia)
    };
    grammar.rules[skip].body = any.repeated(0, None);

    for index in 0..grammar.rules.len() {
        let mut body = std::mem::replace(&mut grammar.rules[index].body, Expr::EMPTY);
        body.rewrite(&mut |expr| match expr {
            Expr::Spaced(inner) => spaced(grammar, skip, *inner),
            other => other,
        });
        grammar.rules[index].body = body;
    }
}

fn spaced(grammar: &Grammar, skip: usize, expr: Expr) -> Expr {
    match expr {
        // Each of its items skips trivia already.
        Expr::Repeat(_) => expr,
        _ if !grammar.facts(&expr).is_nullable => Expr::sequence([Expr::Call(skip), expr]),
        _ => match expr.as_optional() {
            Some(inner) => spaced(grammar, skip, inner.clone()).optional(),
            None => Expr::Spaced(Box::new(expr)),
        },
    }
}
