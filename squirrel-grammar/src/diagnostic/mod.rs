//! What the front end says about a grammar.

mod code;
mod render;
mod suggest;

pub use code::{Code, Severity};
pub(crate) use render::printable_path;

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
    /// An edit that does what the help says, if there is just one.
    pub fix: Option<Box<Fix>>,
}

/// An edit of a grammar file that mends a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What to replace, which may be empty.
    pub span: Span,
    /// What to write there.
    pub replacement: String,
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
        Self {
            code,
            span,
            message: message.into(),
            help: help.into(),
            related: Vec::new(),
            fix: None,
        }
    }

    /// Adds a related place.
    #[must_use]
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    /// Sets the edit that mends it.
    #[must_use]
    pub fn with_fix(self, span: Span, replacement: impl Into<String>) -> Self {
        Self { fix: Some(Box::new(Fix { span, replacement: replacement.into() })), ..self }
    }

    /// Whether it stops the grammar from loading.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }
}
