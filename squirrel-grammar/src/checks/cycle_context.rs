//! Left recursion that changes its context on the way round.
//!
//! A seed is the result of one rule at one position, with one indentation and one list of captures.
//! A recursive call under others would start a new seed, which could start another, without end.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Expr, ExprKind, Grammar, Rule, Span};

pub fn check(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    for rule in grammar.rules.iter().filter(|rule| rule.cycle.is_some()) {
        Walk { grammar, rule, diagnostics }.visit(&rule.body, None, 0);
    }
}

struct Walk<'a> {
    grammar: &'a Grammar,
    rule: &'a Rule,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Walk<'_> {
    /// Checks `expr`, which is within this `block` and after `own` captures of the rule's own.
    fn visit(&mut self, expr: &Expr, mut block: Option<Span>, mut own: usize) {
        match &expr.kind {
            ExprKind::Block(..) => block = Some(expr.span),
            ExprKind::Call { rule, captures, is_left_recursive: true, .. } => {
                let name = &self.grammar.definition_of(*rule).name;
                let mistake = |message: String, help| {
                    Diagnostic::new(Code::RecursionChangesContext, expr.span, message, help)
                };
                let given = self.rule.captures;
                if let Some(block) = block {
                    let message = format!("`{name}` is left-recursive through a block");
                    let help = "start the block after some text, such as `\":\"` or `\"-\"`";
                    let mistake = mistake(message, help);
                    self.diagnostics.push(match block.contains(expr.span) {
                        true => mistake,
                        false => mistake.with_related(block, "it is passed to this block"),
                    });
                } else if !captures.iter().copied().eq((0..given).rev()) || (given > 0 && own > 0) {
                    let message =
                        format!("`{name}` is left-recursive with other captures in scope");
                    let help =
                        "pass on the rule's own parameters unchanged, before any new capture";
                    self.diagnostics.push(mistake(message, help));
                }
            }
            _ => {}
        }
        for child in expr.children() {
            self.visit(child, block, own);
            own += usize::from(matches!(child.kind, ExprKind::Capture(_)));
        }
    }
}
