//! Left-recursive rules that never grow, as in `S <- "x" / S "y"`.

use super::facts::Facts;
use super::glance::Glance;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::Expr;

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    for rule in facts.grammar.rule_ids().filter(|&rule| facts.is_left_recursive(rule)) {
        let alternatives = facts.body(rule).alternatives();
        let is_recursive = |alternative: &Expr| {
            facts
                .grammar
                .left_calls(alternative)
                .iter()
                .any(|call| facts.share_a_cycle(rule, call.rule))
        };
        let (seeds, rest) =
            alternatives.split_at(alternatives.iter().position(is_recursive).unwrap_or(0));
        // Whichever of `seeds` gave the seed matches again, before any of `rest` is tried.
        if let ([seed, ..], [growth, ..]) = (seeds, rest)
            && rest.iter().all(|alternative| Glance::new(facts).needs_seed(alternative, rule))
        {
            let message = format!(
                "the seed always wins, so `{}` never grows by this alternative",
                facts.name(rule)
            );
            let help = "put the left-recursive alternatives first";
            let warning = Diagnostic::new(Code::SeedAlwaysWins, growth.span, message, help);
            diagnostics
                .push(warning.with_related(seed.span, "this is tried first, and matches again"));
        }
    }
}
