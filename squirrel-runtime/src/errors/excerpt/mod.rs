//! Errors shown in their source, by annotate-snippets or by miette.

#[cfg(feature = "miette")]
mod miette;
#[cfg(feature = "render")]
mod render;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

#[cfg(feature = "render")]
pub use self::render::Rendered;
use crate::{Error, ErrorKind};

/// A part of the input to point at, and what to say about it.
struct Mark {
    span: Range<usize>,
    label: Option<String>,
}

/// The marks for an error. The first is the place that its message speaks of.
fn marks(error: &Error) -> Vec<Mark> {
    let (span, offset) = (error.span(), error.location().offset());
    let missing: Vec<String> = error.missing().iter().take(4).map(ToString::to_string).collect();
    let more = if error.missing().len() > missing.len() { " …" } else { "" };
    let repair = match (missing.is_empty(), span.is_empty()) {
        (true, _) => None,
        (false, true) => Some(format!("missing {}{more}", missing.join(" "))),
        (false, false) => Some(format!("in place of {}{more}", missing.join(" "))),
    };
    let mut marks = match error.kind() {
        ErrorKind::TooDeep | ErrorKind::TooLong => vec![Mark { span: offset..offset, label: None }],
        _ if span.start == offset => vec![Mark { span, label: repair }],
        _ => {
            let label = repair.or_else(|| (!span.is_empty()).then(|| "skipped".into()));
            let mut marks = vec![Mark { span: offset..offset, label: None }];
            marks.extend(label.is_some().then_some(Mark { span, label }));
            marks
        }
    };
    if let Some(opened) = error.opened_at().map(|at| at.offset()).filter(|&opened| opened != offset)
    {
        marks.push(Mark { span: opened..opened, label: Some("opened here".into()) });
    }
    marks
}
