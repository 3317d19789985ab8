//! The server for the language of a grammar.
//!
//! Documents borrow their grammar. So each loading of it starts a round, which parses the open
//! texts anew and serves them until one of the grammar's files changes.

mod completion;
mod grammar;
mod structure;

use std::collections::HashMap;
use std::convert::Infallible;
use std::path::Path;

use lsp_server::ErrorCode;
use lsp_types::{
    CompletionOptions, CompletionRequest, Diagnostic, DiagnosticRelatedInformation,
    DiagnosticSeverity, DocumentSymbolRequest, FoldingRangeRequest, Location, LspRequestMethod,
    SelectionRangeRequest, SemanticTokensRangeRequest, SemanticTokensRequest, ServerCapabilities,
    TextDocumentIdentifier, TextDocumentItem, Uri,
};
use serde_json::Value;
use squirrel::dynamic::Rule;
use squirrel::{Document, Error, Parser, Tree};

use self::grammar::Watched;
pub use self::structure::Entry;
use super::client::{Client, End, Event};
use super::text::{Changes, Text, semantic_tokens_options};
use super::{Answer, handle, not_open, refusal, unknown_method};
use crate::args::Lsp;
use crate::color::language::colors;
use crate::positions::{Positions, Unit};

/// An open text.
struct Buffer<'g> {
    version: i32,
    content: Content<'g>,
    positions: Positions,
}

enum Content<'g> {
    Parsed(Box<Document<Rule<'g>>>),
    /// There has been no sound grammar yet.
    Unparsed(String),
}

struct Round<'g> {
    parser: Option<Parser<Rule<'g>>>,
    outline: &'g [Entry],
    buffers: HashMap<Uri, Buffer<'g>>,
}

pub fn capabilities() -> ServerCapabilities {
    ServerCapabilities {
        completion_provider: Some(CompletionOptions::default()),
        document_symbol_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens_options().into()),
        ..Default::default()
    }
}

pub fn serve(client: &mut Client<'_>, path: &Path, args: &Lsp) -> Result<Infallible, End> {
    let mut grammar = Watched::new(path, args);
    let (mut texts, mut event) = (Vec::new(), Event::Idle);
    loop {
        grammar.load(client)?;
        let mut round =
            Round { parser: grammar.parser(), outline: &args.outline, buffers: HashMap::new() };
        if !texts.is_empty() {
            client.refresh_colors()?;
        }
        for (uri, version, text) in texts {
            round.open(client, uri, version, text)?;
        }
        while !grammar.has_changed() {
            round.handle(client, event)?;
            event = client.next_event()?;
        }
        let buffers = round.buffers.into_iter();
        texts =
            buffers.map(|(uri, open)| (uri, open.version, open.text().text.to_owned())).collect();
    }
}

impl<'g> Round<'g> {
    fn handle(&mut self, client: &mut Client<'_>, event: Event) -> Result<(), End> {
        match event {
            Event::Opened(params) => {
                let TextDocumentItem { uri, version, text, .. } = params.text_document;
                self.open(client, uri, version, text)
            }
            Event::Changed(changes) => {
                let uri = changes.text_document.uri.clone();
                let Some(buffer) = self.buffers.get_mut(&uri) else {
                    return client.report_edit(Err(not_open(&uri)));
                };
                client.report_edit(buffer.change(changes, client.unit))?;
                buffer.publish(client, uri)
            }
            Event::Closed(params) => {
                self.buffers.remove(&params.text_document.uri);
                client.publish(params.text_document.uri, None, Vec::new())
            }
            Event::Asked(request) => {
                client.respond(request, |method, params| self.answer(method, params))
            }
            Event::Idle => Ok(()),
        }
    }

    fn open(
        &mut self,
        client: &mut Client<'_>,
        uri: Uri,
        version: i32,
        text: String,
    ) -> Result<(), End> {
        let positions = Positions::new(&text, client.unit);
        let content = match &self.parser {
            Some(parser) => Content::Parsed(Box::new(Document::new(parser.clone(), text))),
            None => Content::Unparsed(text),
        };
        let buffer = Buffer { version, content, positions };
        buffer.publish(client, uri.clone())?;
        self.buffers.insert(uri, buffer);
        Ok(())
    }

