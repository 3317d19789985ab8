//! Infers which rules are tokens and which are spacing, for messages and recovery.
//!
//! Only spacing affects matching: it is not called unless the next byte can start it. So that much
//! has to be certain, and the rest is a guess at what the author would say.

use squirrel_runtime::program::ByteSet;

use super::ir::{Expr, Grammar, Role};
use crate::{graph, model};

/// What a rule is made of, through all that it calls.
#[derive(Clone, Copy, Default)]
struct Makeup {
    /// It matches more than a few fixed texts.
    is_open_ended: bool,
    has_spacing: bool,
    /// It never fails, and makes no node if it matches nothing.
    is_optional: bool,
    /// A lone space is one of its matches.
    accepts_space: bool,
}

pub(super) fn assign_roles(grammar: &mut Grammar, source: &model::Grammar) {
    let mut makeups = vec![Makeup::default(); grammar.rules.len()];
    let alphanumeric =
        ByteSet::range(b'a', b'z') | ByteSet::range(b'A', b'Z') | ByteSet::range(b'0', b'9');
    for index in graph::components(&grammar.call_graph()).into_iter().flatten() {
        let rule = &grammar.rules[index];
        let mut makeup = makeup(grammar, &makeups, &rule.body);
        makeup.is_open_ended |= rule.reaches_recursion;
        let definition = rule.definition.map(|id| &source.definitions[id.0]);
        let is_declared =
            definition.is_some_and(|definition| definition.role != model::Role::Phrase);
        let is_named = definition.is_some_and(|definition| definition.display_name.is_some());
        let is_start = rule.definition == Some(model::DefinitionId(0)) && !is_declared;
        let looks_like_spacing = makeup.is_optional
            && makeup.accepts_space
            && !rule.facts.first.meets(alphanumeric)
            && !(makeup.has_spacing && rule.facts.makes_nodes)
            && rule.cycle.is_none()
            && rule.captures == 0;
        let looks_like_token =
            !(rule.reaches_recursion || makeup.has_spacing || rule.facts.makes_nodes);

        let role = if grammar.skips.contains(&index)
            || grammar.skips.is_empty() && looks_like_spacing && !is_start
        {
            Role::Spacing
        } else if !makeup.is_open_ended
            && !is_named
            && !rule.facts.makes_nodes
            && !makeup.has_spacing
        {
            Role::Helper
        } else if is_declared || looks_like_token && !is_start {
            Role::Token
        } else if rule.is_lexical {
            Role::Helper
        } else {
            Role::Phrase
        };
        makeup.has_spacing |= role == Role::Spacing;
        (makeups[index], grammar.rules[index].role) = (makeup, role);
    }
}

fn makeup(grammar: &Grammar, rules: &[Makeup], expr: &Expr) -> Makeup {
    let parts: Vec<Makeup> =
        expr.children().iter().map(|child| makeup(grammar, rules, child)).collect();
    let mut whole = Makeup {
        is_open_ended: parts.iter().any(|part| part.is_open_ended),
        has_spacing: parts.iter().any(|part| part.has_spacing),
        is_optional: false,
        accepts_space: parts.iter().any(|part| part.accepts_space),
    };
    match expr {
        Expr::Call(rule) | Expr::Recursion(rule) => whole = rules[*rule],
        Expr::Look { .. } => whole = Makeup::default(),
        Expr::Literal(literal) => whole.accepts_space = literal.text == " ",
        Expr::Class(set, _) => {
            (whole.is_open_ended, whole.accepts_space) = (true, set.contains(' '))
        }
        Expr::Function(_) | Expr::BackReference(_) => whole.is_open_ended = true,
        Expr::Spaced(_) => whole.has_spacing = true,
        Expr::Repeat(repeat) => (whole.is_open_ended, whole.is_optional) = (true, repeat.min == 0),
        Expr::Sequence(items) => {
            let mut required =
                items.iter().zip(&parts).filter(|(item, _)| !grammar.facts(item).is_nullable);
            if let Some((_, only)) = required.next() {
                whole.accepts_space = only.accepts_space && required.next().is_none();
            }
            whole.is_optional = parts.iter().all(|part| part.is_optional);
        }
        Expr::Choice(alternatives) => {
            let first_nullable = alternatives.iter().position(|one| grammar.facts(one).is_nullable);
            whole.is_optional = first_nullable.is_some_and(|index| parts[index].is_optional);
        }
        Expr::Search(_) => whole.is_open_ended = true,
        _ => {}
    }
    whole
}
