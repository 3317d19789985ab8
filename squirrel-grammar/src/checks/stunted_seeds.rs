//! Left-recursive rules that never grow, as in `S <- "x" / S "y"`.

use super::facts::{Facts, recurses};
use super::glance::Glance;
use crate::diagnostic::{Code, Diagnostic};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    let ordered = facts.cycles.iter().filter(|cycle| !cycle.is_longest);
    for &rule in ordered.flat_map(|cycle| &cycle.members) {
        let alternatives = facts.body(rule).alternatives();
        let (seeds, rest) =
            alternatives.split_at(alternatives.iter().position(recurses).unwrap_or(0));
        // Whichever of `seeds` gave the seed matches again, before any of `rest` is tried.
        if let ([seed, ..], [growth, ..]) = (seeds, rest)
            && rest.iter().all(|alternative| Glance::new(facts).needs_seed(alternative, rule))
        {
            let message = format!(
                "the seed always wins, so `{}` never grows by this alternative",
                facts.name(rule)
            );
            let help = "put the left-recursive alternatives first, or mark the rule `@longest`";
            let warning = Diagnostic::new(Code::SeedAlwaysWins, growth.span, message, help);
            diagnostics
                .push(warning.with_related(seed.span, "this is tried first, and matches again"));
        }
    }
}
