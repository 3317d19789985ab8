//! What messages call the levels of an expression.
//!
//! After `a +` the grammar may want a `Product`, but the user wants to read "an expression". So a
//! level of precedence, and its operand, are called what the whole tower is.

use crate::model::{Definition, Expr, ExprKind, Grammar, RuleId, Visibility};

/// How many rules above one are looked at.
const MOST_ABOVE: usize = 64;

/// Per rule of the model, the definition whose name stands for it, if that is not its own.
pub(super) fn stand_ins(source: &Grammar) -> Vec<Option<&Definition>> {
    // Per rule, those that can be no more than it, each with whether it is a level.
    let mut wrappers = vec![Vec::<(RuleId, bool)>::new(); source.rules.len()];
    let mut is_operand = vec![false; source.rules.len()];
    let makes_node = |rule: RuleId| source.definition_of(rule).visibility == Visibility::Visible;
    for (id, rule) in source.rule_ids().zip(&source.rules) {
        let is_alias = matches!(rule.body.kind, ExprKind::Call { .. });
        if makes_node(id) && !is_alias {
            continue;
        }
        let recurs = |expr: &Expr| matches!(expr.kind, ExprKind::Call { rule, .. } if rule == id);
        let is_recursive = rule.body.descendants().any(recurs);
        visit_sole_calls(&rule.body, false, &mut |callee, has_tail| {
            let is_level = has_tail || is_recursive;
            wrappers[callee.0].push((id, is_level));
            is_operand[callee.0] |= is_level;
            is_operand[id.0] |= is_level;
        });
    }
    let stand_in = |rule: RuleId| {
        let (mut above, mut top) = (vec![rule], None);
        for index in 0..MOST_ABOVE {
            let Some(&lower) = above.get(index) else { break };
            if source.definition_of(lower).display_name.is_some() {
                return Some(lower);
            }
            for &(wrapper, is_level) in &wrappers[lower.0] {
                if !above.contains(&wrapper) {
                    above.push(wrapper);
                    top = if is_level || makes_node(wrapper) { Some(wrapper) } else { top };
                }
            }
        }
        top
    };
    let rules = source
        .rule_ids()
        .map(|rule| Some(rule).filter(|&rule| is_operand[rule.0] && !makes_node(rule)));
    rules.map(|rule| Some(source.definition_of(stand_in(rule?)?))).collect()
}

/// Shows `visitor` each call that can be all of `expr`, and whether more may follow it.
fn visit_sole_calls(expr: &Expr, has_tail: bool, visitor: &mut dyn FnMut(RuleId, bool)) {
    let is_optional =
        |expr: &Expr| matches!(&expr.kind, ExprKind::Repeat(repeat) if repeat.min == 0);
    match &expr.kind {
        ExprKind::Call { rule, .. } => visitor(*rule, has_tail),
        ExprKind::Label(_, inner) => visit_sole_calls(inner, has_tail, visitor),
        ExprKind::Choice(all) => {
            all.iter().for_each(|one| visit_sole_calls(one, has_tail, visitor))
        }
        ExprKind::Repeat(list) if list.min == 1 && list.separator.is_some() => {
            visit_sole_calls(&list.item, true, visitor);
        }
        ExprKind::Sequence(items) => {
            if let Some((first, rest)) = items.split_first()
                && rest.iter().all(is_optional)
            {
                visit_sole_calls(first, true, visitor);
            }
        }
        _ => {}
    }
}
