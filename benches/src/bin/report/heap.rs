//! Peak heap per input byte, on each input and on one text that holds ten copies of it.

use anyhow::Result;
use squirrel_benches::inputs::{self, Input, corpus};
use squirrel_benches::parsers::{JAVA, JAVASCRIPT, JSON, JSON_PEST, LUA, PYTHON, Parser};

use crate::table::{Table, Target, figure};
use crate::tools::Probe;

const JSON_LIMIT: f64 = 3.0;
const LUA_LIMIT: f64 = 12.0;

pub fn measure() -> Result<Table> {
    let probe = Probe::build("peak-heap")?;
    let mut table = Table::new(&["Input", "Parser", "Once:", "Ten times over:", "Target"]);
    let mut add = |name: &str, texts: [&str; 2], parser: &Parser, limit: Option<f64>| {
        let per_byte = |text: &str| probe.run(parser, text).map(|[peak]| peak / text.len() as f64);
        let (small, large) = (per_byte(texts[0])?, per_byte(texts[1])?);
        let target = limit.map(|limit| Target::AtMost(limit).judge(small.max(large)));
        let target = target.unwrap_or_default();
        table.push(vec![name.into(), parser.label.into(), figure(small), figure(large), target]);
        anyhow::Ok(())
    };

    for input in inputs::json_files()? {
        let once = input.texts[0].as_str();
        let tenfold = format!("[{}]", [once; 10].join(","));
        add(&input.name, [once, &tenfold], &JSON, Some(JSON_LIMIT))?;
        add(&input.name, [once, &tenfold], &JSON_PEST, None)?;
    }

    let mut add_joined = |input: Input, alone: fn(&str) -> String, parser, limit| {
        let once: String = input.texts.iter().map(|text| alone(text)).collect();
        let name = if input.texts.len() > 1 { input.name + ", joined" } else { input.name };
        add(&name, [&once, &once.repeat(10)], parser, limit)
    };
    add_joined(corpus::LUA.load()?, lua_block, &LUA, Some(LUA_LIMIT))?;
    add_joined(corpus::JAVA.load()?, java_types, &JAVA, None)?;
    add_joined(corpus::PYTHON.load()?, |file| format!("{file}\n"), &PYTHON, None)?;
    for bundle in corpus::javascript_bundles()? {
        add_joined(bundle, |file| format!("{file}\n;"), &JAVASCRIPT, None)?;
    }
    Ok(table)
}

/// Makes a file fit to stand among others: the package and the imports must come first.
fn java_types(file: &str) -> String {
    let is_header = |line: &&str| line.starts_with("package ") || line.starts_with("import ");
    file.split_inclusive('\n').filter(|line| !is_header(line)).collect()
}

/// Makes a file fit to stand among others: a `return` must end its block, and `#!` start the text.
fn lua_block(file: &str) -> String {
    let comment = if file.starts_with('#') { "--" } else { "" };
    format!("do\n{comment}{file}\nend\n")
}
