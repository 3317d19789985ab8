//! Cuts segments into tokens, by the longest match among the terms that their rule can hold.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::segment::Segment;
use super::token::{Entry, TokenKind, is_blank};
use crate::matching::machine::{Machine, Outcome};
use crate::matching::native::Extent;
use crate::matching::text::{content_start, match_caseless, next_boundary};
use crate::program::{Glossary, Program, Sort, Term, is_word_character};
use crate::tree::once::Once;
use crate::{Node, RuleType, Tree};

/// Per rule, and then for skipped text, the terms of its group and of all the groups within that.
pub(super) struct TermLists(Vec<Once<Vec<Term>>>);

impl TermLists {
    fn new(glossary: &Glossary<'_>) -> Self {
        Self((0..=glossary.articles.len()).map(|_| Once::default()).collect())
    }

    fn get(&self, glossary: &Glossary<'_>, rule: Option<u16>) -> &[Term] {
        let group = rule.map_or(glossary.articles.len(), usize::from);
        self.0[group].get_or_init(|| {
            let (mut terms, mut pending) = (Vec::new(), vec![group]);
            let mut is_seen = vec![false; glossary.groups.len()];
            while let Some(group) = pending.pop() {
                if core::mem::replace(&mut is_seen[group], true) {
                    continue;
                }
                let (start, end) = (glossary.groups[group], glossary.groups[group + 1]);
                for &term in &glossary.terms[start as usize..end as usize] {
                    match term {
                        Term::Group(inner) => pending.push(inner as usize),
                        _ => terms.push(term),
                    }
                }
            }
            terms
        })
    }
}

pub(super) struct Scanner<'t, 'i, R> {
    tree: &'t Tree<'i, R>,
    lexer: Lexer<'t>,
    entries: Vec<Entry>,
}

impl<'t, 'i, R: RuleType> Scanner<'t, 'i, R> {
    /// A scanner for segments from `start` on.
    pub(super) fn new(tree: &'t Tree<'i, R>, start: usize) -> Self {
        let program = tree.start_rule.program();
        let lexer = Lexer { program, input: tree.input, start, machine: None, steps: 0 };
        Self { tree, lexer, entries: Vec::new() }
    }

    /// The tokens, and the steps that they took.
    pub(super) fn finish(self) -> (Vec<Entry>, usize) {
        let by_machine = self.lexer.machine.map_or(0, |machine| machine.work as usize);
        (self.entries, self.lexer.steps + by_machine)
    }

    pub(super) fn cut(&mut self, Segment { node, span }: &Segment<'t, 'i, R>) {
        self.lexer.steps += span.len();
        if !node.is_whole() {
            return self.cut_by_terms(*node, span.clone());
        }
        let mut start = span.start;
        let parts = node.has_errors().then(|| node.descendants()).into_iter().flatten();
        for skipped in parts.filter(|part| part.is_skipped()) {
            self.add_rest(*node, start..skipped.span().start, true);
            self.cut_by_terms(skipped, skipped.span());
            start = skipped.span().end;
        }
        self.add_rest(*node, start..span.end, true);
    }

    fn cut_by_terms(&mut self, node: Node<'t, 'i, R>, Range { mut start, end }: Range<usize>) {
        let (input, glossary) = (self.tree.input, self.lexer.program.glossary);
        if start < content_start(input).min(end) {
            start = content_start(input);
            self.add(node, 0..start, None, TokenKind::Whitespace);
        }
        // The machine cannot read input that is too long to parse.
        if u32::try_from(input.len()).is_err() {
            return self.add_rest(node, start..end, true);
        }
        let term_lists = self.tree.tokens.term_lists.get_or_init(|| TermLists::new(&glossary));
        let terms = term_lists.get(&glossary, node.rule_index());
        let has_text = terms.contains(&Term::Text);
        // No term has matched from `start` to `pos`.
        let mut pos = start;
        while pos < end {
            let may_start = pos == start || !is_in_word(input, pos);
            let found = may_start.then(|| self.lexer.longest(terms, pos..end, has_text)).flatten();
            let Some(Found { end, sort, rule }) = found else {
                pos = next_boundary(input, pos + 1);
                continue;
            };
            self.add_rest(node, start..pos, has_text);
            self.add(node, pos..end, rule, TokenKind::of(sort, &input[pos..end]));
            (start, pos) = (end, end);
        }
        self.add_rest(node, start..end, has_text);
    }

