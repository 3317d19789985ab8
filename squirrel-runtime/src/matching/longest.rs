//! Left recursion under `@longest`: a search for the farthest end, for both engines.
//!
//! The compiler makes an automaton of the cycle. A *state* is one of its rules, and a *route* is an
//! alternative: from the start if it is a base case, or else from the rule that it begins with. In
//!
//! ```text
//! @longest Prefix <- Call / Field / Name;   Call <- Prefix "()";   Field <- Prefix "." Name;
//! ```
//!
//! a search for `Call` on `a().b` reaches `Prefix` at 1, `Call` and `Prefix` at 3, and `Prefix` at 5.
//! The answer is the last end of the goal: 3.
//!
//! Each state that is reached at some end is a *branch*. Branches are taken up nearest first, so
//! all the ways to one are known by then, and it is extended once. An engine tries each route of
//! the branch in turn, between [`Searches::cover`] and [`Searches::reach`].
//!
//! A branch's nodes are the log as it stood when the branch was reached. Nothing is copied: what a
//! route must not see is covered by a gap. With one branch at a time, the log only grows.

use crate::matching::context::mix;
use crate::matching::log::{Log, Snapshot};
use crate::matching::undoable::{Moment, Undoable};

/// The searches that are open, innermost last.
#[derive(Debug, Default)]
pub(crate) struct Searches {
    open: Undoable<Search>,
    /// Per search, the branches that wait, nearest last.
    branches: Undoable<Branch>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// The length of the log at its start.
    mark: usize,
    /// The nodes of the branch that is being extended.
    pub(crate) current: Snapshot,
    first_branch: usize,
    answer: Option<(usize, Snapshot)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    /// Its end, and its state. States that lead to others with no more text are numbered lower.
    pub(crate) place: (usize, u32),
    /// Which of the state's routes led here. The lowest wins.
    pub(crate) rank: u32,
    pub(crate) nodes: Snapshot,
}

impl Search {
    #[inline]
    pub(crate) fn new(log: &Log) -> Self {
        Self { mark: log.mark(), current: log.snapshot(), first_branch: 0, answer: None }
    }

    /// Takes the branch that is being extended, which ends at `end`, as the answer so far.
    #[inline]
    pub(crate) fn accept(&mut self, end: usize) {
        self.answer = Some((end, self.current));
    }

    /// Gives the end of the answer, whose nodes are left in the log.
    #[inline]
    pub(crate) fn finish(&self, log: &mut Log) -> Option<usize> {
        let (end, nodes) = self.answer?;
        log.return_to(nodes);
        Some(end)
    }
}

impl Searches {
    #[inline]
    pub(crate) fn begin(&mut self, log: &Log) {
        self.resume(Search::new(log));
    }

    /// Goes on with a search that has no branch waiting.
    #[inline]
    pub(crate) fn resume(&mut self, search: Search) {
        self.open.push(Search { first_branch: self.branches.len(), ..search });
    }

    /// Hides from the next route the nodes that earlier ones have made.
    #[inline]
    pub(crate) fn cover(&self, log: &mut Log) {
        if let Some(search) = self.open.last() {
            log.cover(search.current.mark());
        }
    }

    /// Notes that a route to `state` has matched up to `end`.
    #[inline]
    pub(crate) fn reach(&mut self, state: u32, rank: u32, end: usize, log: &Log) {
        self.add(Branch { place: (end, state), rank, nodes: log.snapshot() });
    }

    #[inline]
    pub(crate) fn add(&mut self, branch: Branch) {
        let first = self.open.last().map_or(0, |search| search.first_branch);
        let nearer = self.branches[first..].iter().rev();
        let index = self.branches.len() - nearer.take_while(|it| it.place <= branch.place).count();
        let branches = self.branches.tail(index);
        match branches.get_mut(index) {
            None => branches.push(branch),
            // Of one alternative's two ways, the later has the longer left part.
            Some(rival) if rival.place == branch.place && branch.rank <= rival.rank => {
                *rival = branch
            }
            Some(rival) if rival.place == branch.place => {}
            Some(_) => branches.insert(index, branch),
        }
    }

    /// Has the innermost search [accept](Search::accept) its current branch.
    #[inline]
    pub(crate) fn accept(&mut self, end: usize) {
        self.open.top().accept(end);
    }

    /// Takes up the nearest branch, and gives its end and its state.
    #[inline]
    pub(crate) fn next(&mut self, log: &mut Log) -> Option<(usize, u32)> {
        let search = self.open.top();
        if self.branches.len() == search.first_branch {
            return None;
        }
        let Branch { place, nodes, .. } = self.branches.pop()?;
        let waiting = self.branches[search.first_branch..].iter().map(|branch| branch.nodes);
        let mut needed = waiting.chain(search.answer.map(|(_, nodes)| nodes));
        if needed.any(|other| other.mark() > nodes.mark()) {
            log.repeat_snapshot(search.mark, nodes);
        } else {
            log.return_to(nodes);
        }
        search.current = log.snapshot();
        Some(place)
    }

    /// Ends the innermost search, and gives the end of its answer, whose nodes are left in the log.
    #[inline]
    pub(crate) fn end(&mut self, log: &mut Log) -> Option<usize> {
        let search = self.open.pop()?;
        self.branches.tail(search.first_branch).truncate(search.first_branch);
        search.finish(log)
    }

    /// A hash of the branches that wait. With the current one, they decide all ends to come.
    pub(crate) fn frontier(&self) -> u64 {
        let first = self.open.last().map_or(0, |search| search.first_branch);
        let places = self.branches[first..].iter().map(|branch| branch.place);
        places.fold(0, |hash, (end, state)| mix(hash, (end as u64) << 32 | u64::from(state)))
    }

    pub(crate) fn freeze(&mut self) -> [Moment; 2] {
        [self.open.freeze(), self.branches.freeze()]
    }

    pub(crate) fn restore(&mut self, [open, branches]: [Moment; 2]) {
        self.open.restore(open);
        self.branches.restore(branches);
    }
}
