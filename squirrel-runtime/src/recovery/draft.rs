//! The input with edits, and a parse of it that a change of the edits sets back only a little.
//!
//! The edited text is written out just ahead of the machine, which leaves checkpoints behind it. A
//! checkpoint that has looked at nothing from an edit on holds whatever that edit is. It carries
//! the paper's complete results over from one try to the next.

use alloc::string::String;
use alloc::vec::Vec;

use super::Problem;
use super::bounds::Bounds;
use super::edit::Edit;
use crate::matching::machine::{Checkpoint, Machine, Outcome};
use crate::matching::native::Extent;
use crate::matching::text::next_boundary;

const CHECKPOINT_SPACING: usize = 192;
/// How much text to have ready beyond the next pause.
const SLACK: usize = 128;
/// A parse with edits counts as failed once it has to undo more levels of nesting than these, so
/// that the cost of an error does not grow with its depth.
const PATIENCE: usize = 64;
const PATIENCE_OF_TRIES: usize = 12;
/// Copying this much text counts as one step of work.
const BYTES_PER_STEP: usize = 256;

/// How far a parse of the draft got. Offsets are those of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reached {
    /// The draft is valid.
    End,
    /// The offset that was asked for.
    Milestone,
    Stuck(Stuck),
    TooDeep(usize),
}

impl Reached {
    /// Where the parse is stuck, or `usize::MAX` if it is not.
    pub(super) fn offset(self) -> usize {
        match self {
            Self::End | Self::Milestone => usize::MAX,
            Self::Stuck(Stuck { offset, .. }) | Self::TooDeep(offset) => offset,
        }
    }
}

/// The farthest failure outside lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stuck {
    pub(super) offset: usize,
    /// Whether a token that starts on this line runs on to the end of the input. The fault is then
    /// likelier here than there, so `offset` is the end of the line.
    pub(super) runs_away: bool,
}

impl Stuck {
    pub(super) fn at(offset: usize) -> Self {
        Self { offset, runs_away: false }
    }
}

/// A value that is the same for drafts that will fare alike from here on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signature {
    offset: usize,
    stack: u64,
}

pub(super) struct Draft<'a> {
    input: &'a str,
    machine: Machine<'a>,
    /// The edits that the search has settled on.
    chosen: Vec<Edit>,
    /// The edits being tried, of which the first `agreed` are the chosen ones.
    edits: Vec<Edit>,
    agreed: usize,
    /// The start of the edited text.
    text: String,
    /// Where in `text` each edit made so far starts.
    edit_starts: Vec<usize>,
    /// How much of the input `text` accounts for.
    consumed: usize,
    /// In order of reach. The first is the start of the parse.
    checkpoints: Vec<Checkpoint>,
    /// Where in `text` the edits last changed. More changes near there are likely.
    focus: usize,
    /// Whether the parse has met a token that holds the last edit and runs on over later lines.
    pub(super) swallows_lines: bool,
}

