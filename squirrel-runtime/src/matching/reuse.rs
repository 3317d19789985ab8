//! What one parse knows that a parse of nearly the same text can use.
//!
//! Trying a repair and taking a user's edit are the same task, and long texts are long because of
//! their lists. So the machine notes each *stretch*: some neighbouring items of a list, with how far
//! it looked while it matched them. Where a later parse is between two items of the same list, in
//! the same context, and none of those bytes has changed, it hops to the stretch's end.
//!
//! ```text
//! f() { a; b; c; }  g() { d; e; f; }  h() { i; j; }  k() { l; }
//!          └───┘    └──────────────┘  └───────────┘  └────────┘
//!                            └───┘
//! ```
//!
//! An edit of `d` spoils the stretch of `g`. The next parse reads `f() { a;`, hops over `b; c;`,
//! reads `} g() { d;`, hops over `e; f;`, and then over `h` and `k` at once.
//!
//! A list's first item is in no stretch. That keeps a stretch clear of all that happens at the
//! start of a match: seeds, `@collapse` and trivia that is given back.
//!
//! Stretches are in *offsets* of the input. The machine may be reading the input with repairs, in
//! which it has *positions*, and a stretch counts only if it lies between two repairs.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use crate::matching::layout::is_line_end;
use crate::matching::undoable::Undoable;
use crate::program::{Line, Op, Program};

/// How far past a repair to look for the end of its line.
const LONGEST_LINE: usize = 1024;

/// A list, in one context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct List {
    /// Where its items end in the code.
    pub(crate) address: u32,
    pub(crate) key: u32,
}

/// Neighbouring items of a list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(crate) list: List,
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// The last byte that matching them may have looked at.
    pub(crate) seen: u32,
    /// The farthest that it went outside lookahead.
    pub(crate) farthest: u32,
    /// How many levels of nesting were open around the list.
    pub(crate) nesting: u32,
}

/// A stretch whose nodes are in a document's tree. These lie in order of their starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kept {
    pub(crate) stretch: Stretch,
    pub(crate) first_record: u32,
    pub(crate) records: u32,
    /// How many of the kept stretches after it lie within it.
    pub(crate) inner: u32,
}

/// What a [`Kind::Stretch`](crate::program::Kind::Stretch) record stands for.
#[derive(Clone, Debug)]
pub(crate) enum Note {
    /// A new stretch, whose nodes are the record's children.
    Matched(Stretch),
    /// These kept stretches, of which the outermost are neighbours. The record has no children.
    Reused(Range<usize>),
}

/// The part of a list since its last stretch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pending {
    /// Higher for a list within another.
    pub(crate) depth: u32,
    pub(crate) start: usize,
    pub(crate) mark: usize,
    /// The machine's farthest position at `start`.
    pub(crate) farthest: usize,
}

/// Text between two repairs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// The position after the repair before it, and the offset of that.
    start: usize,
    offset: usize,
    /// The position of the next repair.
    pub(crate) end: usize,
}

/// The stretches that a machine knows.
#[derive(Debug)]
pub(crate) struct Reuse<'k> {
    pub(crate) kept: &'k [Kept],
    /// That of the input, which may be only the start of the text that those are in.
    pub(crate) length: usize,
    /// Those that it has matched with no log, by start and list.
    pub(crate) found: BTreeMap<(u32, List), Stretch>,
    /// Those that it has matched or hopped over with a log.
    pub(crate) notes: Vec<Note>,
    /// Per open list, innermost last. Lists that have ended are dropped when they are in the way.
    pub(crate) pending: Undoable<Pending>,
    windows: Vec<Window>,
    /// No hop looks at this position or past it.
    pub(crate) limit: usize,
    /// Whether a hop has gone past the end of the text, so that more has to be written.
    pub(crate) has_overshot: bool,
    /// Whether a failure has been forced on the machine, so that what it matches is no stretch.
    pub(crate) is_supposing: bool,
    /// Whether the grammar looks back to the start of a line.
    has_layout: bool,
    /// The most levels of nesting that can open at one byte.
    pub(crate) levels_per_byte: usize,
}

impl Stretch {
    pub(crate) fn shift(&mut self, distance: u32) {
        for offset in [&mut self.start, &mut self.end, &mut self.seen, &mut self.farthest] {
            *offset = offset.wrapping_add(distance);
        }
    }
}

impl Window {
    pub(crate) fn offset_of(self, pos: usize) -> u32 {
        (pos - self.start + self.offset) as u32
    }

    pub(crate) fn position_of(self, offset: u32) -> usize {
        offset as usize - self.offset + self.start
    }
}

/// Whether a result of `program` can depend on text before its start, back to that of the line.
pub(crate) fn has_layout(program: &Program<'_>) -> bool {
    let looks_back =
        |op: &Op| matches!(op, Op::Line { line: Line::Next | Line::Deeper, .. } | Op::Block { .. });
    program.ops.iter().any(looks_back)
}

impl<'k> Reuse<'k> {
    /// `None` if the grammar has Rust functions, since there is no telling how far they look.
    pub(crate) fn new(program: &Program<'_>, kept: &'k [Kept], length: usize) -> Option<Self> {
        program.functions.is_empty().then(|| Self {
            kept,
            length,
            found: BTreeMap::new(),
            notes: Vec::new(),
            pending: Undoable::default(),
            windows: Vec::from([Window { start: 0, offset: 0, end: usize::MAX }]),
            limit: usize::MAX,
            has_overshot: false,
            is_supposing: false,
            has_layout: has_layout(program),
            levels_per_byte: program.procedures.iter().filter(|rule| rule.nests).count(),
        })
    }

    /// Forgets all but the first `count` repairs.
    pub(crate) fn keep_repairs(&mut self, count: usize) {
        self.windows.truncate(count + 1);
        self.windows[count].end = usize::MAX;
    }

    /// Notes one more repair, which puts `length` bytes in place of the `skipped` ones.
    pub(crate) fn add_repair(&mut self, skipped: &Range<usize>, length: usize) {
        let last = self.windows.len() - 1;
        let start = self.windows[last].position_of(skipped.start as u32);
        self.windows[last].end = start;
        self.windows.push(Window { start: start + length, offset: skipped.end, end: usize::MAX });
    }

    /// The window in which a stretch can start at `pos`, unless that is too near a repair.
    pub(crate) fn window(&self, text: &[u8], pos: usize) -> Option<Window> {
        let index = self.windows.partition_point(|window| window.start < pos).checked_sub(1)?;
        let window = self.windows[index];
        let is_on_later_line =
            || text[window.start..pos].iter().take(LONGEST_LINE).any(is_line_end);
        (pos < window.end && (index == 0 || !self.has_layout || is_on_later_line()))
            .then_some(window)
    }
}
