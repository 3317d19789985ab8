//! What the bounds at an error say about it: what was expected, and what was being parsed.
//!
//! After `if (a +` a big grammar has dozens of bounds. The list is shortened step by step, until it
//! is short enough to read: a rule is named in place of all that it starts with, operators that
//! would only go on with an expression are left out, and then all but the nearest ways to an end.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Context;
use super::bounds::{Bound, Bounds, Place};
use super::edit::{Edit, Element, Name};
use super::lexer::{Lexer, Token, TokenKind};
use super::lines::{self, Line};
use super::site::Site;
use crate::Expected;
use crate::errors::error::{Misindent, Setting};
use crate::matching::machine::stack::{Frame, Top};
use crate::program::{Form, Kind, Op, Role, Shape, is_word_character};

/// The longest list of expected things that is not shortened.
const SHORT: usize = 4;
/// The most names in a list that are checked by a parse, and how many of its starts each gets.
const MOST_CHECKED: usize = 12;
const STARTS_CHECKED: usize = 2;

/// What the search has found out about a mistake. Offsets are those of the input.
#[derive(Clone, Debug)]
pub(super) struct Case {
    /// Where the parser was stuck, the end of the token before, and the start of any around it.
    at: usize,
    gap: usize,
    token: Option<usize>,
    /// What the repair skips, and the first element that it puts in.
    skipped: Range<usize>,
    missing: Option<Name>,
    /// Where something is missing that the skip makes up for.
    blame: Option<usize>,
}

impl Case {
    pub(super) fn new(site: &Site, edit: &Edit, blame: Option<usize>) -> Self {
        let near = &site.strips[0];
        Self {
            at: site.at,
            gap: near.end_before(near.places.len() - 1),
            token: site.token,
            skipped: edit.skipped.clone(),
            missing: edit.missing.first().map(|&(name, _)| name),
            blame,
        }
    }

    /// Text that has to go only because of a mistake elsewhere.
    pub(super) fn stray(skipped: Range<usize>) -> Self {
        let at = skipped.start;
        Self { at, gap: at, token: None, skipped, missing: None, blame: None }
    }
}

/// All that a message needs, apart from the repair. Offsets are those of the input.
#[derive(Clone, Debug, Default)]
pub(super) struct Diagnosis {
    /// The place that it speaks of.
    pub(super) at: usize,
    /// The token there, or the next: empty at the end of the input.
    pub(super) found: Range<usize>,
    pub(super) is_foreign: bool,
    /// Whether what was found could stand here, but is what the repair skips.
    pub(super) is_unwanted: bool,
    /// With those that end the open construct soonest first.
    pub(super) expected: Vec<Expected>,
    pub(super) setting: Option<Setting>,
    pub(super) misindent: Option<Misindent>,
    /// The symbol and the start of the token that the place is within.
    pub(super) token: Option<(u32, usize)>,
    /// The innermost pair of brackets that is open, or a capture that has to be repeated.
    pub(super) opening: Option<Opening>,
}

#[derive(Clone, Debug)]
pub(super) struct Opening {
    pub(super) opener: Expected,
    pub(super) closer: Expected,
    pub(super) start: usize,
}

/// A bound, and the names that a message could give it.
struct Named<'g> {
    element: Option<Element<'g>>,
    name: Name,
    /// The phrases that start with it, outermost first.
    phrases: Vec<(Top, u32, Role)>,
    /// Whether it would only add an operator or a suffix to what stands before it.
    extends: bool,
    distance: u32,
    /// The innermost node that is open around it, and whether it would end that.
    within: Option<(u32, bool)>,
}

