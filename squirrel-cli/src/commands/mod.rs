//! One module per subcommand.

pub mod check;
pub mod parse;
pub mod profile;
pub mod test;
pub mod trace;

use std::io;
use std::path::PathBuf;

use crate::console::Console;
use crate::source::Source;

/// Gives `process` each input in turn. One that cannot be read does not keep the rest from it.
fn for_each_input(
    files: &[PathBuf],
    console: &mut Console,
    mut process: impl FnMut(&Source, &mut Console) -> io::Result<()>,
) -> io::Result<()> {
    for path in files {
        match Source::input(path) {
            Ok(source) => process(&source, console)?,
            Err(problem) => console.problem(&problem),
        }
    }
    Ok(())
}
