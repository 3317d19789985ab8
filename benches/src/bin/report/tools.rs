//! Runs Cargo and the programs that it builds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use squirrel_benches::parsers::Parser;

pub fn package() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn repository() -> &'static Path {
    package().parent().expect("the benchmarks are inside the repository")
}

/// An empty folder under the target directory.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = env::current_exe()?.with_file_name("scratch").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Returns what `command` prints. Its diagnostics are shown only if it fails.
pub fn run(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let diagnostics = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} ended with {}\n{diagnostics}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

pub fn cargo(subcommand: &str, package: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.arg(subcommand).arg("--manifest-path").arg(package.join("Cargo.toml"));
    command
}

/// Builds one of this package's programs, where `kind` is `--bin` or `--bench`.
pub fn executable(kind: &str, name: &str) -> Result<PathBuf> {
    let args = ["--release", "--message-format=json-render-diagnostics", kind, name];
    run(cargo("build", package()).args(args))?
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|message| message["target"]["name"] == name)
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .with_context(|| format!("Cargo built no program named {name}"))
}

/// A program that measures one parser on one text in a fresh process.
pub struct Probe {
    program: PathBuf,
    file: PathBuf,
}

impl Probe {
    pub fn build(name: &str) -> Result<Self> {
        Ok(Self { program: executable("--bin", name)?, file: scratch(name)?.join("input") })
    }

    /// Returns the numbers that the program prints.
    pub fn run<const N: usize>(&self, parser: &Parser, text: &str) -> Result<[f64; N]> {
        fs::write(&self.file, text)?;
        let output = run(Command::new(&self.program).arg(parser.key).arg(&self.file))?;
        let numbers = output.split_whitespace().map(str::parse).collect::<Result<Vec<_>, _>>()?;
        Ok(numbers[..].try_into()?)
    }
}
