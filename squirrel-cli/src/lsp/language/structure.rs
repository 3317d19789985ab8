//! What the shape of a tree gives: an outline, folds and selections.

use std::cmp::Reverse;
use std::ops::Range;
use std::str::FromStr;

use lsp_types::{DocumentSymbol, FoldingRange, FoldingRangeKind, SelectionRange, SymbolKind};
use squirrel::{Step, TokenKind};

use crate::color::Color;
use crate::color::language::suggested_by;
use crate::lsp::text::{Text, symbol};
use crate::nodes::{NAME_LABEL, Node, Tree};

/// Editors refuse JSON that is nested more than about 128 levels deep.
const MOST_OUTLINE_LEVELS: usize = 40;
const MOST_SELECTIONS: usize = 100;

/// A rule whose nodes are in the outline, and the label that names them: `RULE[:LABEL]`.
#[derive(Clone, Debug)]
pub struct Entry {
    pub rule: String,
    pub label: Option<String>,
}

impl FromStr for Entry {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // The name of an embedded grammar's rule has `::` in it.
        let split = text.rsplit_once(':').filter(|(rule, _)| !rule.ends_with(':'));
        let (rule, label) = split.map_or((text, None), |(rule, label)| (rule, Some(label)));
        Ok(Self { rule: rule.to_owned(), label: label.map(str::to_owned) })
    }
}

/// The nodes that `entries` list, or with no entries those that have a `name` label.
pub fn outline(root: Node<'_>, text: Text<'_>, entries: &[Entry]) -> Vec<DocumentSymbol> {
    let (mut outermost, mut open) = (Vec::new(), Vec::<(Node<'_>, DocumentSymbol)>::new());
    for step in root.walk() {
        let finished = match step {
            Step::Enter(node) if open.len() < MOST_OUTLINE_LEVELS => {
                open.extend(describe(node, text, entries).map(|symbol| (node, symbol)));
                None
            }
            Step::Enter(node) => describe(node, text, entries),
            Step::Leave(node) => open.pop_if(|(last, _)| *last == node).map(|(_, symbol)| symbol),
        };
        match (finished, open.last_mut()) {
            (Some(symbol), Some((_, parent))) => {
                parent.children.get_or_insert_default().push(symbol)
            }
            (finished, _) => outermost.extend(finished),
        }
    }
    outermost
}

fn describe(node: Node<'_>, text: Text<'_>, entries: &[Entry]) -> Option<DocumentSymbol> {
    const MOST_CHARACTERS: usize = 80;
    let rule = node.rule()?.name();
    let labelled = |wanted| node.labels().find(|(label, _)| *label == wanted).map(|(_, span)| span);
    let span = match entries.iter().find(|entry| entry.rule == rule) {
        None => labelled(NAME_LABEL).filter(|_| entries.is_empty())?,
        Some(Entry { label: Some(label), .. }) => labelled(label)?,
        Some(Entry { label: None, .. }) => labelled(NAME_LABEL).unwrap_or_else(|| {
            node.children().find(|child| !child.is_trivia()).unwrap_or(node).span()
        }),
    };
    let name: String = text.text[span.clone()].trim_start().chars().take(MOST_CHARACTERS).collect();
    let name = name.lines().next()?.trim_end().to_owned();
    let kind = match suggested_by(rule) {
        Some(Color::Function) => SymbolKind::Function,
        Some(Color::Type) => SymbolKind::Class,
        Some(Color::Namespace) => SymbolKind::Namespace,
        Some(Color::Property) => SymbolKind::Field,
        _ => SymbolKind::Variable,
    };
    let detail = Some(rule.to_owned());
    Some(DocumentSymbol { detail, ..symbol(name, kind, text.range(node.span()), text.range(span)) })
}

/// For each line, the outermost node or run of comments that starts there and ends on a later one.
pub fn folds(tree: &Tree<'_>, text: Text<'_>) -> Vec<FoldingRange> {
    let fold = |span: Range<usize>, kind| {
        let end = span.start + text.text[span.clone()].trim_end().len();
        let [start_line, end_line] = [span.start, end].map(|at| text.positions.line(at) as u32);
        FoldingRange { start_line, end_line, kind, ..Default::default() }
    };
    let mut folds = Vec::<FoldingRange>::new();
    for comment in tree.tokens(..).filter(|token| token.kind() == TokenKind::Comment) {
        let span = comment.span().end - comment.text().trim_start().len()..comment.span().end;
        let (is_alone, new) =
            (starts_line(text.text, span.start), fold(span, Some(FoldingRangeKind::Comment)));
        match folds.last_mut() {
            Some(last) if is_alone && last.end_line + 1 == new.start_line => {
                last.end_line = new.end_line
            }
            _ if is_alone || new.start_line < new.end_line => folds.push(new),
            _ => {}
        }
    }
    let nodes = tree.root().descendants().filter(|node| node.rule().is_some() && !node.is_trivia());
    folds.extend(
        nodes.filter(|&node| !is_list_of_lines(node, text)).map(|node| fold(node.span(), None)),
    );
    folds.retain(|fold| fold.start_line < fold.end_line);
    folds.sort_by_key(|fold| (fold.start_line, Reverse(fold.end_line)));
    folds.dedup_by_key(|fold| fold.start_line);

    // A line such as `} else {` stays in view, since it opens the next fold.
    let starts: Vec<_> = folds.iter().map(|fold| fold.start_line).collect();
    folds.retain_mut(|fold| {
        fold.end_line -= u32::from(starts.binary_search(&fold.end_line).is_ok());
        fold.start_line < fold.end_line
    });
    folds
}

fn starts_line(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches([' ', '\t', '\u{feff}']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

/// Whether a node has no first line of its own, like a block of statements with no brackets.
fn is_list_of_lines(node: Node<'_>, text: Text<'_>) -> bool {
    let mut children = node.children();
    let (Some(first), Some(second)) = (children.next(), children.next()) else { return false };
    first.span().start == node.span().start
        && text.text[first.span().end..second.span().start].trim().is_empty()
        && starts_line(text.text, second.span().start)
}

/// The token at a cursor and the nodes around it. Of too many, the middle ones are left out.
pub fn selections(tree: &Tree<'_>, text: Text<'_>, offset: usize) -> SelectionRange {
    let beside = [tree.token_at(offset), tree.token_before(offset)].into_iter().flatten();
    let token = beside.min_by_key(|token| match token.kind() {
        TokenKind::Whitespace => 2,
        TokenKind::Bracket | TokenKind::Operator => 1,
        _ => 0,
    });
    let innermost = token.map_or(tree.root(), |token| token.node());
    let nodes = [innermost].into_iter().chain(innermost.ancestors()).map(Node::span);
    let mut spans: Vec<_> = token.map(|token| token.span()).into_iter().chain(nodes).collect();
    spans.dedup();
    if spans.len() > MOST_SELECTIONS {
        spans.drain(MOST_SELECTIONS - 1..spans.len() - 1);
    }
    let nested = spans.into_iter().rev().fold(None, |parent: Option<SelectionRange>, span| {
        Some(SelectionRange { range: text.range(span), parent: parent.map(Box::new) })
    });
    nested.unwrap_or_default()
}
