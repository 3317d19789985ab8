//! Tells from the next token how code would end, so that most of it is never run.
//!
//! In `(_ "," _ Name)*`, the guard of the item looks past the blanks for a comma. The calls of `_`
//! and of `Name` take a run of bytes and open no frame, and so does one of `Expression` on `x,`. A
//! choice jumps to the first alternative that the [cue](Cue) allows, and each word is read once,
//! however many alternatives ask about it.
//!
//! A shortcut leaves the registers as the long way would. It sees only the text before the
//! *horizon*, so the machine still takes every step near a pause, at the end of the text, and for
//! an observer.
//!
//! There is one exception. `Name "->" Body` is not tried on `x = 1`, and so does not fail at the
//! `=`. That matters only if nothing else gets as far. The place is noted as the *doubt*, and
//! [`Machine::run`] goes over the text again if it fails short of that.

use super::Machine;
use crate::program::{Cue, Guard, Procedure, Role, Shortcut};

/// How many bytes one shortcut may read, which keeps it a step of constant cost.
const SIGHT: usize = 128;
/// Backtracking seldom goes back over more text than this.
const READINGS: usize = 32;

/// What shortcuts know during one run.
pub(super) struct Outlook {
    horizon: usize,
    /// Whether the cue of a name tells of the byte after it.
    sees_past_names: bool,
    /// The farthest that anything could have failed which that byte has ruled out.
    pub(super) doubt: usize,
    readings: [Reading; READINGS],
}

/// What stands at a position.
#[derive(Clone, Copy)]
struct Reading {
    start: u32,
    /// Where its word ends.
    end: u32,
    /// The last byte that the cue tells of.
    last: u32,
    cue: Cue,
}

impl Outlook {
    pub(super) fn new(horizon: usize, sees_past_names: bool) -> Self {
        let nothing = Reading { start: u32::MAX, end: 0, last: 0, cue: Cue::UNKNOWN };
        Self { horizon, sees_past_names, doubt: 0, readings: [nothing; READINGS] }
    }

    /// Whether a shortcut can start at `pos`.
    #[inline]
    pub(super) fn covers(&self, pos: usize) -> bool {
        pos < self.horizon
    }

    /// The part of `input` that a shortcut from `pos` may read.
    #[inline]
    fn sight<'i>(&self, input: &'i [u8], pos: usize) -> &'i [u8] {
        &input[..self.horizon.min(pos + SIGHT)]
    }
}

