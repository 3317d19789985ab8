//! The [search](crate::matching::longest) of a `@longest` cycle, in generated code.
//!
//! Most searches have one branch at a time, which a local [`Chain`] holds. Where two routes match,
//! one is mostly a dead end: on `a.b()` a field ends before the `(`, where no route goes on. Only
//! if both stay open does the chain *fork*, and leave the rest of the search to the general code.

use core::ops::Range;

use super::State;
use crate::matching::log::Snapshot;
use crate::matching::longest::{Branch, Search};

/// Whether any route of a state may match at a position. It gives nothing if fuel has run out.
pub type GoesOn<const TREE: bool> = fn(&mut State<'_, TREE>, &[u8], usize, u32) -> Option<bool>;

/// A search that is under way.
#[derive(Debug)]
pub struct Chain<const TREE: bool> {
    search: Search,
    waiting: Option<Branch>,
    has_forked: bool,
    goal: u32,
    goes_on: GoesOn<TREE>,
}

/// The log as it was before a route.
#[derive(Clone, Copy, Debug)]
pub struct RouteStart(Snapshot);

impl<const TREE: bool> State<'_, TREE> {
    /// Starts a search for the state `goal`.
    #[inline]
    pub fn begin_search(&mut self, goal: u32, goes_on: GoesOn<TREE>) -> Chain<TREE> {
        Chain { search: Search::new(&self.log), waiting: None, has_forked: false, goal, goes_on }
    }

    /// Starts a route.
    #[inline]
    pub fn route(&mut self, chain: &Chain<TREE>) -> RouteStart {
        let start = RouteStart(self.log.snapshot());
        if TREE {
            self.log.cover(chain.search.current.mark());
        }
        start
    }

    /// Undoes a route that has failed.
    #[inline]
    pub fn abandon(&mut self, RouteStart(snapshot): RouteStart) {
        if TREE {
            self.log.return_to(snapshot);
        }
    }

    /// Makes a node of `rule` around the branch and its route so far, unless that is one node.
    #[inline]
    pub fn collapse_branch(&mut self, rule: u16, span: Range<usize>, mark: usize) {
        if TREE {
            self.log.collapse_shared(rule, span, mark);
        }
    }

    /// Ends a route, which has matched up to `place`: an end and a state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reach(
        &mut self,
        chain: &mut Chain<TREE>,
        start: RouteStart,
        place: (usize, u32),
        rank: u32,
    ) {
        let branch = Branch { place, rank, nodes: self.log.snapshot() };
        if chain.waiting.is_none() && !chain.has_forked {
            chain.waiting = Some(branch);
        } else {
            self.add_rival(chain, start, branch);
        }
    }

    #[inline(never)]
    fn add_rival(&mut self, chain: &mut Chain<TREE>, start: RouteStart, branch: Branch) {
        if let Some(waiting) = chain.waiting {
            if self.is_dead_end(chain, branch, waiting) {
                return self.abandon(start);
            }
            if self.is_dead_end(chain, waiting, branch) {
                chain.waiting = Some(branch);
                return;
            }
            (chain.waiting, chain.has_forked) = (None, true);
            self.searches.resume(chain.search);
            self.searches.add(waiting);
        }
        self.searches.add(branch);
    }

    /// Whether `near` can be neither extended nor the answer, given `far`.
    #[inline]
    fn is_dead_end(&mut self, chain: &Chain<TREE>, near: Branch, far: Branch) -> bool {
        let (end, state) = near.place;
        end < far.place.0
            && (state != chain.goal || far.place.1 == chain.goal)
            && (chain.goes_on)(self, self.text.as_bytes(), end, state) == Some(false)
    }

    /// Takes the current branch, which ends at `end`, as the answer so far.
    #[inline]
    pub fn goal(&mut self, chain: &mut Chain<TREE>, end: usize) {
        chain.search.accept(end);
        if chain.has_forked {
            self.searches.accept(end);
        }
    }

    /// The end and the state of the next branch, if there is one and fuel for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_branch(&mut self, chain: &mut Chain<TREE>) -> Option<(usize, u32)> {
        self.step()?;
        let place = match chain.waiting.take() {
            Some(Branch { place, nodes, .. }) => {
                self.abandon(RouteStart(nodes));
                place
            }
            None if chain.has_forked => self.next_of_many()?,
            None => return None,
        };
        chain.search.current = self.log.snapshot();
        Some(place)
    }

    #[cold]
    fn next_of_many(&mut self) -> Option<(usize, u32)> {
        self.searches.next(&mut self.log)
    }

    /// Ends the search, and gives the end of its answer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_search(&mut self, chain: &Chain<TREE>) -> Option<usize> {
        if chain.has_forked {
            return self.end_of_many();
        }
        chain.search.finish(&mut self.log)
    }

    #[cold]
    fn end_of_many(&mut self) -> Option<usize> {
        self.searches.end(&mut self.log)
    }
}
