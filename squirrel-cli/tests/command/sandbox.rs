//! A scratch folder to run the command in.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

/// The grammar that each sandbox holds as `calls.peg`.
pub const CALLS: &str = include_str!("samples/calls.peg");

pub struct Sandbox(TempDir);

/// What a run gave back.
#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap()).file("calls.peg", CALLS)
    }

    pub fn file(self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// The command, with `arguments` split at spaces. `< name` at their end redirects its input.
    pub fn command(&self, arguments: &str) -> Command {
        let (arguments, stdin) = match arguments.split_once(" < ") {
            Some((before, name)) => (before, File::open(self.0.path().join(name)).unwrap().into()),
            None => (arguments, Stdio::null()),
        };
        let mut command = Command::new(env!("CARGO_BIN_EXE_squirrel"));
        command.args(arguments.split_terminator(' ')).current_dir(&self.0).stdin(stdin);
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// Each command line, with its standard output, its standard error after `!`, and its status.
    ///
    /// Excerpts are left out, since their layout is the library's to test.
    pub fn transcript(&self, lines: &[&str]) -> String {
        let entry = |arguments: &&str| {
            let Run { status, stdout, stderr } = self.run(arguments);
            let messages = stderr.lines().map(str::trim).filter(|line| {
                ["error", "warning", "note", "-->", "="].iter().any(|start| line.starts_with(start))
            });
            let stderr: String = messages.map(|line| format!("! {line}\n")).collect();
            format!("$ squirrel {arguments}\n{stdout}{stderr}[exit {status}]\n")
        };
        lines.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().expect("no signal should end the command"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
