//! The texts to parse: files from folders that the environment names, or else seeded imitations.

mod arithmetic;
mod faults;
mod json;
mod lua;
mod random;

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use walkdir::WalkDir;

use crate::parsers::{JSON_DESCENT, LUA_FULL_MOON, LUA_TREE_SITTER};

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
}

/// One input for each JSON file under `$SQUIRREL_BENCH_JSON`.
pub fn json_files() -> Result<Vec<Input>> {
    let Some(files) = read_folder("SQUIRREL_BENCH_JSON", "json")? else {
        return Ok(vec![
            Input::valid("generated numbers", vec![json::numbers(&mut rng(), MEGABYTE)]),
            Input::valid("generated records", vec![json::records(&mut rng(), MEGABYTE)]),
            Input::valid("generated strings", vec![json::strings(&mut rng(), MEGABYTE)]),
        ]);
    };
    Ok(files.into_iter().map(|(name, text)| Input::valid(name, vec![text])).collect())
}

pub fn tiny_json() -> Input {
    let text = r#"{"id":42,"tags":["ab",true,0]}"#;
    Input::valid(format!("{} bytes of JSON", text.len()), vec![text.to_owned()])
}

pub fn arithmetic() -> Input {
    Input::valid("generated arithmetic", vec![arithmetic::program(&mut rng(), MEGABYTE)])
}

/// All the Lua files under `$SQUIRREL_BENCH_LUA`, as one input.
pub fn lua_corpus() -> Result<Input> {
    let Some(files) = read_folder("SQUIRREL_BENCH_LUA", "lua")? else {
        let mut rng = rng();
        let texts = (0..25).map(|_| lua::module(&mut rng, 10_000)).collect();
        return Ok(Input::valid("generated Lua", texts));
    };
    let name = format!("{} Lua files", files.len());
    Ok(Input::valid(name, files.into_iter().map(|(_, text)| text).collect()))
}

pub fn faulty_lua() -> Result<Input> {
    let (corpus, mut rng) = (lua_corpus()?, rng());
    // tree-sitter lets some faults pass, and would then have nothing to recover from.
    let damage =
        |text: &String| faults::inject(&mut rng, text, 1, &[&LUA_FULL_MOON, &LUA_TREE_SITTER]);
    let texts = corpus.texts.iter().map(damage).collect::<Result<_>>()?;
    Ok(Input { name: format!("{}, one fault per file", corpus.name), texts, is_faulty: true })
}

pub fn faulty_json() -> Result<Input> {
    let text = json::records(&mut rng(), MEGABYTE);
    let texts = vec![faults::inject(&mut rng(), &text, 10, &[&JSON_DESCENT])?];
    Ok(Input { name: "generated JSON, ten faults".to_owned(), texts, is_faulty: true })
}

/// The names and texts of the files with `extension` under the folder that `variable` names.
fn read_folder(variable: &str, extension: &str) -> Result<Option<Vec<(String, String)>>> {
    let Some(folder) = env::var_os(variable).map(PathBuf::from) else { return Ok(None) };
    let mut files = Vec::new();
    for entry in WalkDir::new(&folder).sort_by_file_name() {
        let path = entry.with_context(|| format!("cannot list ${variable}"))?.into_path();
        if path.extension().is_some_and(|found| found == extension) {
            let name = path.strip_prefix(&folder)?.display().to_string();
            let text = fs::read_to_string(&path).with_context(|| format!("cannot read {name}"))?;
            files.push((name, text));
        }
    }
    ensure!(!files.is_empty(), "${variable} holds no .{extension} files");
    Ok(Some(files))
}

fn rng() -> Rng {
    Rng::with_seed(1)
}
