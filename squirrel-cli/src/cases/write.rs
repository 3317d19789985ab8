//! Putting what was found in place of what was expected.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::Difference;

/// Mends the `differences`, which are in order, in the file at `path` that was read as `text`.
///
/// Every other byte stays as it is. If this fails, so does the whole file.
pub fn update(path: &Path, text: &str, differences: &[Difference<'_>]) -> io::Result<()> {
    // A link has to stay a link.
    let path = fs::canonicalize(path)?;
    let old = fs::read(&path)?;
    if squirrel_grammar::decode(&old).ok().as_deref() != Some(text) {
        return Err(io::Error::other("it has changed since it was read"));
    }
    let new = mended(text, differences);
    let bytes = match old[..] {
        [0xff, 0xfe, ..] => new.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => new.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => new.into_bytes(),
    };
    replace(&path, &bytes)
}

fn mended(text: &str, differences: &[Difference<'_>]) -> String {
    let (mut new, mut copied) = (String::new(), 0);
    for difference in differences {
        let before = &text[..difference.span.start];
        let is_crlf = before.rfind('\n').is_some_and(|end| before[..end].ends_with('\r'));
        new += &before[copied..];
        let marker = difference.is_new.then_some(difference.kind.marker());
        for line in marker.into_iter().chain(difference.found.iter().map(String::as_str)) {
            new += if is_crlf { "\r\n" } else { "\n" };
            new += line;
        }
        copied = difference.span.end;
    }
    new + &text[copied..]
}

/// Writes a whole new file beside the old one, and only then gives it the old one's name.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let permissions = fs::metadata(path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
