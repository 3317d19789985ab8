//! Between offsets and the protocol's places.

use std::ops::Range;

use lsp_server::ErrorCode;
use lsp_types::{
    DocumentSymbol, Position, SemanticToken, SemanticTokens, SemanticTokensLegend,
    SemanticTokensOptions, SymbolKind, Uri,
};
use serde::Deserialize;

use super::{Answer, refusal};
use crate::color::{Color, Colored};
use crate::positions::Positions;

/// The parameters of `didChange`. The protocol's own type would take a change with a malformed
/// range for one with none, which replaces the whole text.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Changes {
    pub text_document: Versioned,
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct Versioned {
    pub uri: Uri,
    pub version: i32,
}

#[derive(Deserialize)]
pub struct Change {
    range: Option<lsp_types::Range>,
    text: String,
}

/// A text and its index.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub text: &'a str,
    pub positions: &'a Positions,
}

impl Text<'_> {
    pub fn position(self, offset: usize) -> Position {
        let (line, column) = self.positions.line_and_column(offset);
        Position::new(line as u32, column as u32)
    }

    pub fn range(self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn offset(self, Position { line, character }: Position) -> Answer<usize> {
        let problem = match self.positions.offset(line as usize, character as usize) {
            Some(offset) if self.text.is_char_boundary(offset) => return Ok(offset),
            Some(_) => "is inside a character",
            None => "is past the end of the text",
        };
        let message = format!("line {line}, character {character} {problem}");
        Err(refusal(ErrorCode::InvalidParams, message))
    }

    /// The span of a range that an editor asks about, which may reach past the end of the text.
    pub fn span(self, range: lsp_types::Range) -> Answer<Range<usize>> {
        let end = self.position(self.text.len());
        Ok(self.offset(range.start.min(end))?..self.offset(range.end.max(range.start).min(end))?)
    }

    /// The span that a `change` replaces, and the new text.
    pub fn replacement(self, change: Change) -> Answer<(Range<usize>, String)> {
        let span = match change.range {
            None => 0..self.text.len(),
            Some(range) if range.start > range.end => {
                return Err(refusal(ErrorCode::InvalidParams, "the range ends before it starts"));
            }
            Some(range) => self.offset(range.start)?..self.offset(range.end)?,
        };
        Ok((span, change.text))
    }

    /// Encodes spans that are in order. Not all editors allow a token to hold a line break.
    pub fn semantic_tokens(self, spans: impl IntoIterator<Item = Colored>) -> SemanticTokens {
        let (mut data, mut last) = (Vec::new(), Position::default());
        for (span, color) in spans {
            for part in self.positions.split(span) {
                let lsp_types::Range { start, end } = self.range(part);
                let origin = if start.line == last.line { last.character } else { 0 };
                data.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character - origin,
                    length: end.character - start.character,
                    token_type: color as u32,
                    token_modifiers_bitset: 0,
                });
                last = start;
            }
        }
        SemanticTokens { result_id: None, data }
    }
}

/// What a server says of its semantic tokens.
pub fn semantic_tokens_options() -> SemanticTokensOptions {
    let token_types = Color::NAMES.map(str::to_owned).into();
    SemanticTokensOptions {
        legend: SemanticTokensLegend { token_types, token_modifiers: Vec::new() },
        full: Some(true.into()),
        range: Some(true.into()),
        ..Default::default()
    }
}

/// An entry of an outline, with the range of all of it and that of its name.
pub fn symbol(
    name: String,
    kind: SymbolKind,
    whole: lsp_types::Range,
    named: lsp_types::Range,
) -> DocumentSymbol {
    DocumentSymbol::new(name, None, kind, None, None, whole, named, None)
}
