//! The texts to parse: real source files, and seeded imitations of data.

mod arithmetic;
pub mod corpus;
mod faults;
mod json;
mod random;

use std::env;

use anyhow::Result;
use fastrand::Rng;

pub use self::faults::Comments;
use crate::parsers::Parser;

const MEGABYTE: usize = 1_000_000;

/// Texts that are parsed one after another and timed together.
pub struct Input {
    pub name: String,
    pub texts: Vec<String>,
    pub is_faulty: bool,
}

impl Input {
    fn valid(name: impl Into<String>, texts: Vec<String>) -> Self {
        Self { name: name.into(), texts, is_faulty: false }
    }

    pub fn bytes(&self) -> usize {
        self.texts.iter().map(String::len).sum()
    }

    /// The same with `count` faults in each text, any one of which all the `judges` would reject.
    pub fn with_faults(
        &self,
        count: usize,
        comments: Comments,
        judges: &[&Parser],
    ) -> Result<Self> {
        let mut rng = rng();
        let damage = |text: &String| faults::inject(&mut rng, text, comments, count, judges);
        let texts = self.texts.iter().map(damage).collect::<Result<_>>()?;
        let faults = if count == 1 { "fault" } else { "faults" };
        let each = if self.texts.len() == 1 { "" } else { " each" };
        Ok(Self { name: format!("{}, {count} {faults}{each}", self.name), texts, is_faulty: true })
    }
}

/// One input for each JSON file under `$SQUIRREL_BENCH_JSON`, or else generated ones.
pub fn json_files() -> Result<Vec<Input>> {
    let Some(folder) = env::var_os("SQUIRREL_BENCH_JSON") else {
        return Ok(vec![
            Input::valid("generated numbers", vec![json::numbers(&mut rng(), MEGABYTE)]),
            json_records(),
            Input::valid("generated strings", vec![json::strings(&mut rng(), MEGABYTE)]),
        ]);
    };
    let files = corpus::read_folder(folder.as_ref(), "json")?;
    Ok(files.into_iter().map(|(name, text)| Input::valid(name, vec![text])).collect())
}

pub fn json_records() -> Input {
    Input::valid("generated JSON", vec![json::records(&mut rng(), MEGABYTE)])
}

pub fn tiny_json() -> Input {
    let text = r#"{"id":42,"tags":["ab",true,0]}"#;
    Input::valid(format!("{} bytes of JSON", text.len()), vec![text.to_owned()])
}

pub fn arithmetic() -> Input {
    Input::valid("generated arithmetic", vec![arithmetic::program(&mut rng(), MEGABYTE)])
}

fn rng() -> Rng {
    Rng::with_seed(1)
}
