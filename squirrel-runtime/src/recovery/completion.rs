//! The shortest way from a bound to the end of all that is open, as elements to mark missing.

use alloc::string::String;
use alloc::vec::Vec;

use super::bounds::{Bound, Bounds, Place};
use super::edit::{Element, Spacer};
use crate::matching::machine::stack::Top;
use crate::matching::text::PLACEHOLDER;
use crate::program::{Form, Op, Program, Role};

/// The most ops to follow for one element. A grammar's shortest text can be exponentially long.
const MOST_STEPS: usize = 4096;

impl Bounds<'_, '_> {
    /// The [`outermost`](Self::outermost) bounds, and the work that it took to order them: first
    /// by how many terminals it takes to end the input after them, then outer before inner.
    pub(super) fn by_distance(&self) -> (Vec<Bound>, usize) {
        let (program, mut work) = (self.program(), 0);
        let terminals =
            |address: u32| u64::from(program.distances[address as usize] / Op::TERMINAL_COST);
        let mut bounds = self.outermost();
        // The stacks differ only near their tops, so what lies below them all is left out.
        let floor = bounds
            .iter()
            .filter_map(|bound| self.near_frames(bound.from.top).last())
            .map(|(top, ..)| top)
            .min();
        bounds.sort_by_cached_key(|bound| {
            let frames = self
                .machine
                .stack
                .frames(bound.from.top)
                .take_while(|&(top, _)| Some(top) >= floor)
                .inspect(|_| work += 1);
            let calls =
                frames.filter(|(_, frame)| program.callee(frame.address as usize).is_some());
            calls.fold((terminals(bound.from.address), 0), |(distance, depth), (_, frame)| {
                (distance + terminals(frame.address + 1), depth + 1)
            })
        });
        (bounds, work / 4)
    }

    /// The distinct ways to go on from here, nearest to the end first and cut short at `most`
    /// elements, and the work that it took to find them.
    pub(super) fn completions(
        &self,
        spacer: &Spacer<'_>,
        most: usize,
    ) -> (Vec<Vec<Element>>, usize) {
        let (bounds, mut work) = self.by_distance();
        let mut completions: Vec<Vec<Element>> = Vec::new();
        // Making a comment of the rest of the line would repair anything, so it has to be required.
        let (nearest, others) = bounds.split_at(bounds.len().min(usize::from(!self.may_end)));
        for bound in
            nearest.iter().chain(others.iter().filter(|bound| !self.opens_free_text(bound)))
        {
            let mut elements = self.completion(bound, spacer, most);
            work += 4 * elements.len();
            let Some(first) = elements.first_mut() else { continue };
            if completions.iter().all(|known| known[0].text != first.text) {
                first.symbol = self.name_of_whole(bound);
                completions.push(elements);
            }
        }
        (completions, work)
    }

    /// The first `most` elements on the shortest way to the end, starting with `bound` itself.
    pub(super) fn completion(
        &self,
        bound: &Bound,
        spacer: &Spacer<'_>,
        most: usize,
    ) -> Vec<Element> {
        let program = self.program();
        let mut writer =
            Writer { program, spacer, captured: self.captured(bound.from.top), steps: 0 };
        let mut callers = self
            .machine
            .stack
            .frames(bound.from.top)
            .filter_map(|(_, frame)| Some((frame, program.callee(frame.address as usize)?)));
        let mut token_start = match bound.place {
            Place::InToken { start, .. } => Some(start),
            Place::BetweenTokens | Place::InSpacing => None,
        };
        let mut elements = Vec::new();
        let mut address = bound.from.address as usize;
        while elements.len() < most {
            let op = program.ops[address];
            match op {
                Op::Accept | Op::AcceptPrefix => break,
                Op::Return => {
                    let Some((frame, procedure)) = callers.next() else { break };
                    token_start.take_if(|start| {
                        procedure.role.is_lexical() && *start >= frame.pos as usize
                    });
                    address = frame.address as usize + 1;
                    continue;
                }
                _ => {}
            }
            let is_inside_token = token_start.is_some();
            let mut text = String::new();
            writer.steps = 0;
            if writer.write(address, is_inside_token, &mut text).is_none() {
                break;
            }
            let callee = || program.callee(address).map(|procedure| procedure.symbol);
            match (op.symbol().or_else(callee), elements.last_mut()) {
                _ if text.is_empty() => {}
                (Some(symbol), _) => elements.push(Element { symbol, text, is_inside_token }),
                (None, Some(Element { text: last, .. })) => last.push_str(&text),
                (None, None) => {}
            }
            address = shortest_successor(program, address);
        }
        elements
    }

