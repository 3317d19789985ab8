//! Errors as miette diagnostics. The caller adds the input, with `Report::with_source_code`.

use alloc::boxed::Box;

use miette::{Diagnostic, LabeledSpan};

use crate::{ConvertError, Error};

impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let last = &self.0.last_character;
        Some(Box::new(super::marks(self).into_iter().enumerate().map(|(index, mark)| {
            let span = if mark.span == (last.end..last.end) { last.clone() } else { mark.span };
            match index {
                0 => LabeledSpan::new_primary_with_span(mark.label, span),
                _ => LabeledSpan::new_with_span(mark.label, span),
            }
        })))
    }
}

impl Diagnostic for ConvertError {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(core::iter::once(LabeledSpan::new_primary_with_span(None, self.span()))))
    }
}
