//! Operators that recurse on both sides, as in `E <- E "-" E / N`, which reads `1-2-3` as `1-(2-3)`.

use super::facts::Facts;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, RuleId};

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    for rule in facts.grammar.rule_ids() {
        for alternative in facts.body(rule).alternatives() {
            if let [first, operator @ .., last] = alternative.items()
                && let Some(operand) = first.unlabelled().callee()
                && last.unlabelled().callee() == Some(operand)
                && facts.share_a_cycle(rule, operand)
                && facts.can_match.holds_for(operand)
            {
                diagnostics.push(report(alternative, operand, operator, facts));
            }
        }
    }
}

fn report(alternative: &Expr, operand: RuleId, operator: &[Expr], facts: &Facts) -> Diagnostic {
    let spell = |item| facts.spell(item) + " ";
    let (name, operator) = (facts.name(operand), operator.iter().map(spell).collect::<String>());
    let message = format!("this leans right: its last `{name}` takes all that follows");
    let help = format!(
        "to lean left, write `{name} <- {name} {operator}Operand / Operand`; \
         to lean right on purpose, `{name} <- Operand {operator}{name} / Operand`"
    );
    Diagnostic::new(Code::LeansRight, alternative.span, message, help)
}
