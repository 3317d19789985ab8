//! Between two items of a list: notes the [stretch](crate::matching::reuse) behind, and hops over
//! those ahead.

use core::ops::Range;

use super::Machine;
use super::stack::Frame;
use crate::matching::log::Log;
use crate::matching::reuse::{List, Note, Pending, Reuse, Stretch, Window};
use crate::program::Kind;

/// Shorter stretches cost more to keep than to match again.
const SHORTEST_STRETCH: usize = 96;
/// A record has three bytes for the number of its note.
const MOST_NOTES: usize = 1 << 24;

/// Where a list stands after an item.
pub(super) enum Stand {
    /// Within a stretch to be. A run that was joined here would cut that in two.
    Within,
    /// Between stretches.
    Between,
    /// It has hopped to this position, as if over one item.
    Hopped(usize),
}

/// The place between two items.
#[derive(Clone, Copy)]
struct Gap {
    list: List,
    window: Window,
    pos: usize,
}

impl Machine<'_> {
    /// Passes the end of an item at `pos`, in the list that `frame` holds.
    #[inline(never)]
    pub(super) fn pass_item(
        &mut self,
        frame: &Frame,
        list: List,
        is_first: bool,
        text: &[u8],
        pos: usize,
    ) -> Stand {
        let Some(mut reuse) = self.reuse.take() else { return Stand::Between };
        let depth = frame.below.height();
        while reuse
            .pending
            .last()
            .is_some_and(|it| it.depth > depth || is_first && it.depth == depth)
        {
            reuse.pending.pop();
        }
        let pending = reuse.pending.last().copied().filter(|pending| pending.depth == depth);
        let gap = reuse.window(text, pos).map(|window| Gap { list, window, pos });
        let hop = gap.and_then(|gap| self.find_hop(&reuse, gap, text.len()));
        let stand = match pending {
            Some(pending) if hop.is_none() && pos - pending.start < SHORTEST_STRETCH => {
                Stand::Within
            }
            _ => {
                if let Some(pending) = pending {
                    reuse.pending.pop();
                    self.note_stretch(&mut reuse, pending, list, text, pos);
                }
                let end = hop.zip(gap).map(|(hop, gap)| self.hop(&mut reuse, hop, gap, text.len()));
                let (start, farthest) = (end.unwrap_or(pos), self.registers.farthest);
                reuse.pending.push(Pending { depth, start, mark: self.mark(), farthest });
                end.map_or(Stand::Between, Stand::Hopped)
            }
        };
        self.reuse = Some(reuse);
        stand
    }

    fn note_stretch(
        &mut self,
        reuse: &mut Reuse<'_>,
        pending: Pending,
        list: List,
        text: &[u8],
        end: usize,
    ) {
        let (start, seen, farthest) =
            (pending.start, self.registers.seen.max(end), self.registers.farthest);
        // If something earlier went farther, there is no telling how far these items went.
        let is_known = self.registers.lookaheads == 0
            && !reuse.is_supposing
            && (farthest > pending.farthest || farthest <= end)
            && self.outlook.doubt <= farthest.max(end);
        let window = reuse.window(text, start).filter(|window| seen < window.end.min(text.len()));
        let Some(window) = window.filter(|_| is_known && start < end) else { return };
        let stretch = Stretch {
            list,
            start: window.offset_of(start),
            end: window.offset_of(end),
            seen: window.offset_of(seen),
            farthest: window.offset_of(farthest.max(start)),
            nesting: self.registers.nesting as u32,
        };
        match &mut self.log {
            Some(log) => add_note(reuse, log, Note::Matched(stretch), start..end, pending.mark),
            None => drop(reuse.found.insert((stretch.start, list), stretch)),
        }
    }

    /// All the stretches that follow each other from `gap` on, as one, and those of them that are kept.
    fn find_hop(&self, reuse: &Reuse<'_>, gap: Gap, length: usize) -> Option<Hop> {
        let Gap { list, window, pos } = gap;
        let fits = |stretch: &Stretch| {
            let (end, seen) = (window.position_of(stretch.end), window.position_of(stretch.seen));
            // Past the end of the text the machine can only pause.
            let is_written = seen < length || end >= length && self.registers.lookaheads == 0;
            let deepest = self.registers.nesting
                + reuse.levels_per_byte * (stretch.seen + 1 - stretch.start) as usize;
            let is_shallow =
                self.registers.nesting <= stretch.nesting as usize || deepest <= self.max_nesting;
            let is_in_input = (stretch.seen as usize) < reuse.length;
            stretch.list == list
                && is_in_input
                && seen < window.end.min(reuse.limit)
                && is_written
                && is_shallow
        };
        let start = window.offset_of(pos);
        let first = reuse.kept.partition_point(|kept| kept.stretch.start < start);
        let mut hop = Hop { end: start, seen: start, farthest: start, kept: first..first };
        while let Some(kept) = reuse.kept.get(hop.kept.end)
            && kept.stretch.start == hop.end
            && fits(&kept.stretch)
        {
            hop.add(&kept.stretch);
            hop.kept.end += 1 + kept.inner as usize;
        }
        while let Some(found) = reuse.found.get(&(hop.end, list)).filter(|found| fits(found)) {
            hop.add(found);
        }
        (hop.end > start && reuse.notes.len() + 1 < MOST_NOTES).then_some(hop)
    }

    fn hop(
        &mut self,
        reuse: &mut Reuse<'_>,
        hop: Hop,
        Gap { window, pos, .. }: Gap,
        length: usize,
    ) -> usize {
        let end = window.position_of(hop.end);
        // What the machine has really looked at must be there.
        reuse.has_overshot |= end >= length && self.registers.seen.max(pos) < length;
        self.spend(1);
        self.look_at(window.position_of(hop.seen));
        self.leave(window.position_of(hop.farthest));
        let mark = self.mark();
        if let Some(log) = &mut self.log {
            add_note(reuse, log, Note::Reused(hop.kept), pos..end, mark);
        }
        end
    }
}

/// Stretches that follow each other.
struct Hop {
    end: u32,
    seen: u32,
    farthest: u32,
    kept: Range<usize>,
}

impl Hop {
    fn add(&mut self, stretch: &Stretch) {
        self.end = stretch.end;
        (self.seen, self.farthest) =
            (self.seen.max(stretch.seen), self.farthest.max(stretch.farthest));
    }
}

fn add_note(reuse: &mut Reuse<'_>, log: &mut Log, note: Note, span: Range<usize>, mark: usize) {
    if reuse.notes.len() < MOST_NOTES {
        log.close(Kind::Stretch((reuse.notes.len() as u32).into()), span, mark);
        reuse.notes.push(note);
    }
}