impl<'a> Draft<'a> {
    pub(super) fn new(problem: Problem<'a>, extent: Extent) -> Self {
        let mut machine = problem.editing_machine(extent);
        Self {
            input: problem.input,
            checkpoints: Vec::from([machine.checkpoint()]),
            machine,
            chosen: Vec::new(),
            edits: Vec::new(),
            agreed: 0,
            text: String::new(),
            edit_starts: Vec::new(),
            consumed: 0,
            focus: 0,
            swallows_lines: false,
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.machine.work
    }

    pub(super) fn chosen(&self) -> &[Edit] {
        &self.chosen
    }

    /// Settles on the first `keep` chosen edits and then `tail`.
    pub(super) fn choose(&mut self, keep: usize, tail: &[Edit]) {
        self.try_edits(keep, tail);
        self.chosen.truncate(keep);
        self.chosen.extend_from_slice(tail);
        self.agreed = self.chosen.len();
    }

    /// Makes the text that of the first `keep` chosen edits and then `tail`.
    pub(super) fn try_edits(&mut self, keep: usize, tail: &[Edit]) {
        if self.agreed < keep {
            let tail = [&self.chosen[self.agreed..keep], tail].concat();
            self.revise(self.agreed, &tail);
        } else {
            self.revise(keep, tail);
        }
        self.agreed = keep;
    }

    fn revise(&mut self, keep: usize, tail: &[Edit]) {
        let same = self.edits[keep..].iter().zip(tail).take_while(|(old, new)| old == new).count();
        let (keep, tail) = (keep + same, &tail[same..]);
        let changed = self.edits.get(keep).into_iter().chain(tail.first());
        let Some(offset) = changed.map(|edit| edit.skipped.start).min() else { return };
        self.swallows_lines = false;
        self.edits.truncate(keep);
        self.edits.extend_from_slice(tail);
        if offset > self.consumed {
            self.focus = self.text.len() + (offset - self.consumed);
            return;
        }
        self.edit_starts.truncate(keep);
        let (input_end, text_end) = self.ends_of_edit(self.edit_starts.len());
        self.focus = text_end + (offset - input_end);
        self.text.truncate(self.focus);
        self.consumed = offset;
        let valid = self.checkpoints.partition_point(|point| point.registers.reach() <= self.focus);
        self.checkpoints.truncate(valid.max(1));
    }

    /// Parses on to the end or to an error.
    pub(super) fn run(&mut self) -> Reached {
        self.machine.patience = if self.edits.is_empty() { usize::MAX } else { PATIENCE };
        self.run_to(usize::MAX)
    }

    /// The same, but only until the input offset `milestone`, and with little patience.
    pub(super) fn try_to(&mut self, milestone: usize) -> Reached {
        self.machine.patience = PATIENCE_OF_TRIES;
        self.run_to(milestone)
    }

    fn run_to(&mut self, milestone: usize) -> Reached {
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
            let goal = self.text_offset(milestone);
            let outcome = self.machine.run(&self.text, goal.clamp(pos + 1, pos + step));
            let reach = self.machine.registers.reach();
            if reach > self.text.len() && !self.is_written() {
                self.restore();
                self.write_up_to(2 * self.text.len() - self.machine.registers.pos);
                continue;
            }
            match outcome {
                Outcome::Matched(_) => return Reached::End,
                Outcome::Failed => return Reached::Stuck(self.stuck()),
                Outcome::TooDeep(pos) => return Reached::TooDeep(self.input_offset(pos)),
                Outcome::Paused => {
                    if reach <= self.text.len() {
                        self.checkpoints.push(self.machine.checkpoint());
                    }
                    self.swallows_lines |= self.is_swallowing(pos);
                    // Running on within a token is no progress, since the token may never end.
                    if self.machine.registers.pos >= goal && self.machine.registers.lexical == 0 {
                        return Reached::Milestone;
                    }
                }
            }
        }
    }

    /// Whether the machine has passed a line break since `pos`, in a token that holds the last edit.
    fn is_swallowing(&self, pos: usize) -> bool {
        let (_, edit_end) = self.ends_of_edit(self.edit_starts.len());
        let passed = self.text.as_bytes().get(pos.max(edit_end)..self.machine.registers.pos);
        self.machine.registers.gap() < edit_end
            && self.edit_starts.len() == self.edits.len()
            && passed.is_some_and(|passed| passed.iter().any(|byte| b"\r\n".contains(byte)))
            && self.machine.open_token().is_some_and(|start| start < edit_end)
    }

    /// What could come next if the text ended with the first `keep` chosen edits and then `last`.
    pub(super) fn bounds_after(&mut self, keep: usize, last: &Edit) -> Bounds<'_, 'a> {
        let cut = Edit { skipped: last.skipped.start..self.input.len(), ..last.clone() };
        self.try_edits(keep, &[cut]);
        self.write_up_to(usize::MAX);
        self.machine.attempts = Some(Vec::new());
        let may_end = self.try_to(usize::MAX) == Reached::End;
        let attempts = self.machine.attempts.take().unwrap_or_default();
        self.machine.work += attempts.len() as u64;
        Bounds::new(&self.machine, &self.text, attempts, may_end)
    }

