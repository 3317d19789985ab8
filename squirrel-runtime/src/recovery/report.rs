//! Turns a diagnosis and its repair into an [`Error`].

use alloc::boxed::Box;

use alloc::vec::Vec;
use core::ops::Range;

use super::diagnosis::{Case, Diagnosis};
use super::edit::{Edit, Name};
use super::lines;
use super::spelling::is_slip;
use super::{Context, Problem};
use crate::errors::error::{Details, Wording, excerpt_of, last_character};
use crate::errors::location::LocationIndex;
use crate::program::is_word_character;
use crate::{Error, ErrorKind, Expected, Location};

/// What is known of the mistake behind an edit.
pub(super) enum Finding {
    /// With the repair that the message is to speak of, if that is another.
    Case(Case, Option<Edit>),
    /// The error for an earlier repair of the same mistake.
    Reported(Error),
}

impl Context<'_> {
    /// Takes the chosen edits out of the draft, and gives each with its error.
    pub(super) fn report(&mut self, findings: Vec<Finding>) -> Vec<(Edit, Error)> {
        let (input, edits) = (self.problem.input, self.draft.chosen().to_vec());
        let locations = core::cell::OnceCell::new();
        let locate = |at| {
            let index = locations.get_or_init(|| LocationIndex::for_few(input, edits.len()));
            index.locate(input, at)
        };
        let reporter = Reporter { problem: self.problem, locate: &locate };
        // From the last to the first, so that no text is parsed again on the way to the next.
        let report = |(index, (finding, edit)): (usize, (Finding, &Edit))| {
            self.draft.choose(index..index + 1, None);
            let Error(details) = match finding {
                Finding::Case(case, meant) => {
                    reporter.repaired(self.diagnose_case(&case), meant.as_ref().unwrap_or(edit))
                }
                Finding::Reported(error) => error,
            };
            let (span, missing) = (edit.skipped.clone(), reporter.missing(edit));
            let error = Error(Box::new(Details { span, missing, ..*details }));
            (edit.clone(), error)
        };
        let mut reported: Vec<_> =
            findings.into_iter().zip(&edits).enumerate().rev().map(report).collect();
        reported.reverse();
        reported
    }
}

pub(super) struct Reporter<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) locate: &'a dyn Fn(usize) -> Location,
}

impl Reporter<'_> {
    /// The error for a parse that stops here.
    pub(super) fn strict(&self, seen: Diagnosis) -> Error {
        Error(Box::new(self.details(&seen, &[])))
    }

    /// What to say of a mistake that `edit` repairs.
    fn repaired(&self, seen: Diagnosis, edit: &Edit) -> Error {
        let (input, missing) = (self.problem.input, self.missing(edit));
        let is_here = edit.skipped.is_empty() || seen.at <= edit.skipped.start;
        let mut details = self.details(&seen, if is_here { &missing } else { &[] });
        // The parser may have read a misspelt keyword as a name, and got stuck only later.
        if let [Expected::Literal(keyword)] = &missing[..]
            && is_slip(&input[edit.skipped.clone()], keyword)
        {
            (details.kind, details.wording.setting) = (ErrorKind::Mismatch, None);
            details.expected.clone_from(&missing);
        }
        // Skipping an opener makes up for its closer.
        if let Some(open) = seen.opening.filter(|open| {
            details.wording.hides_found
                && seen.at > edit.skipped.end
                && edit.skipped.contains(&open.start)
        }) {
            details.kind = ErrorKind::Unclosed;
            details.opened = Some((open.opener, (self.locate)(open.start)));
            details.wording.likeliest = Some(open.closer);
        }
        Error(Box::new(details))
    }

    fn missing(&self, edit: &Edit) -> Vec<Expected> {
        let name = |(name, part): &(Name, Range<usize>)| match *name {
            Name::Symbol(symbol) => self.problem.program.expected(symbol),
            Name::Captured(_) => Expected::Literal(edit.text[part.clone()].into()),
        };
        edit.missing.iter().map(name).collect()
    }

    fn details(&self, seen: &Diagnosis, missing: &[Expected]) -> Details {
        let (input, program) = (self.problem.input, &self.problem.program);

        let location = (self.locate)(seen.at);
        let ends_line = lines::has_line_break(&input[seen.at..seen.found.start]);
        let mut details = Details {
            kind: ErrorKind::Mismatch,
            span: seen.found.clone(),
            location,
            found: excerpt_of(&input[seen.found.clone()]),
            expected: seen.expected.clone(),
            missing: Vec::new(),
            opened: None,
            wording: Wording {
                likeliest: missing.first().cloned(),
                setting: seen.setting.clone(),
                hides_found: ends_line,
                misindent: seen.misindent,
                given: None,
            },
            last_character: last_character(input),
        };
        let is_cut_off =
            input[seen.found.start..].chars().next().is_none_or(|next| matches!(next, '\n' | '\r'));
        let closer = seen.expected.iter().find(|item| matches!(item, Expected::Literal(_)));
        // Its opener may come after a prefix, as in `r#"`.
        let is_delimited =
            |start: usize| !input[start..seen.at.max(start)].chars().all(is_word_character);
        let is_unterminated = |&(_, start): &(u32, usize)| {
            closer.is_some() && (is_cut_off || missing.first() == closer) && is_delimited(start)
        };
        if let Some((token, start)) = seen.token.filter(is_unterminated) {
            details.kind = ErrorKind::Unterminated;
            details.location = (self.locate)(start);
            details.span = start..seen.found.start;
            details.opened = Some((program.expected(token), details.location));
        } else if let Some(open) = &seen.opening
            && (seen.expected.contains(&open.closer) || missing.contains(&open.closer))
        {
            let opened = (self.locate)(open.start);
            details.opened = Some((open.opener.clone(), opened));
            let is_lost = missing.first() == Some(&open.closer)
                && opened.line() < location.line()
                && ends_line;
            if open.opener != open.closer && (details.found.is_none() || is_lost) {
                (details.kind, details.wording.likeliest) =
                    (ErrorKind::Unclosed, Some(open.closer.clone()));
            }
        }
        if seen.misindent.is_some() {
            details.kind = ErrorKind::Indentation;
        }
        let is_stray = seen.is_foreign
            && program.has_spacing()
            && missing.is_empty()
            && seen.found.len() <= size_of::<char>()
            && !input[seen.found.clone()].contains(is_word_character);
        let has_advice = !details.expected.is_empty() || !missing.is_empty();
        if details.kind == ErrorKind::Mismatch && (!has_advice || is_stray || seen.is_unwanted) {
            details.kind = ErrorKind::Unexpected;
        }
        details
    }
}
