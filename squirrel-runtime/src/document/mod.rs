//! A text and its tree, kept in step through edits.
//!
//! An edit drops the [stretches](crate::matching::reuse) that looked at what it changes. The text
//! is then parsed as any other, recovery and all, but the machine hops over the stretches that are
//! left. That gives a *skeleton*: the tree with one record in place of each hop. It says which of
//! the old tree's records to move where, and which to add.

mod change;
mod skeleton;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

use self::change::Change;
use crate::matching::reuse::{Kept, has_layout};
use crate::program::Kind;
use crate::tree::flat::Flat;
use crate::tree::record::Record;
use crate::{Error, Parser, RuleType, Tree};

/// A text and its syntax tree, which takes edits and parses again only what they touch.
///
/// After any edit, the tree and the errors are those that [`Parser::parse`] gives for the text. The
/// one exception is text so broken that recovery runs out of its budget: the two may then cut
/// different corners.
///
/// A grammar with Rust functions or `@mistake` rules is parsed afresh at each edit.
#[derive(Clone)]
pub struct Document<R> {
    parser: Parser<R>,
    text: String,
    flat: Flat,
    errors: Vec<Error>,
    stretches: Vec<Kept>,
    has_layout: bool,
    /// The steps that the latest parse took.
    work: u64,
}

/// Why [`Document::edit`] refused a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditError {
    /// It ends before it starts, or after the text does.
    OutOfBounds,
    /// It starts or ends inside a character.
    InsideCharacter,
}

impl<R: RuleType> Document<R> {
    /// Parses `text` with the start rule and the options of `parser`.
    pub fn new(parser: Parser<R>, text: impl Into<String>) -> Self {
        let text = text.into();
        let change = Change { replaced: 0..0, length: text.len() };
        let mut document = Self {
            has_layout: has_layout(&parser.start.program()),
            parser,
            text,
            flat: Flat::new(Vec::from([Record::new(Kind::Transparent, 0..0, 0)])),
            errors: Vec::new(),
            stretches: Vec::new(),
            work: 0,
        };
        document.parse(&change, false);
        document
    }

    /// The text as it is now.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its tree, which takes constant time to hand out.
    pub fn tree(&self) -> Tree<'_, R> {
        Tree::borrowed(&self.text, self.parser.start, &self.flat, &self.errors, &self.stretches)
    }

    /// Puts `text` in place of the bytes in `range`, and brings the tree up to date.
    ///
    /// Gives the range of the new text in which the tree has changed. It holds the new bytes, and
    /// outside it the same nodes start and end at the same text as before.
    ///
    /// # Errors
    ///
    /// If `range` is out of bounds or cuts a character. The document is then as it was.
    pub fn edit(&mut self, range: Range<usize>, text: &str) -> Result<Range<usize>, EditError> {
        if range.start > range.end || range.end > self.text.len() {
            return Err(EditError::OutOfBounds);
        }
        if !self.text.is_char_boundary(range.start) || !self.text.is_char_boundary(range.end) {
            return Err(EditError::InsideCharacter);
        }
        let change = Change { replaced: range.clone(), length: text.len() };
        // Layout looks back to the start of the line, so an edit bears on all the rest of it.
        let rest = &self.text[range.end..];
        let first_unaffected = match self.has_layout {
            true => range.end + rest.find(['\r', '\n']).unwrap_or(rest.len()) + 1,
            false => range.end,
        };
        self.stretches.retain_mut(|Kept { stretch, .. }| {
            let is_after = stretch.start as usize >= first_unaffected;
            if is_after {
                stretch.shift(change.distance());
            }
            is_after || (stretch.seen as usize) < range.start
        });
        self.text.replace_range(range, text);
        self.text.shrink_to(4 * self.text.len());
        Ok(self.parse(&change, true))
    }

    /// Brings the tree up to date after `change`, and gives the range that differs if it `is_wanted`.
    fn parse(&mut self, change: &Change, is_wanted: bool) -> Range<usize> {
        let mut phases = self.parser.phases(&self.text);
        let was_valid = self.errors.is_empty();
        let (skeleton, errors, notes) =
            phases.parse_again(self.parser.start.matcher(), &self.stretches, was_valid);
        (self.errors, self.work) = (errors, phases.work);
        let (splice, stretches) = skeleton::flesh_out(&skeleton, &notes, &self.stretches, change);
        let changed = if is_wanted { change.range_in(&self.flat, &splice) } else { 0..0 };
        self.flat.splice(&splice);
        self.stretches = stretches;
        changed
    }
}

/// The steps that the latest parse of `document` took, and the bytes that it holds on the heap, its
/// errors aside. Tests use it.
pub fn document_cost<R>(document: &Document<R>) -> (u64, usize) {
    let stretches = document.stretches.capacity() * size_of::<Kept>();
    (document.work, document.text.capacity() + size_of_val(document.flat.records()) + stretches)
}

/// The same as for its tree.
impl<R: RuleType> Debug for Document<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.tree(), f)
    }
}

impl Display for EditError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OutOfBounds => "the range of the edit is not within the text",
            Self::InsideCharacter => "the range of the edit cuts a character in two",
        })
    }
}

impl core::error::Error for EditError {}
