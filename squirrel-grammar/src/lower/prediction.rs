//! At which [cues](squirrel_runtime::program::Cue) an expression can match: first sets, over
//! keywords and over names with the byte after them.
//!
//! The expression is run on all cues at once. A [`Reach`] holds the cues that may have got to each
//! of four places:
//!
//! ```text
//! count = 1        Lambda <- Name "->" Body     start: every cue
//! ^ start                    Name               end: every name
//!  ^^^^ inside                    "->"          beyond: a name with `-` after it
//!      ^^ end
//!        ^ beyond
//! ```
//!
//! So `Lambda` need not be tried on `count = 1`. Every step errs towards more cues, and any
//! terminal may match at an unknown cue, or at an unknown byte after a name.

use squirrel_runtime::program::ByteSet;

use super::cues::{Cues, Words, ascii};
use super::ir::{Expr, Grammar, Repeat, Search};
use crate::graph;
use crate::model::{self, Literal};

/// The bit of an unknown byte.
pub(super) const UNKNOWN: u128 = 1;

/// Per place, the cues at which a match may have got there. Only a name has an inside and an end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Reach {
    /// Nothing has been consumed.
    pub(super) start: Cues,
    /// Some of the name, or all of it.
    pub(super) inside: u128,
    /// All of the name, and perhaps a space.
    pub(super) end: u128,
    /// More than the cue tells of.
    pub(super) beyond: Cues,
}

impl Reach {
    const NONE: Self = Self { start: Cues::NONE, inside: 0, end: 0, beyond: Cues::NONE };
    pub(super) const START: Self = Self { start: Cues::ALL, ..Self::NONE };
    const INSIDE: Self = Self { inside: u128::MAX, ..Self::NONE };
    pub(super) const END: Self = Self { end: u128::MAX, ..Self::NONE };

    /// The cues that have got anywhere.
    pub(super) fn any(&self) -> Cues {
        self.start | self.beyond | Cues::names(self.inside | self.end)
    }

    fn is_past(&self) -> bool {
        self.inside | self.end == 0 && self.start == Cues::NONE
    }

    fn add(&mut self, other: &Self) {
        self.add_among(other, Cues::ALL);
    }

    fn add_among(&mut self, other: &Self, cues: Cues) {
        self.start = self.start | other.start & cues;
        self.inside |= other.inside & cues.names;
        self.end |= other.end & cues.names;
        self.beyond = self.beyond | other.beyond & cues;
    }

    fn only_beyond(&self) -> Self {
        Self { beyond: self.beyond, ..Self::NONE }
    }
}

/// What is known of a rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Summary {
    /// Where it may get to from the start, from the inside and from the end.
    reaches: [Reach; 3],
    /// The cues at which it surely matches.
    sure: Cues,
}

/// A grammar's words, and the cues at which its expressions can match.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// The words.
    pub words: Words,
    /// Per ASCII byte in lower case, the keywords that start with it in either case.
    initials: Vec<ByteSet>,
    rules: Vec<Summary>,
}

impl Prediction {
    /// Finds the summary of every rule as a least fixed point, if the grammar has keywords.
    pub fn new(grammar: &Grammar, source: &model::Grammar) -> Option<Self> {
        let words = Words::choose(grammar, source)?;
        let mut initials = vec![ByteSet::EMPTY; 128];
        for (index, literal) in (0..).zip(&words.literals) {
            let keywords =
                &mut initials[usize::from(literal.text.as_bytes()[0].to_ascii_lowercase())];
            *keywords = *keywords | ByteSet::range(index, index);
        }
        let mut this =
            Self { words, initials, rules: vec![Summary::default(); grammar.rules.len()] };

        let calls = grammar.call_graph();
        for component in graph::components(&calls) {
            let is_cycle = graph::is_cycle(&component, &calls);
            let mut is_changing = true;
            while std::mem::take(&mut is_changing) {
                for &rule in &component {
                    let body = &grammar.rules[rule].body;
                    let reaches = [Reach::START, Reach::INSIDE, Reach::END];
                    let reaches = reaches.map(|from| this.advance(grammar, body, from));
                    let sure = if is_cycle { Cues::NONE } else { this.sure(body) };
                    is_changing |= is_cycle && reaches != this.rules[rule].reaches;
                    this.rules[rule] = Summary { reaches, sure };
                }
            }
        }
        Some(this)
    }

    /// The cues at which `expr` may match, if only empty input. They include the unknown one.
    pub fn cues(&self, grammar: &Grammar, expr: &Expr) -> Cues {
        self.cues_of_sequence(grammar, std::slice::from_ref(expr))
    }