impl Machine<'_> {
    /// Whether what has this `guard` need not be tried.
    #[inline(always)]
    pub(super) fn rules_out(&mut self, guard: Option<u32>, text: &str, pos: usize) -> bool {
        let Some(guard) = guard else { return false };
        let Guard { spacing, ref first, cues } = self.program.guards[guard as usize];
        let (input, mut ahead) = (text.as_bytes(), pos);
        if let Some(spacing) = spacing {
            let Some(end) = self.look_past(spacing, input, pos) else { return false };
            ahead = end;
        }
        let Some(&byte) = input.get(ahead) else { return !self.shows_failures(text, ahead) };
        let fails = match cues {
            _ if !first.contains(byte) => self.observer.is_none(),
            Some(cues) => self.cue_rules_out(cues, input, ahead),
            None => false,
        };
        if fails && ahead > pos {
            self.leave(ahead);
        }
        fails
    }

    #[inline]
    fn cue_rules_out(&mut self, cues: u32, input: &[u8], pos: usize) -> bool {
        let (cues, reading) = (&self.program.cue_sets[cues as usize], self.reading(input, pos));
        let fails = !cues.contains(reading.cue);
        if fails && reading.cue.is_name() && cues.contains(Cue::name(0)) {
            self.raise_doubt(reading);
        }
        fails
    }

    /// How many ops ahead a switch with this table of `jumps` goes on.
    #[inline]
    pub(super) fn switch(&mut self, jumps: u32, reads_words: bool, input: &[u8], pos: usize) -> u8 {
        let table = self.program.jumps;
        let jump = |cue: Cue| table[jumps as usize + cue.index()];
        if !reads_words {
            return jump(if self.outlook.covers(pos) {
                Cue::byte(input[pos])
            } else {
                Cue::UNKNOWN
            });
        }
        let reading = self.reading(input, pos);
        if reading.cue.is_name() && jump(reading.cue) != jump(Cue::name(0)) {
            self.raise_doubt(reading);
        }
        jump(reading.cue)
    }

    /// Matches `rule` at `pos` with no call, if the text there is plain enough, and gives the end.
    #[inline(always)]
    pub(super) fn shortcut(&mut self, rule: &Procedure, input: &[u8], pos: usize) -> Option<usize> {
        if let Role::Spacing(first) = rule.role {
            if !self.program.has(first, input.get(pos)) {
                return Some(pos);
            }
            let known = self.latest_spacing(rule, pos).filter(|_| self.log.is_none());
            return known.or_else(|| self.skip_blanks(rule, first, input, pos));
        }
        let Some(Shortcut::Name { cues, first, end }) = rule.shortcut else { return None };
        let (cues, reading) = (&self.program.cue_sets[cues as usize], self.reading(input, pos));
        if !cues.contains(reading.cue) {
            return None;
        }
        if !cues.contains(Cue::name(0)) {
            self.raise_doubt(reading);
        }
        self.registers.token_at_end.take_if(|token| *token == pos);
        if let Some(log) = &mut self.log {
            let mark = log.mark();
            for &kind in &self.program.kinds[first as usize..end as usize] {
                log.close(kind, pos..reading.end as usize, mark);
            }
        }
        Some(reading.end as usize)
    }

    /// Where the spacing that this `procedure` matches at `pos` ends, if that is plain.
    #[inline(always)]
    fn look_past(&mut self, procedure: u32, input: &[u8], pos: usize) -> Option<usize> {
        let rule = &self.program.procedures[procedure as usize];
        let Role::Spacing(first) = rule.role else { return None };
        if !self.program.has(first, input.get(pos)) {
            return Some(pos);
        }
        match self.latest_spacing(rule, pos) {
            Some(end) => self.outlook.covers(end).then_some(end),
            None => self.skip_blanks(rule, first, input, pos),
        }
    }

    /// Where spacing ends, if it has just been matched at `pos`.
    #[inline]
    fn latest_spacing(&self, rule: &Procedure, pos: usize) -> Option<usize> {
        let (latest, span) = self.registers.spacing.as_ref()?;
        (span.start == pos && *latest == rule.address && rule.reads.is_none()).then_some(span.end)
    }

    /// Matches spacing, which can start with the bytes of the set `first`, if it is only blanks.
    fn skip_blanks(
        &mut self,
        rule: &Procedure,
        first: u32,
        input: &[u8],
        pos: usize,
    ) -> Option<usize> {
        let Some(Shortcut::Blanks(blanks)) = rule.shortcut else { return None };
        let (blanks, sight) = (&self.program.sets[blanks as usize], self.outlook.sight(input, pos));
        let end = pos + sight.get(pos..)?.iter().position(|&byte| !blanks.contains(byte))?;
        if self.program.has(first, sight.get(end)) {
            return None;
        }
        self.look_at(end);
        if self.registers.lookaheads == 0 {
            self.registers.spacing = Some((rule.address, pos..end));
        }
        Some(end)
    }

    #[inline(always)]
    fn reading(&mut self, input: &[u8], pos: usize) -> Reading {
        if self.outlook.readings[pos % READINGS].start != pos as u32 {
            self.read(input, pos);
        }
        self.outlook.readings[pos % READINGS]
    }

    #[inline(never)]
    fn read(&mut self, input: &[u8], pos: usize) {
        let sight = self.outlook.sight(input, pos);
        let read = self.program.vocabulary.map(|vocabulary| vocabulary.read(sight, pos));
        let (mut cue, end) =
            read.filter(|&(_, end)| end + 1 < sight.len()).unwrap_or((Cue::UNKNOWN, pos));
        let mut last = end;
        if cue.is_name() && self.outlook.sees_past_names {
            last += usize::from(sight[end] == b' ');
        } else if cue.is_name() {
            cue = Cue::name(0);
        }
        self.look_at(last);
        self.outlook.readings[pos % READINGS] =
            Reading { start: pos as u32, end: end as u32, last: last as u32, cue };
    }

    #[inline]
    fn raise_doubt(&mut self, reading: Reading) {
        self.outlook.doubt = self.outlook.doubt.max(reading.last as usize);
    }
}
