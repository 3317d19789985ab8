//! Runs a rule on a short text while the grammar is compiled, perhaps not knowing what follows.
//!
//! On `ifx…`, the rule `[a-z]+` matches at least three bytes, and on `if(…` exactly two. Of
//! `[a-z]+ "!"` on `ifx…` nothing can be said.

use squirrel_runtime::program::fold;

use crate::model::{Expr, ExprKind, Grammar, Literal, Repeat, RuleId};

/// The most calls that may be open, and the most steps per byte of text.
const DEEPEST: usize = 200;
const STEPS_PER_BYTE: usize = 512;

/// What is certain of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Fails,
    Ends(usize),
    EndsAtLeast(usize),
    Unknown,
}

/// What comes after the text of a trial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sequel {
    Nothing,
    Anything,
}

/// What `rule` makes of `text`. It takes no notice of reserved words.
pub(crate) fn trial(grammar: &Grammar, rule: RuleId, text: &str, sequel: Sequel) -> Outcome {
    let steps_left = STEPS_PER_BYTE * (text.len() + 1);
    Trial { grammar, text, sequel, steps_left, depth: 0 }.call(rule, 0)
}

struct Trial<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    sequel: Sequel,
    steps_left: usize,
    depth: usize,
}

impl Trial<'_> {
    fn call(&mut self, rule: RuleId, pos: usize) -> Outcome {
        let rule = &self.grammar.rules[rule.0];
        if rule.cycle.is_some() { Outcome::Unknown } else { self.expr(&rule.body, pos) }
    }

    fn expr(&mut self, expr: &Expr, pos: usize) -> Outcome {
        if self.steps_left == 0 || self.depth == DEEPEST {
            return Outcome::Unknown;
        }
        (self.steps_left, self.depth) = (self.steps_left - 1, self.depth + 1);
        let outcome = match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, pos),
            ExprKind::Class { set, .. } => self.character(pos, &|found| set.contains(found)),
            ExprKind::Call { rule, .. } => self.call(*rule, pos),
            ExprKind::Sequence(items) => self.sequence(&mut items.iter(), pos),
            ExprKind::Choice(alternatives) => self.choice(alternatives, pos),
            ExprKind::Repeat(repeat) => self.repeat(repeat, pos),
            ExprKind::Label(_, inner) | ExprKind::Capture(inner) => self.expr(inner, pos),
            ExprKind::FollowedBy(inner) | ExprKind::NotFollowedBy(inner) => {
                let is_wanted = matches!(expr.kind, ExprKind::FollowedBy(_));
                match self.expr(inner, pos) {
                    Outcome::Unknown => Outcome::Unknown,
                    found if (found != Outcome::Fails) == is_wanted => Outcome::Ends(pos),
                    _ => Outcome::Fails,
                }
            }
            ExprKind::Function(_)
            | ExprKind::BackReference(_)
            | ExprKind::Line(_)
            | ExprKind::Block(..) => Outcome::Unknown,
        };
        self.depth -= 1;
        outcome
    }

    fn character(&self, pos: usize, fits: &dyn Fn(char) -> bool) -> Outcome {
        match self.text[pos..].chars().next() {
            Some(found) if fits(found) => Outcome::Ends(pos + found.len_utf8()),
            None if self.sequel == Sequel::Anything => Outcome::Unknown,
            _ => Outcome::Fails,
        }
    }

    fn literal(&self, literal: &Literal, mut pos: usize) -> Outcome {
        for wanted in literal.text.chars() {
            let fits =
                |found| found == wanted || literal.ignores_case && fold(found) == fold(wanted);
            match self.character(pos, &fits) {
                Outcome::Ends(end) => pos = end,
                other => return other,
            }
        }
        Outcome::Ends(pos)
    }

    fn sequence(&mut self, items: &mut dyn Iterator<Item = &Expr>, mut pos: usize) -> Outcome {
        while let Some(item) = items.next() {
            match self.expr(item, pos) {
                Outcome::Ends(end) => pos = end,
                // Whatever matches with nothing known of the text, matches anywhere.
                least @ Outcome::EndsAtLeast(_) if self.sequel == Sequel::Anything => {
                    return match self.sequence(items, self.text.len()) {
                        Outcome::Fails | Outcome::Unknown => Outcome::Unknown,
                        _ => least,
                    };
                }
                Outcome::EndsAtLeast(_) => return Outcome::Unknown,
                other => return other,
            }
        }
        Outcome::Ends(pos)
    }

    fn choice(&mut self, alternatives: &[Expr], pos: usize) -> Outcome {
        let mut is_certain = true;
        for alternative in alternatives {
            match self.expr(alternative, pos) {
                Outcome::Fails => {}
                Outcome::Unknown => is_certain = false,
                found if is_certain => return found,
                _ => return Outcome::EndsAtLeast(pos),
            }
        }
        if is_certain { Outcome::Fails } else { Outcome::Unknown }
    }

    fn repeat(&mut self, repeat: &Repeat, mut pos: usize) -> Outcome {
        let separator = repeat.separator.as_ref();
        let mut count = 0;
        while Some(count) != repeat.max {
            let before = separator.filter(|_| count > 0).map(|separator| &separator.expr);
            match self.sequence(&mut before.into_iter().chain([&repeat.item]), pos) {
                Outcome::Ends(end) if end > pos => (pos, count) = (end, count + 1),
                Outcome::Fails if count < repeat.min => return Outcome::Fails,
                Outcome::Fails => break,
                Outcome::EndsAtLeast(end) if count + 1 >= repeat.min => {
                    return Outcome::EndsAtLeast(end);
                }
                _ if count >= repeat.min => return Outcome::EndsAtLeast(pos),
                _ => return Outcome::Unknown,
            }
        }
        match separator {
            Some(separator) if separator.may_trail => Outcome::EndsAtLeast(pos),
            _ => Outcome::Ends(pos),
        }
    }
}
