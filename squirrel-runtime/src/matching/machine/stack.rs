//! The machine's stack, on the heap. Any state of it can be kept, and returned to, in O(1).

use alloc::vec::Vec;

/// Something that is open. The op at `address` opened it, and so says what it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) address: u32,
    pub(crate) pos: u32,
    /// The length of the log; for a capture, where its text ends.
    pub(crate) mark: u32,
    /// The machine's debt when a call or a run of items began.
    pub(crate) debt: u32,
    /// How many items a repetition has matched, or branches a search. For a word, its end. For a
    /// change of the context, the value that it replaced.
    pub(crate) count: u32,
    /// What the waypoints of a repetition or a search call it, or 0 before its first.
    pub(crate) run: u32,
    pub(crate) below: Top,
}

/// A state of the stack: the index just past its top frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Top(u32);

impl Top {
    /// A number that is higher for a state on top of this one.
    pub(crate) fn height(self) -> u32 {
        self.0
    }
}

/// A state of the stack that later pushes and pops leave readable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frozen {
    pub(crate) top: Top,
    length: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Stack {
    frames: Vec<Frame>,
    top: Top,
    /// Frames below this index belong to frozen states.
    frozen: usize,
}

impl Stack {
    #[inline]
    pub(crate) fn push(&mut self, frame: Frame) {
        self.frames.push(Frame { below: self.top, ..frame });
        self.top = Top(self.frames.len() as u32);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Frame> {
        let index = (self.top.0 as usize).checked_sub(1)?;
        let frame = self.frames[index];
        if index >= self.frozen {
            self.frames.truncate(index);
        }
        self.top = frame.below;
        Some(frame)
    }

    /// The innermost frame.
    #[inline]
    pub(crate) fn last(&self) -> Option<&Frame> {
        self.frames.get((self.top.0 as usize).wrapping_sub(1))
    }

    pub(crate) fn top(&self) -> Top {
        self.top
    }

    /// The frames of a state, innermost first, each with the state that it tops.
    pub(crate) fn frames(&self, mut top: Top) -> impl Iterator<Item = (Top, &Frame)> + Clone {
        core::iter::from_fn(move || {
            let frame = &self.frames[(top.0 as usize).checked_sub(1)?];
            Some((core::mem::replace(&mut top, frame.below), frame))
        })
    }

    pub(crate) fn freeze(&mut self) -> Frozen {
        self.frozen = self.frames.len();
        Frozen { top: self.top, length: self.frozen }
    }

    /// Returns to a frozen state, and forgets those frozen since.
    pub(crate) fn restore(&mut self, state: Frozen) {
        self.frames.truncate(state.length);
        (self.top, self.frozen) = (state.top, state.length);
    }
}
