//! Prints the outline of Python files: `cargo run --example python -- FILE…`.

mod outline;

use std::io::{self, Write};
use std::process::ExitCode;
use std::{env, fs};

squirrel::grammar! { mod python = "grammars/python.peg"; }

const SAMPLE: &str = include_str!("sample.py");

fn main() -> ExitCode {
    let paths: Vec<String> = env::args().skip(1).collect();
    let outcome = match &paths[..] {
        [] => print_outline("sample.py", SAMPLE),
        _ => paths.iter().try_for_each(|path| match fs::read_to_string(path) {
            Ok(source) => print_outline(path, &source),
            Err(error) => Err(format!("cannot read {path}: {error}")),
        }),
    };
    outcome
        .inspect_err(|message| eprintln!("error: {message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn print_outline(path: &str, source: &str) -> Result<(), String> {
    let tree = python::parse_strict(source).map_err(|error| format!("{path}: {error}"))?;
    // A reader that has gone away, such as `head`, is no error.
    let _ = write!(io::stdout(), "{path}\n{}", outline::outline(&tree));
    Ok(())
}

#[test]
fn the_sample_is_outlined_with_any_line_ends() {
    let expected = [
        "    6  class Cache(dict, metaclass=Meta): What a squirrel has put by.",
        "    9    def __init__(self, *nuts, limit, **options)",
        "   16    @property def size(self) -> int",
        "   20    async def fetch(self, /, key) -> bytes | None: Digs one up.",
        "   26      def sniff(*, depth)",
        "   33  def main()",
    ];
    for line_end in ["\n", "\r\n"] {
        let source = SAMPLE.lines().collect::<Vec<_>>().join(line_end);
        let outline = outline::outline(&python::parse_strict(&source).unwrap());
        assert_eq!(outline.lines().collect::<Vec<_>>(), expected);
    }
}
