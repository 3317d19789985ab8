//! What the page can open: the files that the user named, and the bundled examples.

use std::path::Path;

use serde::{Deserialize, Serialize};
use squirrel_grammar::load_file;
use squirrel_grammar::sources::Disk;

use crate::args::Play;
use crate::failure::Problem;
use crate::source::Source;

/// A title, a file name, a grammar and an input.
macro_rules! bundled {
    ($title:literal, $stem:literal) => {
        [
            $title,
            concat!($stem, ".peg"),
            include_str!(concat!("examples/", $stem, ".peg")),
            include_str!(concat!("examples/", $stem, ".txt")),
        ]
    };
}

const BUNDLED: &[[&str; 4]] = &[
    bundled!("A small language", "script"),
    bundled!("Arithmetic", "arithmetic"),
    bundled!("Indentation", "outline"),
    bundled!("JSON", "json"),
];

#[derive(Serialize)]
pub struct Example {
    name: String,
    files: Vec<GrammarFile>,
    input: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GrammarFile {
    pub name: String,
    pub text: String,
}

pub fn all(args: &Play) -> Result<Vec<Example>, Problem> {
    let own = args.grammar.as_deref().map(|grammar| read(grammar, args.file.as_deref()));
    let bundled = BUNDLED.iter().map(|texts| {
        let [title, name, text, input] = texts.map(str::to_owned);
        Example { name: title, files: vec![GrammarFile { name, text }], input }
    });
    Ok(own.transpose()?.into_iter().chain(bundled).collect())
}

fn read(grammar: &Path, input: Option<&Path>) -> Result<Example, Problem> {
    let source = Source::file(grammar)?;
    let loaded = load_file(grammar, &source.text, &mut Disk::default());
    let files = loaded
        .sources
        .files
        .into_iter()
        .map(|file| GrammarFile { name: file.path.display().to_string(), text: file.text });
    let input = input.map(Source::file).transpose()?.map(|source| source.text).unwrap_or_default();
    Ok(Example { name: source.name, files: files.collect(), input })
}
