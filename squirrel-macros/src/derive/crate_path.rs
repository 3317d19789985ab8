//! What the user's crate calls `squirrel`. A derive is not told, so it looks in the manifest.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::{Ident, Span};
use syn::{Error, Path, Result, parse_quote};

const PACKAGE: &str = "squirrel-peg";
const LIBRARY: &str = "squirrel";

/// The path of the crate, for the type `name` that has no `crate = path`.
pub(super) fn find(name: &Ident) -> Result<Path> {
    let folder = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let folders = folder.iter().flat_map(|folder| folder.ancestors());
    let mut manifests = folders.map(|folder| fs::read_to_string(folder.join("Cargo.toml")).ok());
    let found = match manifests.next().flatten() {
        Some(own) => name_in(&own, manifests.flatten()),
        // This is no build by Cargo.
        None => Some(LIBRARY.to_owned()),
    };
    let Some(mut found) = found.and_then(|found| syn::parse_str::<Ident>(&found).ok()) else {
        let message = format!(
            "this package does not depend on `{PACKAGE}` itself: add `#[node(crate = path::to::squirrel)]`"
        );
        return Err(Error::new_spanned(name, message));
    };
    found.set_span(Span::call_site());
    Ok(parse_quote!(::#found))
}

/// The crate's name under a package's `own` manifest, which may inherit it from one `above`.
fn name_in(own: &str, above: impl Iterator<Item = String>) -> Option<String> {
    let is_declared = |name: &str| entries(own).any(|(key, _)| key == name);
    if is_declared(PACKAGE) || is_declared(LIBRARY) {
        return Some(LIBRARY.to_owned());
    }
    let renamed = |manifest: String| {
        let is_renaming = |&(key, line): &(&str, &str)| {
            line.replace([' ', '\t', '"', '\''], "").contains(&format!("package={PACKAGE}"))
                && is_declared(key)
        };
        entries(&manifest).find(is_renaming).map(|(key, _)| key.replace('-', "_"))
    };
    let renamed = [own.to_owned()].into_iter().chain(above).find_map(renamed);
    // A form that is not understood here must not stop a build that would work.
    renamed.or_else(|| own.contains(PACKAGE).then(|| LIBRARY.to_owned()))
}

/// Each line, with the dependency that it is about if it is about any.
fn entries(manifest: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut table = None;
    let lines = manifest.lines().map(str::trim).filter(|line| !line.starts_with('#'));
    lines.filter_map(move |line| {
        if let Some((header, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            table = header.rsplit_once("dependencies.").map(|(_, name)| name);
        }
        let key = table.or_else(|| line.split(['.', '=']).next())?;
        Some((key.trim_matches([' ', '\t', '"', '\'']), line))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_of_a_dependency_is_found() {
        let workspace = "[workspace.dependencies]\nacorn = { package = 'squirrel-peg' }";
        for (own, name) in [
            ("[dependencies]\nsquirrel-peg = '1'", Some("squirrel")),
            ("[dependencies]\nsquirrel-peg.workspace = true", Some("squirrel")),
            ("[dependencies]\nsquirrel = { package = 'facade' }", Some("squirrel")),
            ("[dependencies]\nmy-nut = { package = \"squirrel-peg\" }", Some("my_nut")),
            ("[dev-dependencies.nut]\npath = '..'\npackage='squirrel-peg'", Some("nut")),
            ("[dependencies]\nnut.package = 'squirrel-peg'", Some("nut")),
            ("[dependencies]\nacorn = { workspace = true }", Some("acorn")),
            ("[dependencies]\nfacade = '1'", None),
        ] {
            assert_eq!(name_in(own, [workspace.to_owned()].into_iter()).as_deref(), name, "{own}");
        }
    }
}
