//! What may start at a cursor.
//!
//! The text before the cursor is parsed by itself, so nothing after it has a say, and is repaired
//! only until the parser gets to its end. The [bounds](super::bounds) there are the candidates. As
//! a lookahead cannot be decided with no text to look at, each is then put in, to see if it is read.

use alloc::vec::Vec;

use super::anatomy::shortest_successor;
use super::bounds::{Bound, Bounds, Place};
use super::draft::Reached;
use super::edit::Edit;
use super::search::Search;
use super::{Context, Problem};
use crate::program::{Kind, Op};

/// What is put after a candidate. A lookahead that gets past it wants text that is not there yet.
const PADDING: &str = "    ";

/// A terminal or a token that may come next, and where it would stand in the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Prospect {
    pub(crate) symbol: u32,
    /// The rule of its own node, if it makes one.
    pub(crate) rule: Option<u16>,
    /// That of the node around it, unless that is the root.
    pub(crate) parent: Option<u16>,
    pub(crate) label: Option<u16>,
}

/// All that may follow the input of `problem`, with what ends the open construct first.
pub(crate) fn prospects(problem: Problem<'_>) -> Vec<Prospect> {
    let (mut search, end) = (Search::new(problem), problem.input.len());
    if search.run_to(end).is_err() {
        return Vec::new();
    }
    let mut context = search.context;
    // An edit that finishes the input is no part of what has been typed.
    let last = context.draft.chosen().last().filter(|edit| edit.skipped.end == end);
    let skipped = last.map_or(end..end, |edit| edit.skipped.clone());

    let bounds = context.draft.bounds_after(&Edit::skip(skipped.clone()));
    let mut candidates = Vec::new();
    for (bound, _) in bounds.by_distance() {
        let prospect = bounds.prospect(&bound);
        if bound.place == Place::BetweenTokens
            && !bounds.is_layout(&bound)
            && candidates.iter().all(|(known, _)| *known != prospect)
        {
            let element = bounds.element(&bound, &mut context.samples, &mut context.lexer);
            candidates.push((prospect, element));
        }
    }
    let mut verdicts = Vec::<(u32, bool)>::new();
    candidates.retain(|(Prospect { symbol, .. }, element)| {
        if let Some(&(_, is_read)) = verdicts.iter().find(|(known, _)| known == symbol) {
            return is_read;
        }
        // A token with no sample, such as one that a Rust function matches, cannot be tried.
        let is_read = element.as_ref().is_none_or(|element| {
            let edit = context.samples.spacer.edit(
                problem.input,
                skipped.clone(),
                core::slice::from_ref(element),
            );
            context.starts_with(edit)
        });
        verdicts.push((*symbol, is_read));
        is_read
    });
    candidates.into_iter().map(|(prospect, _)| prospect).collect()
}

impl Context<'_> {
    /// Whether the parser can read the one element of `edit` as the start of something.
    fn starts_with(&mut self, mut edit: Edit) -> bool {
        let length = edit.missing.last().map_or(0, |(_, part)| part.len());
        let bounds = self.draft.bounds_after(&edit);
        let end = bounds.text.len();
        // At the end of a line comment all is read, and nothing starts.
        if bounds.is_in_text_from_before(end - length) {
            return false;
        }
        if self.reads(&edit) {
            return true;
        }
        if !self.lexer.has_spacing() {
            return false;
        }
        edit.text += PADDING;
        self.draft.try_ending(&edit);
        !matches!(self.draft.run(), Reached::TooDeep(_))
            && self.draft.machine().registers.reach() > end + PADDING.len()
    }
}

impl Bounds<'_, '_> {
    /// Follows the shortest way on from `bound`, until the first node around it ends.
    fn prospect(&self, bound: &Bound) -> Prospect {
        let program = self.program();
        let mut prospect = Prospect { symbol: bound.symbol, ..Prospect::default() };
        let mut callers = self.calls(bound.from.top).map(|(_, frame, _)| frame).peekable();
        let node_of = |address: usize| match program.ops[address] {
            Op::Call { node, .. } => node,
            _ => None,
        };
        let mut address = bound.from.address as usize;
        // Whether the node that has `ended` holds nothing else, and how many have started since.
        let (mut ended, mut is_alone, mut later_nodes) = (node_of(address), true, 0);
        loop {
            match ended.take() {
                Some(Kind::Field(label)) => prospect.label = prospect.label.or(Some(label)),
                Some(Kind::Collapsing(_)) if is_alone && prospect.rule.is_some() => {
                    prospect.label = None
                }
                Some(Kind::Rule(rule)) if program.glossary.articles[usize::from(rule)].is_whole => {
                    (prospect.rule, prospect.label) = (Some(rule), None);
                }
                Some(Kind::Rule(rule) | Kind::Collapsing(rule)) => {
                    return Prospect { parent: Some(rule), ..prospect };
                }
                _ => {}
            }
            address = shortest_successor(program, address);
            match program.ops[address] {
                Op::Open => later_nodes += 1,
                Op::Close(_) if later_nodes > 0 => later_nodes -= 1,
                Op::Close(kind) => ended = Some(kind),
                Op::Wrap(kind) => {
                    is_alone &= callers.peek().is_some_and(|frame| self.is_here(frame));
                    ended = Some(kind);
                }
                Op::Return => {
                    let Some(frame) = callers.next() else { return prospect };
                    is_alone &= self.is_here(frame);
                    address = frame.address as usize;
                    ended = node_of(address);
                }
                Op::AcceptPrefix | Op::Accept | Op::Halt => return prospect,
                _ if program.distances[address] == u32::MAX => return prospect,
                op => {
                    let cost = program
                        .callee(address)
                        .map(|callee| program.distances[callee.address as usize]);
                    is_alone &=
                        op.symbol().is_none() && cost.is_none_or(|cost| cost < Op::TERMINAL_COST);
                }
            }
        }
    }
}
