//! Finding files.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// The files with this `extension` in `folder` and below it, in order. Hidden files and folders,
/// links to folders, and caches such as Cargo's `target` are left out.
pub fn find(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type()?.is_dir() {
                pending.extend((!path.join("CACHEDIR.TAG").exists()).then_some(path));
            } else if path.extension().is_some_and(|found| found == extension) {
                found.push(path);
            }
        }
    }
    found.sort();
    Ok(found)
}
