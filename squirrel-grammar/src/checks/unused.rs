//! Rules that no parse can reach.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Definition, Grammar, Role};
use crate::resolve::Allowances;

pub fn check(grammar: &Grammar, allowances: &Allowances, diagnostics: &mut Vec<Diagnostic>) {
    let Some(start) = grammar.definitions.first() else { return };
    // A rule that may be unused is another place to start, so what it calls is in use.
    let is_root = |definition: &&Definition| {
        matches!(definition.role, Role::Trivia | Role::Identifier(_) | Role::Operator)
            || allowances.allow(Code::Unused, definition.span)
    };
    let roots = grammar.definitions.iter().filter(is_root).chain([start]);
    let roots = roots.filter_map(|definition| definition.rule).chain(grammar.spacings.concat());

    let mut is_used = vec![false; grammar.definitions.len()];
    for rule in grammar.reachable_from(roots.collect()) {
        is_used[grammar.rules[rule.0].definition.0] = true;
    }
    for (definition, _) in grammar.definitions.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        let message = format!("the rule `{}` is never used", definition.name);
        let help =
            format!("use it in a rule that the start rule `{}` leads to, or remove it", start.name);
        diagnostics.push(Diagnostic::new(Code::Unused, definition.span, message, help));
    }
}
