//! What an expression can do, without running it. Each fact says in which direction it may err.

use squirrel_runtime::program::{Block, ByteSet, Line, Reads, fold};

use super::ir::{Expr, Grammar, Repeat, Role, Search};
use crate::charset::CharSet;
use crate::graph;
use crate::model::Literal;

/// How many choices and calls to look through for the run that an item starts with.
const MOST_STEPS_TO_A_RUN: usize = 6;

/// What an expression can do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// It may match empty input. Errs towards true.
    pub is_nullable: bool,
    /// The bytes with which a match that is not empty may start. Errs towards more.
    pub first: ByteSet,
    /// It may make nodes. Errs towards true.
    pub makes_nodes: bool,
    /// At these bytes it surely matches one character and makes no node. They are ASCII, with
    /// either all the others or none. Errs towards fewer.
    pub sure: ByteSet,
    /// At any other byte than `sure` it fails. Errs towards false.
    pub is_class: bool,
    /// What it reads of its context, captures aside. Errs towards more.
    pub reads: Reads,
}

impl Facts {
    const EMPTY: Self = Self::terminal(ByteSet::EMPTY).nullable();

    const fn terminal(first: ByteSet) -> Self {
        Self {
            is_nullable: false,
            first,
            makes_nodes: false,
            sure: ByteSet::EMPTY,
            is_class: false,
            reads: Reads { line_break: false, indentation: false, captures: false },
        }
    }

    const fn nullable(self) -> Self {
        Self { is_nullable: true, ..self }
    }

    /// The same, with nothing known about single characters.
    fn vague(self) -> Self {
        Self { sure: ByteSet::EMPTY, is_class: false, ..self }
    }

    /// Adds what `part` reads. A line break is read only by one that `is_first`.
    fn add_reads(&mut self, part: Self, is_first: bool) {
        self.reads.line_break |= is_first && part.reads.line_break;
        self.reads.indentation |= part.reads.indentation;
    }

    /// What its memo key has to hold, given whether it reads `captures`.
    pub fn key(self, captures: bool) -> Option<Reads> {
        Some(Reads { captures, ..self.reads }).filter(|&reads| reads != Reads::default())
    }

    /// The bytes at which it can match at all, unless that is any, or the end of the input too.
    pub fn guard(self) -> Option<ByteSet> {
        (!self.is_nullable && self.first != ByteSet::ALL).then_some(self.first)
    }
}

impl Grammar {
    /// Finds the facts of every rule, as a least fixed point. Which are nullable is known.
    pub(super) fn analyse(&mut self) {
        let calls = self.call_graph();
        for component in graph::components(&calls) {
            let is_cycle = graph::is_cycle(&component, &calls);
            for &rule in &component {
                let reaches = is_cycle
                    || calls[rule].iter().any(|&callee| self.rules[callee].reaches_recursion);
                let Facts { is_nullable, .. } = self.rules[rule].facts;
                self.rules[rule].reaches_recursion = reaches;
                self.rules[rule].facts = Facts { is_nullable, ..Facts::default() };
            }
            let mut is_changing = true;
            while std::mem::take(&mut is_changing) {
                for &rule in &component {
                    let Facts { is_nullable, .. } = self.rules[rule].facts;
                    let facts = Facts { is_nullable, ..self.facts(&self.rules[rule].body) };
                    let facts = if is_cycle { facts.vague() } else { facts };
                    is_changing |= is_cycle && facts != self.rules[rule].facts;
                    self.rules[rule].facts = facts;
                }
            }
        }
    }

