//! Lists what the text of each rule's nodes can hold, so that a tree can be cut into tokens.
//!
//! A rule's group has its literals, the trivia of its region and its hidden callees. A callee that
//! is a token is one term, and any other is a reference to its own group, which keeps the table
//! linear in the grammar. Nothing here affects a parse.

mod traits;
mod trivia;

use rustc_hash::{FxHashMap, FxHashSet};
use squirrel_runtime::program::{Article, Form, Sort, Term};

use self::traits::{Traits, blanks, consuming, is_blank, is_punctuation, traits};
use super::assemble::Assembler;
use super::facts::bytes_of;
use super::ir::{self, Role};
use crate::charset::CharSet;
use crate::model::{self, ExprKind, Line, Literal, RuleId, Visibility};

/// Adds the glossary to the tables of an `assembler` that has written the grammar's procedures.
pub(super) fn add_glossary(
    assembler: &mut Assembler<'_>,
    grammar: &ir::Grammar,
    source: &model::Grammar,
) {
    let mut writer = Writer {
        grammar,
        source,
        assembler,
        traits: traits(source),
        groups: vec![Vec::new(); source.definitions.len() + 1],
        parts: FxHashMap::default(),
        unwritten: Vec::new(),
        trivia_nodes: FxHashSet::default(),
    };
    let uses = uses(source);
    for (definition, rules) in uses.iter().enumerate() {
        writer.groups[definition] =
            rules.iter().flat_map(|&rule| writer.node_terms(rule)).collect();
    }
    writer.groups[uses.len()] = writer.skipped_terms();
    while let Some((group, part)) = writer.unwritten.pop() {
        writer.groups[group] = match part {
            Part::Phrase(rule) => writer.phrase_terms(rule),
            Part::Trivia(rule) => writer.trivia_terms(rule),
        };
    }
    let articles = uses.iter().enumerate().map(|(index, rules)| writer.article(index, rules));
    let articles = articles.collect();
    let tables = &mut writer.assembler.tables;
    tables.articles = articles;
    for group in writer.groups {
        let mut seen = FxHashSet::default();
        tables.groups.push(tables.terms.len() as u32);
        tables.terms.extend(group.into_iter().filter(|&term| seen.insert(term)));
    }
    tables.groups.push(tables.terms.len() as u32);
}

struct Writer<'a, 'g> {
    grammar: &'a ir::Grammar,
    source: &'a model::Grammar,
    assembler: &'a mut Assembler<'g>,
    /// Per rule of the model.
    traits: Vec<Traits>,
    groups: Vec<Vec<Term>>,
    /// The group of each part that has been asked for.
    parts: FxHashMap<Part, usize>,
    unwritten: Vec<(usize, Part)>,
    /// The definitions whose nodes are items of trivia.
    trivia_nodes: FxHashSet<usize>,
}

/// A rule that makes no node, and how its text is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Phrase(RuleId),
    Trivia(RuleId),
}

impl Writer<'_, '_> {
    /// The sort of token that `rule` is, or `None` if it is a phrase.
    fn sort(&self, rule: RuleId) -> Option<Sort> {
        let (role, lowered) = (&self.source.definition_of(rule).role, &self.grammar.rules[rule.0]);
        match (role, lowered.role) {
            (model::Role::Trivia, _) | (_, Role::Spacing) => Some(Sort::Trivia),
            (model::Role::Identifier(_), _) => Some(Sort::Identifier),
            (model::Role::Operator, _) => Some(Sort::Fixed),
            (model::Role::Phrase, role) if role != Role::Token && !lowered.is_lexical => None,
            _ if self.traits[rule.0].is_fixed => Some(Sort::Fixed),
            _ => Some(Sort::Open),
        }
    }

    fn article(&self, definition: usize, rules: &[RuleId]) -> Article {
        let is_whole = |&rule: &RuleId| match self.sort(rule) {
            None => false,
            Some(Sort::Trivia) => !self.has_loop(&self.grammar.rules[rule.0].body),
            _ if self.grammar.rules[rule.0].is_lexical => !self.traits[rule.0].has_phrase,
            _ => true,
        };
        let sort = rules.iter().find_map(|&rule| self.sort(rule)).unwrap_or(Sort::Open);
        Article {
            sort: if self.trivia_nodes.contains(&definition) { Sort::Trivia } else { sort },
            is_whole: rules.iter().all(is_whole),
            is_part: rules.iter().any(|rule| self.traits[rule.0].is_part),
        }
    }

