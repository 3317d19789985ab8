//! What one deep nest at the end of a large file costs, beside the file without it.

use anyhow::Result;
use squirrel_benches::inputs::{self, corpus};
use squirrel_benches::parsers::{JAVASCRIPT_PLAIN, JSON};

use crate::options::Options;
use crate::table::{Table, figure, time};
use crate::tools::Probe;

/// Too deep for the share of the stack that generated code has.
const LEVELS: usize = 1000;

pub fn measure(options: &Options) -> Result<Table> {
    let nest = |open: &str, close: &str| open.repeat(LEVELS) + &close.repeat(LEVELS);
    let (json, [bundle, _]) = (inputs::json_records(), corpus::javascript_bundles()?);
    let cases = [
        (&JSON, &json, format!("[{}, {}]", json.texts[0], nest("[", "]"))),
        (&JAVASCRIPT_PLAIN, &bundle, format!("{};{}", bundle.texts[0], nest("f(() => {", "})"))),
    ];

    let probe = Probe::build("first-parse")?;
    let mut table = Table::new(&["Input", "Time:", "With 1,000 levels more:", "Time ratio:"]);
    for (parser, input, nested) in cases {
        let mut best = [f64::INFINITY; 2];
        for _ in 0..options.rounds {
            for (text, best) in [&input.texts[0], &nested].into_iter().zip(&mut best) {
                let [_, warm] = probe.run(parser, text)?;
                *best = best.min(warm);
            }
        }
        let [flat, deep] = best;
        table.push(vec![input.name.clone(), time(flat), time(deep), figure(deep / flat)]);
    }
    Ok(table)
}
