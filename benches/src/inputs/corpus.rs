//! Real source files, from packages that are downloaded on first use.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use super::Input;

/// The sizes of ordinary source files, which leave out stubs and tables of data.
const USUAL_SIZES: Range<usize> = 3001..19_000;

/// The files of one language.
pub struct Corpus {
    pub language: &'static str,
    extension: &'static str,
    /// Names a folder of other files to take.
    variable: &'static str,
    package: Package,
    folder: &'static str,
}

pub static JAVA: Corpus = Corpus {
    language: "Java",
    extension: "java",
    variable: "SQUIRREL_BENCH_JAVA",
    package: Package::Npm("cordova-android@13.0.0"),
    folder: "framework/src/org/apache/cordova",
};

pub static JAVASCRIPT: Corpus = Corpus {
    language: "JavaScript",
    extension: "js",
    variable: "SQUIRREL_BENCH_JAVASCRIPT",
    package: Package::Npm("undici@6.19.8"),
    folder: "lib",
};

pub static LUA: Corpus = Corpus {
    language: "Lua",
    extension: "lua",
    variable: "SQUIRREL_BENCH_LUA",
    package: Package::Debian("lua-penlight"),
    folder: "usr/share/lua/5.1/pl",
};

pub static PYTHON: Corpus = Corpus {
    language: "Python",
    extension: "py",
    variable: "SQUIRREL_BENCH_PYTHON",
    package: Package::PyPi("rich==13.9.4"),
    folder: "rich",
};

impl Corpus {
    /// All the files, as one input.
    pub fn load(&self) -> Result<Input> {
        let (folder, sizes) = match env::var_os(self.variable) {
            Some(folder) => (PathBuf::from(folder), 0..usize::MAX),
            None => {
                let advice = || format!("${} can name a folder of files instead", self.variable);
                (self.package.unpacked().with_context(advice)?.join(self.folder), USUAL_SIZES)
            }
        };
        let texts = read_folder(&folder, self.extension)?.into_iter().map(|(_, text)| text);
        let texts: Vec<String> = texts.filter(|text| sizes.contains(&text.len())).collect();
        Ok(Input::valid(format!("{} {} files", texts.len(), self.language), texts))
    }
}

/// One large bundle of JavaScript, and the same minified.
pub fn javascript_bundles() -> Result<[Input; 2]> {
    let folder = Package::Npm("react-dom@18.3.1").unpacked()?.join("umd");
    let read = |name, file| anyhow::Ok(Input::valid(name, vec![read(&folder.join(file))?]));
    Ok([
        read("bundled JavaScript", "react-dom.development.js")?,
        read("minified JavaScript", "react-dom.production.min.js")?,
    ])
}

#[derive(Clone, Copy)]
enum Package {
    Debian(&'static str),
    Npm(&'static str),
    PyPi(&'static str),
}

impl Package {
    /// The folder of its files.
    fn unpacked(self) -> Result<PathBuf> {
        let (name, script) = match self {
            Self::Debian(name) => (name, "apt-get download $0 && dpkg -x *.deb files"),
            Self::Npm(name) => (name, "npm pack $0 && tar xzf *.tgz && mv package files"),
            Self::PyPi(name) => (
                name,
                "python3 -m pip download --no-deps --only-binary :all: $0 && python3 -m zipfile -e *.whl files",
            ),
        };
        let corpora = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/corpora");
        let folder = corpora.join(name);
        if !folder.exists() {
            // The folder appears only once it is complete.
            let download = corpora.join(format!("download-{}", std::process::id()));
            fs::create_dir_all(&download)?;
            let output =
                Command::new("sh").args(["-c", script, name]).current_dir(&download).output()?;
            let moved =
                output.status.success().then(|| fs::rename(download.join("files"), &folder));
            fs::remove_dir_all(&download)?;
            let diagnostics = String::from_utf8_lossy(&output.stderr);
            moved.with_context(|| format!("cannot download {name}\n{diagnostics}"))??;
        }
        Ok(folder)
    }
}

/// The names and texts of the files with `extension` under `folder`.
pub(super) fn read_folder(folder: &Path, extension: &str) -> Result<Vec<(String, String)>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry.with_context(|| format!("cannot list {}", folder.display()))?.into_path();
        if path.is_file() && path.extension().is_some_and(|found| found == extension) {
            files.push((path.strip_prefix(folder)?.display().to_string(), read(&path)?));
        }
    }
    ensure!(!files.is_empty(), "{} holds no .{extension} files", folder.display());
    Ok(files)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
