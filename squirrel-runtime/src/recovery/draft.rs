//! The input with edits, and a parse of it that a change of the edits sets back only a little.
//!
//! The edited text is written out just ahead of the machine, which leaves checkpoints behind it. A
//! checkpoint that has looked at nothing from an edit on holds whatever that edit is. It carries
//! the paper's complete results over from one try to the next. With `|` for a checkpoint:
//!
//! ```text
//! let a = 1;| let b| = |2 let c = 3;      stuck at the second `let`
//! let a = 1;| let b| = |2; let c = 3;     a try with `;` goes on from the last `|`
//! ```
//!
//! Past the edit, the machine hops over the [stretches](crate::matching::reuse) that it has parsed
//! before, so a try can go on to the end of a long file.
//!
//! Every answer is that of a fresh parse of the edited text, wherever the checkpoints lie. An
//! *offset* counts bytes of the input, and a *position* bytes of the edited text.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Problem;
use super::anatomy::is_list;
use super::bounds::Bounds;
use super::edit::Edit;
use crate::matching::machine::{Checkpoint, Machine, Outcome, Stop, WORTH_REMEMBERING};
use crate::matching::native::Extent;
use crate::matching::reuse::Reuse;
use crate::matching::text::next_boundary;

const CHECKPOINT_SPACING: usize = 192;
/// How much text to have ready beyond the next pause.
const SLACK: usize = 128;
/// How many of the innermost frames, and of the list items among them, may be a dead end.
const DEAD_END_FRAMES: usize = 128;
const DEAD_END_TRIES: usize = 4;
const USUAL_ATTEMPTS: usize = 256;
/// Copying this much text counts as one step of work.
const BYTES_PER_STEP: usize = 256;

/// How far a parse of the draft got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reached {
    /// The draft is valid.
    End,
    /// The position that was asked for. The machine is paused there.
    Goal,
    Stuck(Stuck),
    /// The nesting limit was passed at this offset.
    TooDeep(usize),
}

/// The farthest failure outside lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stuck {
    pub(super) offset: usize,
    pub(super) pos: usize,
    /// The offset of a token that runs on over later lines to the end of the input. The mistake is
    /// then likelier here than there, so `offset` is the end of its first line.
    pub(super) runaway: Option<usize>,
}

