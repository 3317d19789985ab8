//! How large a grammar may be.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::Span;

/// How deeply expressions may nest, so that passes may recurse over them on a small stack.
pub const MAX_DEPTH: usize = 100;

/// How deeply separated lists and blocks may nest in one rule, since each holds two copies of its item.
pub const MAX_LIST_DEPTH: usize = 6;

/// How many rules and labels there may be together, so that a tree's nodes stay small.
pub const MAX_NAMES: usize = 30_000;

/// How many distinct uses of parameterised rules there may be.
pub const MAX_INSTANCES: usize = 10_000;

/// How many expressions those uses may expand to, together.
pub const MAX_EXPANDED_SIZE: usize = 200_000;

/// How many distinct lists `@spacing` may have in one grammar, since a rule can have a copy for each.
pub const MAX_SPACINGS: usize = 16;

/// How many files a grammar may have, so that imports end whatever a loader answers.
pub const MAX_FILES: usize = 256;

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this expression is nested more than {MAX_DEPTH} deep");
    Diagnostic::new(Code::TooDeep, span, message, "move a part of it into a rule of its own")
}
