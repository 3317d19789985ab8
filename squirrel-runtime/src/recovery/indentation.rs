//! Mistakes of indentation, in grammars where it counts.
//!
//! The repair gives a line the blanks of one near it. That makes nothing up, so both policies allow it.

use alloc::vec::Vec;

use super::Context;
use super::bounds::{Bound, Bounds};
use super::edit::Edit;
use super::lines::{self, Line};
use crate::errors::error::Misindent;
use crate::matching::layout::{NO_BREAK, indent_of_line};

/// How many lines before a line are read for the depths that it could have, and how many are tried.
const MOST_LINES: usize = 256;
const MOST_DEPTHS: usize = 4;

impl Context<'_> {
    /// The edits that indent the line which starts at `start` like the next one, or like one that
    /// it could line up with; each with how many columns it moves the line.
    pub(super) fn reindentations(&mut self, start: usize) -> Vec<(Edit, usize)> {
        let (input, lexer) = (self.problem.input, &mut self.lexer);
        let Some(line) = Line::at(input, start).filter(|line| line.start == start) else {
            return Vec::new();
        };
        let mut models = Vec::from_iter(line.next(input, lexer));
        let mut least = usize::MAX;
        for before in core::iter::successors(Some(line), |line| line.previous(input, lexer))
            .skip(1)
            .take(MOST_LINES)
        {
            if before.indent < least {
                least = before.indent;
                models.push(before);
            }
            if least + 1 < line.indent.max(2) {
                break;
            }
        }
        // The first line of all has none to line up with but the margin.
        let margin = lines::margin(input, start).filter(|_| least == usize::MAX);
        models.extend(margin.map(|start| Line { start, indent: 0 }));
        let blanks =
            |line: &Line| lines::margin(input, line.start).unwrap_or(line.start)..line.start;
        let mut edits: Vec<(Edit, usize)> = Vec::new();
        for model in models.iter().filter(|model| input[blanks(model)] != input[blanks(&line)]) {
            let mut edit = Edit { text: input[blanks(model)].into(), ..Edit::skip(blanks(&line)) };
            // An error has to hold some text, so with no blanks it takes the line break.
            if let Some(line_break) = start.checked_sub(1).filter(|_| edit.skipped.is_empty()) {
                if !lines::is_line_break(input.as_bytes()[line_break]) {
                    continue;
                }
                edit.skipped.start = line_break;
                edit.text.insert_str(0, &input[line_break..start]);
            }
            if !edit.skipped.is_empty() && edits.iter().all(|(known, _)| *known != edit) {
                edits.push((edit, model.indent.abs_diff(line.indent)));
            }
        }
        edits.sort_by_key(|&(_, columns)| columns);
        edits.truncate(MOST_DEPTHS);
        edits
    }
}

impl Bounds<'_, '_> {
    /// What is wrong, if the text ends with the indentation of a line that nothing can start at.
    pub(super) fn misindent(&self, nearest: &[(Bound, u32)]) -> Option<Misindent> {
        let indent = |pos| indent_of_line(self.text.as_bytes(), pos, NO_BREAK);
        let found = indent(self.text.len())?;
        if nearest.is_empty() || !nearest.iter().all(|(bound, _)| self.is_layout(bound)) {
            return None;
        }
        let blocks = nearest.iter().flat_map(|(bound, _)| self.block_starts(bound).take(1));
        let orders = blocks.filter_map(indent).map(|block| found.partial_cmp(&block));
        match orders.collect::<Option<Vec<_>>>() {
            None => Some(Misindent::Tabs),
            Some(_) if !self.may_end => None,
            Some(orders) if orders.iter().all(|order| order.is_gt()) => Some(Misindent::TooDeep),
            Some(_) => Some(Misindent::NoBlock),
        }
    }
}
