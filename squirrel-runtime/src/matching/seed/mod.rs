//! Left recursion by growing a seed, for generated code and the machine alike.
//!
//! A caller runs [`Seeds::enter`]. If that knows no result, it evaluates the rule's body and hands
//! the outcome to [`Seeds::advance`], again and again until that gives the result. A rule that
//! calls itself meanwhile is answered with its seed: its longest match so far, at first none.
//!
//! The first rule of a cycle to be called at a position is the *head*, and starts with nothing
//! known. So a rule's result never depends on which other rules were tried before it. Within the
//! head, a result is *live* until any seed grows, which is the paper's new version.
//!
//! # Replay
//!
//! Taken at its word, that is exponential. In
//!
//! ```text
//! E0 <- E0 "a" E1 / E1;   E1 <- E1 "b" E2 / E2;   E2 <- E0 "?" / "n";
//! ```
//!
//! each level evaluates the next twice, before its seed grows and after. But `E2` never read the
//! seed of `E1`, so it would only do the same again. Each result therefore keeps the set of rules
//! that it used. While none of those has changed, the evaluation is replayed in one step: it gives
//! the same result, and leaves the same results live.

mod chain;

use self::chain::Chain;
pub(crate) use self::chain::Link;
use crate::matching::memo::Match;
use crate::matching::undoable::{Moment, Undoable};
use crate::program::Member;

/// A set of the rules of a cycle. In a cycle with more, nothing is replayed or chained.
type Members = u128;

/// What follows an evaluation of a rule's body.
pub(crate) enum Growth {
    Again(Link),
    Done(Finished),
}

/// The end of a rule's growth.
pub(crate) struct Finished {
    pub(crate) result: Option<Match>,
    /// Whether the rule is the head, so that the result holds for any call from outside the cycle.
    pub(crate) is_head: bool,
    /// Whether a seed has [jumped](Seeds::jump) within the head, which leaves its nodes wrong.
    pub(crate) has_jumped: bool,
    /// The run that its chain was making, or 0.
    pub(crate) run: u32,
}

/// The cycles that are growing, innermost last.
#[derive(Debug, Default)]
pub(crate) struct Seeds {
    heads: Undoable<Head>,
    /// Per head, one for each rule of its cycle.
    slots: Undoable<Slot>,
    /// The rules that are being evaluated.
    open: Undoable<Open>,
    /// Per open rule, the distinct traces of its [`chain`].
    traces: Undoable<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Head {
    cycle: u32,
    pos: usize,
    first_slot: usize,
    first_open: usize,
    /// The seeds that the match in progress is built on.
    origins: Members,
    has_jumped: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    state: State,
    /// The rule's result or, while it is open, its seed.
    result: Option<Match>,
    /// The rules that were called for the result, at any depth, and this one.
    used: Members,
    /// The seeds that the result is built on.
    origins: Members,
    replay: Option<Replay>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Stale,
    Live,
    Open,
    /// Open, and its seed has been asked for.
    Growing,
}

/// What an evaluation did to the other results.
#[derive(Clone, Copy, Debug)]
struct Replay {
    has_grown: bool,
    leaves_live: Members,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    member: usize,
    used: Members,
    live_before: Members,
    /// Whether any seed has grown within it.
    has_grown: bool,
    chain: Chain,
}

fn only(member: usize) -> Members {
    1_u128.checked_shl(member as u32).unwrap_or(0)
}

fn is_small(cycle: &[Slot]) -> bool {
    cycle.len() <= Members::BITS as usize
}

fn live(cycle: &[Slot]) -> Members {
    let live = cycle.iter().enumerate().filter(|(_, slot)| slot.state == State::Live);
    live.fold(0, |all, (member, _)| all | only(member))
}

/// Starts a new version.
fn make_stale(cycle: &mut [Slot]) {
    for slot in cycle.iter_mut().filter(|slot| slot.state == State::Live) {
        slot.state = State::Stale;
    }
}

/// Forgets how to replay whatever used `member`, since that has changed.
fn note_change(cycle: &mut [Slot], member: usize) {
    for slot in cycle.iter_mut().filter(|slot| slot.used & only(member) != 0) {
        slot.replay = None;
    }
}

impl Seeds {
    /// Whether a call at `pos` comes from within the `cycle`.
    pub(crate) fn is_growing(&self, cycle: u32, pos: usize) -> bool {
        self.heads.last().is_some_and(|head| head.cycle == cycle && head.pos == pos)
    }

