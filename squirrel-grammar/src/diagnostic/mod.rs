//! What the front end says about a grammar.

mod code;
mod render;
mod suggest;

pub use code::{Code, Severity};
pub use render::Source;
pub(crate) use suggest::did_you_mean;

use crate::model::Span;

/// A mistake or a trap in a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What kind it is.
    pub code: Code,
    /// Where it is.
    pub span: Span,
    /// What is wrong.
    pub message: String,
    /// How to fix it.
    pub help: String,
    /// Other places that play a part.
    pub related: Vec<Related>,
}

/// A second place that explains a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// Where it is.
    pub span: Span,
    /// What part it plays, such as "first defined here".
    pub message: String,
}

impl Diagnostic {
    /// A diagnostic with no related places.
    pub fn new(
        code: Code,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self { code, span, message: message.into(), help: help.into(), related: Vec::new() }
    }

    /// Adds a related place.
    #[must_use]
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    /// Whether it stops the grammar from loading.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }
}