impl<'g> Context<'g> {
    /// The diagnosis of the mistake that `case` tells of. The edits from its own on must be undone.
    pub(super) fn diagnose_case(&mut self, case: &Case) -> Diagnosis {
        let (input, Range { start, end }) = (self.problem.input, case.skipped.clone());
        let next = self.lexer.skip_spacing(input, end);
        if start == input.len() {
            // What is missing belongs after the last token, not after the comments that follow it.
            return Diagnosis { at: case.gap.min(start), ..self.diagnose(start, case.missing) };
        }
        if case.missing.is_none()
            && end == next
            && input[start..end].trim_ascii().is_empty()
            && self.has_layout
        {
            let diagnosis = self.diagnose(end, None);
            return Diagnosis {
                misindent: diagnosis.misindent.or(Some(Misindent::Unlike)),
                ..diagnosis
            };
        }
        let is_in_broken_token = case.token.is_some_and(|token| start <= case.at && token < end);
        match (case.missing, case.blame) {
            (Some(_), _) if end < input.len() => self.diagnose_gap(start, case.missing),
            (None, Some(blame)) => self.diagnose_gap(blame, None),
            // The parser is stuck within what is skipped, or right after it on the same line.
            _ if is_in_broken_token
                || (start..=next).contains(&case.at)
                    && !lines::has_line_break(&input[end.min(case.at)..case.at]) =>
            {
                self.diagnose(case.at, None)
            }
            // A line that was left unfinished.
            _ if next == case.at && !is_lone_token(start..end, &mut self.lexer) => {
                self.diagnose_gap(end, None)
            }
            _ => Diagnosis { is_unwanted: true, ..self.diagnose(start, None) },
        }
    }

    /// What was expected at `at`. The setting is that of the `likeliest` element, if one is known.
    pub(super) fn diagnose(&mut self, at: usize, likeliest: Option<Name>) -> Diagnosis {
        self.diagnose_before(at, at, likeliest)
    }

    /// The same for a `gap` after a token, where what was found is the next token.
    fn diagnose_gap(&mut self, gap: usize, likeliest: Option<Name>) -> Diagnosis {
        let next =
            self.lexer.token_from(gap).map_or(self.problem.input.len(), |token| token.span.start);
        // Within a line, the message points at what was found.
        let is_within_line = !lines::has_line_break(&self.problem.input[gap..next])
            && next < self.problem.input.len();
        let diagnosis = self.diagnose_before(gap, next, likeliest);
        Diagnosis {
            at: if is_within_line && diagnosis.token.is_none() { next } else { gap },
            ..diagnosis
        }
    }

    fn diagnose_before(&mut self, at: usize, next: usize, likeliest: Option<Name>) -> Diagnosis {
        let (input, program) = (self.problem.input, self.problem.program);
        let bounds = self.draft.bounds_after(&Edit::skip(at..at));
        let nearest = bounds.by_distance();
        let token = nearest.first().and_then(|(bound, _)| match bound.place {
            Place::InToken { procedure, start } => {
                Some((program.procedures[procedure as usize].symbol, start))
            }
            Place::BetweenTokens | Place::InSpacing(_) => None,
        });
        let (found, is_foreign) = match token {
            Some(_) => found_at(at, true, &mut self.lexer),
            None => found_at(next, false, &mut self.lexer),
        };
        let opening = nearest.first().and_then(|(bound, _)| bounds.opening(bound));
        let misindent = bounds.misindent(&nearest).filter(|_| at < input.len());
        let (may_end, mut named) = (bounds.may_end, Vec::new());
        for (bound, distance) in
            nearest.iter().filter(|(bound, _)| !matches!(bound.place, Place::InSpacing(_)))
        {
            // If it matches here then lookahead has refused it, and it is no advice.
            let is_refused = likeliest.is_none()
                && found.start == at
                && match program.ops[bound.from.address as usize] {
                    Op::Call { procedure, .. } => {
                        let lexeme = self.lexer.lexeme_of(procedure);
                        lexeme.is_some_and(|lexeme| {
                            self.lexer
                                .end_of(lexeme, at)
                                .is_some_and(|end| end == found.end && end > at)
                        })
                    }
                    _ => {
                        bounds.terminal_matches(bound, &input[found.clone()])
                            && program.text_of(bound.symbol).len() >= found.len()
                    }
                };
            if !is_refused {
                let element = bounds.element(bound, &mut self.samples, &mut self.lexer);
                named.push(bounds.name(bound, *distance, element));
            }
        }
        let token = token.map(|(symbol, start)| (symbol, self.draft.offset_of(start)));
        let opening =
            opening.map(|open| Opening { start: self.draft.offset_of(open.start), ..open });
        self.draft.charge(4 * nearest.len());

        let names = self.legal_names(at, &mut named, may_end);
        let subject =
            named.iter().find(|one| one.element.as_ref().map(|element| element.name) == likeliest);
        let setting = subject.or(named.first()).filter(|_| token.is_none()).and_then(|subject| {
            let is_alone = likeliest.is_some() || names.len() == 1;
            let is_bracket =
                opening.as_ref().is_some_and(|open| open.closer == self.expected(subject));
            self.setting(at, subject, is_alone && !is_bracket)
        });
        let with_name = |name| named.iter().find(|one| one.name == name);
        let mut expected: Vec<_> = names
            .into_iter()
            .map(|name| {
                with_name(name)
                    .map_or_else(|| program.expected(name.symbol()), |one| self.expected(one))
            })
            .collect();
        expected.extend(may_end.then_some(Expected::EndOfInput));
        Diagnosis {
            at,
            found,
            is_foreign,
            is_unwanted: false,
            expected,
            setting,
            misindent,
            token,
            opening,
        }
    }