    /// The same for `items` in turn.
    pub fn cues_of_sequence(&self, grammar: &Grammar, items: &[Expr]) -> Cues {
        self.advance_through(grammar, items, Reach::START).any()
            | Cues { bytes: UNKNOWN, ..Cues::NONE }
    }

    /// Where a match of `expr` may get to.
    pub(super) fn advance(&self, grammar: &Grammar, expr: &Expr, from: Reach) -> Reach {
        if from.is_past() {
            return from;
        }
        match expr {
            Expr::Literal(literal) => self.literal(literal, grammar.facts(expr).first, from),
            Expr::Word(word) => match self.words.index_of(&word.word) {
                Some(index) => self.keyword(index, grammar.facts(expr).first, from),
                None => self.literal(&word.word.literal, grammar.facts(expr).first, from),
            },
            Expr::Class(..) => self.character(grammar.facts(expr).first, from),
            Expr::Function(_) | Expr::BackReference(_) => Reach { beyond: from.any(), ..from },
            Expr::Call(rule) | Expr::Recursion(rule) => self.call(*rule, from),
            Expr::Sequence(items) => self.advance_through(grammar, items, from),
            Expr::Capture(parts) => self.advance_through(grammar, parts.as_slice(), from),
            Expr::Choice(alternatives) => {
                let mut any = from.only_beyond();
                alternatives.iter().for_each(|it| any.add(&self.advance(grammar, it, from)));
                any
            }
            Expr::Repeat(repeat) => self.repeat(grammar, repeat, from),
            Expr::Look { negated: true, inner } => {
                Reach { start: from.start & !self.sure(inner), ..from }
            }
            Expr::Look { negated: false, inner } => {
                let cues = self.advance(grammar, inner, from).any();
                let mut held = from.only_beyond();
                held.add_among(&from, cues);
                held
            }
            Expr::Node(_, inner) | Expr::Pass(_, inner) | Expr::Block(_, inner) => {
                self.advance(grammar, inner, from)
            }
            Expr::Wrap(_) | Expr::Line(_) => from,
            Expr::Spaced(spaced) => {
                let mut reach = self.advance(grammar, &spaced.inner, self.call(spaced.skip, from));
                if spaced.gives_back {
                    reach.add(&from);
                }
                reach
            }
            Expr::When(when) => {
                let mut reach = self.advance(grammar, &when.then, from);
                reach.add(&from);
                reach
            }
            Expr::Search(search) => self.search(grammar, search, from),
        }
    }

    fn advance_through(&self, grammar: &Grammar, items: &[Expr], from: Reach) -> Reach {
        items.iter().fold(from, |reach, item| self.advance(grammar, item, reach))
    }

    pub(super) fn call(&self, rule: usize, from: Reach) -> Reach {
        let mut reach = from.only_beyond();
        let places = [from.start, Cues::names(from.inside), Cues::names(from.end)];
        for (summary, cues) in self.rules[rule].reaches.iter().zip(places) {
            if cues != Cues::NONE {
                reach.add_among(summary, cues);
            }
        }
        reach
    }

    /// One character that starts with a byte of `first`.
    fn character(&self, first: ByteSet, from: Reach) -> Reach {
        let (bytes, words) = (ascii(first) | UNKNOWN, &self.words);
        let mut keywords = ByteSet::EMPTY;
        let mut initials = ascii(first & words.starts);
        while initials != 0 {
            let initial = (initials.trailing_zeros() as u8).to_ascii_lowercase();
            keywords = keywords | self.initials[usize::from(initial)];
            initials &= initials - 1;
        }
        let when = |holds: bool, names: u128| if holds { names } else { 0 };
        let names = from.inside & bytes & !ascii(words.parts) | from.end & bytes;
        let passed = from.start & Cues { bytes, names: 0, keywords };
        Reach {
            start: Cues::NONE,
            inside: when(first.meets(words.starts), from.start.names)
                | when(first.meets(words.parts), from.inside),
            end: when(first.contains(b' '), from.inside | from.end),
            beyond: from.beyond | passed | Cues::names(names),
        }
    }

    fn literal(&self, literal: &Literal, first: ByteSet, from: Reach) -> Reach {
        let mut reach = self.character(first, from);
        for next in literal.text.chars().skip(1) {
            if reach.is_past() {
                break;
            }
            let rest = Literal { text: next.into(), ignores_case: literal.ignores_case };
            reach = self.character(super::facts::literal_facts(&rest).first, reach);
        }
        reach
    }

