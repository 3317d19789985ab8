//! Who is timed against whom, on what, and how much faster Squirrel is meant to be.

use std::time::Duration;

use anyhow::Result;

use crate::inputs::Comments::{Dashes, Slashes};
use crate::inputs::{self, corpus};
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

pub static SUITES: [Suite; 9] = [
    Suite { name: "json", title: "JSON", workloads: json_trees },
    Suite { name: "arithmetic", title: "Left-recursive arithmetic", workloads: arithmetic_trees },
    Suite { name: "lua", title: "Lua", workloads: lua_trees },
    Suite { name: "java", title: "Java", workloads: java_trees },
    Suite { name: "javascript", title: "JavaScript", workloads: javascript_trees },
    Suite { name: "python", title: "Python", workloads: python_trees },
    Suite { name: "recovery", title: "Recovery", workloads: recovery },
    Suite { name: "tiny", title: "A tiny input", workloads: tiny },
    Suite { name: "recognize", title: "Recognising without a tree", workloads: recognize },
];

fn json_trees() -> Result<Vec<Workload>> {
    let workload = |input| {
        Workload::new(input, &JSON_DESCENT)
            .target(&JSON, &JSON_RUST_PEG, 1.5)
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
    let workload = Workload::new(corpus::LUA.load()?, &LUA_FULL_MOON)
        .target(&LUA, &LUA_TREE_SITTER, 10.0)
        .target(&LUA_EXAMPLE, &LUA, 1.0)
        .compare(&LUA, &LUA_FULL_MOON);
    Ok(vec![workload])
}

fn java_trees() -> Result<Vec<Workload>> {
    let workload = Workload::new(corpus::JAVA.load()?, &JAVA_TREE_SITTER)
        .target(&JAVA_PLAIN, &JAVA_TREE_SITTER, 10.0)
        .compare(&JAVA, &JAVA_TREE_SITTER)
        .target(&JAVA, &JAVA_PLAIN, 0.9)
        .target(&JAVA_RUN_TIME, &JAVA_TREE_SITTER, 2.0);
    Ok(vec![workload])
}

fn javascript_trees() -> Result<Vec<Workload>> {
    let workload = |input| {
        Workload::new(input, &JAVASCRIPT_OXC)
            .target(&JAVASCRIPT_PLAIN, &JAVASCRIPT_TREE_SITTER, 12.0)
            .target(&JAVASCRIPT_PLAIN, &JAVASCRIPT_OXC, 0.8)
            .compare(&JAVASCRIPT, &JAVASCRIPT_TREE_SITTER)
            .compare(&JAVASCRIPT, &JAVASCRIPT_OXC)
            .target(&JAVASCRIPT, &JAVASCRIPT_PLAIN, 0.9)
    };
    let inputs = [corpus::JAVASCRIPT.load()?].into_iter().chain(corpus::javascript_bundles()?);
    Ok(inputs.map(workload).collect())
}

fn python_trees() -> Result<Vec<Workload>> {
    let workload = Workload::new(corpus::PYTHON.load()?, &PYTHON_RUFF)
        .target(&PYTHON, &PYTHON_TREE_SITTER, 10.0)
        .compare(&PYTHON, &PYTHON_RUFF);
    Ok(vec![workload])
}

/// tree-sitter lets some faults pass, so it judges those that stand alone in a file. Else it might
/// have nothing to recover from.
fn recovery() -> Result<Vec<Workload>> {
    let lua = corpus::LUA.load()?.with_faults(1, Dashes, &[&LUA_FULL_MOON, &LUA_TREE_SITTER])?;
    let json = inputs::json_records().with_faults(10, Slashes, &[&JSON_DESCENT])?;
    let mut workloads = vec![
        Workload::new(lua, &LUA_FULL_MOON).target(&LUA_SKIP, &LUA_TREE_SITTER, 1.0).target(
            &LUA_REPAIR,
            &LUA_TREE_SITTER,
            1.0,
        ),
        Workload::new(json, &JSON_DESCENT).target(&JSON_SKIP, &JSON_TREE_SITTER, 1.0).target(
            &JSON_REPAIR,
            &JSON_TREE_SITTER,
            1.0,
        ),
    ];
    for (corpus, judge, ours, peer) in [
        (&corpus::JAVA, &JAVA_RECOGNIZE, &JAVA_REPAIR, &JAVA_TREE_SITTER),
        (&corpus::JAVASCRIPT, &JAVASCRIPT_RECOGNIZE, &JAVASCRIPT_REPAIR, &JAVASCRIPT_TREE_SITTER),
    ] {
        let valid = corpus.load()?;
        let one = valid.with_faults(1, Slashes, &[judge, peer])?;
        let ten = valid.with_faults(10, Slashes, &[judge])?;
        workloads.push(Workload::new(one, judge).target(ours, peer, 1.0));
        workloads.push(Workload::new(ten, judge).target(ours, peer, 0.25));
    }
    Ok(workloads)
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
    let lua = Workload::new(corpus::LUA.load()?, &LUA_FULL_MOON).compare(&LUA_RECOGNIZE, &LUA);
    Ok(json.chain([arithmetic, lua]).collect())
}