    /// What a node of `rule` holds, if it is not one token.
    fn node_terms(&mut self, rule: RuleId) -> Vec<Term> {
        match self.sort(rule) {
            None => vec![self.group(Part::Phrase(rule))],
            Some(Sort::Trivia) => vec![self.group(Part::Trivia(rule))],
            Some(_) => self.trivia_in(rule).into_iter().chain([Term::Text]).collect(),
        }
    }

    /// What skipped text can hold: the tokens into which recovery cuts it.
    fn skipped_terms(&mut self) -> Vec<Term> {
        let start = self.source.definitions[0].rule;
        let mut terms = start.map_or(Vec::new(), |start| self.trivia_in(start));
        for lexeme in self.grammar.lexemes() {
            terms.extend(match lexeme {
                ir::Expr::Call(rule) if *rule < self.source.rules.len() => {
                    Some(self.call(RuleId(*rule)))
                }
                ir::Expr::Class(set, _) => Some(self.class(set)),
                _ => lexeme.literal().map(|literal| self.literal(literal)),
            });
        }
        terms.push(Term::Text);
        terms
    }

    fn phrase_terms(&mut self, rule: RuleId) -> Vec<Term> {
        let mut terms = self.trivia_in(rule);
        for expr in consuming(&self.source.rules[rule.0].body) {
            terms.extend(match &expr.kind {
                ExprKind::Literal(literal) if !literal.text.is_empty() => {
                    Some(self.literal(literal))
                }
                ExprKind::Class { set, .. } => Some(self.class(set)),
                ExprKind::Function(_) | ExprKind::BackReference(_) => Some(Term::Text),
                ExprKind::Call { rule, visibility: Visibility::Hidden, .. } => {
                    Some(self.call(*rule))
                }
                ExprKind::Line(Line::Next | Line::Deeper) | ExprKind::Block(..) => {
                    Some(Term::Blanks { set: self.assembler.tables.set(blanks()), rule: None })
                }
                _ => None,
            });
        }
        terms
    }

    fn trivia_in(&mut self, rule: RuleId) -> Vec<Term> {
        self.source.trivia_in(rule).iter().map(|&rule| self.group(Part::Trivia(rule))).collect()
    }

    /// The term for a call that makes no node.
    fn call(&mut self, rule: RuleId) -> Term {
        match self.sort(rule) {
            None => self.group(Part::Phrase(rule)),
            Some(Sort::Trivia) => self.group(Part::Trivia(rule)),
            Some(sort) => self.token(rule, sort, rule),
        }
    }

    /// The term for a match of `rule`, under the name of `owner`.
    fn token(&mut self, rule: RuleId, sort: Sort, owner: RuleId) -> Term {
        // It cannot be run without its caller's captures.
        if self.source.rules[rule.0].captures > 0 {
            return Term::Text;
        }
        Term::Code {
            address: self.assembler.tables.procedures[rule.0].stub(),
            first: self.assembler.tables.set(self.grammar.rules[rule.0].facts.first),
            sort,
            rule: self.source.rules[owner.0].definition.0 as u16,
        }
    }

    fn literal(&mut self, literal: &Literal) -> Term {
        let symbol = self.assembler.tables.symbol(Form::Literal, &literal.text);
        if literal.ignores_case { Term::Caseless(symbol) } else { Term::Literal(symbol) }
    }

    fn class(&mut self, set: &CharSet) -> Term {
        match bytes_of(set) {
            (_, bytes) if is_blank(bytes) => {
                Term::Blanks { set: self.assembler.tables.set(bytes), rule: None }
            }
            (_, bytes) if is_punctuation(set) => {
                Term::Punctuation(self.assembler.tables.set(bytes))
            }
            _ => Term::Text,
        }
    }

    fn group(&mut self, part: Part) -> Term {
        let group = *self.parts.entry(part).or_insert_with(|| {
            self.unwritten.push((self.groups.len(), part));
            self.groups.push(Vec::new());
            self.groups.len() - 1
        });
        Term::Group(group as u32)
    }
}

/// Per definition, the rules that stand for it in a parse from the start, or else all of its rules.
fn uses(source: &model::Grammar) -> Vec<Vec<RuleId>> {
    let roots = source.definitions[0].rule.iter().chain(source.spacings.iter().flatten());
    let reached: FxHashSet<_> =
        source.reachable_from(roots.copied().collect()).into_iter().collect();
    let mut uses = vec![Vec::new(); source.definitions.len()];
    source.rule_ids().for_each(|rule| uses[source.rules[rule.0].definition.0].push(rule));
    for rules in uses.iter_mut().filter(|rules| rules.iter().any(|rule| reached.contains(rule))) {
        rules.retain(|rule| reached.contains(rule));
    }
    uses
}
