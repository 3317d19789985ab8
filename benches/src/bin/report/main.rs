//! Measures Squirrel beside its peers, prints the figures, and keeps `docs/` up to date with them.

mod build_time;
mod chart;
mod first_parse;
mod heap;
mod machine;
mod options;
mod page;
mod speed;
mod table;
mod tools;
mod user_crate;

use std::fs;

use anyhow::Result;
use squirrel_benches::suites::SUITES;

use crate::options::Options;
use crate::page::Section;
use crate::table::Table;

/// A measurement that is not a criterion suite.
struct Extra {
    name: &'static str,
    title: &'static str,
    measure: fn(&Options) -> Result<Table>,
}

static EXTRAS: [Extra; 6] = [
    Extra { name: "heap", title: "Peak heap per input byte", measure: |_| heap::measure() },
    Extra { name: "first", title: "The first parse in a process", measure: first_parse::measure },
    Extra { name: "build", title: "A clean debug build", measure: build_time::clean },
    Extra { name: "rebuild", title: "A rebuild after an edit", measure: build_time::rebuild },
    Extra { name: "scaling", title: "Building large grammars", measure: build_time::scaling },
    Extra { name: "machine", title: "The machine", measure: |_| machine::describe() },
];

/// The suites whose speeds go into the chart.
const CHARTED: [&str; 4] = ["json", "arithmetic", "lua", "recovery"];

fn main() -> Result<()> {
    let names = SUITES.iter().map(|suite| suite.name).chain(EXTRAS.iter().map(|extra| extra.name));
    let options = Options::from_args(&names.collect::<Vec<_>>())?;

    let mut sections = Vec::new();
    let mut publish = |name, title, table: Table| {
        println!("## {title}\n\n{table}");
        sections.push(Section { name, title, body: table.to_string() });
    };

    let mut charted = Vec::new();
    for suite in SUITES.iter().filter(|suite| options.selects(suite.name)) {
        let timings = speed::measure(suite, &options)?;
        publish(suite.name, suite.title, speed::table(&timings));
        if CHARTED.contains(&suite.name) {
            charted.extend(timings);
        }
    }
    for extra in EXTRAS.iter().filter(|extra| options.selects(extra.name)) {
        publish(extra.name, extra.title, (extra.measure)(&options)?);
    }

    if options.is_complete() {
        let docs = tools::repository().join("docs");
        fs::create_dir_all(&docs)?;
        fs::write(docs.join("performance.svg"), chart::draw(&charted))?;
        page::update(&docs.join("performance.md"), &sections)?;
    }
    Ok(())
}
