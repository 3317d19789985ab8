//! Times keystrokes in a `Document`, beside tree-sitter's incremental reparse, and prints a table.
//!
//! Arguments name the languages to measure. With none, it measures all.

mod editors;
mod texts;

use std::env;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use squirrel::dynamic::Grammar;

use self::editors::{Editor, Squirrel, TreeSitter, heap_in_use};
use self::texts::{Key, LANGUAGES};

/// Each key's time is the best of this many passes.
const PASSES: usize = 3;
const SIZES: [(&str, usize); 3] = [("10 KB", 10_000), ("200 KB", 200_000), ("2 MB", 2_000_000)];
/// The size at which the file is also measured with other errors in it.
const SIZE_WITH_ERRORS: usize = 200_000;

struct Figures {
    median: Duration,
    slow: Duration,
    opening: Duration,
    heap: usize,
}

fn main() -> Result<()> {
    let wanted: Vec<String> = env::args().skip(1).map(|name| name.to_lowercase()).collect();
    println!(
        "| File | Median | To tree-sitter's | 95th percentile | To tree-sitter's | Opening, to tree-sitter's | Heap, to tree-sitter's | With ten errors, to without |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for language in &LANGUAGES {
        let name = language.corpus.language;
        if !wanted.is_empty() && !wanted.contains(&name.to_lowercase()) {
            continue;
        }
        let grammar = Grammar::new(language.grammar)?;
        for (size, bytes) in SIZES {
            let text = language.text(bytes, &grammar)?;
            ensure!(grammar.recognize(&text), "the {name} files, joined, are not valid");
            let keys = language.keys(&text, &grammar)?;
            let ours = measure(&|text| Squirrel::open(&grammar, text), &text, &keys);
            let theirs = measure(&|text| TreeSitter::open(language.peer, text), &text, &keys);
            let with_errors = (bytes == SIZE_WITH_ERRORS).then(|| {
                let broken = texts::with_errors(&text, &grammar, 10);
                let median = measure(&|text| Squirrel::open(&grammar, text), &broken, &keys).median;
                format!("{:.2}", median.div_duration_f64(ours.median))
            });
            println!(
                "| {name}, {size} | {} µs | {:.2} | {} µs | {:.2} | {:.2} | {:.2} | {} |",
                ours.median.as_micros(),
                ours.median.div_duration_f64(theirs.median),
                ours.slow.as_micros(),
                ours.slow.div_duration_f64(theirs.slow),
                ours.opening.div_duration_f64(theirs.opening),
                ours.heap as f64 / theirs.heap as f64,
                with_errors.unwrap_or_default(),
            );
        }
    }
    Ok(())
}

fn measure<E: Editor>(open: &dyn Fn(&str) -> E, text: &str, keys: &[Key]) -> Figures {
    let (mut opening, mut heap) = (Duration::MAX, 0);
    let mut times = vec![Duration::MAX; keys.len()];
    for _ in 0..PASSES {
        let (before, start) = (heap_in_use(), Instant::now());
        let mut editor = open(text);
        opening = opening.min(start.elapsed());
        // Both hold a copy of the text.
        heap = heap_in_use().saturating_sub(before + text.len());
        for (key, best) in keys.iter().zip(&mut times) {
            *best = editor.press(key).min(*best);
        }
    }
    times.sort();
    Figures { median: times[times.len() / 2], slow: times[times.len() * 95 / 100], opening, heap }
}
