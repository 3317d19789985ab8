//! What a document promises after any edits. A fuzz target checks the same.

use std::ops::Range;

use squirrel::__private::parse_counting;
use squirrel::{Document, Options, Parser, Recovery, RuleType};

/// A run ends at a text that takes more steps than this. That keeps it short, and recovery within
/// its budget.
const MOST_STEPS: u64 = 200_000;

/// An edit that fits any text: its offsets wrap around, and move back to the edges of characters.
#[derive(Clone, Debug)]
pub struct Edit {
    pub start: usize,
    pub length: usize,
    pub text: String,
}

impl Edit {
    fn range_in(&self, text: &str) -> Range<usize> {
        let edge = |offset: usize| (0..=offset).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let start = self.start % (text.len() + 1);
        edge(start)..edge(start + self.length)
    }
}

/// Makes the `edits` and then undoes them, and compares each tree with that of a fresh parse.
pub fn assert_follows_edits<R: RuleType>(
    start: R,
    recovery: Recovery,
    input: &str,
    edits: &[Edit],
    case: &str,
) {
    let parser = Parser::new(start).options(&Options::new().recovery(recovery));
    if parse_counting(&parser, input).1 > MOST_STEPS {
        return;
    }
    let mut document = Document::new(parser.clone(), input);
    // Whether the run goes on.
    let edit = |document: &mut Document<R>, range: Range<usize>, text: &str| {
        let before = document.text().to_owned();
        let after = [&before[..range.start], text, &before[range.end..]].concat();
        let (fresh, work) = parse_counting(&parser, &after);
        if work > MOST_STEPS {
            return false;
        }
        document.edit(range.clone(), text).unwrap();
        let tree = document.tree();
        assert!(
            tree == fresh,
            "{recovery:?}: {text:?} for {range:?} of {before:?} gives {:?}, not {:?}, in\n{case}",
            tree.errors(),
            fresh.errors(),
        );
        true
    };
    let mut undos = Vec::new();
    for step in edits {
        let range = step.range_in(document.text());
        let replaced = document.text()[range.clone()].to_owned();
        if !edit(&mut document, range.clone(), &step.text) {
            break;
        }
        undos.push((range.start..range.start + step.text.len(), replaced));
    }
    for (range, text) in undos.into_iter().rev() {
        edit(&mut document, range, &text);
    }
    assert_eq!(document.text(), input);
}
