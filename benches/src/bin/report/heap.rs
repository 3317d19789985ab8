//! Peak heap per input byte, on each input and on one text that holds ten copies of it.

use anyhow::Result;
use squirrel_benches::inputs;
use squirrel_benches::parsers::{JSON, JSON_PEST, LUA, Parser};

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

    let corpus = inputs::corpus::LUA.load()?;
    let once: String = corpus.texts.iter().map(|text| lua_block(text)).collect();
    add(&format!("{}, joined", corpus.name), [&once, &once.repeat(10)], &LUA, Some(LUA_LIMIT))?;
    Ok(table)
}

/// Makes a file fit to stand among others: a `return` must end its block, and `#!` start the text.
fn lua_block(file: &str) -> String {
    let comment = if file.starts_with('#') { "--" } else { "" };
    format!("do\n{comment}{file}\nend\n")
}