    /// The short list for `named`, from which all is removed that the parser turns out not to read.
    fn legal_names(&mut self, at: usize, named: &mut Vec<Named<'g>>, may_end: bool) -> Vec<Name> {
        let (input, program) = (self.problem.input, self.problem.program);
        let is_blank =
            |one: &Named<'_>| program.text_of(one.name.symbol()).trim_matches(' ').is_empty();
        if !named.iter().all(is_blank) {
            named.retain(|one| !is_blank(one));
        }
        let mut checked = Vec::new();
        loop {
            let list = shorten(named, may_end);
            let mut unchecked = list.iter().filter(|(_, name)| !checked.contains(name));
            let Some(&(_, name)) = unchecked.next().filter(|_| checked.len() < MOST_CHECKED) else {
                return distinct(list.into_iter().map(|(_, name)| name));
            };
            checked.push(name);
            let members: Vec<usize> =
                list.iter().filter(|(_, other)| *other == name).map(|&(index, _)| index).collect();
            let is_legal = members.iter().take(STARTS_CHECKED).any(|&index| {
                let Some(element) = named[index].element.clone() else { return true };
                self.reads(&self.samples.spacer.edit(input, at..input.len(), &[element]))
            });
            if !is_legal {
                members.into_iter().rev().for_each(|index| drop(named.remove(index)));
            }
        }
    }

    fn expected(&self, one: &Named<'_>) -> Expected {
        match (one.name, &one.element) {
            (Name::Captured(_), Some(element)) => Expected::Literal(String::from(&*element.text)),
            (name, _) => self.problem.program.expected(name.symbol()),
        }
    }

    /// What was being parsed when `subject` was expected at `at`.
    fn setting(&mut self, at: usize, subject: &Named<'_>, may_end_node: bool) -> Option<Setting> {
        let (input, program) = (self.problem.input, self.problem.program);
        let is_literal = program.symbols[subject.name.symbol() as usize].form == Form::Literal;
        if !is_literal
            || !subject.phrases.is_empty()
                && subject.element.as_ref().is_some_and(|element| element.name != subject.name)
        {
            let before = input[..at].trim_ascii_end();
            let literals = program.literals().map(|symbol| program.text_of(symbol));
            let is_whole = |literal: &&str| {
                before
                    .strip_suffix(literal)
                    .is_some_and(|rest| !self.samples.spacer.must_part(rest, literal))
            };
            let is_on_line = !lines::has_line_break(&input[before.len()..at]);
            let last = literals.filter(is_whole).max_by_key(|literal| literal.len());
            if let Some(literal) = last.filter(|_| is_on_line && !subject.extends) {
                return Some(Setting::AfterLiteral(literal.into()));
            }
        }
        let (symbol, ends_it) = subject.within?;
        let name = program.text_of(symbol).into();
        Some(if ends_it && may_end_node && is_literal {
            Setting::AfterRule(name)
        } else {
            Setting::InRule(name)
        })
    }
}

