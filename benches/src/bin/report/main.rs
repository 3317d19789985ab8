//! Measures Squirrel beside its peers, prints the figures, and keeps `docs/` up to date with them.

mod build_time;
mod chart;
mod first_parse;
mod heap;
mod machine;
mod nest;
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

static EXTRAS: [Extra; 8] = [
    Extra { name: "nest", title: "One deep nest", measure: nest::measure },
    Extra { name: "heap", title: "Peak heap per input byte", measure: |_| heap::measure() },
    Extra { name: "first", title: "The first parse in a process", measure: first_parse::measure },
    Extra { name: "build", title: "A clean debug build", measure: build_time::clean },
    Extra { name: "size", title: "Building the Java grammar", measure: |_| build_time::java() },
    Extra { name: "rebuild", title: "A rebuild after an edit", measure: build_time::rebuild },
    Extra { name: "scaling", title: "Building large grammars", measure: build_time::scaling },
    Extra { name: "machine", title: "The machine", measure: |_| machine::describe() },
];

/// The suites whose speeds go into the chart.
const CHARTED: [&str; 5] = ["json", "lua", "java", "javascript", "python"];

fn main() -> Result<()> {
    let names = SUITES.iter().map(|suite| suite.name).chain(EXTRAS.iter().map(|extra| extra.name));
    let options = Options::from_args(&names.collect::<Vec<_>>())?;

    let mut sections = Vec::new();
    let mut charted = Vec::new();
    for suite in SUITES.iter().filter(|suite| options.selects(suite.name)) {
        let timings = speed::measure(suite, &options)?;
        println!("## {}\n\n{}", suite.title, speed::table(&timings));
        sections.push(Section { name: suite.name, table: speed::ratios(&timings) });
        if CHARTED.contains(&suite.name) {
            charted.extend(timings);
        }
    }
    for extra in EXTRAS.iter().filter(|extra| options.selects(extra.name)) {
        let table = (extra.measure)(&options)?;
        println!("## {}\n\n{table}", extra.title);
        sections.push(Section { name: extra.name, table: table.without_targets() });
    }

    if options.is_complete() {
        let docs = tools::repository().join("docs");
        fs::create_dir_all(&docs)?;
        fs::write(docs.join("performance.svg"), chart::draw(&charted))?;
        page::update(&docs.join("performance.md"), &sections)?;
    }
    Ok(())
}
