//! An interpreter for [`Program`]s, with its stack on the heap and a memo for every rule.
//!
//! It takes linear time and no native stack on any input, can stop and go back to an earlier
//! state, and knows where a parse is stuck. So it serves recovery, run-time grammars, and whatever
//! input generated code gives up on.
//!
//! A result is stored only if it took more than a few steps, not counting those of stored results
//! within it. That bounds the work at each `[rule][position]` by a constant, with a fraction of
//! the entries.

mod calls;
mod context;
mod cycles;
mod dead_ends;
mod execute;
mod reuse;
mod runs;
mod shortcuts;
pub(crate) mod stack;
mod words;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use self::cycles::Deferred;
use self::shortcuts::Outlook;
use self::stack::{Frame, Frozen, Stack, Top};
use crate::matching::context::{Context, Interner};
use crate::matching::log::Log;
use crate::matching::longest::Searches;
use crate::matching::memo::Memo;
use crate::matching::native::Extent;
use crate::matching::reuse::Reuse;
use crate::matching::seed::Seeds;
use crate::matching::undoable::Moment;
use crate::program::{Op, Program};

/// The most steps that are cheaper to take again than to store.
pub(crate) const WORTH_REMEMBERING: u32 = 32;

/// How many of the innermost frames a signature is made of.
const SIGNATURE_FRAMES: usize = 256;

/// Why the machine stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The start rule matched up to this offset.
    Matched(usize),
    Failed,
    /// It is outside lookahead, at or after the position asked for, and can go on.
    Paused,
    /// The nesting limit was passed at this offset.
    TooDeep(usize),
}

/// Where a run is to pause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    /// It pauses at a call, an item or a run from here on.
    pub(crate) pause_at: usize,
    /// [Shortcuts](shortcuts) read nothing from here on. If this is later, they may put off the pause.
    pub(crate) horizon: usize,
}

impl Stop {
    /// At the first chance from `pos` on.
    pub(crate) fn at(pos: usize) -> Self {
        Self { pause_at: pos, horizon: pos }
    }
}

/// Sees each call of a rule, for traces and profiles.
pub trait Observer {
    /// `procedure` is called at `pos`.
    fn enter(&mut self, procedure: u32, pos: usize);
    /// The latest open call ends. It was `remembered` if the memo or a seed answered it.
    fn leave(&mut self, end: Option<usize>, remembered: bool);
}

/// A terminal that failed at the end of the text, or a call that the memo answered there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub(crate) point: Point,
    /// How many tokens and spacing rules were open.
    pub(crate) lexical: u32,
}

/// An op, and the stack with which it is run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) address: u32,
    pub(crate) top: Top,
}

/// The part of the machine's state that is small enough to copy.
#[derive(Clone, Debug, Default)]
pub(crate) struct Registers {
    pub(crate) address: usize,
    pub(crate) pos: usize,
    /// The farthest position left behind outside lookahead.
    pub(crate) farthest: usize,
    /// The farthest position left behind or looked at, anywhere.
    seen: usize,
    /// The start of a token that has run into the end of the text, unless it has matched since.
    token_at_end: Option<usize>,
    /// The start of the first such token that failed.
    pub(crate) unfinished_token: Option<usize>,
    lookaheads: u32,
    pub(crate) context: Context,
    /// How many tokens and spacing rules are open.
    pub(crate) lexical: u32,
    /// Where the outermost of them starts.
    lexical_start: usize,
    nesting: usize,
    /// Steps taken, less those that a memo entry would save. It wraps.
    debt: u32,
    /// The address of the rule and the span of the latest run of spacing.
    pub(crate) spacing: Option<(u32, Range<usize>)>,
}

impl Registers {
    /// The position, or the start of the token or spacing that it is in.
    pub(crate) fn gap(&self) -> usize {
        if self.lexical == 0 { self.pos } else { self.lexical_start }
    }

    /// The offset from which nothing in the text, nor its end, has affected this state.
    pub(crate) fn reach(&self) -> usize {
        self.seen.max(self.pos) + 1
    }
}