/// Whether `span` is one token, and the first of its line.
fn is_lone_token(span: Range<usize>, lexer: &mut Lexer<'_>) -> bool {
    lexer.token_from(span.start).is_some_and(|token| token.span.end == span.end)
        && Line::at(lexer.input(), span.start).is_some_and(|line| line.start == span.start)
}

/// The token at `at` or after it, and whether it is foreign.
fn found_at(at: usize, is_inside_token: bool, lexer: &mut Lexer<'_>) -> (Range<usize>, bool) {
    let input = lexer.input();
    let character = at..at + input[at..].chars().next().map_or(0, char::len_utf8);
    match lexer.token_from(at) {
        _ if is_inside_token => (character, false),
        Some(Token { span, kind })
            if span.start == at && !input[at..].starts_with(char::is_whitespace) =>
        {
            // A word is never cut, though the grammar's tokens may match only a part of it.
            let is_word = input[span.clone()].chars().all(is_word_character) && lexer.has_spacing();
            let rest =
                input[span.end..].chars().take_while(|&next| is_word && is_word_character(next));
            (at..span.end + rest.map(char::len_utf8).sum::<usize>(), kind == TokenKind::Foreign)
        }
        _ => (character, false),
    }
}

/// The index of each of `named` that stays in the list, and the name that it has there.
fn shorten(named: &[Named<'_>], may_end: bool) -> Vec<(usize, Name)> {
    let is_long =
        |list: &[(usize, Name)]| distinct(list.iter().map(|&(_, name)| name)).len() > SHORT;
    let mut list: Vec<_> = named.iter().map(|one| one.name).enumerate().collect();
    if is_long(&list) {
        let mut known: Vec<(Top, Option<Name>)> = Vec::new();
        for (one, (_, name)) in named.iter().zip(&mut list) {
            let Some(&(top, ..)) = one.phrases.first() else { continue };
            let index = known.iter().position(|&(other, _)| other == top).unwrap_or_else(|| {
                known.push((top, phrase_name(one, named)));
                known.len() - 1
            });
            *name = known[index].1.unwrap_or(one.name);
        }
    }
    if is_long(&list) && (may_end || named.iter().any(|one| !one.extends)) {
        list.retain(|&(index, _)| !named[index].extends);
    }
    // The list is in order of distance. Names that are equally near stay or go together.
    let names = distinct(list.iter().map(|&(_, name)| name));
    let distance = |name: &Name| {
        list.iter().find(|(_, other)| other == name).map(|&(index, _)| named[index].distance)
    };
    if let Some(too_far) = names.get(SHORT).map(distance) {
        let is_near = |name: &&Name| {
            distance(name) < too_far || !may_end && distance(name) == distance(&names[0])
        };
        let near: Vec<Name> = names.iter().filter(is_near).copied().collect();
        list.retain(|(_, name)| near.contains(name));
    }
    list
}

impl<'g> Bounds<'_, 'g> {
    /// The name for an element that is missing at `bound`: the phrase that it is all of, if any.
    pub(super) fn name_of_whole(&self, bound: &Bound) -> u32 {
        let program = self.program();
        let ends_here = |address: u32| program.distances[address as usize + 1] < Op::TERMINAL_COST;
        let (mut name, mut address) = (None, bound.from.address);
        for (_, frame, procedure) in self.calls(bound.from.top) {
            if frame.pos as usize != self.text.len()
                || !ends_here(address)
                || self.is_start_rule(frame)
            {
                break;
            }
            address = frame.address;
            // A rule that can be empty, such as a list, stands for no one element.
            let is_optional = program.distances[procedure.address as usize] < Op::TERMINAL_COST;
            match (procedure.role, name) {
                _ if is_optional => break,
                (Role::HiddenPhrase, Some((_, Role::Phrase | Role::NamedPhrase))) => {}
                (Role::Phrase | Role::HiddenPhrase | Role::NamedPhrase, _) => {
                    name = Some((procedure.symbol, procedure.role));
                }
                _ => {}
            }
        }
        // A mark is plainer than any rule that is only that mark, such as an empty statement.
        let is_mark =
            bound.is_terminal() && !program.text_of(bound.symbol).starts_with(is_word_character);
        name.filter(|_| !is_mark).map_or(bound.symbol, |(symbol, _)| symbol)
    }

    fn is_start_rule(&self, frame: &Frame) -> bool {
        self.calls(frame.below).next().is_none()
    }

    fn name(&self, bound: &Bound, distance: u32, element: Option<Element<'g>>) -> Named<'g> {
        let program = self.program();
        let name = match program.ops[bound.from.address as usize] {
            Op::BackReference { .. } => Name::Captured(bound.symbol),
            _ => Name::Symbol(bound.symbol),
        };
        let mut named =
            Named { element, name, phrases: Vec::new(), extends: false, distance, within: None };
        let (mut is_last, mut is_fresh, mut address) = (true, true, bound.from.address);
        for (top, frame, &op) in self.near_frames(bound.from.top) {
            let is_here = self.is_here(frame);
            named.extends |= match op {
                Op::Repeat { shape: Shape::Growth, .. } => is_here,
                // All that a `@longest` cycle has matched stands before its next route.
                Op::Search => !is_here && is_fresh,
                _ => false,
            };
            is_fresh &= is_here;
            is_last &= !matches!(op, Op::Repeat { .. });
            let Op::Call { procedure, node } = op else { continue };
            let rule = &program.procedures[procedure as usize];
            is_last &= program.distances
                [core::mem::replace(&mut address, frame.address) as usize + 1]
                < Op::TERMINAL_COST;
            let is_optional = program.distances[rule.address as usize] < Op::TERMINAL_COST;
            match rule.role {
                Role::Continuation => named.extends |= is_here,
                Role::Phrase | Role::NamedPhrase
                    if !is_here && matches!(node, Some(Kind::Rule(_))) =>
                {
                    named.within = Some((rule.symbol, is_last));
                    break;
                }
                _ if !is_here => {}
                Role::NamedPhrase => {
                    (named.name, named.phrases) = (Name::Symbol(rule.symbol), Vec::new())
                }
                // The start rule is all that could be expected, and so says nothing.
                Role::Phrase | Role::HiddenPhrase if !is_optional && !self.is_start_rule(frame) => {
                    named.phrases.insert(0, (top, rule.symbol, rule.role));
                }
                _ => {}
            }
        }

        named
    }

    fn opening(&self, bound: &Bound) -> Option<Opening> {
        if let Some(span) = self.capture(bound).filter(|_| bound.place == Place::BetweenTokens) {
            let text = Expected::Literal(self.text[span.clone()].into());
            return Some(Opening { opener: text.clone(), closer: text, start: span.start });
        }
        self.near_frames(bound.from.top).find_map(|(_, frame, op)| match *op {
            Op::Bracket { opener, closer } if (frame.pos as usize) < self.text.len() => {
                let [opener, closer] =
                    [opener, closer].map(|symbol| self.program().expected(symbol));
                Some(Opening { opener, closer, start: frame.pos as usize })
            }
            _ => None,
        })
    }
}

/// The outermost phrase that starts with `one`; or, if that is hidden and only wraps a visible
/// one, the visible one. A phrase with a single way to start is no shorter than that way.
fn phrase_name(one: &Named<'_>, all: &[Named<'_>]) -> Option<Name> {
    let &(outermost, name, _) = one.phrases.first()?;
    let within = |top: Top| {
        all.iter().filter(move |other| other.phrases.iter().any(|phrase| phrase.0 == top))
    };
    within(outermost).find(|other| other.name != one.name)?;
    let count = within(outermost).count();
    let mut wrapped = one.phrases.iter().take_while(|&&(top, ..)| within(top).count() == count);
    let visible = wrapped.find(|&&(_, _, role)| role == Role::Phrase);
    Some(Name::Symbol(visible.map_or(name, |&(_, visible, _)| visible)))
}

fn distinct(names: impl Iterator<Item = Name>) -> Vec<Name> {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct
}
