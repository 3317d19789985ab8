//! What making and trying candidates needs, and the edits that take a parse to make.

use alloc::vec::Vec;
use core::ops::Range;

use super::Problem;
use super::draft::Draft;
use super::edit::{Edit, Element, Spacer};
use super::lexer::Lexer;
use crate::matching::native::Extent;

/// Work that pays for a close look at one error.
const PLENTY: u64 = 32 << 10;

pub(super) struct Workshop<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) draft: Draft<'a>,
    pub(super) lexer: Lexer<'a>,
    pub(super) spacer: Spacer<'a>,
    /// The work at which the search for the present error stops.
    pub(super) deadline: u64,
}

impl<'a> Workshop<'a> {
    pub(super) fn new(problem: Problem<'a>) -> Self {
        let (draft, lexer) = (Draft::new(problem, Extent::Whole), Lexer::new(problem));
        Self { problem, draft, lexer, spacer: Spacer::new(&problem.program), deadline: 0 }
    }

    pub(super) fn work(&self) -> u64 {
        self.draft.work() + self.lexer.work()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.work() >= self.deadline
    }

    /// Whether there is only enough left for the likeliest candidates.
    pub(super) fn is_short(&self) -> bool {
        self.work() + PLENTY > self.deadline
    }

    /// The edits that put `prefix`, and then one more element, in place of `span`.
    pub(super) fn followed(
        &mut self,
        keep: usize,
        span: Range<usize>,
        prefix: &[Element],
    ) -> Vec<Edit> {
        let input = self.problem.input;
        let start = self.spacer.edit(input, span.start..input.len(), prefix);
        let (followers, work) = self.draft.bounds_after(keep, &start).completions(&self.spacer, 1);
        self.draft.charge(work);
        let with = |follower: Vec<Element>| {
            self.spacer.edit(input, span.clone(), &[prefix, &follower].concat())
        };
        followers.into_iter().map(with).collect()
    }

    /// Missing elements go right after the token before them. But if those of `edit` start a
    /// statement or the like, this gives the edit that puts them at `next`, where the rest of it is.
    pub(super) fn moved_to_its_item(
        &mut self,
        keep: usize,
        edit: &Edit,
        next: usize,
    ) -> Option<Edit> {
        let (input, (_, last)) = (self.problem.input, edit.missing.last()?);
        if !edit.skipped.is_empty() || next <= edit.skipped.end || next == input.len() {
            return None;
        }
        let bounds = self.draft.bounds_after(keep, edit);
        let (nearest, work) = bounds.by_distance();
        let start = bounds.text.len() - edit.text.len();
        let starts_item =
            !bounds.may_end && bounds.is_in_new_item(nearest.first()?, start..start + last.end);
        self.draft.charge(work);
        starts_item.then(|| self.spacer.edit(input, next..next, &edit.elements()))
    }

    /// Edits that skip `span`, after which there is only spacing, and end the input in up to
    /// `most` of the shortest ways.
    pub(super) fn finishes(&mut self, keep: usize, span: Range<usize>, most: usize) -> Vec<Edit> {
        let input = self.problem.input;
        let bounds = self.draft.bounds_after(keep, &Edit::skip(span.clone()));
        if bounds.may_end {
            return Vec::from([Edit::skip(span)]);
        }
        let (nearest, mut work) = bounds.by_distance();
        let complete = |bound| {
            let mut elements = bounds.completion(bound, &self.spacer, usize::MAX);
            if let Some(first) = elements.first_mut() {
                first.symbol = bounds.name_of_whole(bound);
            }
            elements
        };
        let completions: Vec<Vec<Element>> = nearest.iter().take(most).map(complete).collect();
        work += completions.iter().map(Vec::len).sum::<usize>();
        self.draft.charge(work);
        let mut edits = Vec::new();
        for elements in completions.iter().filter(|elements| !elements.is_empty()) {
            let edit = self.spacer.edit(input, span.start..input.len(), elements);
            // The input may end in a comment that only a new line ends.
            let on_new_line = edit.after_line_break();
            edits.extend([edit, on_new_line]);
        }
        edits
    }
}