/// A state that the machine can return to, if it builds no nodes.
#[derive(Clone, Debug)]
pub(crate) struct Checkpoint {
    pub(crate) registers: Registers,
    stack: Frozen,
    memo: usize,
    seeds: [Moment; 4],
    searches: [Moment; 2],
    stretches: Moment,
}

impl Checkpoint {
    pub(crate) fn top(&self) -> Top {
        self.stack.top
    }
}

pub(crate) struct Machine<'g> {
    pub(crate) program: Program<'g>,
    pub(crate) registers: Registers,
    pub(crate) stack: Stack,
    memo: Memo,
    seeds: Seeds,
    searches: Searches,
    captures: Interner,
    outlook: Outlook,
    /// The calls whose nodes are made only if the tree turns out to hold them.
    deferred: Vec<Deferred>,
    /// The span of the deferred call whose nodes are being made.
    filling: Option<Range<usize>>,
    extent: Extent,
    pub(crate) max_nesting: usize,
    /// What it knows of the lists in a text like this one, if it is to learn and use that.
    pub(crate) reuse: Option<Box<Reuse<'g>>>,
    /// The nodes made, if they are wanted.
    pub(crate) log: Option<Log>,
    /// What failed at the end of the text, if that is wanted.
    pub(crate) attempts: Option<Vec<Attempt>>,
    pub(crate) observer: Option<&'g mut dyn Observer>,
    /// Whether Rust functions also match the text that stands in for them in a repair.
    pub(crate) accepts_placeholders: bool,
    /// The stacks, in order, whose top is a list item that is a [dead end](dead_ends).
    pub(crate) dead_ends: Vec<Top>,
    /// Calls, items, backtracks and blocks scanned, over the machine's whole life.
    pub(crate) work: u64,
    runs: u32,
    /// A result is stored if it took more steps than this.
    pub(crate) cheapest_remembered: u32,
}

impl<'g> Machine<'g> {
    pub(crate) fn new(program: Program<'g>, extent: Extent, max_nesting: usize) -> Self {
        Self {
            program,
            registers: Registers::default(),
            stack: Stack::default(),
            memo: Memo::default(),
            seeds: Seeds::default(),
            searches: Searches::default(),
            captures: Interner::default(),
            outlook: Outlook::new(0, false),
            deferred: Vec::new(),
            filling: None,
            extent,
            max_nesting,
            reuse: None,
            log: None,
            attempts: None,
            observer: None,
            accepts_placeholders: false,
            dead_ends: Vec::new(),
            work: 0,
            runs: 0,
            cheapest_remembered: WORTH_REMEMBERING,
        }
    }

    /// Prepares to run the code at `address` from `pos`. The stack must be empty.
    pub(crate) fn start(&mut self, address: u32, pos: usize) {
        let address = address as usize;
        self.registers = Registers { address, pos, farthest: pos, ..Registers::default() };
    }

    /// Runs to the end of the parse, or to the `stop`. It must build no nodes.
    pub(crate) fn run(&mut self, text: &str, stop: Stop) -> Outcome {
        debug_assert!(self.log.is_none());
        let (start, attempts) = (self.checkpoint(), self.attempts.as_ref().map_or(0, Vec::len));
        let outcome = self.execute(text, stop, true);
        if outcome != Outcome::Failed || self.registers.farthest >= self.outlook.doubt {
            return outcome;
        }
        self.restore(&start);
        self.attempts.iter_mut().for_each(|all| all.truncate(attempts));
        self.execute(text, stop, false)
    }

