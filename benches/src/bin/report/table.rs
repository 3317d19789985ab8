//! Markdown tables that also line up in a terminal, and the figures that go in them.

use std::fmt;

#[derive(Clone)]
pub struct Table {
    /// The headings come first.
    rows: Vec<Vec<String>>,
    is_numeric: Vec<bool>,
}

impl Table {
    /// As in Markdown, a trailing colon aligns a column to the right.
    pub fn new(headings: &[&str]) -> Self {
        Self {
            rows: vec![headings.iter().map(|text| text.trim_end_matches(':').to_owned()).collect()],
            is_numeric: headings.iter().map(|text| text.ends_with(':')).collect(),
        }
    }

    pub fn push(&mut self, row: Vec<String>) {
        assert_eq!(row.len(), self.is_numeric.len(), "one cell per column");
        self.rows.push(row);
    }

    /// With the rows of `other` below its own.
    pub fn joined(mut self, other: Self) -> Self {
        assert_eq!(self.rows[0], other.rows[0], "the same headings");
        self.rows.extend(other.rows.into_iter().skip(1));
        self
    }

    /// The project's own targets are of no use to readers of the manual.
    pub fn without_targets(mut self) -> Self {
        if let Some(column) = self.rows[0].iter().position(|heading| heading == "Target") {
            self.is_numeric.remove(column);
            self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
        self
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).max();
        let columns: Vec<_> = (self.is_numeric.iter().enumerate())
            .map(|(column, &is_numeric)| (width(column).unwrap_or(0), is_numeric))
            .collect();

        for (index, row) in self.rows.iter().enumerate() {
            for (cell, &(width, is_numeric)) in row.iter().zip(&columns) {
                if is_numeric {
                    write!(f, "| {cell:>width$} ")?;
                } else {
                    write!(f, "| {cell:<width$} ")?;
                }
            }
            writeln!(f, "|")?;
            if index == 0 {
                for &(width, is_numeric) in &columns {
                    write!(f, "|-{}{}", "-".repeat(width), if is_numeric { ':' } else { '-' })?;
                }
                writeln!(f, "|")?;
            }
        }
        Ok(())
    }
}

pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Target {
    /// States the target, and whether `value` meets it.
    pub fn judge(self, value: f64) -> String {
        let (sign, limit, holds) = match self {
            Self::AtLeast(limit) => ('≥', limit, value >= limit),
            Self::AtMost(limit) => ('≤', limit, value <= limit),
        };
        format!("{sign} {limit}: {}", if holds { "holds" } else { "**missed**" })
    }
}

/// Two decimals for small values, and none for large ones.
pub fn figure(value: f64) -> String {
    let decimals = usize::from(value < 10.0) + usize::from(value < 100.0);
    format!("{value:.decimals$}")
}

pub fn time(seconds: f64) -> String {
    let units = [("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)];
    let (unit, size) = units.into_iter().find(|&(_, size)| seconds >= size).unwrap_or(("ns", 1e-9));
    format!("{} {unit}", figure(seconds / size))
}
