//! Rules that no parse can reach.

use rustc_hash::FxHashSet;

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

    // By place, since a part that several languages import may serve only one of them.
    let reached = grammar.reachable_from(roots.collect()).into_iter();
    let used: FxHashSet<_> = reached.map(|rule| grammar.definition_of(rule).span).collect();
    // An embedded grammar is written for more than this use.
    let own = grammar.definitions.iter().filter(|definition| definition.language == start.language);
    for definition in own.filter(|definition| !used.contains(&definition.span)) {
        let message = format!("the rule `{}` is never used", definition.name);
        let help =
            format!("use it in a rule that the start rule `{}` leads to, or remove it", start.name);
        diagnostics.push(Diagnostic::new(Code::Unused, definition.span, message, help));
    }
}
