//! Rules that match only if they do not, as in `P <- !P "z"`.

use super::facts::Facts;
use crate::diagnostic::{Code, Diagnostic};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    for rule in facts.grammar.rule_ids().filter(|&rule| facts.is_left_recursive(rule)) {
        for call in facts.grammar.left_calls(facts.body(rule)) {
            if !call.is_negated || !facts.share_a_cycle(rule, call.rule) {
                continue;
            }
            let (name, callee) = (facts.name(rule), facts.name(call.rule));
            let message = format!("the rule `{name}` depends on its own failure");
            let help = "consume some input before the `!`, or put a rule after it that does not lead back here";
            let mistake = Diagnostic::new(Code::NegatesItself, call.span, message, help);
            diagnostics.push(match call.rule == rule {
                true => mistake,
                false => mistake.with_related(
                    facts.grammar.definition_of(call.rule).span,
                    format!("`{callee}` can start with `{name}`"),
                ),
            });
        }
    }
}
