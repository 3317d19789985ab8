//! How unlikely a repair is. The search takes the one with the least total, and these are all of
//! its numbers:
//!
//! ```text
//! the kind of mistake + its distance from the evidence + how odd the text is after the repair
//!                     + how soon the parser is stuck again
//! ```
//!
//! None of it knows a language. What an element is to its construct comes from the grammar, and what
//! is odd from the indentation and from the text nearby.

pub(super) type Cost = u32;

// The kind of mistake.

/// A missing element that an open construct cannot end without.
pub(super) const OWED: Cost = 8;
/// A missing element that goes on with a list, such as a separator.
pub(super) const SEPARATOR: Cost = 10;
/// Any other missing element.
pub(super) const OPTIONAL: Cost = 16;
/// Each likelier element that could stand at the same place.
pub(super) const RIVAL: Cost = 4;
/// An element that the parser would treat like a likelier one, such as a second operator.
pub(super) const ALIKE: Cost = 40;
/// Each further element that is owed at the end of a line, as lines are often left half typed.
pub(super) const UNTYPED: Cost = 5;
/// Each further element anywhere else, on top of its own cost.
pub(super) const ALSO_MISSING: Cost = 10;
/// Going on after an element that was not owed, and again if it had rivals within a line.
pub(super) const GUESSWORK: Cost = 40;
/// All that is owed at the end of the input.
pub(super) const CUT_SHORT: Cost = 8;
/// A word that is one slip away from a keyword.
pub(super) const MISSPELT: Cost = 6;
/// A line at the wrong depth, where that counts, and 1 more for each column.
pub(super) const MISINDENTED: Cost = 6;
/// A token too many.
pub(super) const EXTRA: Cost = 20;
/// Each further token that is skipped.
pub(super) const ALSO_EXTRA: Cost = 10;
/// Text that no token of the grammar matches.
pub(super) const FOREIGN: Cost = 3;
/// A whole line that does not belong, and 1 more for each token.
pub(super) const LINE: Cost = 40;
/// Each line break within skipped text.
pub(super) const LINE_BREAK: Cost = 70;
/// A line with all those that are indented under it, and each of the first few of those. Each later
/// one adds 1.
pub(super) const BLOCK: Cost = 85;
pub(super) const BLOCK_LINE: Cost = 20;
pub(super) const FEW_LINES: usize = 6;
/// An edit that cuts a token in two, or makes one of two.
pub(super) const SPLIT: Cost = 12;

// The distance from the evidence.

/// Each token between an edit and the place where the parser is stuck or the indentation is off.
pub(super) const STEP: Cost = 5;

// How odd the text is.

/// Two tokens side by side that stand so nowhere nearby. It halves each time that they do.
pub(super) const UNSEEN: Cost = 12;
/// A line whose indentation is at odds with the way that it parses.
pub(super) const MISFIT: Cost = 60;

// Being stuck again.

/// Another error, which a rival repair does without.
pub(super) const ERROR: Cost = 100;
/// Another error on a later line, in a construct that the repair has failed to end.
pub(super) const DERAILED: Cost = 50;
/// Another error within [`NEAR`] lines.
pub(super) const NEARBY: Cost = 48;
pub(super) const NEAR: usize = 4;
/// A later one in a construct that was open at the repair. One in any other construct adds nothing.
pub(super) const AROUND: Cost = 32;
/// An error at the end of the input, or one that the repair has brought to light.
pub(super) const DOUBT: Cost = 16;
/// An error within this many tokens adds a part of [`ERROR`], and all of it if at once.
pub(super) const SOON: usize = 12;

// Under `Skip`, cutting text out in place of putting any in. Each byte that is cut costs 1.

/// A repair that still has to be pruned, beside a skip on its line.
pub(super) const UNPRUNED: Cost = 80;
/// Each further cut for one mistake.
pub(super) const CUT: Cost = 60;
/// Cutting from another line than that of the mistake, or changing how one parses.
pub(super) const OTHER_LINE: Cost = 100;
/// This many bytes that stay but parse in another way cost as much as one that is cut.
pub(super) const OUT_OF_STEP: usize = 16;
/// Cuts that cost no more than this are taken without a search for others.
pub(super) const SLIGHT: Cost = 260;
