//! Writes seeded random grammars, and the calls of `grammar!` that compile them.

#[expect(dead_code, reason = "only the tests load grammars at run time")]
#[path = "src/grammars/mod.rs"]
mod grammars;

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use grammars::{COMPILED, Engine, IMPORTED, samples};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=src/grammars");
    println!("cargo::rerun-if-env-changed=SQUIRREL_SEED");
    println!("cargo::rerun-if-env-changed=SQUIRREL_COMPILED");
    let count = env::var("SQUIRREL_COMPILED").map_or(Ok(COMPILED), |count| count.parse())?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let (mut modules, mut checks) = (String::new(), String::new());
    for (index, sample) in samples(Engine::Compiled).take(count).enumerate() {
        let folder = out.join(format!("g{index}"));
        let path = folder.join("main.peg");
        fs::create_dir_all(&folder)?;
        fs::write(&path, sample.main)?;
        fs::write(folder.join(IMPORTED), sample.imported)?;
        writeln!(
            modules,
            "squirrel::grammar! {{ #[allow(deprecated, dead_code)] mod g{index} = {path:?}; }}"
        )?;
        writeln!(checks, "run.check(&samples.next().unwrap(), g{index}::Rule::A);")?;
    }
    let signature = "fn check_compiled(run: &mut Run, samples: &mut dyn Iterator<Item = Sample>)";
    Ok(fs::write(out.join("compiled.rs"), format!("{modules}\n{signature} {{\n{checks}}}\n"))?)
}
