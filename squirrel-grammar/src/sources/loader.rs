//! Where the text of imported files comes from.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::decode;

/// A way to read the files that a grammar imports. The front end reads nothing by itself.
pub trait Loader {
    /// The text of the file at `path`, which is an import's joined to its own file's directory.
    ///
    /// # Errors
    ///
    /// Whatever keeps it from being read, which is reported at the import.
    fn read(&mut self, path: &Path) -> io::Result<String>;

    /// Something that is the same for all the paths that lead to one file.
    fn identify(&self, path: &Path) -> PathBuf {
        tidy(path)
    }
}

impl<F: FnMut(&Path) -> io::Result<String>> Loader for F {
    fn read(&mut self, path: &Path) -> io::Result<String> {
        self(path)
    }
}

/// Reads from the file system.
#[derive(Clone, Debug, Default)]
pub struct Disk {
    /// What paths are relative to. By default, the current directory.
    pub root: PathBuf,
}

impl Loader for Disk {
    fn read(&mut self, path: &Path) -> io::Result<String> {
        let path = self.root.join(path);
        // A device or a pipe may never end.
        if !fs::metadata(&path)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        decode(&fs::read(path)?).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))
    }

    fn identify(&self, path: &Path) -> PathBuf {
        let path = self.root.join(path);
        fs::canonicalize(&path).unwrap_or_else(|_| tidy(&path))
    }
}

/// Refuses every file.
#[derive(Clone, Copy, Debug)]
pub struct NoImports;

impl Loader for NoImports {
    fn read(&mut self, _: &Path) -> io::Result<String> {
        Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "this grammar was given no way to load files",
        ))
    }
}

/// `path` without its `.`s, and without the `..`s that undo a directory before them.
pub(super) fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match (component, tidied.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => {
                tidied.pop();
            }
            _ => tidied.push(component),
        }
    }
    tidied
}
