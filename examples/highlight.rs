//! Shows a Lua file in colour: `cargo run --example highlight -- FILE`.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::{env, fs};

use squirrel::{Options, Recovery, SyntaxToken, TokenKind};

use self::lua::Rule;

squirrel::grammar! { mod lua = "examples/lua/lua.peg"; }

/// The parameters of a terminal's escape sequence.
const UNDERLINED_RED: &str = "4;31";
const GREEN: &str = "32";
const YELLOW: &str = "33";
const BLUE: &str = "34";
const MAGENTA: &str = "35";
const CYAN: &str = "36";
const GREY: &str = "90";

fn main() -> ExitCode {
    let path = env::args_os().nth(1);
    let source = path.map_or(Ok(include_str!("lua/sample.lua").to_owned()), fs::read_to_string);
    match source.and_then(|source| highlight(&source, &mut BufWriter::new(io::stdout().lock()))) {
        // A reader that has gone away, such as `head`, is no error.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn highlight(source: &str, out: &mut impl Write) -> io::Result<()> {
    let tree = lua::parse_with(source, &Options::new().recovery(Recovery::Repair));
    for token in tree.tokens(..) {
        // The file's own escape sequences are not for the terminal to obey.
        let text = token.text().replace(|c: char| c.is_control() && !c.is_whitespace(), "\u{fffd}");
        match style(token) {
            Some(style) => write!(out, "\x1b[{style}m{text}\x1b[m")?,
            None => write!(out, "{text}")?,
        }
    }
    out.flush()
}

fn style(token: SyntaxToken<'_, '_, Rule>) -> Option<&'static str> {
    Some(match (token.kind(), token.rule()) {
        _ if token.node().is_skipped() => UNDERLINED_RED,
        (TokenKind::Keyword, _) => MAGENTA,
        (TokenKind::Operator, _) => CYAN,
        (TokenKind::Comment, _) => GREY,
        (_, Some(Rule::String)) => GREEN,
        (_, Some(Rule::Number)) => YELLOW,
        // The tree knows what a lexer cannot: what a name stands for.
        (TokenKind::Identifier, _) if token.node().label() == Some("parameters") => BLUE,
        _ => return None,
    })
}

#[test]
fn broken_text_keeps_its_colours() {
    let mut out = Vec::new();
    highlight("f = function(a) return a $ + 1, 's' end --c", &mut out).unwrap();
    assert_eq!(
        String::from_utf8(out).unwrap().replace("\x1b[m", "›").replace("\x1b[", "‹"),
        "f ‹36m=› ‹35mfunction›(‹34ma›) ‹35mreturn› a ‹4;31m$› ‹36m+› ‹33m1›‹36m,› ‹32m's'› \
         ‹35mend› ‹90m--c›"
    );
}
