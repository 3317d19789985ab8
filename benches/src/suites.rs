//! Who is timed against whom, on what, and how much faster Squirrel is meant to be.

use std::time::Duration;

use anyhow::Result;

use crate::inputs;
use crate::parsers::*;
use crate::workload::Workload;

/// Per benchmark. Short samples are the likeliest to escape a noisy machine's interruptions.
pub const MEASUREMENT_TIME: Duration = Duration::from_millis(200);

pub struct Suite {
    /// Selects the suite on the command line, and starts the id of each of its benchmarks.
    pub name: &'static str,
    pub title: &'static str,
    pub workloads: fn() -> Result<Vec<Workload>>,
}

pub static SUITES: [Suite; 6] = [
    Suite { name: "json", title: "JSON", workloads: json_trees },
    Suite { name: "arithmetic", title: "Left-recursive arithmetic", workloads: arithmetic_trees },
    Suite { name: "lua", title: "Lua", workloads: lua_trees },
    Suite { name: "recovery", title: "Recovery", workloads: recovery },
    Suite { name: "tiny", title: "A tiny input", workloads: tiny },
    Suite { name: "recognize", title: "Recognising without a tree", workloads: recognize },
];

fn json_trees() -> Result<Vec<Workload>> {
    let workload = |input| {
        Workload::new(input, &JSON_DESCENT)
            .target(&JSON, &JSON_RUST_PEG, 1.2)
            .target(&JSON, &JSON_PEST, 15.0)
            .compare(&JSON, &JSON_WINNOW)
            .compare(&JSON, &JSON_CHUMSKY)
            .compare(&JSON, &JSON_TREE_SITTER)
            .compare(&JSON, &JSON_DESCENT)
    };
    Ok(inputs::json_files()?.into_iter().map(workload).collect())
}

fn arithmetic_trees() -> Result<Vec<Workload>> {
    let workload = Workload::new(inputs::arithmetic(), &ARITHMETIC_PRECEDENCE)
        .target(&ARITHMETIC, &ARITHMETIC_PRECEDENCE, 1.2)
        .compare(&ARITHMETIC, &ARITHMETIC_CACHED);
    Ok(vec![workload])
}

fn lua_trees() -> Result<Vec<Workload>> {
    let workload = Workload::new(inputs::lua_corpus()?, &LUA_FULL_MOON)
        .target(&LUA, &LUA_TREE_SITTER, 10.0)
        .target(&LUA_EXAMPLE, &LUA, 1.0)
        .compare(&LUA, &LUA_FULL_MOON);
    Ok(vec![workload])
}

fn recovery() -> Result<Vec<Workload>> {
    let lua = Workload::new(inputs::faulty_lua()?, &LUA_FULL_MOON)
        .target(&LUA_SKIP, &LUA_TREE_SITTER, 1.0)
        .target(&LUA_REPAIR, &LUA_TREE_SITTER, 1.0);
    let json = Workload::new(inputs::faulty_json()?, &JSON_DESCENT)
        .target(&JSON_SKIP, &JSON_TREE_SITTER, 1.0)
        .target(&JSON_REPAIR, &JSON_TREE_SITTER, 1.0);
    Ok(vec![lua, json])
}

fn tiny() -> Result<Vec<Workload>> {
    Ok(vec![Workload::new(inputs::tiny_json(), &JSON_DESCENT).target(&JSON, &JSON_RUST_PEG, 0.5)])
}

fn recognize() -> Result<Vec<Workload>> {
    let json = inputs::json_files()?.into_iter().map(|input| {
        Workload::new(input, &JSON_DESCENT).compare(&JSON_RECOGNIZE, &JSON_RUST_PEG_RECOGNIZE)
    });
    let arithmetic = Workload::new(inputs::arithmetic(), &ARITHMETIC_PRECEDENCE)
        .compare(&ARITHMETIC_RECOGNIZE, &ARITHMETIC);
    let lua = Workload::new(inputs::lua_corpus()?, &LUA_FULL_MOON).compare(&LUA_RECOGNIZE, &LUA);
    Ok(json.chain([arithmetic, lua]).collect())
}
