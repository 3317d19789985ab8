//! Moves the tree of the edited text back onto the input.
//!
//! Skipped text becomes a node between the nodes on either side of it, as high in the tree as that
//! allows. A node that lies wholly in inserted text is dropped, and each missing element becomes a
//! node within the deepest one that is left around it.

use alloc::vec::Vec;
use core::iter::Peekable;
use core::ops::Range;

use super::edit::Edit;
use crate::matching::log::Log;
use crate::program::Kind;
use crate::tree::flat::{Edge, Flat};
use crate::tree::record::Record;

/// An error node that is still to be placed.
struct ErrorNode {
    kind: Kind,
    /// Where it stands in the edited text: empty at the start of an edit, or a missing element.
    edited: Range<usize>,
    input: Range<usize>,
    /// The text that its edit inserted.
    inserted: Range<usize>,
}

struct Grafter {
    log: Log,
    error_nodes: Peekable<alloc::vec::IntoIter<ErrorNode>>,
    /// The text inserted by the latest edit that has been passed, and where that edit ends.
    inserted: Range<usize>,
    edit_end: usize,
}

pub(super) fn graft(tree: &Flat, edits: &[Edit], input_length: usize) -> Flat {
    let error_nodes = error_nodes(edits).into_iter().peekable();
    let mut grafter =
        Grafter { log: Log::for_input(input_length), error_nodes, inserted: 0..0, edit_end: 0 };
    let (records, root) = (tree.records(), tree.root());
    let mut open = Vec::new();
    let mut edge = tree.after(Edge::Enter(root));
    while edge != Edge::Leave(root) {
        match edge {
            Edge::Enter(index) => match grafter.enter(records[index]) {
                Some(start) => open.push((start, grafter.log.mark())),
                None => edge = Edge::Leave(index),
            },
            Edge::Leave(index) => {
                let (kind, edited) = (records[index].kind, records[index].span());
                let end = edited.end;
                grafter.place(|node| node.start < end && node.end <= end);
                let (start, mark) = open.pop().unwrap_or_default();
                let span = start..grafter.input_offset(end);
                // A label on a part of a missing element must not pass for one that matched nothing.
                let is_hollow = span.is_empty() && !edited.is_empty() && mark == grafter.log.mark();
                if kind.is_visible() || !is_hollow {
                    grafter.log.close(kind, span, mark);
                }
            }
        }
        edge = tree.after(edge);
    }
    grafter.place(|_| true);
    grafter.log.close(records[root].kind, 0..input_length, 0);
    Flat::new(grafter.log.finish())
}

fn error_nodes(edits: &[Edit]) -> Vec<ErrorNode> {
    let mut error_nodes = Vec::new();
    let (mut input_end, mut edited_end) = (0, 0);
    for Edit { skipped, text, missing } in edits {
        let start = edited_end + (skipped.start - input_end);
        (input_end, edited_end) = (skipped.end, start + text.len());
        let node =
            |kind, edited, input| ErrorNode { kind, edited, input, inserted: start..edited_end };
        error_nodes.push(node(Kind::Skipped, start..start, skipped.clone()));
        error_nodes.extend(missing.iter().map(|(name, part)| {
            node(
                Kind::Missing(name.symbol().into()),
                start + part.start..start + part.end,
                input_end..input_end,
            )
        }));
    }
    error_nodes
}

impl Grafter {
    /// Where a node starts in the input, or `None` if it is dropped.
    fn enter(&mut self, record: Record) -> Option<usize> {
        let Range { start, end } = record.span();
        // An empty node stays with what is before it, since its parent may end there too.
        self.place(|node| node.end <= start && node.start < end);
        let is_made_up = start < end && self.inserted.start <= start && end <= self.inserted.end;
        if !is_made_up || !record.kind.is_visible() {
            return Some(self.input_offset(start));
        }
        if let Some(ErrorNode { kind, edited, .. }) = self.error_nodes.peek_mut()
            && let Kind::Missing(symbol) = *kind
            && edited.start < end
        {
            *kind = Kind::MissingNode(symbol);
        }
        self.place(|node| node.start < end);
        None
    }

    /// Places the next error_nodes, for as long as `is_due` accepts their places in the edited text.
    fn place(&mut self, is_due: impl Fn(&Range<usize>) -> bool) {
        while let Some(node) = self.error_nodes.next_if(|node| is_due(&node.edited)) {
            (self.inserted, self.edit_end) = (node.inserted, node.input.end);
            if node.kind != Kind::Skipped || !node.input.is_empty() {
                self.log.close(node.kind, node.input, self.log.mark());
            }
        }
    }

    fn input_offset(&self, offset: usize) -> usize {
        self.edit_end + offset.saturating_sub(self.inserted.end)
    }
}
