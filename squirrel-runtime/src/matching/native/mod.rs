//! What generated code runs on.
//!
//! Generated code recurses on the native stack and remembers little, which is fast but safe only
//! for ordinary input. So it runs on fuel, and gives up when that is spent. The
//! [machine](crate::matching::machine) then parses the input, with the same result. That also takes
//! the calls that are too [deep] for the stack.

mod chain;
mod cycles;
mod deep;
mod latest;
mod rows;
mod scan;

use alloc::boxed::Box;
use core::ops::Range;

pub use self::deep::DeepCall;
pub(crate) use self::deep::STACK_BYTES;
use self::latest::Latest;
use crate::Options;
use crate::matching::log::Log;
use crate::matching::longest::Searches;
use crate::matching::machine::Machine;
use crate::matching::memo::Memo;
use crate::matching::seed::Seeds;
use crate::matching::text;
use crate::program::{Function, Kind};

/// Ordinary grammars burn less than 2 per byte.
const FUEL_PER_BYTE: i64 = 64;
const FUEL_TO_START: i64 = 1024;
/// The machine may enter rules that generated code rules out by their cues, so near the
/// nesting limit the verdict is left to it.
const NESTING_MARGIN: usize = 64;

/// A generated `match_*` function: takes the input and a position, and gives the match's end.
pub type Matcher<const TREE: bool> = fn(&mut State<'_, TREE>, &[u8], usize) -> Option<usize>;

/// How much of the input a parse has to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Whole,
    Prefix,
}

/// Generated code ran out of fuel, stack or nesting levels.
pub(crate) struct GaveUp;

/// The state of a parse in generated code, which builds nodes only if `TREE` is true.
pub struct State<'i, const TREE: bool> {
    text: &'i str,
    extent: Extent,
    pub(crate) log: Log,
    memo: Memo,
    /// How far the costly calls of rules with rows have read.
    read_to: usize,
    seeds: Seeds,
    searches: Searches,
    fuel: i64,
    /// The fuel that was thrown away in order to give up.
    unburnt: i64,
    levels_left: usize,
    /// The lowest address that the stack may reach. It has as much room the other way.
    stack_floor: usize,
    latest: Latest,
    /// It takes the calls that are too deep for the stack.
    machine: Option<Box<Machine<'static>>>,
}

impl<'i, const TREE: bool> State<'i, TREE> {
    #[inline]
    pub(crate) fn new(text: &'i str, extent: Extent, options: &Options) -> Self {
        Self {
            text,
            extent,
            log: if TREE { Log::for_input(text.len()) } else { Log::default() },
            memo: Memo::default(),
            read_to: 0,
            seeds: Seeds::default(),
            searches: Searches::default(),
            fuel: Self::full_tank(text),
            unburnt: 0,
            levels_left: options.max_nesting.saturating_sub(NESTING_MARGIN),
            stack_floor: stack_address().wrapping_sub(options.stack_bytes),
            machine: None,
            latest: Latest::NONE,
        }
    }

    #[inline]
    fn full_tank(text: &str) -> i64 {
        FUEL_TO_START + FUEL_PER_BYTE * text.len() as i64
    }

    /// Gives the end of the match, and adds the fuel burnt to `work`.
    #[inline]
    pub(crate) fn run(
        &mut self,
        matcher: Matcher<TREE>,
        work: &mut u64,
    ) -> Result<Option<usize>, GaveUp> {
        let end = matcher(self, self.text.as_bytes(), text::content_start(self.text));
        *work += Self::full_tank(self.text).abs_diff(self.fuel + self.unburnt);
        let end = end.filter(|&end| self.extent == Extent::Prefix || end == self.text.len());
        *work += self.dismiss_machine(self.fuel >= 0 && end.is_some());
        if self.fuel < 0 { Err(GaveUp) } else { Ok(end) }
    }

    /// Matches the start `rule` with trivia before it and, unless a prefix is enough, after it.
    #[inline]
    pub fn spaced(
        &mut self,
        input: &[u8],
        pos: usize,
        skip: Matcher<TREE>,
        rule: Matcher<TREE>,
    ) -> Option<usize> {
        let start = skip(self, input, pos)?;
        let end = rule(self, input, start)?;
        if self.extent == Extent::Prefix { Some(end) } else { skip(self, input, end) }
    }

    /// Burns a unit of fuel. Once this fails it always does, so the parse soon ends.
    #[inline]
    pub fn step(&mut self) -> Option<()> {
        self.fuel -= 1;
        (self.fuel >= 0).then_some(())
    }

    /// Whether the `rule` that defines words matches more at `pos` than a word that ends at `end`.
    #[inline(never)]
    pub fn matches_more(
        &mut self,
        input: &[u8],
        pos: usize,
        end: usize,
        rule: Matcher<TREE>,
    ) -> bool {
        let mark = self.mark();
        let found = rule(self, input, pos);
        self.rewind(mark);
        found > Some(end)
    }

    /// The place to rewind to, or to close a node from.
    #[inline]
    pub fn mark(&self) -> usize {
        if TREE { self.log.mark() } else { 0 }
    }

    /// Drops the nodes made since `mark`.
    #[inline]
    pub fn rewind(&mut self, mark: usize) {
        if TREE {
            self.log.rewind(mark);
        }
    }

    /// Makes a node of all those made since `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, kind: Kind, span: Range<usize>, mark: usize) {
        if TREE {
            self.log.close(kind, span, mark);
        }
    }

    /// Makes a node of `rule`, unless it would be one child and no other text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn collapse(&mut self, rule: u16, span: Range<usize>, mark: usize) {
        if TREE {
            self.log.collapse(rule, span, mark);
        }
    }

    /// Undoes a skip of trivia from `pos` and `mark`, as the `element` after it matched nothing.
    #[inline]
    pub fn give_back(&mut self, pos: usize, mark: usize, element: usize) {
        if TREE {
            self.log.give_back(pos, mark, element);
        }
    }

    /// Matches one character in the sorted `ranges`.
    pub fn class(&self, pos: usize, ranges: &[(char, char)]) -> Option<usize> {
        text::match_ranges(self.text, pos, ranges)
    }

    /// Matches `literal` in any case.
    pub fn caseless(&self, pos: usize, literal: &str) -> Option<usize> {
        text::match_caseless(self.text, pos, literal)
    }

    /// Matches what `function` accepts.
    pub fn function(&self, pos: usize, function: Function) -> Option<usize> {
        text::match_function(self.text, pos, function)
    }

    /// Matches the `captured` bytes again.
    #[inline]
    pub fn back_reference(&mut self, pos: usize, captured: &[u8]) -> Option<usize> {
        self.fuel -= captured.len() as i64 / 16;
        self.text.as_bytes()[pos..].starts_with(captured).then_some(pos + captured.len())
    }
}

/// Whether `input` has `literal` at `pos`.
#[inline]
pub fn has<const N: usize>(input: &[u8], pos: usize, literal: &[u8; N]) -> bool {
    matches!(input.get(pos..pos + N), Some(found) if found == literal)
}

/// About where the top of the stack is.
#[inline]
pub(crate) fn stack_address() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}