    /// Counts work done on the draft's behalf.
    pub(super) fn charge(&mut self, steps: usize) {
        self.machine.work += steps as u64;
    }

    /// The state of the parse at a milestone.
    pub(super) fn signature(&mut self) -> Signature {
        Signature {
            offset: self.input_offset(self.machine.registers.pos),
            stack: self.machine.signature(),
        }
    }

    /// An input offset between tokens, at or before `offset`.
    pub(super) fn gap_before(&self, offset: usize) -> usize {
        let pos = self.text_offset(offset);
        let after = self.checkpoints.partition_point(|point| point.registers.pos <= pos);
        self.input_offset(self.checkpoints[after.saturating_sub(1)].registers.gap())
    }

    pub(super) fn finish(mut self) -> (String, Vec<Edit>) {
        self.write_up_to(usize::MAX);
        (self.text, self.edits)
    }

    fn restore(&mut self) {
        if let Some(checkpoint) = self.checkpoints.last() {
            self.machine.restore(checkpoint);
        }
    }

    fn stuck(&self) -> Stuck {
        let registers = &self.machine.registers;
        let token = registers.unfinished_token.map(|start| self.input_offset(start));
        let last_edit_end = self.edits.last().map_or(0, |edit| edit.skipped.end);
        let line_end = token.and_then(|start| {
            let line = &self.input[start..][..self.input[start..].find(['\r', '\n'])?];
            // An edit that opens such a token, or leaves it open, has gained nothing.
            let is_edited = !self.edits.is_empty() && start <= last_edit_end;
            Some(if is_edited { last_edit_end } else { start + line.trim_end().len() })
        });
        match line_end {
            Some(offset) => Stuck { offset, runs_away: true },
            None => Stuck::at(self.input_offset(registers.farthest)),
        }
    }

    fn is_written(&self) -> bool {
        self.consumed == self.input.len() && self.edit_starts.len() == self.edits.len()
    }

    fn write_up_to(&mut self, length: usize) {
        while self.text.len() < length && !self.is_written() {
            let edit = self.edits.get(self.edit_starts.len());
            let plain_end = edit.map_or(self.input.len(), |edit| edit.skipped.start);
            let wanted = self.consumed.saturating_add(length - self.text.len());
            let end = plain_end.min(next_boundary(self.input, wanted));
            self.text.push_str(&self.input[self.consumed..end]);
            self.machine.work += ((end - self.consumed) / BYTES_PER_STEP) as u64;
            self.consumed = end;
            if let Some(edit) = edit.filter(|_| end == plain_end) {
                self.edit_starts.push(self.text.len());
                self.text.push_str(&edit.text);
                self.consumed = edit.skipped.end;
            }
        }
    }

    /// Where the first `count` edits end, in the input and in the text.
    fn ends_of_edit(&self, count: usize) -> (usize, usize) {
        count.checked_sub(1).map_or((0, 0), |index| {
            let edit = &self.edits[index];
            (edit.skipped.end, self.edit_starts[index] + edit.text.len())
        })
    }

    /// The input offset for a position in the text. Inserted text counts as before its edit.
    pub(super) fn input_offset(&self, pos: usize) -> usize {
        let count = self.edit_starts.partition_point(|&start| start <= pos);
        let (input_end, text_end) = self.ends_of_edit(count);
        match pos.checked_sub(text_end) {
            Some(past) => input_end + past,
            None => self.edits[count - 1].skipped.start,
        }
    }

    /// The position in the text for an input offset, if the text is written that far.
    fn text_offset(&self, offset: usize) -> usize {
        if offset > self.consumed {
            return usize::MAX;
        }
        let written = &self.edits[..self.edit_starts.len()];
        let count = written.partition_point(|edit| edit.skipped.start < offset);
        let (input_end, text_end) = self.ends_of_edit(count);
        text_end + offset.saturating_sub(input_end)
    }
}
