//! The `squirrel` command: checks and tests a grammar, runs it on input, and serves it to editors.

mod args;
mod cases;
mod color;
mod commands;
mod console;
mod damage;
mod escape;
mod failure;
mod files;
mod format;
mod grammar;
mod lsp;
mod nodes;
mod play;
mod policy;
mod positions;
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
        Command::Damage(args) => damage::run(args, &mut console),
        Command::Play(args) => play::run(args, &mut console),
        Command::Lsp(args) => lsp::run(args, &mut console),
    };
    console.finish(outcome)
}
