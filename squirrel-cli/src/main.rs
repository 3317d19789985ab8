//! The `squirrel` command: checks a grammar, and parses, traces or profiles input with it.

mod args;
mod cases;
mod commands;
mod console;
mod escape;
mod failure;
mod files;
mod format;
mod grammar;
mod nodes;
mod policy;
mod source;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Command;
use crate::console::Console;

fn main() -> ExitCode {
    let command = Command::parse();
    let mut console = Console::new();
    let outcome = match &command {
        Command::Check(args) => commands::check::run(args, &mut console),
        Command::Parse(args) => commands::parse::run(args, &mut console),
        Command::Trace(args) => commands::trace::run(args, &mut console),
        Command::Profile(args) => commands::profile::run(args, &mut console),
        Command::Test(args) => commands::test::run(args, &mut console),
    };
    console.finish(outcome)
}
