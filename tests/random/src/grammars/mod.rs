//! Seeded random grammars. The build script reads this module too, for those that it compiles.

mod fixtures;
mod language;
mod shapes;
mod writer;

use std::fmt;
use std::path::Path;

use fastrand::Rng;
use squirrel_grammar::model::Grammar;

use self::writer::Features;

/// The name by which a sample imports its second file.
pub const IMPORTED: &str = "other.peg";

/// How many grammars are compiled, unless the variable `SQUIRREL_COMPILED` says otherwise.
pub const COMPILED: usize = 120;

/// The rule that tries the start rule at every position, throws that away, and matches any input.
pub const SCAN: &str = "Scan";

/// A grammar, whose start rule is `A`.
#[derive(Default)]
pub struct Sample {
    pub main: String,
    pub imported: String,
}

/// How a grammar is made into a parser. Only the compiler can call Rust functions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Compiled,
    RunTime,
}

/// An endless supply of grammars that load. The variable `SQUIRREL_SEED` gives another.
pub fn samples(engine: Engine) -> impl Iterator<Item = Sample> {
    let seed: u64 =
        std::env::var("SQUIRREL_SEED").map_or(0, |seed| seed.parse().expect("a number"));
    let rng = Rng::with_seed(seed << 8 | u64::from(engine == Engine::Compiled));
    let mut languages = languages(rng.clone());
    let mut others = mixed(engine, rng);
    (0..).map_while(move |index| if index % 6 == 5 { languages.next() } else { others.next() })
}

fn languages(mut rng: Rng) -> impl Iterator<Item = Sample> {
    std::iter::repeat_with(move || Sample {
        main: language::language(&mut rng),
        ..Sample::default()
    })
    .filter(|sample| sample.model().is_some())
}

/// These take turns in what they are sure to use, or else what rarely loads would rarely be tried.
fn mixed(engine: Engine, mut rng: Rng) -> impl Iterator<Item = Sample> {
    (0..).map(move |index: usize| {
        let mut features = Features::rare(&mut rng);
        match index % 10 {
            0 | 1 => features = Features::default(),
            2 | 3 => features.longest = true,
            4 => features.words = true,
            5 => features.spacing = true,
            6 | 7 => features.layout = true,
            8 if index % 20 == 8 => features.imports = true,
            8 => features.passed_captures = true,
            _ => {}
        }
        features.functions = engine == Engine::Compiled && rng.u8(..4) == 0;
        loop {
            let (mut sample, is_scanned) = match index % 10 {
                9 => (Sample { main: shapes::hard_cycle(&mut rng), ..Sample::default() }, true),
                _ => (writer::sample(features, rng.fork()), rng.u8(..4) == 0),
            };
            if is_scanned {
                sample.main += &format!("{SCAN} <- (A '?' '!' / .)* ;\n");
            }
            if sample.model().is_some() {
                return sample;
            }
        }
    })
}

impl Sample {
    pub fn model(&self) -> Option<Grammar> {
        let mut loader = |_: &Path| Ok(self.imported.clone());
        squirrel_grammar::load_file(Path::new("main.peg"), &self.main, &mut loader).grammar
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.imported.is_empty() {
            true => formatter.write_str(&self.main),
            false => write!(formatter, "{}# {IMPORTED}\n{}", self.main, self.imported),
        }
    }
}

fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}
