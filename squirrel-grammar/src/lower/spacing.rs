//! Matches spacing once where a list ends: `(_ x)* _` becomes `_ (x _)*`.
//!
//! As written, the spacing after the last item is read, given back and read again. Spacing never
//! fails, so both forms match alike. Only generated code takes the second, since recovery judges
//! where a construct ends by the first.

use super::ir::{Expr, Grammar, Role};

impl Grammar {
    /// Moves spacing from before the items of lists and optional parts in `expr` to after them.
    pub fn trail_spacing(&self, expr: &mut Expr) {
        if let Expr::Sequence(items) = expr {
            // From the end, so that one spacing can pass several parts.
            for index in (1..items.len()).rev() {
                if let Expr::Call(spacing) = items[index]
                    && self.rules[spacing].role == Role::Spacing
                    && let Some(Expr::Sequence(steps)) = item_of(&mut items[index - 1])
                    && steps.first() == Some(&Expr::Call(spacing))
                    && steps.iter().any(|step| !self.facts(step).is_nullable)
                {
                    let leading = steps.remove(0);
                    steps.push(leading);
                    items.swap(index - 1, index);
                }
            }
        }
        for child in expr.children_mut() {
            self.trail_spacing(child);
        }
    }
}

/// What `expr` repeats, or makes optional.
fn item_of(expr: &mut Expr) -> Option<&mut Expr> {
    let has_item = matches!(expr, Expr::Repeat(_)) || expr.as_optional().is_some();
    expr.children_mut().first_mut().filter(|_| has_item)
}

#[cfg(test)]
mod tests {
    use crate::load_text;
    use crate::lower::{Rewrites, lower};

    #[test]
    fn spacing_moves_past_nested_and_neighbouring_parts() {
        let [leading, trailing] = [
            "'[' (_ 'a' (_ ',' _ 'a')*)? (_ ';')? _ ']'",
            "'[' _ ('a' _ (',' _ 'a' _)*)? (';' _)? ']'",
        ]
        .map(|body| {
            let source = load_text(&format!("List <- {body}; ~_ <- ' '*;")).grammar.unwrap();
            lower(&source, Rewrites::All)
        });
        let mut body = leading.rules[0].body.clone();
        leading.trail_spacing(&mut body);
        assert_eq!(body, trailing.rules[0].body);
    }
}
