//! Rewrites the tables of a Markdown page, and leaves the prose around them alone.
//!
//! A table lives between `<!-- figures: NAME -->` and `<!-- /figures -->`. One whose markers are
//! not on the page is added at the end, under a heading.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

const CLOSE: &str = "<!-- /figures -->";

pub struct Section {
    pub name: &'static str,
    pub title: &'static str,
    pub body: String,
}

pub fn update(path: &Path, sections: &[Section]) -> Result<()> {
    let page = if path.exists() { fs::read_to_string(path)? } else { "# Performance\n".to_owned() };
    let page = sections.iter().try_fold(page, |page, section| splice(&page, section))?;
    Ok(fs::write(path, page)?)
}

fn splice(page: &str, Section { name, title, body }: &Section) -> Result<String> {
    let open = format!("<!-- figures: {name} -->");
    let Some((before, rest)) = page.split_once(&open) else {
        return Ok(format!("{page}\n## {title}\n\n{open}\n\n{body}\n{CLOSE}\n"));
    };
    let (_, after) = rest
        .split_once(CLOSE)
        // Running on to another table's end would delete the prose in between.
        .filter(|(old, _)| !old.contains("<!-- figures:"))
        .with_context(|| format!("`{open}` has no `{CLOSE}`"))?;
    Ok(format!("{before}{open}\n\n{body}\n{CLOSE}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn section(body: &str) -> Section {
        Section { name: "json", title: "JSON", body: body.to_owned() }
    }

    #[test]
    fn a_second_run_changes_only_the_table() -> Result<()> {
        let page = splice("Before.\n", &section("old\n"))? + "After.\n";
        assert_eq!(splice(&page, &section("new\n"))?, page.replace("old", "new"));
        Ok(())
    }

    #[test]
    fn an_unclosed_table_is_an_error() {
        let page = "<!-- figures: json --> Prose. <!-- figures: lua --> <!-- /figures -->";
        assert!(splice(page, &section("new\n")).is_err());
    }
}
