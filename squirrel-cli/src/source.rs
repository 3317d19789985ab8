//! Reading and decoding a grammar or an input.

use std::fmt::{self, Display, Formatter};
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use crate::failure::Problem;

/// What stands for standard input in a list of files.
pub const STANDARD_INPUT: &str = "-";

/// The text of a file.
#[derive(Debug)]
pub struct Source {
    /// What to call it. This is not escaped.
    pub name: String,
    pub text: String,
    /// What to blame if the text turns out to have errors.
    pub likely_encoding: Option<UnreadEncoding>,
}

/// An encoding that is not read, and whose bytes can pass for text that is full of NULs.
#[derive(Clone, Copy, Debug)]
pub enum UnreadEncoding {
    UnmarkedUtf16,
    Utf32,
}

impl Source {
    /// Reads a file, or standard input for [`STANDARD_INPUT`].
    pub fn input(path: &Path) -> Result<Self, Problem> {
        if path.as_os_str() != STANDARD_INPUT {
            return Self::file(path);
        }
        let mut bytes = Vec::new();
        Self::decode("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    }

    pub fn file(path: &Path) -> Result<Self, Problem> {
        Self::decode(path.display().to_string(), fs::read(path))
    }

    fn decode(name: String, bytes: io::Result<Vec<u8>>) -> Result<Self, Problem> {
        let bytes = bytes.map_err(|error| Problem::new(format!("cannot read {name}: {error}")))?;
        let likely_encoding = UnreadEncoding::detect(&bytes);
        match squirrel_grammar::decode(&bytes) {
            Ok(text) => Ok(Self { name, text, likely_encoding }),
            Err(error) => {
                let help = likely_encoding
                    .map_or("save the file as UTF-8".to_owned(), |encoding| encoding.to_string());
                Err(Problem::new(format!("{name}: {error}")).help(help))
            }
        }
    }
}

impl UnreadEncoding {
    fn detect(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some(Self::Utf32),
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => None,
            _ => {
                // In UTF-16, one byte of each ASCII character is a NUL.
                let units = bytes.chunks_exact(2).take(256);
                let ascii = units.clone().filter(|unit| (unit[0] == 0) != (unit[1] == 0)).count();
                (2 * ascii > units.len()).then_some(Self::UnmarkedUtf16)
            }
        }
    }
}

impl Display for UnreadEncoding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::UnmarkedUtf16 => "UTF-16 with no byte order mark",
            Self::Utf32 => "UTF-32",
        };
        write!(f, "the file looks like {name}; save it as UTF-8")
    }
}
