//! Loops that take what should end them, as in `"/*" .* "*/"`. A loop gives nothing back.

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::glance::Glance;
use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, RuleId};

/// How many calls and groups are looked through for the loop that an item ends with.
const REACH: usize = 8;

pub fn check(facts: &Facts, diagnostics: &mut Vec<Diagnostic>) {
    // Every call of a token ends with the same loop, and its class can be large.
    let mut eaten = FxHashMap::default();
    for &rule in &facts.in_use {
        for expr in facts.body(rule).descendants() {
            let ExprKind::Sequence(items) = &expr.kind else { continue };
            for (index, item) in items.iter().enumerate() {
                let Some(last) = last_loop(item, rule, facts) else { continue };
                let eaten = (eaten.entry(std::ptr::from_ref(last.item))).or_insert_with(|| {
                    Glance::new(facts).matches_on(last.item).unwrap_or_default()
                });
                let end = last.eaten_end(eaten, &items[index + 1..], rule, facts);
                diagnostics.extend(end.map(|end| report(&last, end, facts)));
            }
        }
    }
}

/// A repetition with no limit.
struct Loop<'g> {
    whole: &'g Expr,
    item: &'g Expr,
    /// The rule that it stands in.
    rule: RuleId,
}

/// The loop that every match of `expr` ends with.
fn last_loop<'g>(mut expr: &'g Expr, mut rule: RuleId, facts: &Facts<'g>) -> Option<Loop<'g>> {
    for _ in 0..REACH {
        match &expr.kind {
            ExprKind::Repeat(repeat) if repeat.max.is_none() && repeat.separator.is_none() => {
                return Some(Loop { whole: expr, item: &repeat.item, rule });
            }
            ExprKind::Call { rule: callee, .. } if !facts.is_left_recursive(*callee) => {
                (expr, rule) = (facts.body(*callee), *callee);
            }
            ExprKind::Label(_, inner) | ExprKind::Capture(inner) => expr = inner,
            ExprKind::Sequence(items) => expr = items.last()?,
            _ => return None,
        }
    }
    None
}

impl Loop<'_> {
    /// The item of `rest`, in the body of `rule`, that cannot match where this loop stops.
    /// Its item matches on any of the characters `eaten`.
    fn eaten_end<'e>(
        &self,
        eaten: &CharSet,
        rest: &'e [Expr],
        rule: RuleId,
        facts: &Facts,
    ) -> Option<&'e Expr> {
        if *eaten == CharSet::any() {
            return rest.iter().find(|item| {
                let mut ways = item.alternatives().iter();
                ways.any(|way| Glance::new(facts).starts_with(way, &mut |_| true))
            });
        }
        // Trivia that the loop stops at would part it from its end.
        let trivia = facts.grammar.trivia_in(rule);
        if !trivia.is_empty() && trivia != facts.grammar.trivia_in(self.rule) {
            return None;
        }
        if facts.grammar.can_be_empty(self.item) {
            return None;
        }
        let is_eaten = |end: &Expr| {
            Glance::new(facts).starts_with(end, &mut |first| first.is_subset(eaten))
                || Glance::new(facts).has_as_a_case(self.item, end)
        };
        let is_absent = |item: &&Expr| match &item.unlabelled().kind {
            ExprKind::Repeat(repeat) => repeat.min == 0 && is_eaten(&repeat.item),
            _ => false,
        };
        rest.iter().take(REACH).find(|item| !is_absent(item)).filter(|end| is_eaten(end))
    }
}

fn report(last: &Loop, end: &Expr, facts: &Facts) -> Diagnostic {
    let message = "this never matches: the loop before it has taken it, and gives nothing back";
    let (item, end_text) = (facts.spell(last.item), facts.spell(end));
    let help = format!("make the loop stop before it: `(!{end_text} {item})*`");
    Diagnostic::new(Code::GreedyLoop, end.span, message, help)
        .with_related(last.whole.span, "this loop takes it")
}
