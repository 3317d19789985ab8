//! The arguments of the small programs that measure one parser in a fresh process.

use std::{env, fs};

use anyhow::{Context, Result, bail};

use crate::parsers::{self, Parser};

/// Reads `PARSER FILE` from the command line, and returns the parser and the file's text.
pub fn arguments() -> Result<(&'static Parser, String)> {
    let [_, key, path] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("expected a parser, such as JSON or LUA, and a file");
    };
    let parser = parsers::ALL.iter().find(|parser| parser.key == key);
    let parser = parser.with_context(|| format!("no parser is named {key}"))?;
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {path}"))?;
    Ok((parser, text))
}