    /// The facts of any expression in the grammar.
    pub fn facts(&self, expr: &Expr) -> Facts {
        match expr {
            Expr::Literal(literal) => literal_facts(literal),
            Expr::Word(word) => literal_facts(&word.word.literal).vague(),
            Expr::Class(set, _) => {
                let (sure, first) = bytes_of(set);
                Facts { sure, is_class: sure == first, ..Facts::terminal(first) }
            }
            Expr::Function(_) => Facts::terminal(ByteSet::ALL),
            Expr::BackReference(_) => Facts::terminal(ByteSet::ALL).nullable(),
            Expr::Call(rule) | Expr::Recursion(rule) => self.rules[*rule].facts,
            Expr::Pass(_, inner) => self.facts(inner).vague(),
            Expr::Sequence(items) => self.sequence_facts(items),
            Expr::Capture(parts) => self.sequence_facts(parts.as_slice()).vague(),
            Expr::Choice(alternatives) => self.choice_facts(alternatives),
            Expr::Repeat(repeat) => {
                let item = self.facts(&repeat.item).vague();
                if repeat.min == 0 { item.nullable() } else { item }
            }
            Expr::When(when) => self.facts(&when.then).vague().nullable(),
            Expr::Look { inner, .. } => Facts { reads: self.facts(inner).reads, ..Facts::EMPTY },
            Expr::Node(_, inner) => Facts { makes_nodes: true, ..self.facts(inner).vague() },
            Expr::Wrap(_) => Facts { makes_nodes: true, ..Facts::EMPTY },
            Expr::Line(line) => {
                let reads =
                    Reads { line_break: true, indentation: *line != Line::Ended, captures: false };
                Facts { reads, ..Facts::EMPTY }
            }
            Expr::Block(block, inner) => {
                let mut facts = self.facts(inner).vague();
                facts.reads.indentation = *block == Block::Indented;
                facts.reads.line_break |= *block == Block::Indented;
                facts
            }
            Expr::Spaced(spaced) => {
                let (skip, mut facts) = (self.rules[spaced.skip].facts, self.facts(&spaced.inner));
                facts.add_reads(skip, true);
                facts.makes_nodes |= skip.makes_nodes;
                Facts { first: skip.first | facts.first, ..facts.vague() }
            }
            Expr::Search(search) => self.search_facts(search),
        }
    }

    fn search_facts(&self, search: &Search) -> Facts {
        let mut any = Facts::terminal(ByteSet::EMPTY);
        for (route, step) in search.routes.iter().zip(&search.steps) {
            let step = self.facts(step);
            if route.from == 0 {
                any.first = any.first | step.first;
            }
            any.makes_nodes |= step.makes_nodes;
            any.add_reads(step, route.from == 0);
        }
        any
    }

    pub(super) fn sequence_facts(&self, items: &[Expr]) -> Facts {
        let mut all = Facts::EMPTY;
        let mut last = Facts::EMPTY;
        for item in items {
            last = self.facts(item);
            if all.is_nullable {
                all.first = all.first | last.first;
            }
            all.add_reads(last, all.is_nullable);
            all.is_nullable &= last.is_nullable;
            all.makes_nodes |= last.makes_nodes;
        }
        // `!"*/" .` is sure of all but the bytes that the lookahead starts with.
        let Some((_, lookaheads)) = items.split_last().filter(|_| last.sure != ByteSet::EMPTY)
        else {
            return all;
        };
        (all.sure, all.is_class) = (last.sure, last.is_class);
        for item in lookaheads {
            let Expr::Look { negated: true, inner } = item else { return all.vague() };
            let refused = self.facts(inner);
            if refused.is_nullable {
                return all.vague();
            }
            all.sure = without(all.sure, refused.first);
            all.is_class &= refused.is_class;
        }
        all
    }

    fn choice_facts(&self, alternatives: &[Expr]) -> Facts {
        let mut any = Facts { is_class: true, ..Facts::terminal(ByteSet::EMPTY) };
        for alternative in alternatives {
            let facts = self.facts(alternative);
            if !any.is_nullable {
                any.sure = any.sure | without(facts.sure, any.first);
            }
            any.add_reads(facts, true);
            any.is_class &= facts.is_class;
            any.is_nullable |= facts.is_nullable;
            any.first = any.first | facts.first;
            any.makes_nodes |= facts.makes_nodes;
        }
        any.is_class &= any.sure == any.first;
        any
    }

