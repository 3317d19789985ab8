//! Takes trivia apart, so that each comment is a token even where one rule skips them all.

use rustc_hash::FxHashSet;
use squirrel_runtime::program::{ByteSet, Kind, Sort, Term};

use super::Writer;
use super::traits::{blanks, is_blank};
use crate::lower::ir::{Expr, Rule};
use crate::model::RuleId;

impl Writer<'_, '_> {
    /// The items of trivia, such as the blanks and the comments of `([ \n] / "#" [^\n]*)*`. Each goes
    /// by the name of the outermost rule around it that does not hold both.
    pub(super) fn trivia_terms(&mut self, rule: RuleId) -> Vec<Term> {
        let (grammar, mut terms) = (self.grammar, Vec::new());
        let (call, mut seen) = (Expr::Call(rule.0), FxHashSet::default());
        let mut pending = vec![(&call, rule)];
        while let Some((expr, owner)) = pending.pop() {
            let name = self.source.rules[owner.0].definition.0 as u16;
            if let Some(run) = self.blank_run(expr) {
                terms.push(Term::Blanks { set: self.assembler.tables.set(run), rule: Some(name) });
                continue;
            }
            match expr {
                Expr::Node(Kind::Rule(node) | Kind::Collapsing(node), _) => {
                    self.trivia_nodes.insert(usize::from(*node));
                }
                Expr::Look { .. } => {}
                Expr::Call(callee) if !seen.insert(*callee) => {}
                Expr::Call(callee) if *callee < self.source.rules.len() => {
                    let body = &grammar.rules[*callee].body;
                    let owner = if self.is_mixed(owner.0) { RuleId(*callee) } else { owner };
                    if self.has_items(*callee) {
                        pending.push((body, owner));
                    } else {
                        terms.push(self.token(RuleId(*callee), Sort::Trivia, owner));
                    }
                }
                _ => match self.items(expr) {
                    Some(items) => pending.extend(items.iter().rev().map(|item| (item, owner))),
                    None => {
                        let first = self.assembler.tables.set(grammar.facts(expr).first);
                        let address = self.assembler.prefix(expr);
                        terms.push(Term::Code { address, first, sort: Sort::Trivia, rule: name });
                    }
                },
            }
        }
        terms
    }

    /// Whether the trivia `rule` is better read by its parts, and those can be run alone.
    fn has_items(&self, rule: usize) -> bool {
        let Rule { body, facts, cycle, captures, .. } = &self.grammar.rules[rule];
        let needs_rule =
            |expr: &Expr| matches!(expr, Expr::Wrap(_) | Expr::When(_) | Expr::Search(_));
        let has_parts = self.is_mixed(rule) || self.has_loop(body) || facts.makes_nodes;
        self.blank_run(body).is_some()
            || has_parts && cycle.is_none() && *captures == 0 && !body.contains(needs_rule)
    }

    /// The parts of `expr` that are each a piece of trivia, unless it is one itself.
    fn items<'e>(&self, expr: &'e Expr) -> Option<&'e [Expr]> {
        let facts = |item| self.grammar.facts(item);
        let has_items = match expr {
            Expr::Choice(_) | Expr::Node(Kind::Field(_), _) => true,
            Expr::Repeat(repeat) => !facts(&repeat.item).is_class,
            Expr::Sequence(items) => {
                let is_padding = |item| facts(item).is_nullable && is_blank(facts(item).first);
                items.iter().all(|item| facts(item).is_nullable)
                    || items.iter().filter(|item| !is_padding(item)).count() == 1
            }
            _ => false,
        };
        has_items.then(|| expr.children())
    }

    /// Whether one match of `expr` can be many pieces of trivia.
    pub(super) fn has_loop(&self, expr: &Expr) -> bool {
        self.items(expr).is_some_and(|items| {
            matches!(expr, Expr::Repeat(_)) || items.iter().any(|item| self.has_loop(item))
        })
    }

    /// Whether `rule` can start with whitespace, and with something else.
    fn is_mixed(&self, rule: usize) -> bool {
        let first = self.grammar.rules[rule].facts.first;
        first.meets(blanks()) && !is_blank(first)
    }

    /// The bytes of `expr`, if it is a class of whitespace or a run of one.
    fn blank_run(&self, expr: &Expr) -> Option<ByteSet> {
        let item = if let Expr::Repeat(repeat) = expr { &repeat.item } else { expr };
        let facts = self.grammar.facts(item);
        let is_own = !item.contains(|expr| matches!(expr, Expr::Call(_)));
        (is_own && facts.is_class && is_blank(facts.sure)).then_some(facts.sure)
    }
}
