//! Finds the rules that ordinary input makes generated code call twice in a row at one position.
//!
//! In `Expr <- Chain "=" Expr / Sum`, where a `Sum` starts with a `Chain` many calls down, every
//! operand is read again. A memo row stores only costly results, so such a rule also keeps its
//! latest one. This is a guess, and a wrong one costs only speed.

use squirrel_runtime::program::ByteSet;

use super::cues::{Cues, ascii};
use super::ir::{Expr, Grammar, Role};
use super::prediction::{Prediction, UNKNOWN};
use crate::model::{self, Memo};

/// How many rules to look through from one expression.
const REACH: usize = 96;

impl Grammar {
    /// Per rule, whether rivals that can start alike both begin with it, and with no rule above it.
    pub fn reread_rules(
        &self,
        source: &model::Grammar,
        prediction: Option<&Prediction>,
    ) -> Vec<bool> {
        let spacings = self.rules.iter().filter(|rule| rule.role == Role::Spacing);
        let blanks = spacings.fold(ByteSet::EMPTY, |all, rule| all | rule.facts.first);
        let rare = ascii(blanks) | UNKNOWN;
        let mut finder = Finder {
            grammar: self,
            prediction,
            usual: !Cues { bytes: rare, names: rare, keywords: ByteSet::EMPTY },
            rules: Vec::new(),
            is_reread: vec![false; self.rules.len()],
        };
        let bodies = self.rules.iter().map(|rule| std::slice::from_ref(&rule.body));
        finder.rules = bodies.map(|body| finder.opening(body)).collect();
        for rule in &self.rules {
            rule.body.visit(&mut |expr| finder.compare_parts(expr));
        }
        for (rule, is_reread) in self.rules.iter().zip(&mut finder.is_reread) {
            let is_wanted =
                |id: model::DefinitionId| source.definitions[id.0].memo == Memo::Inferred;
            *is_reread &= rule.can_have_row() && rule.definition.is_some_and(is_wanted);
        }
        finder.is_reread
    }
}

/// How some items start.
struct Opening {
    cues: Cues,
    /// The rules that they call before consuming anything, of those that are worth keeping.
    calls: Vec<usize>,
}

struct Finder<'g> {
    grammar: &'g Grammar,
    prediction: Option<&'g Prediction>,
    /// The cues that tell something: the unknown ones and spacing are in nearly every set.
    usual: Cues,
    rules: Vec<Opening>,
    is_reread: Vec<bool>,
}

impl Finder<'_> {
    fn compare_parts(&mut self, expr: &Expr) {
        match expr {
            Expr::Choice(alternatives) => {
                self.compare(alternatives.iter().map(std::slice::from_ref).collect());
            }
            Expr::Search(search) => search.states().for_each(|routes| {
                self.compare(routes.iter().map(|(_, step)| std::slice::from_ref(*step)).collect());
            }),
            Expr::Sequence(items) => {
                for (index, item) in items.iter().enumerate() {
                    let tried = match item {
                        Expr::Look { inner, .. } => Some(&**inner),
                        _ => item.as_optional(),
                    };
                    if let Some(tried) = tried {
                        self.compare(vec![std::slice::from_ref(tried), &items[index + 1..]]);
                    }
                }
            }
            _ => {}
        }
    }

    fn compare(&mut self, rivals: Vec<&[Expr]>) {
        // Each rule that an earlier rival begins with, and at which cues.
        let mut earlier: Vec<(usize, Cues)> = Vec::new();
        for rival in rivals {
            let Opening { cues, calls } = self.opening(rival);
            let mut reached: Vec<_> = calls.into_iter().map(|rule| (rule, cues)).collect();
            let mut next = 0;
            while let Some((rule, cues)) = reached.get_mut(next).filter(|_| next < REACH) {
                *cues = *cues & self.rules[*rule].cues;
                let (rule, cues) = (*rule, *cues);
                next += 1;
                if earlier.iter().any(|it| it.0 == rule && it.1 & cues != Cues::NONE) {
                    self.is_reread[rule] = true;
                } else if cues != Cues::NONE {
                    reached.extend(self.rules[rule].calls.iter().map(|&callee| (callee, cues)));
                }
            }
            earlier.extend(reached.drain(..next));
        }
    }

    fn opening(&self, items: &[Expr]) -> Opening {
        let mut calls = Vec::new();
        self.add_left_calls(items, &mut calls);
        let cues = match self.prediction {
            _ if calls.is_empty() => Cues::ALL,
            Some(prediction) => prediction.cues_of_sequence(self.grammar, items),
            None => Cues { bytes: ascii(self.grammar.sequence_facts(items).first), ..Cues::NONE },
        };
        Opening { cues: cues & self.usual, calls }
    }

    fn add_left_calls(&self, items: &[Expr], calls: &mut Vec<usize>) {
        for item in items {
            match item {
                Expr::Call(rule) if self.grammar.rules[*rule].reaches_recursion => {
                    calls.extend(Some(*rule).filter(|rule| !calls.contains(rule)));
                }
                Expr::Sequence(_) | Expr::Capture(_) => self.add_left_calls(item.children(), calls),
                Expr::Search(search) => {
                    let bases = search.routes.iter().take_while(|route| route.from == 0).count();
                    search.steps[..bases].chunks(1).for_each(|it| self.add_left_calls(it, calls));
                }
                _ => item.children().chunks(1).for_each(|child| self.add_left_calls(child, calls)),
            }
            if !self.grammar.facts(item).is_nullable {
                break;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::load_text;
    use crate::lower::{Rewrites, lower};

    #[test]
    fn only_the_topmost_rule_that_rivals_share_is_kept() {
        let text =
            "Expr <- Target '=' Expr / Sum / List; Target <- Chain; Sum <- Chain ('+' Chain)*;
            Chain <- Atom '.'*; Atom <- 'x' / '(' Expr ')'; List <- '[' Expr ']';";
        let source = load_text(text).grammar.unwrap();
        let grammar = lower(&source, Rewrites::All);
        let kept = grammar.rules.iter().zip(grammar.reread_rules(&source, None));
        let kept = kept.filter_map(|(rule, is_kept)| rule.definition.filter(|_| is_kept));
        assert_eq!(kept.map(|id| &source.definitions[id.0].name).collect::<Vec<_>>(), ["Chain"]);
    }
}