pub(super) struct Draft<'a> {
    input: &'a str,
    machine: Machine<'a>,
    /// The edits that the search has settled on, in order.
    chosen: Vec<Edit>,
    /// The edits being tried, of which the first `agreed` are the chosen ones.
    edits: Vec<Edit>,
    agreed: usize,
    /// The position of each of `edits`.
    edit_starts: Vec<usize>,
    /// The start of the edited text, which holds `written` edits and `consumed` bytes of the input.
    text: String,
    written: usize,
    consumed: usize,
    /// In order of reach. The first is the start of the parse.
    checkpoints: Vec<Checkpoint>,
    /// The position at which the edits last changed. More changes near there are likely.
    focus: usize,
    /// For each of the machine's dead ends, the reach of the text that it depends on.
    dead_end_reaches: Vec<usize>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(problem: Problem<'a>, extent: Extent) -> Self {
        let mut machine = problem.editing_machine(extent);
        machine.reuse =
            Reuse::new(&problem.program, problem.kept, problem.input.len()).map(Box::new);
        Self {
            input: problem.input,
            checkpoints: Vec::from([machine.checkpoint()]),
            machine,
            chosen: Vec::new(),
            edits: Vec::new(),
            agreed: 0,
            edit_starts: Vec::new(),
            text: String::with_capacity(problem.input.len() + SLACK),
            written: 0,
            consumed: 0,
            focus: 0,
            dead_end_reaches: Vec::new(),
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.machine.work
    }

    /// Counts work done on the draft's behalf.
    pub(super) fn charge(&mut self, steps: usize) {
        self.machine.work += steps as u64;
    }

    pub(super) fn chosen(&self) -> &[Edit] {
        &self.chosen
    }

    /// How many of the chosen edits end by `offset`.
    pub(super) fn count_before(&self, offset: usize) -> usize {
        self.chosen.partition_point(|edit| edit.skipped.end <= offset)
    }

    /// Whether an edit of `span` would leave the chosen ones as they are.
    pub(super) fn is_free(&self, span: &Range<usize>) -> bool {
        self.covered_by(span).is_some_and(|covered| covered.is_empty())
    }

    /// The indices of the chosen edits within `span`, unless one lies across an end of it.
    pub(super) fn covered_by(&self, span: &Range<usize>) -> Option<Range<usize>> {
        let (first, end) = (self.count_before(span.start), self.count_before(span.end));
        let is_clear = (first == end || span.start <= self.chosen[first].skipped.start)
            && self.chosen.get(end).is_none_or(|next| span.end < next.skipped.start);
        is_clear.then_some(first..end)
    }

    /// Settles on `edits` in place of the chosen ones with these indices.
    pub(super) fn choose(&mut self, replaced: Range<usize>, edits: impl IntoIterator<Item = Edit>) {
        self.agreed = self.agreed.min(replaced.start);
        self.chosen.splice(replaced, edits);
        self.try_chosen();
    }

    /// Makes the text that of the chosen edits.
    pub(super) fn try_chosen(&mut self) {
        self.revise(self.chosen.len(), Vec::new());
    }

    /// Makes the text that of `edit` and the chosen edits outside it, and gives its position.
    pub(super) fn try_edit(&mut self, edit: &Edit) -> usize {
        let keep = self.count_before(edit.skipped.start);
        self.revise(
            keep,
            [edit]
                .into_iter()
                .chain(&self.chosen[self.count_before(edit.skipped.end)..])
                .cloned()
                .collect(),
        );
        self.edit_starts[keep]
    }

    /// The same, but the text ends with what `edit` puts in.
    pub(super) fn try_ending(&mut self, edit: &Edit) -> usize {
        let keep = self.count_before(edit.skipped.start);
        let last = Edit { skipped: edit.skipped.start..self.input.len(), ..edit.clone() };
        self.revise(keep, Vec::from([last]));
        self.edit_starts[keep]
    }

    /// Makes the text that of the first `keep` chosen edits and then `tail`.
    pub(super) fn try_instead(&mut self, keep: usize, tail: Vec<Edit>) {
        self.charge(tail.len());
        self.revise(keep, tail);
    }

    /// Parses on to the end or to an error.
    pub(super) fn run(&mut self) -> Reached {
        self.run_to(usize::MAX)
    }

    /// Parses until the machine first stands at the position `goal` or past it, outside lookahead.
    pub(super) fn run_to(&mut self, goal: usize) -> Reached {
        self.keep_checkpoints(|point| point.registers.farthest.max(point.registers.pos) < goal);
        self.keep_dead_ends(goal);
        self.limit_hops(goal);
        self.restore();
        // There is no telling how far a Rust function looks.
        if !self.machine.program.functions.is_empty() {
            self.write_up_to(usize::MAX);
        }
        loop {
            let pos = self.machine.registers.pos;
            // Checkpoints get closer together on the way to the focus.
            let mut step = self.focus.checked_sub(pos + 1).map_or(usize::MAX, |gap| gap / 2 + 1);
            step = step.min(CHECKPOINT_SPACING);
            self.write_up_to(pos + step + SLACK);
            // Each try goes back and forth over the text there.
            let is_near_focus = self.focus.abs_diff(pos) < CHECKPOINT_SPACING;
            self.machine.cheapest_remembered =
                if is_near_focus { WORTH_REMEMBERING / 8 } else { WORTH_REMEMBERING };
            // Shortcuts need to stop only where the text may change, or the caller will look.
            let horizon = if pos + 1 < self.focus { goal.min(self.focus) } else { goal };
            let stop = Stop { pause_at: goal.min(pos + step), horizon };
            let outcome = self.machine.run(&self.text, stop);
            let reach = self.machine.registers.reach();
            if self
                .machine
                .reuse
                .as_mut()
                .is_some_and(|reuse| core::mem::take(&mut reuse.has_overshot))
            {
                self.write_up_to(reach);
            }
            if reach > self.text.len() && !self.is_written() {
                self.restore();
                self.write_up_to(2 * self.text.len() - self.machine.registers.pos);
                continue;
            }
            match outcome {
                Outcome::Matched(_) => return Reached::End,
                Outcome::Failed => return Reached::Stuck(self.stuck()),
                Outcome::TooDeep(pos) => return Reached::TooDeep(self.offset_of(pos)),
                Outcome::Paused => {
                    if reach <= self.text.len() {
                        self.checkpoints.push(self.machine.checkpoint());
                    }
                    if self.machine.registers.pos >= goal {
                        return Reached::Goal;
                    }
                }
            }
        }
    }

    /// Looks for a dead end among the list items that are open both at `pos` and where the parse
    /// stands, so that tries with edits from `pos` on fail sooner. This changes no answer.
    pub(super) fn find_dead_end(&mut self, pos: usize) {
        let (stack, ops) = (&self.machine.stack, self.machine.program.ops);
        let Some(last) = self.checkpoints.last().filter(|_| pos <= self.text.len()) else { return };
        let frames = stack.frames(last.top()).take(DEAD_END_FRAMES);
        let items: Vec<_> = frames
            .filter(|(_, frame)| is_list(ops[frame.address as usize]))
            .map(|(top, _)| top)
            .collect();
        self.keep_checkpoints(|point| point.registers.reach() <= pos);
        self.keep_dead_ends(pos);
        self.limit_hops(pos);
        let (known, last) =
            (self.machine.dead_ends.last().copied(), self.checkpoints.last().map(Checkpoint::top));
        let items = items.into_iter().filter(|&top| known < Some(top) && Some(top) <= last);
        for item in items.take(DEAD_END_TRIES) {
            self.restore();
            if let Some(reach) = self.machine.reach_of_failure(&self.text, item, pos) {
                self.machine.dead_ends.push(item);
                self.dead_end_reaches
                    .push(reach.max(self.dead_end_reaches.last().map_or(0, |&last| last)));
                return;
            }
        }
    }

    /// What could come next if the text ended with `last`.
    pub(super) fn bounds_after(&mut self, last: &Edit) -> Bounds<'_, 'a> {
        self.try_ending(last);
        self.write_up_to(usize::MAX);
        self.machine.attempts = Some(Vec::with_capacity(USUAL_ATTEMPTS));
        let may_end = self.run() == Reached::End;
        let attempts = self.machine.attempts.take().unwrap_or_default();
        self.machine.work += 2 * attempts.len() as u64;
        Bounds::new(&self.machine, &self.text, &attempts, may_end)
    }

    /// The machine, which stands where the last run left it.
    pub(super) fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    /// The edited text, at least as far as the last run looked.
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// A value that is the same for drafts that will fare alike from the goal that they reached.
    pub(super) fn signature(&mut self) -> (usize, u64) {
        (self.offset_of(self.machine.registers.pos), self.machine.signature())
    }

    /// The offset for a position. Text that was put in counts as before its edit.
    pub(super) fn offset_of(&self, pos: usize) -> usize {
        let count = self.edit_starts.partition_point(|&start| start <= pos);
        let (input_end, text_end) = self.ends_of_edit(count);
        match pos.checked_sub(text_end) {
            Some(past) => input_end + past,
            None => self.edits[count - 1].skipped.start,
        }
    }

    /// The position for an offset, which is after any text that was put in there.
    pub(super) fn position_of(&self, offset: usize) -> usize {
        let is_passed = |edit: &Edit| edit.skipped.start < offset || edit.skipped.end == offset;
        let (input_end, text_end) = self.ends_of_edit(self.edits.partition_point(is_passed));
        text_end + offset.saturating_sub(input_end)
    }

    /// The position of the text of the edit that starts at `offset`.
    pub(super) fn start_of_edit(&self, offset: usize) -> usize {
        self.edit_starts[self.edits.partition_point(|edit| edit.skipped.start < offset)]
    }

    /// All of the text with these `edits`.
    pub(super) fn into_text(mut self, edits: &[Edit]) -> String {
        self.chosen = edits.into();
        self.agreed = 0;
        self.try_chosen();
        self.write_up_to(usize::MAX);
        self.text
    }

    /// Makes the edits the first `keep` chosen ones and then `tail`.
    fn revise(&mut self, keep: usize, mut tail: Vec<Edit>) {
        let agreed = core::mem::replace(&mut self.agreed, keep).min(keep);
        tail.splice(..0, self.chosen[agreed..keep].iter().cloned());
        let pairs = self.edits[agreed..].iter().zip(&tail);
        let same = pairs.take_while(|(old, new)| old == new).count();
        let first = agreed + same;
        let changed = self.edits.get(first).into_iter().chain(tail.get(same));
        let Some(offset) = changed.map(|edit| edit.skipped.start).min() else { return };

        self.edits.truncate(first);
        self.edit_starts.truncate(first);
        let (input_end, text_end) = self.ends_of_edit(first);
        let focus = text_end + (offset - input_end);
        for edit in tail.drain(same..) {
            let (input_end, text_end) = self.ends_of_edit(self.edits.len());
            self.edit_starts.push(text_end + (edit.skipped.start - input_end));
            self.edits.push(edit);
        }
        if let Some(reuse) = &mut self.machine.reuse {
            reuse.keep_repairs(first);
            self.edits[first..]
                .iter()
                .for_each(|edit| reuse.add_repair(&edit.skipped, edit.text.len()));
        }
        self.focus = focus;
        if self.written >= first && self.consumed >= offset {
            self.text.truncate(focus);
            (self.written, self.consumed) = (first, offset);
            self.keep_checkpoints(|point| point.registers.reach() <= focus);
        }
        self.keep_dead_ends(focus);
    }

    fn limit_hops(&mut self, pos: usize) {
        if let Some(reuse) = &mut self.machine.reuse {
            reuse.limit = pos;
        }
    }

    fn keep_checkpoints(&mut self, holds: impl FnMut(&Checkpoint) -> bool) {
        self.checkpoints.truncate(self.checkpoints.partition_point(holds).max(1));
    }

    /// Forgets the dead ends that depend on text from `pos` on, or on a checkpoint that is gone.
    fn keep_dead_ends(&mut self, pos: usize) {
        let last = self.checkpoints.last().map(Checkpoint::top);
        let ends = &mut self.machine.dead_ends;
        while self
            .dead_end_reaches
            .pop_if(|reach| *reach > pos || ends.last().copied() > last)
            .is_some()
        {
            ends.pop();
        }
    }

    fn restore(&mut self) {
        if let Some(checkpoint) = self.checkpoints.last() {
            self.machine.restore(checkpoint);
        }
    }

    fn stuck(&self) -> Stuck {
        let registers = &self.machine.registers;
        let runaway = registers.unfinished_token.and_then(|start| {
            let line = &self.text[start..][..self.text[start..].find(['\r', '\n'])?];
            Some((self.offset_of(start), start + line.trim_end().len()))
        });
        let pos = runaway.map_or(registers.farthest, |(_, line_end)| line_end);
        Stuck { offset: self.offset_of(pos), pos, runaway: runaway.map(|(start, _)| start) }
    }

    fn is_written(&self) -> bool {
        self.consumed == self.input.len() && self.written == self.edits.len()
    }

    fn write_up_to(&mut self, length: usize) {
        while self.text.len() < length && !self.is_written() {
            let edit = self.edits.get(self.written);
            let plain_end = edit.map_or(self.input.len(), |edit| edit.skipped.start);
            let wanted = self.consumed.saturating_add(length - self.text.len());
            let end = plain_end.min(next_boundary(self.input, wanted));
            self.text.push_str(&self.input[self.consumed..end]);
            self.machine.work += ((end - self.consumed) / BYTES_PER_STEP) as u64;
            self.consumed = end;
            if let Some(edit) = edit.filter(|_| end == plain_end) {
                debug_assert_eq!(self.edit_starts[self.written], self.text.len());
                self.text.push_str(&edit.text);
                (self.written, self.consumed) = (self.written + 1, edit.skipped.end);
            }
        }
    }

    /// The offset and the position at which the first `count` edits end.
    fn ends_of_edit(&self, count: usize) -> (usize, usize) {
        count.checked_sub(1).map_or((0, 0), |index| {
            let edit = &self.edits[index];
            (edit.skipped.end, self.edit_starts[index] + edit.text.len())
        })
    }
}