    fn answer(&self, method: &str, params: Value) -> Answer<Value> {
        use LspRequestMethod::*;
        match method.into() {
            TextDocumentCompletion => handle::<CompletionRequest>(params, |params| {
                let place = params.text_document_position_params;
                let (tree, text) = self.parsed(&place.text_document)?;
                Ok(Some(completion::offers(&tree, text, text.offset(place.position)?).into()))
            }),
            TextDocumentDocumentSymbol => handle::<DocumentSymbolRequest>(params, |params| {
                let (tree, text) = self.parsed(&params.text_document)?;
                Ok(Some(structure::outline(tree.root(), text, self.outline).into()))
            }),
            TextDocumentFoldingRange => handle::<FoldingRangeRequest>(params, |params| {
                let (tree, text) = self.parsed(&params.text_document)?;
                Ok(Some(structure::folds(&tree, text)))
            }),
            TextDocumentSelectionRange => handle::<SelectionRangeRequest>(params, |params| {
                let (tree, text) = self.parsed(&params.text_document)?;
                let around =
                    |position| Ok(structure::selections(&tree, text, text.offset(position)?));
                params.positions.into_iter().map(around).collect::<Answer<_>>().map(Some)
            }),
            TextDocumentSemanticTokensFull => handle::<SemanticTokensRequest>(params, |params| {
                let (tree, text) = self.parsed(&params.text_document)?;
                Ok(Some(text.semantic_tokens(colors(tree.tokens(..)))))
            }),
            TextDocumentSemanticTokensRange => {
                handle::<SemanticTokensRangeRequest>(params, |params| {
                    let (tree, text) = self.parsed(&params.text_document)?;
                    Ok(Some(text.semantic_tokens(colors(tree.tokens(text.span(params.range)?)))))
                })
            }
            _ => Err(unknown_method(method)),
        }
    }

    fn parsed(&self, id: &TextDocumentIdentifier) -> Answer<(Tree<'_, Rule<'g>>, Text<'_>)> {
        let buffer = self.buffers.get(&id.uri).ok_or_else(|| not_open(&id.uri))?;
        let Content::Parsed(document) = &buffer.content else {
            return Err(refusal(ErrorCode::RequestFailed, "the grammar cannot be used"));
        };
        Ok((document.tree(), buffer.text()))
    }
}

impl Buffer<'_> {
    fn text(&self) -> Text<'_> {
        let text = match &self.content {
            Content::Parsed(document) => document.text(),
            Content::Unparsed(text) => text,
        };
        Text { text, positions: &self.positions }
    }

    fn change(&mut self, changes: Changes, unit: Unit) -> Answer<()> {
        self.version = changes.text_document.version;
        for change in changes.content_changes {
            let (span, new) = self.text().replacement(change)?;
            match &mut self.content {
                Content::Parsed(document) => {
                    let outside = |error| refusal(ErrorCode::InvalidParams, format!("{error}"));
                    document.edit(span, &new).map_err(outside)?;
                }
                Content::Unparsed(text) => text.replace_range(span, &new),
            }
            self.positions = Positions::new(self.text().text, unit);
        }
        Ok(())
    }

    fn publish(&self, client: &mut Client<'_>, uri: Uri) -> Result<(), End> {
        let Content::Parsed(document) = &self.content else { return Ok(()) };
        let (tree, text) = (document.tree(), self.text());
        let diagnostics = tree.errors().iter().map(|error| diagnostic(error, text, &uri)).collect();
        client.publish(uri, Some(self.version), diagnostics)
    }
}

fn diagnostic(error: &Error, text: Text<'_>, uri: &Uri) -> Diagnostic {
    let opener = error.opened_at().map(|opener| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), text.range(opener.offset()..opener.offset())),
        message: "opened here".to_owned(),
    });
    Diagnostic {
        range: text.range(error.span()),
        severity: Some(DiagnosticSeverity::Error),
        source: Some("squirrel".to_owned()),
        message: error.message().to_string().into(),
        related_information: opener.map(|opener| vec![opener]),
        ..Default::default()
    }
}