    /// Whether the element for `bound` would take in almost any text that follows it.
    fn opens_free_text(&self, bound: &Bound) -> bool {
        let program = self.program();
        let after = bound.terminal as usize + 1;
        let is_free = |op: &Op| matches!(*op, Op::Scan { set, .. } if b"a0 ,(".iter().all(|byte| program.has(set, Some(byte))));
        let is_token = bound.from.address != bound.terminal;
        let is_closed = is_token && program.distances[after] >= Op::TERMINAL_COST;
        !is_closed && program.ops[after..].iter().take(2).any(is_free)
    }

    /// The text of the innermost capture on a stack.
    fn captured(&self, top: Top) -> String {
        let capture = self.near_frames(top).find(|&(_, _, op)| op.holds_capture());
        capture
            .map_or("", |(_, frame, _)| &self.text[frame.pos as usize..frame.mark as usize])
            .into()
    }
}

/// Writes the shortest text for an op. It ignores lookahead, so a parse has to confirm it.
struct Writer<'w, 'g> {
    program: &'w Program<'g>,
    spacer: &'w Spacer<'w>,
    captured: String,
    steps: usize,
}

impl Writer<'_, '_> {
    fn write(
        &mut self,
        mut address: usize,
        is_inside_token: bool,
        text: &mut String,
    ) -> Option<()> {
        let program = self.program;
        // The calls that are open, and whether each was made inside a token.
        let mut calls: Vec<(usize, bool)> = Vec::new();
        let (mut is_glued, mut is_lexical, mut mark) = (true, is_inside_token, 0);
        loop {
            self.steps += 1;
            if self.steps > MOST_STEPS {
                return None;
            }
            let mut character = [0; 4];
            let piece = match program.ops[address] {
                Op::Call { procedure, .. } => {
                    let procedure = &program.procedures[procedure as usize];
                    calls.push((address, is_lexical));
                    is_lexical |= procedure.role == Role::Token;
                    address = procedure.address as usize;
                    continue;
                }
                Op::Return => {
                    (address, is_lexical) = calls.pop()?;
                    is_glued &= is_lexical;
                    ""
                }
                Op::Mark => {
                    mark = text.len();
                    ""
                }
                Op::Capture { .. } => {
                    self.captured = text[mark..].into();
                    ""
                }
                Op::BackReference { .. } => &self.captured,
                Op::Function { .. } => PLACEHOLDER,
                op => {
                    op.symbol().map_or("", |symbol| match program.symbols[symbol as usize].form {
                        Form::Class(member) => member.encode_utf8(&mut character),
                        Form::Literal | Form::Name => program.text_of(symbol),
                    })
                }
            };
            if !piece.is_empty() {
                if !is_glued && self.spacer.must_part(text, piece) {
                    text.push(' ');
                }
                text.push_str(piece);
                is_glued = is_lexical;
            }
            if calls.is_empty() {
                return Some(());
            }
            address = shortest_successor(program, address);
        }
    }
}

fn shortest_successor(program: &Program<'_>, address: usize) -> usize {
    let [first, second] = program.ops[address].successors(address);
    if program.distances[second] < program.distances[first] { second } else { first }
}
