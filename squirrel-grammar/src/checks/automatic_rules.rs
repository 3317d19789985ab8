//! What cannot stand within the rules that the parser runs by itself: those that it skips, and
//! those that say where a word ends.
//!
//! With `@spacing` there, skipping would start more skipping. With layout, where a word ends would
//! depend on the block around it.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Definition, Expr, ExprKind, Grammar, Role, RuleId, Spacing, Span};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let words: Vec<_> = grammar.lexicons.iter().map(|lexicon| lexicon.rule).collect();
    for (expr, root) in reached_from(grammar, &words) {
        if matches!(expr.kind, ExprKind::Line(_) | ExprKind::Block(..)) {
            let help = "move it to the rules that use this token";
            diagnostics.push(report(
                "lines and indentation cannot be tested",
                expr.span,
                root,
                help,
            ));
        }
    }

    let trivia = grammar.definitions.iter().filter(|definition| definition.role == Role::Trivia);
    let skipped = trivia.filter_map(|it| it.rule).chain(grammar.spacings.iter().flatten().copied());
    let roots: Vec<_> = skipped.chain(words).collect();
    let direct = roots.iter().map(|&rule| grammar.definition_of(rule)).map(|it| (it, it.span, it));
    let called = reached_from(grammar, &roots)
        .into_iter()
        .filter_map(|(expr, root)| Some((grammar.definition_of(expr.callee()?), expr.span, root)));
    for (spaced, span, root) in direct.chain(called) {
        if spaced.spacing != Spacing::Inherited {
            let what = format!("the `@spacing` of `{}` cannot apply", spaced.name);
            let help = "use a rule without `@spacing`, and write out the spaces that it allows";
            diagnostics.push(report(&what, span, root, help));
        }
    }
}

/// The expressions that `roots` lead to, short of any rule with `@spacing`, each with one root.
fn reached_from<'g>(grammar: &'g Grammar, roots: &[RuleId]) -> Vec<(&'g Expr, &'g Definition)> {
    let mut pending: Vec<_> = roots.iter().map(|&it| (it, grammar.definition_of(it))).collect();
    let (mut reached, mut is_seen) = (Vec::new(), vec![false; grammar.rules.len()]);
    while let Some((rule, root)) = pending.pop() {
        let inherits = grammar.definition_of(rule).spacing == Spacing::Inherited;
        if inherits && !std::mem::replace(&mut is_seen[rule.0], true) {
            for expr in grammar.rules[rule.0].body.descendants() {
                pending.extend(expr.callee().map(|callee| (callee, root)));
                reached.push((expr, root));
            }
        }
    }
    reached
}

fn report(what: &str, span: Span, root: &Definition, help: &str) -> Diagnostic {
    let (within, role) = match root.role {
        Role::Identifier(_) => ("an identifier", "this is the `@identifier` rule"),
        Role::Operator => ("an operator", "this is the `@operator` rule"),
        _ => ("trivia", "this is skipped as trivia"),
    };
    let mistake =
        Diagnostic::new(Code::MisplacedSpacing, span, format!("{what} within {within}"), help);
    if span == root.span { mistake } else { mistake.with_related(root.span, role) }
}
