//! Inputs for a grammar: random derivations, which are often valid, and damaged copies of them.

use fastrand::Rng;
use squirrel_grammar::model::{Expr, ExprKind, Grammar, Role};

const ALPHABET: [char; 11] = ['a', 'b', 'c', 'é', ' ', '(', ')', ',', '#', '?', '\n'];

/// A derivation that stops choosing freely after about `size` steps, with up to `faults` edits.
pub fn input(grammar: &Grammar, size: usize, faults: usize, rng: &mut Rng) -> String {
    let has_trivia = grammar.definitions.iter().any(|rule| rule.role == Role::Trivia);
    let mut writer = Writer { grammar, rng, text: Vec::new(), steps_left: size, size, has_trivia };
    writer.write(&grammar.rules[grammar.definitions[0].rule.unwrap().0].body, 0);
    let mut text = writer.text;
    for _ in 0..faults {
        let start = rng.usize(..=text.len());
        let end = text.len().min(start + rng.usize(..2));
        text.splice(start..end, rng.choice(ALPHABET).filter(|_| rng.bool()));
    }
    text.into_iter().collect()
}

struct Writer<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    text: Vec<char>,
    steps_left: usize,
    size: usize,
    has_trivia: bool,
}

impl Writer<'_> {
    fn write(&mut self, expr: &Expr, depth: usize) {
        self.steps_left = self.steps_left.saturating_sub(1);
        match &expr.kind {
            ExprKind::Literal(literal) => self.text.extend(literal.text.chars()),
            ExprKind::Class { set, .. } => {
                let members: Vec<char> =
                    ALPHABET.into_iter().filter(|&member| set.contains(member)).collect();
                self.text.extend(self.rng.choice(members));
            }
            ExprKind::Call { rule, .. }
                if depth < 60
                    && self.text.len() < 2 * self.size
                    && (self.steps_left > 0 || depth < 4) =>
            {
                self.write(&self.grammar.rules[rule.0].body, depth + 1);
            }
            ExprKind::Choice(alternatives) => {
                let index = if self.steps_left > 0 {
                    self.rng.usize(..alternatives.len())
                } else {
                    alternatives.len() - 1
                };
                self.write(&alternatives[index], depth);
            }
            ExprKind::Repeat(repeat) => {
                let more = self.rng.u32(..=self.steps_left.min(2 + self.size / 8) as u32);
                for index in 0..repeat.max.unwrap_or(u32::MAX).min(repeat.min + more) {
                    if let Some(separator) = repeat.separator.as_ref().filter(|_| index > 0) {
                        self.write(&separator.expr, depth);
                    }
                    self.write(&repeat.item, depth);
                }
            }
            ExprKind::BackReference(_) => self.text.extend(self.text.last().copied()),
            ExprKind::Sequence(_) | ExprKind::Label(..) | ExprKind::Capture(_) => {
                for item in expr.children() {
                    self.write(item, depth);
                    if self.has_trivia {
                        self.text.extend(["", "", "", " ", " ", "# "][self.rng.usize(..6)].chars());
                    }
                }
            }
            _ => {}
        }
    }
}
