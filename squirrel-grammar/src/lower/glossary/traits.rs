//! What tells one sort of token from another.

use squirrel_runtime::program::ByteSet;

use crate::charset::CharSet;
use crate::graph;
use crate::lower::bytes_of;
use crate::model::{self, Expr, ExprKind, Region};

/// What a rule is, through all that it calls.
#[derive(Clone, Copy, Default)]
pub(super) struct Traits {
    /// It matches only a few texts, of literals and punctuation.
    pub(super) is_fixed: bool,
    /// It is or has a phrase, as a string with interpolation does.
    pub(super) has_phrase: bool,
    /// A token calls it.
    pub(super) is_part: bool,
}

pub(super) fn traits(source: &model::Grammar) -> Vec<Traits> {
    let callees = |rule: &model::Rule| {
        consuming(&rule.body).filter_map(Expr::callee).map(|callee| callee.0).collect()
    };
    let calls: Vec<Vec<usize>> = source.rules.iter().map(callees).collect();
    let is_lexical = |rule: usize| source.rules[rule].region == Region::Token;
    let mut traits = vec![Traits::default(); calls.len()];
    for component in graph::components(&calls) {
        let has_phrase = component.iter().any(|&rule| {
            !is_lexical(rule) || calls[rule].iter().any(|&callee| traits[callee].has_phrase)
        });
        for rule in component {
            let is_fixed = consuming(&source.rules[rule].body).all(|expr| match &expr.kind {
                ExprKind::Class { set, .. } => is_punctuation(set) || is_blank(bytes_of(set).1),
                ExprKind::Repeat(repeat) => repeat.max.is_some(),
                ExprKind::Call { rule, .. } => traits[rule.0].is_fixed,
                ExprKind::Function(_) | ExprKind::BackReference(_) | ExprKind::Block(..) => false,
                _ => true,
            });
            (traits[rule].is_fixed, traits[rule].has_phrase) = (is_fixed, has_phrase);
            calls[rule].iter().for_each(|&callee| traits[callee].is_part |= is_lexical(rule));
        }
    }
    traits
}

/// `expr` and all inside it, except for lookahead.
pub(super) fn consuming(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let mut pending = vec![expr];
    std::iter::from_fn(move || {
        let expr = pending.pop()?;
        if !matches!(expr.kind, ExprKind::FollowedBy(_) | ExprKind::NotFollowedBy(_)) {
            pending.extend(expr.children().into_iter().rev());
        }
        Some(expr)
    })
}

pub(super) fn is_punctuation(set: &CharSet) -> bool {
    set.ranges().iter().flat_map(|&(low, high)| low..=high).all(|it| it.is_ascii_punctuation())
}

pub(super) fn blanks() -> ByteSet {
    ByteSet::range(b'\t', b'\r') | ByteSet::range(b' ', b' ')
}

pub(super) fn is_blank(bytes: ByteSet) -> bool {
    !bytes.meets(!blanks())
}
