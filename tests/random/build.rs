//! Writes seeded random grammars, and the calls of `grammar!` that compile them.

#[path = "src/grammars.rs"]
mod grammars;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/grammars.rs");
    println!("cargo::rerun-if-env-changed=SQUIRREL_SEED");
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    let (mut modules, mut checks) = (String::new(), String::new());
    for (index, grammar) in grammars::valid_grammars(1).take(100).enumerate() {
        let path = folder.join(format!("g{index}.peg"));
        fs::write(&path, grammar)?;
        writeln!(
            modules,
            "squirrel::grammar! {{ #[allow(deprecated, dead_code)] mod g{index} = {path:?}; }}"
        )?;
        writeln!(checks, "check(include_str!({path:?}), g{index}::Rule::A);")?;
    }
    Ok(fs::write(
        folder.join("compiled.rs"),
        format!("{modules}\nfn check_all() {{\n{checks}}}\n"),
    )?)
}
