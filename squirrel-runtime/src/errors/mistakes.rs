//! Errors for the matches of `@mistake` rules, which parse like any others.

use alloc::vec::Vec;

use super::location::LocationIndex;
use crate::Error;
use crate::program::{Kind, Program};
use crate::tree::flat::Flat;

/// Adds to `errors` one for each mistake in `tree`, but for those that overlap another error.
pub(crate) fn add_mistakes(
    program: &Program<'_>,
    input: &str,
    tree: &Flat,
    errors: &mut Vec<Error>,
) {
    if program.mistakes.is_empty() {
        return;
    }
    let (mut locations, mut found) = (None, Vec::<Error>::new());
    // Records lie in the order of their ends, and inner ones come first.
    for record in tree.records() {
        let Kind::Mistake(rule) = record.kind else { continue };
        let (span, message) =
            (record.span(), program.mistakes.iter().find(|mistake| mistake.0 == rule));
        let next = errors.get(errors.partition_point(|error| error.span().end <= span.start));
        let overlaps = next.is_some_and(|error| error.span().start < span.end)
            || found.last().is_some_and(|last| last.span().end > span.start);
        if let Some(&(_, message)) = message.filter(|_| !overlaps) {
            let location = locations
                .get_or_insert_with(|| LocationIndex::new(input))
                .locate(input, span.start);
            found.push(Error::mistake(program.text_of(message), input, span, location));
        }
    }
    found.append(errors);
    found.sort_by_key(|error| (error.span().end, error.span().start));
    *errors = found;
}
