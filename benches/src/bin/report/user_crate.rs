//! The smallest program that a user could build around a grammar.

use std::env::consts::EXE_EXTENSION;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;

use crate::tools;

const SQUIRREL_MAIN: &str = r#"
squirrel::grammar! { pub mod language = "grammar"; }

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", language::parse(&text).errors().is_empty());
}
"#;

const PEST_MAIN: &str = r#"
use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "grammar"]
struct Language;

fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    println!("{}", Language::parse(Rule::json, &text).is_ok());
}
"#;

/// Whether Cargo compiles the crates that it reaches by path incrementally.
#[derive(Clone, Copy)]
pub enum Incremental {
    On,
    Off,
}

pub struct UserCrate {
    root: PathBuf,
}

impl UserCrate {
    pub fn squirrel() -> Result<Self> {
        let path = tools::repository();
        let dependency = format!(r#"squirrel = {{ package = "squirrel-peg", path = {path:?} }}"#);
        Self::new("with-squirrel", &dependency, SQUIRREL_MAIN)
    }

    pub fn pest() -> Result<Self> {
        Self::new("with-pest", "pest = \"2\"\npest_derive = \"2\"", PEST_MAIN)
    }

    fn new(folder: &str, dependencies: &str, main: &str) -> Result<Self> {
        let root = tools::scratch(folder)?;
        let package = "[package]\nname = \"user\"\nedition = \"2024\"";
        let manifest = format!("{package}\n[dependencies]\n{dependencies}\n[workspace]\n");
        fs::write(root.join("Cargo.toml"), manifest)?;
        // The same versions as in the other benchmarks.
        fs::copy(tools::package().join("Cargo.lock"), root.join("Cargo.lock"))?;
        fs::create_dir(root.join("src"))?;
        fs::write(root.join("src/main.rs"), main)?;

        let user = Self { root };
        tools::run(&mut user.cargo("fetch"))?;
        Ok(user)
    }

    pub fn set_grammar(&self, grammar: &str) -> Result<()> {
        Ok(fs::write(self.root.join("grammar"), grammar)?)
    }

    /// Returns the seconds that a debug build takes.
    pub fn build(&self, incremental: Incremental) -> Result<f64> {
        let setting = match incremental {
            Incremental::On => "1",
            Incremental::Off => "0",
        };
        let start = Instant::now();
        tools::run(self.cargo("build").arg("--offline").env("CARGO_INCREMENTAL", setting))?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// Returns the seconds that a release build takes, and the bytes of its stripped program.
    pub fn release(&self) -> Result<(f64, u64)> {
        let (start, arguments) = (Instant::now(), ["--offline", "--release"]);
        tools::run(self.cargo("build").args(arguments).env("CARGO_PROFILE_RELEASE_STRIP", "true"))?;
        let program = self.root.join("target/release/user").with_extension(EXE_EXTENSION);
        Ok((start.elapsed().as_secs_f64(), fs::metadata(program)?.len()))
    }

    pub fn clean_all(&self) -> Result<()> {
        tools::run(&mut self.cargo("clean")).map(drop)
    }

    /// Forgets the crate's own build, incremental state included, and keeps its dependencies'.
    pub fn clean_own(&self) -> Result<()> {
        tools::run(self.cargo("clean").args(["--package", "user"])).map(drop)
    }

    fn cargo(&self, subcommand: &str) -> Command {
        let mut command = tools::cargo(subcommand, &self.root);
        // A shared directory or a compiler cache would let a clean build reuse earlier work.
        let target = self.root.join("target");
        command.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target);
        command.env("RUSTC_WRAPPER", "");
        command
    }
}
