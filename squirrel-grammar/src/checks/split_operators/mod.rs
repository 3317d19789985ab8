//! Operators that match the start of a longer one, so that `a && b` is read as `a & (&b)`.
//!
//! Two things have to come together for that. What may follow the short operator has to start with
//! the rest of the long one, which [`followers`] tells. And the short one has to be tried first
//! where both could stand, which [`order`] tells. So the `>` that closes a generic is no trap,
//! since `>>` is never tried there, and neither is `-` in a language that tries `--` first.

mod followers;
mod order;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::Facts;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Region, Role, RuleId, Span};
use crate::notation::quote;

/// How often the rules are gone through in search of a fixed point. A few times settle a language.
const MAX_ROUNDS: usize = 16;

/// A place where an operator is followed by what would make it the start of `long`.
struct Suspect<'g> {
    span: Span,
    rule: RuleId,
    /// The length of the operator, which is the start of `long`.
    length: usize,
    long: &'g str,
    long_span: Span,
}

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let mut suspects = suspects(facts);
    suspects.truncate(order::MAX_SUSPECTS);
    diagnostics.extend(order::tried_first(facts, &suspects).map(|it| report(it, facts)));
}

fn suspects<'g>(facts: &Facts<'g>) -> Vec<Suspect<'g>> {
    let mut all = facts.in_use.iter().flat_map(|&rule| facts.body(rule).descendants());
    if !all.any(|expr| operator(expr).is_some_and(|text| text.len() > 1)) {
        return Vec::new();
    }
    let terminals = followers::terminals(facts);

    // What any text may follow opens a comment or a string, and is no operator.
    let operators = terminals.iter().filter(|it| !it.followers.contains(1));
    let mut longer: FxHashMap<&str, Vec<(&str, Span)>> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for (long, span) in operators.filter_map(|it| Some((operator(it.expr)?, it.expr.span))) {
        if seen.insert(long) {
            for length in 1..long.len() {
                longer.entry(&long[..length]).or_default().push((long, span));
            }
        }
    }

    let (mut suspects, mut seen) = (Vec::new(), FxHashSet::default());
    for &followers::Terminal { expr, rule, followers } in &terminals {
        for short in operators_in(expr, rule, facts) {
            for &(long, long_span) in longer.get(&*short).into_iter().flatten() {
                let (span, length) = (expr.span, short.len());
                if followers.contains(long.as_bytes()[length]) && seen.insert((span, long)) {
                    suspects.push(Suspect { span, rule, length, long, long_span });
                }
            }
        }
    }
    suspects
}

/// The text of `expr`, if it is a literal of a few marks.
fn operator(expr: &Expr) -> Option<&str> {
    let ExprKind::Literal(literal) = &expr.kind else { return None };
    let is_marks = literal.text.bytes().all(|byte| byte.is_ascii_punctuation());
    ((1..=8).contains(&literal.text.len()) && is_marks).then_some(&literal.text)
}

/// The operators that a terminal in the body of `rule` matches, whatever comes after them.
fn operators_in(terminal: &Expr, rule: RuleId, facts: &Facts) -> Vec<String> {
    match &terminal.kind {
        _ if !stands_alone(terminal, rule, facts) => Vec::new(),
        ExprKind::Literal(literal) if facts.grammar.word(rule, literal).is_none() => {
            Vec::from_iter(operator(terminal).map(str::to_owned))
        }
        ExprKind::Class { set, .. } if !set.contains('a') && !set.contains('0') => {
            let marks = ('!'..='~').filter(|&it| it.is_ascii_punctuation() && set.contains(it));
            marks.map(String::from).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether a terminal is a token to itself. One in a token is the way out of an `@operator` rule.
fn stands_alone(terminal: &Expr, rule: RuleId, facts: &Facts) -> bool {
    let grammar = facts.grammar;
    let language = grammar.definition_of(rule).language;
    let mut lexicons = grammar.lexicons.iter().map(|lexicon| grammar.definition_of(lexicon.rule));
    grammar.rules[rule.0].region != Region::Token
        || !lexicons.any(|it| it.role == Role::Operator && it.language == language)
            && facts.body(rule).alternatives().iter().any(|it| it.span == terminal.span)
}

fn report(suspect: &Suspect, facts: &Facts) -> Diagnostic {
    let (long, (short, rest)) = (suspect.long, suspect.long.split_at(suspect.length));
    let message =
        format!("`{short}` is tried first, so `{long}` can be read as `{short}` `{rest}`");
    let (short, rest, long) = (quote(short), quote(rest), quote(long));
    let help = match facts.grammar.rules[suspect.rule.0].region {
        Region::Token => format!("follow it with `!{rest}`"),
        Region::Phrase(_) => format!(
            "make literals match only whole operators, with a rule such as \
             `@operator Operator <- {long} / {short};`, or put `!{long}` before this one"
        ),
    };
    Diagnostic::new(Code::SplitsOperator, suspect.span, message, help)
        .with_related(suspect.long_span, "this is the longer operator")
}
