//! Grammar files as the editor has them, or else as the disk does, and noticing that they change.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use lsp_types::Uri;
use squirrel_grammar::sources::{Disk, Loader};
use squirrel_grammar::{Loaded, load_file};

use super::uri;

/// The grammar files that are open in the editor, by their [`identity`].
#[derive(Clone, Default)]
pub struct Files {
    pub open: BTreeMap<PathBuf, Buffer>,
}

#[derive(Clone)]
pub struct Buffer {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
}

/// The files that were read or tried for a grammar, each as it was just before.
#[derive(Default)]
pub struct Stamps(Vec<(PathBuf, Stamp)>);

#[derive(PartialEq)]
enum Stamp {
    Open(String),
    Saved { modified: Option<SystemTime>, length: u64 },
    Absent,
}

/// What is the same for all the paths that lead to one file.
pub fn identity(path: &Path) -> PathBuf {
    Disk::default().identify(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
}

impl Files {
    /// The grammar whose main file is at `path`. The stamps tell when to try again.
    pub fn load(&self, path: &Path) -> (io::Result<Loaded>, Stamps) {
        let mut reader = Reader { files: self, stamps: Stamps::default() };
        let loaded = reader.read(path).map(|text| load_file(path, &text, &mut reader));
        (loaded, reader.stamps)
    }

    pub fn have_changed(&self, stamps: &Stamps) -> bool {
        stamps.0.iter().any(|(path, stamp)| self.stamp(path) != *stamp)
    }

    /// The file's address, as the editor spells it if it is open.
    pub fn uri(&self, identity: &Path) -> Uri {
        self.open.get(identity).map_or_else(|| uri::from_path(identity), |open| open.uri.clone())
    }

    fn stamp(&self, path: &Path) -> Stamp {
        match (self.open.get(&identity(path)), fs::metadata(path)) {
            (Some(buffer), _) => Stamp::Open(buffer.text.clone()),
            (None, Ok(file)) => Stamp::Saved { modified: file.modified().ok(), length: file.len() },
            (None, Err(_)) => Stamp::Absent,
        }
    }
}

struct Reader<'f> {
    files: &'f Files,
    stamps: Stamps,
}

impl Loader for Reader<'_> {
    fn read(&mut self, path: &Path) -> io::Result<String> {
        let stamp = self.files.stamp(path);
        let text = match &stamp {
            Stamp::Open(text) => Ok(text.clone()),
            // An editor keeps a byte order mark out of the text, and so out of its columns.
            _ => Disk::default().read(path).map(|text| text.trim_start_matches('\u{feff}').into()),
        };
        self.stamps.0.push((path.to_owned(), stamp));
        text
    }

    fn identify(&self, path: &Path) -> PathBuf {
        identity(path)
    }
}
