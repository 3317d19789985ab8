//! Unicode properties as sets of characters.

use std::sync::OnceLock;

use crate::charset::CharSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Name;

/// A property that needs no tables beyond those that every build has.
struct BuiltIn {
    name: &'static str,
    holds: fn(char) -> bool,
    members: OnceLock<CharSet>,
    /// What the tables of the feature `unicode` have under its name.
    in_tables: OnceLock<Option<CharSet>>,
}

static BUILT_IN: [BuiltIn; 8] = [
    BuiltIn::new("XID_Start", unicode_ident::is_xid_start),
    BuiltIn::new("XID_Continue", unicode_ident::is_xid_continue),
    BuiltIn::new("Alphabetic", char::is_alphabetic),
    BuiltIn::new("Lowercase", char::is_lowercase),
    BuiltIn::new("Uppercase", char::is_uppercase),
    BuiltIn::new("White_Space", char::is_whitespace),
    BuiltIn::new("Number", char::is_numeric),
    BuiltIn::new("Control", char::is_control),
];

/// The characters that have the property `name`.
pub fn property(name: &Name) -> Result<CharSet, Diagnostic> {
    if let Some(property) = BUILT_IN.iter().find(|property| property.name == name.text) {
        return Ok(property.members());
    }
    let found = look_up(&name.text).ok_or_else(|| unknown(name))?;
    // The tables may be of another version of Unicode, so `Alpha` must lead to `Alphabetic`.
    let is_other_name = |property: &&BuiltIn| {
        property.in_tables.get_or_init(|| look_up(property.name)).as_ref() == Some(&found)
    };
    Ok(BUILT_IN.iter().find(is_other_name).map_or(found, BuiltIn::members))
}

impl BuiltIn {
    const fn new(name: &'static str, holds: fn(char) -> bool) -> Self {
        Self { name, holds, members: OnceLock::new(), in_tables: OnceLock::new() }
    }

    fn members(&self) -> CharSet {
        self.members.get_or_init(|| self.scan()).clone()
    }

    fn scan(&self) -> CharSet {
        // The rest is unassigned or private, and would quadruple the time in an unoptimised macro.
        let assigned = ('\0'..'\u{40000}').chain('\u{e0000}'..'\u{e1000}');
        let mut ranges: Vec<(char, char)> = Vec::new();
        for member in assigned.filter(|&character| (self.holds)(character)) {
            match ranges.last_mut() {
                Some((_, last)) if *last as u32 + 1 == member as u32 => *last = member,
                _ => ranges.push((member, member)),
            }
        }
        CharSet::from_ranges(ranges)
    }
}

#[cfg(feature = "unicode")]
fn look_up(name: &str) -> Option<CharSet> {
    use regex_syntax::hir::{Class, HirKind};

    match regex_syntax::parse(&format!(r"\p{{{name}}}")).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(CharSet::from_ranges(class.iter().map(|range| (range.start(), range.end()))))
        }
        // A class of one character is simplified to a literal.
        HirKind::Literal(literal) => {
            str::from_utf8(&literal.0).ok()?.parse().ok().map(CharSet::single)
        }
        _ => None,
    }
}

#[cfg(not(feature = "unicode"))]
fn look_up(_name: &str) -> Option<CharSet> {
    None
}

fn unknown(name: &Name) -> Diagnostic {
    let names: Vec<_> = BUILT_IN.iter().map(|property| property.name).collect();
    let help = if cfg!(feature = "unicode") {
        "name a general category, a script or a binary property, such as `<Lu>` or `<Greek>`".into()
    } else {
        format!("turn on the `unicode` feature of squirrel-peg for more than {}", names.join(", "))
    };
    let message = format!("unknown Unicode property `{}`", name.text);
    Diagnostic::new(Code::UnknownProperty, name.span, message, help).or_misspelling(name, names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(feature = "unicode")]
    fn all_names_of_a_property_agree() {
        let members = |text: &str| property(&Name { text: text.into(), span: Default::default() });
        let others = ["XIDS", "XIDC", "Alpha", "Lower", "upper", "WSpace", "N", "Cc"];
        for (property, other) in BUILT_IN.iter().zip(others) {
            assert!(members(other) == members(property.name), "{other}");
        }
        assert!(members("Ll") != members("Lowercase"));
    }

    #[test]
    fn the_planes_that_a_scan_skips_have_no_members() {
        for property in &BUILT_IN {
            let mut skipped = ('\u{40000}'..'\u{e0000}').chain('\u{e1000}'..=char::MAX);
            assert_eq!(skipped.find(|&other| (property.holds)(other)), None, "{}", property.name);
        }
    }
}