    /// Adds text that is no term, but the node's own. If that can be no text, blanks are layout.
    fn add_rest(&mut self, node: Node<'t, 'i, R>, span: Range<usize>, has_text: bool) {
        let text = &self.tree.input[span.clone()];
        let (rule, kind) = match node.article() {
            _ if span.is_empty() => return,
            Some(article) if has_text || !is_blank(text) => {
                (node.rule_index(), TokenKind::of(article.sort, text))
            }
            _ if is_blank(text) => (None, TokenKind::Whitespace),
            _ => (None, TokenKind::Unknown),
        };
        self.add(node, span, rule, kind);
    }

    fn add(
        &mut self,
        node: Node<'t, 'i, R>,
        span: Range<usize>,
        rule: Option<u16>,
        kind: TokenKind,
    ) {
        let (start, end, node) = (span.start, span.end, node.index as u32);
        self.entries.push(Entry { start, end, node, rule, kind });
    }
}

/// The part of a scanner that does not depend on a grammar's types.
struct Lexer<'a> {
    program: Program<'a>,
    input: &'a str,
    /// The machine sees the input from here on, which keeps its memo small.
    start: usize,
    machine: Option<Machine<'a>>,
    steps: usize,
}

#[derive(Clone, Copy)]
struct Found {
    end: usize,
    sort: Sort,
    rule: Option<u16>,
}

impl Lexer<'_> {
    /// The longest term at the start of `span`, and on a tie a literal. Where the rule `has_text` of
    /// its own, a literal must not end within a word.
    fn longest(&mut self, terms: &[Term], span: Range<usize>, has_text: bool) -> Option<Found> {
        let matches = terms.iter().filter_map(|&term| {
            let found = self.find(term, span.clone())?;
            let is_literal = found.rule.is_none() && found.sort == Sort::Fixed;
            let fits = found.end <= span.end;
            let splits_word =
                || has_text && found.end < span.end && is_in_word(self.input, found.end);
            let is_possible = span.start < found.end && (!is_literal || fits && !splits_word());
            is_possible.then_some((found, (fits, found.end, is_literal)))
        });
        // A hidden token goes on past the span if a node or skipped text lies within it.
        let (found, _) = matches.reduce(|best, next| if next.1 > best.1 { next } else { best })?;
        Some(Found { end: found.end.min(span.end), ..found })
    }

    fn find(&mut self, term: Term, Range { start: pos, end }: Range<usize>) -> Option<Found> {
        let (program, rest) = (&self.program, &self.input.as_bytes()[pos..end]);
        let literal = |end| Found { end, sort: Sort::Fixed, rule: None };
        match term {
            Term::Literal(symbol) => {
                let text = program.bytes_of(symbol);
                (text[0] == rest[0] && rest.starts_with(text)).then(|| literal(pos + text.len()))
            }
            Term::Caseless(symbol) => {
                match_caseless(self.input, pos, program.text_of(symbol)).map(literal)
            }
            Term::Punctuation(set) => program.has(set, rest.first()).then(|| literal(pos + 1)),
            Term::Blanks { set, rule } => {
                let length = rest.iter().take_while(|byte| program.has(set, Some(byte))).count();
                Some(Found { end: pos + length, sort: Sort::Trivia, rule })
            }
            Term::Code { address, first, sort, rule } if program.has(first, rest.first()) => {
                let new = || Machine::new(*program, Extent::Prefix, usize::MAX);
                let machine = self.machine.get_or_insert_with(new);
                machine.start(address, pos - self.start);
                match machine.finish(&self.input[self.start..]) {
                    Outcome::Matched(end) => {
                        Some(Found { end: self.start + end, sort, rule: Some(rule) })
                    }
                    _ => None,
                }
            }
            Term::Code { .. } | Term::Text | Term::Group(_) => None,
        }
    }
}

fn is_in_word(input: &str, offset: usize) -> bool {
    let (before, after) = input.split_at(offset);
    before.ends_with(is_word_character) && after.starts_with(is_word_character)
}