    fn keyword(&self, index: u8, first: ByteSet, from: Reach) -> Reach {
        let own = Cues { bytes: UNKNOWN, names: 0, keywords: ByteSet::range(index, index) };
        // From inside a name it may be the rest of that name.
        let later = from.end & (ascii(first) | UNKNOWN) | from.inside;
        let beyond = from.beyond | from.start & own | Cues::names(later);
        Reach { beyond, ..Reach::NONE }
    }

    fn repeat(&self, grammar: &Grammar, repeat: &Repeat, from: Reach) -> Reach {
        let mut reach = self.advance(grammar, &repeat.item, from);
        if repeat.min == 0 {
            reach.add(&from);
        }
        while repeat.max != Some(1) {
            let before = reach;
            reach.add(&self.advance(grammar, &repeat.item, before));
            if reach == before {
                break;
            }
        }
        if reach.inside != 0 && self.takes_rest_of_word(grammar, repeat) {
            reach.end |= std::mem::take(&mut reach.inside);
        }
        reach
    }

    /// Whether `repeat` cannot stop inside a word.
    pub(super) fn takes_rest_of_word(&self, grammar: &Grammar, repeat: &Repeat) -> bool {
        repeat.max.is_none() && !self.words.parts.meets(!grammar.facts(&repeat.item).sure)
    }

    fn search(&self, grammar: &Grammar, search: &Search, from: Reach) -> Reach {
        let count = search.routes.iter().map(|route| route.to).fold(search.goal, usize::max) + 1;
        let mut states = vec![from.only_beyond(); count];
        states[0] = from;
        loop {
            let before = states.clone();
            for (route, step) in search.routes.iter().zip(&search.steps) {
                let reach = self.advance(grammar, step, states[route.from]);
                states[route.to].add(&reach);
            }
            if states == before {
                return states[search.goal];
            }
        }
    }

    /// The cues at which `expr` surely matches. Errs towards fewer.
    fn sure(&self, expr: &Expr) -> Cues {
        match expr {
            Expr::Word(word) => self.words.index_of(&word.word).map_or(Cues::NONE, |index| Cues {
                keywords: ByteSet::range(index, index),
                ..Cues::NONE
            }),
            Expr::Literal(Literal { text, ignores_case: false }) if text.len() == 1 => {
                Cues { bytes: 1 << text.as_bytes()[0] & !UNKNOWN, ..Cues::NONE }
            }
            Expr::Choice(all) => all.iter().fold(Cues::NONE, |any, one| any | self.sure(one)),
            Expr::Node(_, inner) => self.sure(inner),
            Expr::Call(rule) => self.rules[*rule].sure,
            _ => Cues::NONE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load_text;
    use crate::lower::{Rewrites, lower};

    /// Which of `texts` the first of these `rules` is tried on.
    fn tried<'t>(rules: &str, texts: &[&'t str]) -> Vec<&'t str> {
        let tokens =
            "@identifier @reserved('if') Name <- [a-zA-Z] [a-zA-Z0-9]*; @trivia ~_ <- [ \\n]+;";
        let source = load_text(&format!("{rules} {tokens}")).grammar.unwrap();
        let grammar = lower(&source, Rewrites::All);
        let prediction = Prediction::new(&grammar, &source).unwrap();
        let (cues, words) = (
            prediction.cues(&grammar, &Expr::Call(grammar.entries[0].unwrap())),
            &prediction.words,
        );
        let is_tried =
            |text: &&str| cues.contains(words.vocabulary().read(text.as_bytes(), 0).0.index());
        texts.iter().copied().filter(is_tried).collect()
    }

    #[test]
    fn a_keyword_is_told_from_names_and_other_keywords() {
        let texts = ["if x", "iffy x", "in x", "IN", "if", "(", "if\u{e9}"];
        assert_eq!(tried("A <- 'if' 'in'i;", &texts), ["if x", "if", "if\u{e9}"]);
        assert_eq!(tried("A <- 'in'i 'if';", &texts), ["in x", "IN", "if\u{e9}"]);
        assert_eq!(tried("A <- Name 'in'i?;", &texts), ["iffy x", "in x", "IN", "if\u{e9}"]);
    }

    #[test]
    fn the_byte_after_a_name_rules_out_what_cannot_go_on_with_it() {
        let texts = ["x ->", "x->", "xy = 1", "x y", "x\n->", "x  ->", "x.y z"];
        assert_eq!(tried("A <- Name '->';", &texts), ["x ->", "x->", "x\n->", "x  ->"]);
        assert_eq!(tried("A <- Name+ % '.' Name;", &texts), ["x y", "x\n->", "x  ->", "x.y z"]);
    }

    #[test]
    fn a_token_may_start_like_a_name() {
        assert_eq!(tried("@token A <- [rb]* '\"';", &["r\"", "\"", "r(", "if"]), ["r\"", "\""]);
    }
}