    /// Runs to the end of the parse. If that fails, `farthest` may fall short.
    pub(crate) fn finish(&mut self, text: &str) -> Outcome {
        self.execute(text, Stop::at(usize::MAX), true)
    }

    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        let registers = self.registers.clone();
        let (seeds, searches) = (self.seeds.freeze(), self.searches.freeze());
        Checkpoint {
            registers,
            stack: self.stack.freeze(),
            memo: self.memo.freeze(),
            seeds,
            searches,
            stretches: self.reuse.as_mut().map(|reuse| reuse.pending.freeze()).unwrap_or_default(),
        }
    }

    /// Returns to `checkpoint`, which makes all later ones invalid.
    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        self.registers = checkpoint.registers.clone();
        self.stack.restore(checkpoint.stack);
        self.memo.undo_to(checkpoint.memo);
        self.seeds.restore(checkpoint.seeds);
        self.searches.restore(checkpoint.searches);
        if let Some(reuse) = &mut self.reuse {
            reuse.pending.restore(checkpoint.stretches);
        }
    }

    /// A hash of what is open. Two parses with the same one at one place will almost surely agree
    /// from there on.
    pub(crate) fn signature(&mut self) -> u64 {
        let mut hash = (self.registers.nesting as u64) << 32 | self.registers.address as u64;
        let mut count = 0;
        for (_, frame) in self.lasting_frames(self.stack.top()).take(SIGNATURE_FRAMES) {
            hash = (hash.rotate_left(23) ^ u64::from(frame.address))
                .wrapping_mul(0x9e37_79b9_7f4a_7c15);
            count += 1;
        }
        self.work += count;
        hash
    }

    /// The frames from `top` outwards, less those of choices. Whether a choice has opened one depends
    /// on where the machine has paused, so no decision may count them.
    pub(crate) fn lasting_frames(&self, top: Top) -> impl Iterator<Item = (Top, &Frame)> + Clone {
        let is_choice =
            |frame: &Frame| matches!(self.program.ops[frame.address as usize], Op::Choice { .. });
        self.stack.frames(top).filter(move |(_, frame)| !is_choice(frame))
    }

    #[inline]
    fn spend(&mut self, steps: u32) {
        self.work += u64::from(steps);
        self.registers.debt = self.registers.debt.wrapping_add(steps);
    }

    #[inline]
    fn is_worth_remembering(&self, frame: &Frame) -> bool {
        self.registers.debt.wrapping_sub(frame.debt) > self.cheapest_remembered
    }

    /// Results found in lookahead have left no mark on `farthest`, so they have their own row.
    #[inline]
    fn row(&self, first: u32) -> u32 {
        first + u32::from(self.registers.lookaheads > 0)
    }

    #[inline]
    fn mark(&self) -> usize {
        self.log.as_ref().map_or(0, Log::mark)
    }

    #[inline]
    fn rewind(&mut self, mark: u32) {
        if let Some(log) = &mut self.log {
            log.rewind(mark as usize);
        }
    }

    /// A frame for the op at `address`.
    #[inline]
    fn frame(&self, address: usize, pos: usize) -> Frame {
        let (address, pos, mark) = (address as u32, pos as u32, self.mark() as u32);
        let debt = self.registers.debt;
        Frame { address, pos, mark, debt, count: 0, run: 0, below: Top::default() }
    }

    #[inline]
    fn open(&mut self, address: usize, pos: usize) {
        self.stack.push(self.frame(address, pos));
    }

    #[inline]
    fn pop(&mut self) -> Frame {
        self.stack.pop().expect("the compiler pairs each op that pops with one that pushes")
    }

    /// Notes an attempt by the op at `address`, if those are wanted.
    #[inline]
    fn note_attempt(&mut self, address: usize) {
        if let Some(attempts) = &mut self.attempts {
            let point = Point { address: address as u32, top: self.stack.freeze().top };
            attempts.push(Attempt { point, lexical: self.registers.lexical });
        }
    }

    /// Notes that the parse is about to go back from `pos`.
    #[inline]
    fn leave(&mut self, pos: usize) {
        let registers = &mut self.registers;
        registers.seen = registers.seen.max(pos);
        if registers.lookaheads == 0 {
            registers.farthest = registers.farthest.max(pos);
        }
    }
}

/// Where to go on: an address and a position.
type Next = (usize, usize);
