//! Rewrites the tables of a Markdown page, and leaves the prose around them alone.
//!
//! A table lives between `<!-- figures: NAMES -->` and `<!-- /figures -->`, and holds the rows of
//! the sections with those names. The page need not show every section.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::table::Table;

const OPEN: &str = "<!-- figures:";
const CLOSE: &str = "<!-- /figures -->";

pub struct Section {
    pub name: &'static str,
    pub table: Table,
}

pub fn update(path: &Path, sections: &[Section]) -> Result<()> {
    Ok(fs::write(path, splice(&fs::read_to_string(path)?, sections)?)?)
}

fn splice(page: &str, sections: &[Section]) -> Result<String> {
    let mut parts = page.split(OPEN);
    let mut spliced = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (names, _) = part.split_once("-->").context("a marker does not end")?;
        let (_, after) = part.split_once(CLOSE).with_context(|| format!("no end to{names}"))?;
        let shown = sections.iter().filter(|it| names.split(' ').any(|name| name == it.name));
        // A table that another program measures is left as it is.
        spliced += &match shown.map(|section| section.table.clone()).reduce(Table::joined) {
            Some(table) => format!("{OPEN}{names}-->\n\n{table}\n{CLOSE}{after}"),
            None => format!("{OPEN}{part}"),
        };
    }
    Ok(spliced)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn section(name: &'static str, cell: &str) -> Section {
        let mut table = Table::new(&["Input"]);
        table.push(vec![cell.to_owned()]);
        Section { name, table }
    }

    #[test]
    fn a_second_run_changes_only_the_table() -> Result<()> {
        let page = "Before. <!-- figures: json lua --> <!-- /figures --> After.";
        let page = splice(page, &[section("json", "old"), section("lua", "same")])?;
        assert!(page.contains("| old   |\n| same  |") && page.ends_with("After."), "{page}");
        assert_eq!(
            splice(&page, &[section("json", "new"), section("lua", "same")])?,
            page.replace("old", "new")
        );
        Ok(())
    }

    #[test]
    fn an_unclosed_table_is_an_error() {
        let page = "<!-- figures: json --> Prose. <!-- figures: lua --> <!-- /figures -->";
        assert!(splice(page, &[section("json", "new")]).is_err());
    }
}
