//! Where indentation says that a mistake lies, when that is far from where the parser is stuck.
//!
//! A lost closer makes each later closer end a construct one level too deep, and an extra one, or a
//! lost opener, one too shallow. The search follows that shift back to where it began:
//!
//! ```text
//! 1  fn f {         At the end only `f` is open. It should have closed on line 5, the first that
//! 2      if a {     is not indented under it. There the `if` was open, which should have closed
//! 3          b;     before line 4. There the `if` is the innermost construct, so line 4 is the
//! 4      c;         suspect.
//! 5  }
//! ```
//!
//! A lost quote shifts strings and code in the same way. Each step is one question to the parser,
//! and positions here are those of the draft.

use alloc::vec::Vec;

use super::Context;
use super::anatomy::{heads_rule, is_list};
use super::layout::{Construct, Fit};
use super::lexer::TokenKind;
use super::lines::{self, Line};
use crate::matching::text::next_boundary;
use crate::program::Op;

/// How many of the open constructs are examined.
const MOST_OPEN: usize = 8;
/// The most steps that one search takes back, and the most lines that it reads in a step.
const MOST_STEPS: usize = 32;
const MOST_LINES: usize = 4096;
const MOST_SUSPECTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Suspect {
    /// The construct that starts at `opener` should have ended at `gap`, the end of a line.
    Unclosed { opener: usize, gap: usize },
    /// The line that starts at `closer` ends a construct too soon. If `head` is given, the line
    /// that starts there has lines indented under it, but opens nothing.
    Unopened { head: Option<usize>, closer: usize },
    /// The line that starts here is the first of an indented block, and deeper than a later one.
    TooDeep(usize),
    /// The token that starts here has taken in later lines.
    Swallowing(usize),
}

