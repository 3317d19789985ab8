//! Recursion with no way out, as in `A <- "(" A ")"`.

use super::facts::Facts;
use crate::diagnostic::{Code, Diagnostic};
use crate::graph;
use crate::model::RuleId;

/// How many other rules of a cycle are pointed out.
const MAX_RELATED: usize = 3;

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let obstacles =
        |rule| facts.can_match.obstacles(facts.body(rule)).iter().map(|it| it.0).collect();
    let obstacles: Vec<Vec<usize>> = facts.grammar.rule_ids().map(obstacles).collect();
    for mut cycle in graph::components(&obstacles) {
        cycle.sort_unstable();
        // A cycle that waits on a rule outside it may be sound once that rule is.
        let is_inside = |rule| cycle.binary_search(rule).is_ok();
        let is_cause = cycle.iter().flat_map(|&rule| &obstacles[rule]).all(is_inside);
        if is_cause && graph::is_cycle(&cycle, &obstacles) {
            // Copies of a cycle, for other regions or arguments, must all be reported at one rule.
            let definition = |rule: &usize| facts.grammar.rules[*rule].definition;
            cycle.sort_by_key(definition);
            cycle.dedup_by_key(|rule| definition(rule));
            diagnostics.push(report(facts, RuleId(cycle[0]), &cycle[1..]));
        }
    }
}

fn report(facts: &Facts, rule: RuleId, others: &[usize]) -> Diagnostic {
    let span_of = |rule| facts.grammar.definition_of(rule).span;
    let name = facts.name(rule);
    let message =
        format!("the rule `{name}` can never match: every way through it needs `{name}` again");
    let help = "add an alternative that ends the recursion, or make the recursive part optional";
    let mistake = Diagnostic::new(Code::NeverMatches, span_of(rule), message, help);
    others.iter().take(MAX_RELATED).fold(mistake, |mistake, &other| {
        mistake.with_related(span_of(RuleId(other)), "the recursion passes through this rule")
    })
}
