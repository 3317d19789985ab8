//! A grammar, an input and edits, parted by lines `---`: a document equals a fresh parse after each.
//!
//! An edit is a line `START LENGTH TEXT`, with `|` in the text for a line break. The input is
//! repeated, so that its lists are long enough to be reused.

#![no_main]

#[path = "../../tests/random/src/documents.rs"]
mod documents;

use libfuzzer_sys::Corpus;
use squirrel::Recovery;
use squirrel::dynamic::Grammar;

use self::documents::{Edit, assert_follows_edits};

const LEAST_LENGTH: usize = 600;
const MOST_EDITS: usize = 8;

libfuzzer_sys::fuzz_target!(|case: &str| -> Corpus {
    let [text, input, edits] = case.splitn(3, "\n---\n").collect::<Vec<_>>()[..] else {
        return Corpus::Reject;
    };
    let Ok(grammar) = Grammar::new(text) else { return Corpus::Reject };
    let input = input.repeat(LEAST_LENGTH.div_ceil(input.len().max(1)));
    let edits: Vec<Edit> = edits.lines().filter_map(edit).take(MOST_EDITS).collect();
    let recovery = if edits.len().is_multiple_of(2) { Recovery::Skip } else { Recovery::Repair };
    assert_follows_edits(grammar.start(), recovery, &input, &edits, case);
    Corpus::Keep
});

fn edit(line: &str) -> Option<Edit> {
    let mut parts = line.splitn(3, ' ');
    let (start, length) = (parts.next()?.parse::<u16>().ok()?, parts.next()?.parse::<u8>().ok()?);
    let text = parts.next().unwrap_or_default().replace('|', "\n");
    Some(Edit { start: start.into(), length: length.into(), text })
}
