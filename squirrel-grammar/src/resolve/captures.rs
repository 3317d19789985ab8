//! Where captures may stand, and where they can be referred to.

use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Expr, ExprKind, Name, Rule};

/// Reports misplaced captures, and back-references to none.
pub fn check(rule: &Rule, diagnostics: &mut Vec<Diagnostic>) {
    Scopes { open: Vec::new(), seen: Vec::new(), misplaced: Vec::new(), diagnostics }
        .visit(&rule.body);
}

struct Scopes<'a> {
    /// The captures of the enclosing sequences, outermost first.
    open: Vec<&'a Name>,
    /// Every capture so far, open or not.
    seen: Vec<&'a Name>,
    /// Captures that have been reported, so that their uses are not.
    misplaced: Vec<&'a Name>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Scopes<'a> {
    fn visit(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Sequence(items) => self.sequence(items),
            ExprKind::Capture(name, inner) => {
                let message = "a capture must be an item of a sequence";
                let help = format!(
                    "put it directly in the sequence that uses it: `${0}:(…) … ${0}`",
                    name.text
                );
                self.diagnostics.push(Diagnostic::new(
                    Code::MisplacedCapture,
                    expr.span,
                    message,
                    help,
                ));
                self.misplaced.push(name);
                self.visit(inner);
            }
            ExprKind::BackReference(name) => {
                if find(&self.open, name).or(find(&self.misplaced, name)).is_none() {
                    let mistake = self.out_of_scope(name, expr);
                    self.diagnostics.push(mistake);
                }
            }
            _ => expr.children().into_iter().for_each(|child| self.visit(child)),
        }
    }

    fn sequence(&mut self, items: &'a [Expr]) {
        let outer = self.open.len();
        for item in items {
            if let ExprKind::Capture(name, inner) = &item.kind {
                self.visit(inner);
                self.open.push(name);
                self.seen.push(name);
            } else {
                self.visit(item);
            }
        }
        self.open.truncate(outer);
    }

    fn out_of_scope(&self, name: &Name, expr: &Expr) -> Diagnostic {
        let mistake = |message: String, help: &str| {
            Diagnostic::new(Code::UndefinedCapture, expr.span, message, help)
        };
        let text = &name.text;
        if let Some(capture) = find(&self.seen, name) {
            let help =
                "a capture lasts to the end of its sequence: move it to one that holds this use";
            mistake(format!("the capture `${text}` is not in scope"), help)
                .with_related(capture.span, "captured here")
        } else {
            let help = format!("capture it earlier in this rule, with `${text}:(…)`");
            mistake(format!("no capture named `${text}` comes before this"), &help)
                .or_misspelling(name, self.open.iter().map(|capture| capture.text.as_str()))
        }
    }
}

fn find<'a>(captures: &[&'a Name], name: &Name) -> Option<&'a Name> {
    captures.iter().copied().rfind(|capture| capture.text == name.text)
}
