//! How well a parse of damaged text has recovered, judged as the user of an editor would.

use std::collections::HashMap;
use std::ops::Range;

use squirrel::{Error, Expected, RuleType, Step, Tree};

/// A change to a valid text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub cut: Range<usize>,
    pub text: String,
}

/// A node of a rule: its index, start and end.
type Place = (u16, usize, usize);

/// Each node that is not trivia, with its parent.
pub struct Nodes(HashMap<Place, Option<Place>>);

pub struct Verdict {
    /// Errors that touch count as one.
    pub errors: usize,
    /// The share of the nodes off the damaged lines that keep their rule and span.
    pub kept: f64,
    /// All of those do and keep their parents, there is at most one error per change, and the
    /// first stands at the first change.
    pub is_faithful: bool,
    /// The one error skips nothing, and marks only what the first change cut as missing.
    pub is_put_back: bool,
}

/// The `text` with `changes`, which are in order.
pub fn apply(text: &str, changes: &[Change]) -> String {
    let mut damaged = text.to_owned();
    for change in changes.iter().rev() {
        damaged.replace_range(change.cut.clone(), &change.text);
    }
    damaged
}

impl Nodes {
    pub fn of<R: RuleType>(tree: &Tree<'_, R>) -> Self {
        let (mut nodes, mut path) = (HashMap::new(), Vec::<Option<Place>>::new());
        for step in tree.root().walk() {
            let Step::Enter(node) = step else {
                path.pop();
                continue;
            };
            let is_shown = !node.is_trivia() && path.last().is_none_or(Option::is_some);
            let place = node.rule().filter(|_| is_shown);
            let place = place.map(|rule| (rule.index(), node.span().start, node.span().end));
            if let Some(place) = place {
                nodes.entry(place).or_insert(path.last().copied().flatten());
            }
            path.push(place);
        }
        Self(nodes)
    }
}

/// Judges `tree`, the parse of `text` with `changes`. The nodes of `text` are `intact`.
pub fn judge<R: RuleType>(
    text: &str,
    intact: &Nodes,
    changes: &[Change],
    tree: &Tree<'_, R>,
) -> Verdict {
    let lines: Vec<_> = changes.iter().map(|change| lines_around(text, &change.cut)).collect();
    let is_off = |offset| lines.iter().all(|line| !(line.start..=line.end).contains(&offset));
    let is_due =
        |&(_, start, end): &Place| is_off(start) && is_off(start.max(end.saturating_sub(1)));
    let moved = |offset: usize| {
        let before = changes.iter().filter(|change| change.cut.start < offset);
        before.fold(offset, |offset, change| {
            (offset + change.text.len()).saturating_sub(change.cut.len())
        })
    };
    let moved = |(rule, start, end): Place| (rule, moved(start), moved(end));

    let found = Nodes::of(tree).0;
    let (mut due, mut kept, mut astray) = (0, 0, 0);
    for (&place, &parent) in intact.0.iter().filter(|(place, _)| is_due(place)) {
        let new_parent = found.get(&moved(place));
        due += 1;
        kept += usize::from(new_parent.is_some());
        astray +=
            usize::from(new_parent.is_none_or(|&new| {
                parent.filter(is_due).is_some_and(|old| new != Some(moved(old)))
            }));
    }
    let errors = tree.errors();
    let apart = errors.windows(2).filter(|pair| pair[0].span().end < pair[1].span().start).count();
    let count = errors.len().min(apart + 1);

    let (first, damaged) = (&changes[0], tree.root().text());
    let line = lines[0].start..lines[0].end + first.text.len() - first.cut.len();
    let is_placed =
        errors.first().is_some_and(|error| is_beside(damaged, error.location().offset(), line));
    Verdict {
        errors: count,
        kept: if due == 0 { 1.0 } else { kept as f64 / due as f64 },
        is_faithful: count <= changes.len() && astray == 0 && is_placed,
        is_put_back: matches!(errors, [error] if puts_back(error, &text[first.cut.clone()])),
    }
}

/// The lines that `span` touches, without the last line break.
pub fn lines_around(text: &str, span: &Range<usize>) -> Range<usize> {
    let start = text[..span.start].rfind('\n').map_or(0, |line_break| line_break + 1);
    start..text[span.end..].find('\n').map_or(text.len(), |length| span.end + length)
}

/// Whether no whole line of text lies between `offset` and `lines`.
fn is_beside(text: &str, offset: usize, lines: Range<usize>) -> bool {
    let between = text.get(offset..lines.start).or(text.get(lines.end..offset)).unwrap_or_default();
    let whole = between.split_once('\n').and_then(|(_, rest)| rest.rsplit_once('\n'));
    whole.is_none_or(|(lines, _)| lines.trim().is_empty())
}

fn puts_back(error: &Error, token: &str) -> bool {
    error.span().is_empty()
        && match error.missing() {
            [Expected::Literal(text)] => text == token,
            [Expected::Class(spelling)] => spelling.contains(token),
            _ => false,
        }
}
