//! What the figures were measured on.

use std::env::consts::{ARCH, OS};
use std::process::Command;
use std::{fs, thread};

use anyhow::Result;

use crate::table::Table;
use crate::tools;

pub fn describe() -> Result<Table> {
    let mut table = Table::new(&["CPU", "Cores:", "System", "Compiler"]);
    table.push(vec![
        cpu_model().unwrap_or_else(|| "unknown".to_owned()),
        thread::available_parallelism()?.to_string(),
        format!("{ARCH} {OS}"),
        tools::run(Command::new("rustc").arg("--version"))?.trim().to_owned(),
    ]);
    Ok(table)
}

fn cpu_model() -> Option<String> {
    let model = if OS == "macos" {
        tools::run(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"])).ok()?
    } else {
        let info = fs::read_to_string("/proc/cpuinfo").ok()?;
        info.lines().find(|line| line.starts_with("model name"))?.split_once(':')?.1.to_owned()
    };
    Some(model.trim().to_owned())
}
