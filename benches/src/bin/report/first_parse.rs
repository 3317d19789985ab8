//! The first parse in a process, which pays for page faults, beside a warm one.

use anyhow::Result;
use squirrel_benches::inputs;
use squirrel_benches::parsers::{JSON, JSON_RUST_PEG};

use crate::options::Options;
use crate::table::{Table, figure, time};
use crate::tools::Probe;

/// A process yields only one first parse, so a round takes several.
const PROCESSES_PER_ROUND: usize = 5;

pub fn measure(options: &Options) -> Result<Table> {
    let probe = Probe::build("first-parse")?;
    let mut table = Table::new(&["Input", "Parser", "First:", "Warm:", "First ÷ warm:"]);
    for input in inputs::json_files()?.into_iter().chain([inputs::tiny_json()]) {
        let mut best = [&JSON, &JSON_RUST_PEG].map(|parser| (parser, f64::INFINITY, f64::INFINITY));
        for _ in 0..options.rounds * PROCESSES_PER_ROUND {
            for (parser, best_first, best_warm) in &mut best {
                let [first, warm] = probe.run(parser, &input.texts[0])?;
                *best_first = best_first.min(first);
                *best_warm = best_warm.min(warm);
            }
        }
        for (parser, first, warm) in best {
            let (name, label) = (input.name.clone(), parser.label.to_owned());
            table.push(vec![name, label, time(first), time(warm), figure(first / warm)]);
        }
    }
    Ok(table)
}
