//! The command line.

use std::num::NonZeroUsize;
use std::{env, process};

use anyhow::{Context, Result, bail};

const USAGE: &str = "\
usage: benches/report [--rounds N] [--targets] [PART]...

Prints the figures of the named parts. With no parts and without --targets, measures
everything and also rewrites the figures in docs/performance.md and docs/performance.svg.

  --rounds N  how many times to go round the contenders, keeping their best
              (default 4; builds are slow, and go round half as often)
  --targets   time only the peers against which there is a target

Source files are downloaded with npm, pip and apt-get, and JSON is generated. SQUIRREL_BENCH_JAVA,
_JAVASCRIPT, _JSON, _LUA and _PYTHON name folders of other input.";

pub struct Options {
    parts: Vec<String>,
    pub rounds: usize,
    pub targets_only: bool,
}

impl Options {
    pub fn from_args(parts: &[&str]) -> Result<Self> {
        let usage = format!("{USAGE}\n\nparts: {}", parts.join(" "));
        let mut options = Self { parts: Vec::new(), rounds: 4, targets_only: false };
        let mut args = env::args().skip(1);
        while let Some(arg) = args.next() {
            match arg.as_str() {
                "--help" | "-h" => {
                    println!("{usage}");
                    process::exit(0);
                }
                "--rounds" => {
                    let rounds = args.next().and_then(|count| count.parse::<NonZeroUsize>().ok());
                    options.rounds = rounds.context("--rounds needs a positive number")?.get();
                }
                "--targets" => options.targets_only = true,
                part if parts.contains(&part) => options.parts.push(arg),
                _ => bail!("unexpected argument `{arg}`\n\n{usage}"),
            }
        }
        Ok(options)
    }

    pub fn selects(&self, part: &str) -> bool {
        self.parts.is_empty() || self.parts.iter().any(|selected| selected == part)
    }

    pub fn build_rounds(&self) -> usize {
        self.rounds.div_ceil(2)
    }

    /// Whether the run yields every figure, so that the docs never mix two runs.
    pub fn is_complete(&self) -> bool {
        self.parts.is_empty() && !self.targets_only
    }
}