impl Context<'_> {
    /// The innermost construct that is open at `pos`.
    pub(super) fn innermost(&mut self, pos: usize) -> Option<Construct> {
        let gap = self.arrive(pos).ok()?;
        self.constructs(gap, pos, 1).pop()
    }

    /// The suspects for an error at `pos`, likeliest first.
    pub(super) fn suspects(&mut self, pos: usize) -> Vec<Suspect> {
        let mut suspects = Vec::from_iter(self.swallowing(pos));
        // No closer explains a character that fits nowhere.
        if self.lexer.is_foreign(self.draft.offset_of(pos)) {
            return suspects;
        }
        let Ok(gap) = self.arrive(pos) else { return suspects };
        let open = self.constructs(gap, pos, MOST_OPEN);
        let text = self.draft.text();
        let Some(last) = Line::at(text, gap) else { return suspects };
        let line = Line::at(text, pos).filter(|_| pos < text.len()).unwrap_or(last);

        let blocks = self.frames().filter(|frame| {
            matches!(self.problem.program.ops[frame.address as usize], Op::Block { .. })
        });
        let firsts: Vec<_> =
            blocks.filter_map(|frame| Line::at(text, frame.pos as usize)).collect();
        let is_between_blocks = line.start == pos
            && line.indent > 0
            && firsts.iter().all(|first| first.indent != line.indent);
        let deeper = firsts.iter().rfind(|first| is_between_blocks && first.indent > line.indent);
        suspects.extend(deeper.map(|first| Suspect::TooDeep(first.start)));

        // A block that is not indented at all has been found innocent at an earlier error within it.
        let last_edit =
            self.draft.chosen().last().map_or(0, |edit| self.draft.position_of(edit.skipped.start));
        let is_cleared = |open: &Construct| {
            pos < text.len()
                && open.start < last_edit
                && open.inner.is_some_and(|inner| inner.indent <= open.indent)
        };
        let overrun = open.iter().enumerate().filter(|(_, open)| !is_cleared(open)).find(
            |&(index, outer)| {
                let mut inside = open[..index].iter().map(|inner| inner.line).chain([last, line]);
                inside.any(|inner| {
                    (outer.line.start + 1..pos).contains(&inner.start)
                        && inner.indent <= outer.indent
                })
            },
        );
        let head = self.finished_head(&open, [last, line], pos);
        let head = head.or_else(|| self.head_closed_by(last, &open));
        if let Some((_, &construct)) = overrun {
            self.find_unclosed(construct, pos, &mut suspects);
        }
        suspects.extend(head.and_then(|head| self.find_unopened(head, pos)));
        suspects
    }

    /// If the line of `pos` starts within a token: that token, or the first of a run of such, each
    /// of which starts on the line where the one before ends.
    fn swallowing(&mut self, mut pos: usize) -> Option<Suspect> {
        let mut first = None;
        for _ in 0..MOST_STEPS {
            let Some(line) = Line::at(self.draft.text(), pos) else { break };
            let Ok(Some(start)) = self.swallower(line.start.min(pos)) else { break };
            if !lines::has_line_break(&self.draft.text()[start..line.start.min(pos)]) {
                break;
            }
            (first, pos) = (Some(Suspect::Swallowing(start)), start);
        }
        first
    }

    /// Follows `open`, which is still open at `end`, to where it or one inside it should have closed.
    fn find_unclosed(&mut self, mut open: Construct, end: usize, suspects: &mut Vec<Suspect>) {
        let mut line = open.line;
        for _ in 0..MOST_STEPS {
            let Some(next) = self.next_not_under(line, open.indent, end) else { return };
            line = next;
            let Ok(gap) = self.arrive(line.start) else { return };
            if self.open_token().is_some_and(|start| start < line.start) {
                continue;
            }
            let Some(innermost) = self.constructs(gap, line.start, 1).pop() else { return };
            if innermost.start > open.start && innermost.indent > line.indent {
                (open, line) = (innermost, innermost.line);
                continue;
            }
            if innermost.start >= open.start
                && (line.indent < open.indent || !self.is_middle(line, gap, end))
            {
                suspects.push(Suspect::Unclosed { opener: innermost.start, gap });
            }
            if line.indent < open.indent || suspects.len() >= MOST_SUSPECTS {
                return;
            }
        }
    }

    /// Whether `line`, which is flush with an open construct, is a part of it such as `else`.
    fn is_middle(&mut self, line: Line, gap: usize, end: usize) -> bool {
        let token = self.lexer.token_from(self.draft.offset_of(line.start));
        let token_end = token.map_or(line.start, |token| self.draft.position_of(token.span.end));
        let text = self.text_through(end);
        let next = line.next(&self.draft.text()[..text], &mut self.lexer);
        let steps_out =
            Line::at(self.draft.text(), gap).is_some_and(|before| before.indent > line.indent);
        (!steps_out || next.is_some_and(|next| next.indent > line.indent))
            && self.fit(line.start..token_end) == Ok(Fit::Fits)
    }

    /// The line that `line` is indented under or closes, if the parse has left all that it began.
    fn finished_head(
        &mut self,
        open: &[Construct],
        [last, line]: [Line; 2],
        pos: usize,
    ) -> Option<Line> {
        let around = open.iter().find(|open| open.line.start < line.start);
        let inner = around.and_then(|open| open.inner).map_or(0, |inner| inner.indent);
        let steps_out = line.start == pos && last.indent > line.indent;
        if line.indent < inner || line.indent == inner && !steps_out {
            return None;
        }
        // Where indentation is part of the grammar, only brackets can have been lost.
        if self.has_layout && around.is_none() {
            return None;
        }
        let head = self.last_not_under(line, inner)?;
        let (program, head_end) =
            (&self.problem.program, lines::end(self.draft.text(), head.start)?);
        let mut frames = self.frames();
        let mut is_sibling = line.indent == inner;
        while !is_sibling {
            let list = frames.find(|frame| is_list(program.ops[frame.address as usize]))?;
            let (start, rule) = frames.find_map(|frame| {
                Some((frame.pos as usize, program.callee(frame.address as usize)?))
            })?;
            let is_later = list.pos as usize + 1 >= head_end
                || list.count > 0 && list.pos as usize > head.start;
            is_sibling =
                is_later && start < head.start + usize::from(heads_rule(program, list, rule));
        }
        around.is_none_or(|open| open.line.start < head.start).then_some(head)
    }

    /// The head of a construct that has ended on `line`, though that is indented under it.
    fn head_closed_by(&mut self, line: Line, still_open: &[Construct]) -> Option<Line> {
        let gap = self.arrive(line.start).ok()?;
        let open = self.constructs(gap, line.start, 1).pop()?;
        let has_ended = still_open.iter().all(|still| still.start != open.start);
        let before = Line::at(self.draft.text(), gap)?;
        // The last line of a long statement often ends with a closer, but does not start with one.
        let is_closer = open.inner.is_some_and(|inner| inner.start < line.start)
            && before.indent >= line.indent
            && self.lexer.token_from(self.draft.offset_of(line.start))?.kind == TokenKind::Literal;
        let head = Line { indent: open.indent, ..open.line };
        (has_ended && is_closer && open.indent < line.indent).then_some(head)
    }

    /// Follows what `head` opens, which has ended by `end`, to the closer that came too soon.
    fn find_unopened(&mut self, mut head: Line, mut end: usize) -> Option<Suspect> {
        let mut found = None;
        for _ in 0..MOST_STEPS {
            let (length, mut lines) = (self.text_through(end), Vec::new());
            let text = &self.draft.text()[..length];
            while let Some(next) = lines.last().unwrap_or(&head).next(text, &mut self.lexer)
                && lines.len() < MOST_LINES
            {
                lines.push(next);
            }
            self.draft.charge(lines.len());
            let Some(first) = lines.first().filter(|first| first.indent > head.indent) else {
                break;
            };
            let mut opened_by_head = |pos: usize| {
                let open = self.arrive(pos).map(|gap| self.constructs(gap, pos, MOST_OPEN));
                open.unwrap_or_default().iter().filter(|open| open.indent == head.indent).count()
            };
            let opened = opened_by_head(first.start);
            if opened == 0 {
                let closer = lines[lines.len() - 1].start;
                return Some(Suspect::Unopened { head: Some(head.start), closer });
            }
            let inside = lines.partition_point(|line| opened_by_head(line.start) >= opened);
            let closer = lines[inside.saturating_sub(1)];
            if closer.indent <= head.indent
                || inside == lines.len() && opened_by_head(end) >= opened
            {
                break;
            }
            found = Some(Suspect::Unopened { head: None, closer: closer.start });
            let Some(inner) = self.last_not_under(closer, closer.indent) else { break };
            (head, end) = (inner, closer.start);
        }
        found
    }

    /// The first line after `line`, and before `end`, with at most this `indent`.
    fn next_not_under(&mut self, mut line: Line, indent: usize, end: usize) -> Option<Line> {
        let length = self.text_through(end);
        for _ in 0..MOST_LINES {
            self.draft.charge(1);
            line = line.next(&self.draft.text()[..length], &mut self.lexer)?;
            if line.indent <= indent {
                return Some(line);
            }
        }
        None
    }

    /// The last line before `line` with at most this `indent`.
    fn last_not_under(&mut self, mut line: Line, indent: usize) -> Option<Line> {
        for _ in 0..MOST_LINES {
            self.draft.charge(1);
            line = line.previous(self.draft.text(), &mut self.lexer)?;
            if line.indent <= indent {
                return Some(line);
            }
        }
        None
    }

    /// The length of the draft up to and with the character at `pos`.
    fn text_through(&self, pos: usize) -> usize {
        next_boundary(self.draft.text(), pos + 1)
    }
}