    /// The bytes that a repetition can step over in one go, in place of matching items.
    pub fn run_of(&self, repeat: &Repeat) -> Option<ByteSet> {
        if repeat.min > 1 || repeat.max.is_some() {
            return None;
        }
        let item = Some(self.facts(&repeat.item)).filter(|item| !item.is_nullable)?;
        // `([ \t]+ / Comment)*` is the usual way to write whitespace, and means the same without the `+`.
        let first = std::iter::successors(Some(&repeat.item), |expr| match expr {
            Expr::Choice(alternatives) => alternatives.first(),
            Expr::Call(rule) if self.rules[*rule].cycle.is_none() => Some(&self.rules[*rule].body),
            _ => None,
        });
        let mut run = item.sure;
        if let Some(Expr::Repeat(inner)) = first.take(MOST_STEPS_TO_A_RUN).last()
            && (inner.min, inner.max) == (1, None)
            && let facts = self.facts(&inner.item)
            && !facts.is_nullable
        {
            run = run | facts.sure;
        }
        (run != ByteSet::EMPTY).then_some(run)
    }

    /// If `expr` starts with spacing: that rule, and the bytes of which one must follow it.
    pub fn past_spacing(&self, expr: &Expr) -> Option<(usize, ByteSet)> {
        match expr {
            Expr::Sequence(items) => {
                let start = items.iter().position(|item| !matches!(item, Expr::Wrap(_)))?;
                match items[start] {
                    Expr::Call(rule) if self.rules[rule].role == Role::Spacing => {
                        Some((rule, self.sequence_facts(&items[start + 1..]).guard()?))
                    }
                    ref first => self.past_spacing(first),
                }
            }
            Expr::Spaced(spaced) => Some((spaced.skip, self.facts(&spaced.inner).guard()?)),
            Expr::Choice(alternatives) => {
                let (spacing, first) = self.past_spacing(alternatives.first()?)?;
                alternatives[1..].iter().try_fold((spacing, first), |(_, all), alternative| {
                    let (other, first) = self.past_spacing(alternative)?;
                    (other == spacing).then_some((spacing, all | first))
                })
            }
            _ => None,
        }
    }

    /// Per alternative, the bytes at which a later one could match, if they are not all.
    pub fn later_guards(&self, alternatives: &[Expr]) -> Vec<Option<ByteSet>> {
        let mut later = Some(ByteSet::EMPTY);
        let mut guards = vec![None; alternatives.len()];
        for (guard, alternative) in guards.iter_mut().zip(alternatives).rev() {
            *guard = later;
            later = later.zip(self.facts(alternative).guard()).map(|(all, first)| all | first);
        }
        guards
    }
}

/// The bytes at which a character of `set` surely starts, and those at which one may.
pub fn bytes_of(set: &CharSet) -> (ByteSet, ByteSet) {
    let mut ascii = ByteSet::EMPTY;
    for &(low, high) in set.ranges().iter().take_while(|(low, _)| low.is_ascii()) {
        ascii = ascii | ByteSet::range(low as u8, high.min('\x7f') as u8);
    }
    match set.ranges().last() {
        Some(&(..='\u{80}', char::MAX)) => (ascii | ByteSet::WIDE, ascii | ByteSet::WIDE),
        Some(&(_, '\u{80}'..)) => (ascii, ascii | ByteSet::WIDE),
        _ => (ascii, ascii),
    }
}

pub(super) fn literal_facts(Literal { text, ignores_case }: &Literal) -> Facts {
    let only = |byte: u8| ByteSet::range(byte, byte);
    let first = only(text.as_bytes()[0]);
    match text.chars().next().map(fold) {
        // The Kelvin sign and the long s are the only characters outside ASCII that fold into it.
        Some(folded @ ('k' | 's')) if *ignores_case => Facts::terminal(
            only(folded as u8) | only(folded.to_ascii_uppercase() as u8) | ByteSet::WIDE,
        ),
        Some(folded @ '\0'..='\x7f') if *ignores_case => {
            Facts::terminal(only(folded as u8) | only(folded.to_ascii_uppercase() as u8))
        }
        _ if *ignores_case => Facts::terminal(ByteSet::WIDE),
        _ if text.len() == 1 => Facts { sure: first, is_class: true, ..Facts::terminal(first) },
        _ => Facts::terminal(first),
    }
}

/// `sure` less `refused`, keeping the bytes outside ASCII all or none.
fn without(sure: ByteSet, refused: ByteSet) -> ByteSet {
    sure & !if refused.meets(ByteSet::WIDE) { refused | ByteSet::WIDE } else { refused }
}
