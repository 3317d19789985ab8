//! Turns a diagnosis and its repair into an [`Error`].

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Problem;
use super::diagnosis::Diagnosis;
use super::edit::Edit;
use super::spelling::is_slip;
use crate::errors::error::Details;
use crate::program::is_word_character;
use crate::{Error, ErrorKind, Expected, Location};

/// The most characters of the input that a message quotes.
const MOST_QUOTED: usize = 24;
/// How many of a token's first characters are searched for an opening quote.
const LONGEST_OPENING: usize = 24;

pub(super) struct Reporter<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) locate: &'a dyn Fn(usize) -> Location,
}

impl Reporter<'_> {
    /// The error for a parse that stops here.
    pub(super) fn strict(&self, seen: Diagnosis) -> Error {
        Error(Box::new(self.details(&seen)))
    }

    /// The error for a parse that went on with `edit`.
    pub(super) fn repaired(&self, seen: Diagnosis, edit: &Edit) -> Error {
        let (input, program) = (self.problem.input, &self.problem.program);
        let mut details = self.details(&seen);
        details.span = edit.skipped.clone();
        details.missing =
            edit.missing.iter().map(|&(symbol, _)| program.expected(symbol)).collect();

        if details.kind == ErrorKind::Unterminated {
            return Error(Box::new(details));
        }
        // The parser may have read a misspelt keyword as a name, and got stuck only later.
        if let [(symbol, _)] = edit.missing[..]
            && is_slip(&input[edit.skipped.clone()], program.text_of(symbol))
        {
            details.kind = ErrorKind::Mismatch;
            details.location = (self.locate)(edit.skipped.start);
            details.found = self.quote(edit.skipped.clone());
            details.expected.clone_from(&details.missing);
        }
        let closes = |closer| edit.missing.iter().any(|&(symbol, _)| symbol == closer);
        if let Some(bracket) = seen.bracket.filter(|bracket| closes(bracket.closer)) {
            let opened = (self.locate)(bracket.start);
            details.opened = Some((program.expected(bracket.opener), opened));
            if opened.line() < details.location.line() && edit.skipped.is_empty() {
                details.kind = ErrorKind::Unclosed;
            }
        }
        // What is missing at the end of a line belongs there, not at the next line's first token.
        let gap = input.get(edit.skipped.start..seen.found.start).unwrap_or_default();
        if edit.skipped.is_empty() && gap.contains(['\r', '\n']) && gap.trim_start().is_empty() {
            details.location = (self.locate)(edit.skipped.start);
        }
        Error(Box::new(details))
    }

    fn details(&self, seen: &Diagnosis) -> Details {
        let program = &self.problem.program;
        let mut expected: Vec<_> =
            seen.expected.iter().map(|&symbol| program.expected(symbol)).collect();
        expected.extend(seen.may_end.then_some(Expected::EndOfInput));
        let input = self.problem.input;
        let last_start = input.char_indices().next_back().map_or(0, |(start, _)| start);
        let mut details = Details {
            kind: ErrorKind::Mismatch,
            span: seen.found.clone(),
            location: (self.locate)(seen.found.start),
            found: self.quote(seen.found.clone()),
            expected,
            missing: Vec::new(),
            opened: None,
            last_character: last_start..input.len(),
        };
        let ends_line =
            input[seen.found.start..].chars().next().is_none_or(|c| matches!(c, '\n' | '\r'));
        // The opening quote may come after a prefix, as in `r#"`.
        let is_delimited = |start: usize| {
            let mut opening = input[start..seen.found.start].chars().take(LONGEST_OPENING);
            input[start..].starts_with(|c: char| c.is_ascii_punctuation())
                || opening.any(|c| matches!(c, '"' | '\''))
        };
        let has_closer = details.expected.iter().any(|item| matches!(item, Expected::Literal(_)));
        let bracket = seen.bracket.filter(|bracket| seen.expected.contains(&bracket.closer));
        if let Some((token, start)) =
            seen.token.filter(|&(_, start)| ends_line && has_closer && is_delimited(start))
        {
            details.kind = ErrorKind::Unterminated;
            details.location = (self.locate)(start);
            details.span.start = start;
            details.span.end = seen.found.start;
            details.opened = Some((program.expected(token), details.location));
        } else if let Some(bracket) = bracket {
            details.opened = Some((program.expected(bracket.opener), (self.locate)(bracket.start)));
            if details.found.is_none() {
                details.kind = ErrorKind::Unclosed;
            }
        }
        let is_stray = seen.is_foreign
            && seen.found.len() <= size_of::<char>()
            && !input[seen.found.clone()].contains(is_word_character);
        if details.kind == ErrorKind::Mismatch
            && (details.expected.is_empty() || is_stray && program.has_spacing())
        {
            details.kind = ErrorKind::Unexpected;
        }
        details
    }

    fn quote(&self, span: Range<usize>) -> Option<String> {
        let mut characters = self.problem.input[span].chars();
        let mut quoted: String = characters.by_ref().take(MOST_QUOTED).collect();
        quoted.extend(characters.next().map(|_| '…'));
        (!quoted.is_empty()).then_some(quoted)
    }
}
