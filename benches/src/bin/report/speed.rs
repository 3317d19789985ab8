//! Runs a criterion suite and keeps each benchmark's best sample.
//!
//! Noise only ever adds time, so the best sample is steadier than the median. Each benchmark gets a
//! process of its own, so that none inherits another's heap, and the parsers take turns, so that a
//! slow spell of the machine does not fall on one alone.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;
use std::{fs, iter};

use anyhow::{Context, Result};
use serde_json::Value;
use squirrel_benches::parsers::Parser;
use squirrel_benches::suites::{MEASUREMENT_TIME, Suite};
use squirrel_benches::workload::Workload;
use walkdir::WalkDir;

use crate::options::Options;
use crate::table::{self, Table, Target};
use crate::tools;

/// The best times of one workload's parsers.
pub struct Timings {
    pub workload: Workload,
    seconds: HashMap<&'static str, f64>,
}

impl Timings {
    fn seconds(&self, parser: &Parser) -> f64 {
        self.seconds[parser.key]
    }

    pub fn megabytes_per_second(&self, parser: &Parser) -> f64 {
        self.workload.input.bytes() as f64 / 1e6 / self.seconds(parser)
    }
}

pub fn measure(suite: &Suite, options: &Options) -> Result<Vec<Timings>> {
    let benchmarks = tools::executable("--bench", "parse")?;
    let mut all = Vec::new();
    for mut workload in (suite.workloads)()? {
        workload.comparisons.retain(|pair| pair.target.is_some() || !options.targets_only);
        all.push(Timings { workload, seconds: HashMap::new() });
    }
    for _ in 0..options.rounds {
        for Timings { workload, seconds } in &mut all {
            for parser in workload.parsers() {
                let id = format!("{}/{}/{}", suite.name, parser.label, workload.input.name);
                let best = seconds.entry(parser.key).or_insert(f64::INFINITY);
                *best = best.min(best_sample(&benchmarks, &id, sample_count(*best))?);
            }
        }
    }
    Ok(all)
}

/// As many samples as fit in the measurement time, given how long an iteration has taken so far.
fn sample_count(iteration_seconds: f64) -> usize {
    ((MEASUREMENT_TIME.as_secs_f64() / iteration_seconds) as usize).clamp(10, 100)
}

/// Runs one benchmark, and returns the seconds per iteration of its fastest sample.
fn best_sample(benchmarks: &Path, id: &str, count: usize) -> Result<f64> {
    let home = tools::scratch("criterion")?;
    let args = ["--bench", "--sample-size", &count.to_string(), "--exact", id];
    tools::run(Command::new(benchmarks).args(args).env("CRITERION_HOME", &home))?;

    let mut files = WalkDir::new(home).into_iter().flatten();
    let file = files.find(|file| file.path().ends_with("new/sample.json"));
    let file = file.with_context(|| format!("criterion saved no samples of {id}"))?;
    let samples: Value = serde_json::from_slice(&fs::read(file.path())?)?;
    let column = |name: &str| serde_json::from_value::<Vec<f64>>(samples[name].clone());
    iter::zip(column("times")?, column("iters")?)
        .map(|(nanoseconds, iterations)| nanoseconds / iterations / 1e9)
        .reduce(f64::min)
        .with_context(|| format!("criterion took no samples of {id}"))
}

pub fn table(all: &[Timings]) -> Table {
    let mut table = Table::new(&[
        "Input",
        "Parser",
        "Time:",
        "MB/s:",
        "Against",
        "Time:",
        "MB/s:",
        "Speed ratio:",
        "Target",
    ]);
    for timings in all {
        let cells = |parser: &Parser| {
            let speed = table::figure(timings.megabytes_per_second(parser));
            [parser.label.to_owned(), table::time(timings.seconds(parser)), speed]
        };
        for pair in &timings.workload.comparisons {
            let ratio = timings.seconds(pair.peer) / timings.seconds(pair.ours);
            let target = pair.target.map(|least| Target::AtLeast(least).judge(ratio));
            let mut row = vec![timings.workload.input.name.clone()];
            row.extend(cells(pair.ours));
            row.extend(cells(pair.peer));
            row.extend([table::figure(ratio), target.unwrap_or_default()]);
            table.push(row);
        }
    }
    table
}

/// A row for each of Squirrel's parsers on each input, with its peers in one cell.
pub fn ratios(all: &[Timings]) -> Table {
    let mut table = Table::new(&["Input", "Parser", "MB/s:", "Times the speed of"]);
    for timings in all {
        for ours in timings.workload.parsers() {
            let pairs = timings.workload.comparisons.iter();
            let peers = pairs.filter(|pair| pair.ours.key == ours.key && !pair.peer.is_squirrel());
            let ratio = |peer| table::figure(timings.seconds(peer) / timings.seconds(ours));
            let ratios =
                Vec::from_iter(peers.map(|it| format!("{} {}", it.peer.label, ratio(it.peer))));
            if !ratios.is_empty() {
                let speed = table::figure(timings.megabytes_per_second(ours));
                let (input, parser) = (timings.workload.input.name.clone(), ours.label.to_owned());
                table.push(vec![input, parser, speed, ratios.join(", ")]);
            }
        }
    }
    table
}