    /// The rule's result or seed at `pos`, or `None` if its body has to be evaluated.
    pub(crate) fn enter(&mut self, rule: Member, pos: usize) -> Option<Option<Match>> {
        if !self.is_growing(rule.cycle, pos) {
            let (first_slot, first_open) = (self.slots.len(), self.open.len());
            let cycle = rule.cycle;
            self.heads.push(Head {
                cycle,
                pos,
                first_slot,
                first_open,
                origins: 0,
                has_jumped: false,
            });
            self.slots.tail(first_slot).resize(first_slot + rule.count as usize, Slot::default());
        }
        let (member, cycle) = (rule.index as usize, self.cycle());
        let slot = cycle[member];
        let (mut used, mut origins, mut has_grown) = (slot.used, slot.origins, false);
        match (slot.state, slot.replay) {
            (State::Live, _) => {}
            (State::Open | State::Growing, _) => {
                cycle[member].state = State::Growing;
                (used, origins) = (only(member), origins | only(member));
            }
            (State::Stale, Some(replay)) if slot.used & live(cycle) == 0 => {
                has_grown = replay.has_grown;
                if has_grown {
                    make_stale(cycle);
                }
                for (member, slot) in cycle.iter_mut().enumerate() {
                    if replay.leaves_live & only(member) != 0 {
                        slot.state = State::Live;
                    }
                }
            }
            (State::Stale, _) => {
                self.open_rule(member);
                return None;
            }
        }
        self.answer(slot.result, used, origins, has_grown);
        Some(slot.result)
    }

    fn open_rule(&mut self, member: usize) {
        let (chain, cycle) = (Chain::new(self.traces.len()), self.cycle());
        note_change(cycle, member);
        // This also clears a stale result, which must not become the length to beat.
        cycle[member] = Slot { state: State::Open, ..Slot::default() };
        let live_before = live(cycle);
        self.open.push(Open { member, used: only(member), live_before, has_grown: false, chain });
        self.heads.top().origins = 0;
    }

    /// Takes the `outcome` of the innermost open rule's body.
    pub(crate) fn advance(&mut self, outcome: Option<Match>) -> Growth {
        let (member, origins) = (self.open.top().member, self.heads.top().origins);
        self.note_result(outcome, origins);
        let cycle = self.cycle();
        note_change(cycle, member);
        let Slot { state, result: seed, .. } = cycle[member];
        let end = |result: Option<Match>| result.map(|found| found.end);
        let is_longer = end(outcome) > end(seed);
        if is_longer {
            (cycle[member].result, cycle[member].origins) = (outcome, origins & !only(member));
        }
        if state != State::Growing || !is_longer {
            return Growth::Done(self.close_rule());
        }
        make_stale(cycle);
        (self.open.top().has_grown, self.heads.top().origins) = (true, 0);
        Growth::Again(self.link(end(seed)))
    }

    fn close_rule(&mut self) -> Finished {
        let Open { member, used, live_before, has_grown, chain } = *self.open.top();
        self.open.pop();
        let cycle = self.cycle();
        (cycle[member].state, cycle[member].used) = (State::Live, used);
        // A result that was live before might be evaluated otherwise within this rule.
        let is_self_contained = is_small(cycle) && used & live_before == 0;
        cycle[member].replay =
            is_self_contained.then(|| Replay { has_grown, leaves_live: used & live(cycle) });
        let Slot { result, origins, .. } = cycle[member];

        let Head { first_slot, first_open, has_jumped, .. } = *self.heads.top();
        let is_head = self.open.len() == first_open;
        let run = self.end_chain(chain, is_head);
        if is_head {
            self.heads.pop();
            self.slots.tail(first_slot).truncate(first_slot);
        } else {
            self.answer(result, used, origins, has_grown);
        }
        Finished { result, is_head, has_jumped, run }
    }

    /// Hands a `result` to the innermost open rule.
    fn answer(&mut self, result: Option<Match>, used: Members, origins: Members, has_grown: bool) {
        let caller = self.open.top();
        caller.used |= used;
        caller.has_grown |= has_grown;
        self.heads.top().origins = origins;
        self.note_result(result, origins);
    }

    /// The slots of the innermost head.
    fn cycle(&mut self) -> &mut [Slot] {
        let first = self.heads.last().map_or(0, |head| head.first_slot);
        &mut self.slots.tail(first)[first..]
    }

    pub(crate) fn freeze(&mut self) -> [Moment; 4] {
        [self.heads.freeze(), self.slots.freeze(), self.open.freeze(), self.traces.freeze()]
    }

    pub(crate) fn restore(&mut self, [heads, slots, open, traces]: [Moment; 4]) {
        self.heads.restore(heads);
        self.slots.restore(slots);
        self.open.restore(open);
        self.traces.restore(traces);
    }
}
