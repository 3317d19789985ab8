//! Lists the functions of Lua files and shows their syntax errors: `cargo run --example lua -- FILE…`.

mod outline;

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::{env, fs};

use squirrel::{Options, Recovery};

squirrel::grammar! { mod lua = "examples/lua/lua.peg"; }

const SAMPLE: &str = include_str!("sample.lua");

fn main() -> ExitCode {
    let paths: Vec<String> = env::args().skip(1).collect();
    if paths.is_empty() {
        // The sample is broken on purpose.
        report("sample.lua", SAMPLE);
    }
    let statuses = paths.iter().map(|path| match fs::read_to_string(path) {
        Ok(source) => u8::from(!report(path, &source)),
        Err(error) => {
            eprintln!("error: cannot read {path}: {error}");
            2
        }
    });
    ExitCode::from(statuses.max().unwrap_or(0))
}

/// Prints a file's errors and outline, and tells whether it is valid.
fn report(path: &str, source: &str) -> bool {
    let tree = parse(source);
    let is_colored = io::stderr().is_terminal() && env::var_os("NO_COLOR").is_none();
    for error in tree.errors() {
        eprintln!("{}\n", error.render(source).path(path).colored(is_colored));
    }
    // A reader that has gone away, such as `head`, is no error.
    let _ = write!(io::stdout(), "{path}\n{}", outline::outline(&tree));
    tree.errors().is_empty()
}

fn parse(source: &str) -> squirrel::Tree<'_, lua::Rule> {
    lua::parse_with(source, &Options::new().recovery(Recovery::Repair))
}

#[test]
fn the_broken_sample_keeps_its_whole_outline() {
    let tree = parse(SAMPLE);
    let errors: Vec<_> = tree.errors().iter().map(ToString::to_string).collect();
    assert_eq!(
        errors,
        [
            "line 6, column 56: expected `)` in the arguments",
            "line 10, column 27: expected an expression in the assign, found `*`"
        ]
    );
    let expected = [
        "    5  Stack.new()",
        "    9  Stack:push(value)",
        "   15  Stack:each(visit, ...)",
        "   16    step(index)",
        "   26  Stack.is_empty(self)",
    ];
    assert_eq!(outline::outline(&tree).lines().collect::<Vec<_>>(), expected);
}

#[test]
fn the_corners_of_the_language_are_judged_right() {
    let valid = [
        "#!/usr/bin/lua\nlocal x <const>, y <close> = 0x1p-2, .5e+3",
        "goto done; ::done:: do return end",
        "s = [==[ ]] ]=] ]==] .. '\\z\n  \\u{48}\\x41\\65' --[=[ ]] ]=] .. 1",
        "a.b['c']:d{1; [2] = 3, e = 4,}'f'.g = -~#not x // 2 ^ -3",
        "f[[a]] t[ [[k]] ] = a ~= b ~ c",
        "for i = 1, 2, 3 do break end repeat local iffy until ...",
    ];
    let invalid = [
        "x",
        "f() = 1",
        "a.b",
        "x = 1..2",
        "x = [==[ ]=]",
        "--[[ x",
        "local end",
        "x = 3y",
        "for i = 1 do end",
    ];
    valid.iter().for_each(|source| assert_eq!(lua::parse_strict(source).err(), None, "{source}"));
    invalid.iter().for_each(|source| assert!(!lua::recognize(source), "{source}"));
}
