//! The server for grammar files.

mod completion;
mod hover;
mod names;
mod workspace;

use std::collections::HashMap;
use std::convert::Infallible;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionRequest, CodeActionResponse,
    CompletionOptions, CompletionRequest, DefinitionRequest, DocumentSymbol, DocumentSymbolRequest,
    HoverRequest, LspRequestMethod, PrepareRenameRequest, ReferencesRequest, RenameOptions,
    RenameRequest, SemanticTokensRangeRequest, SemanticTokensRequest, ServerCapabilities,
    SymbolKind, TextEdit, WorkspaceEdit,
};
use serde_json::Value;
use squirrel_grammar::syntax::Rule;

use self::workspace::{OpenFile, Workspace};
use super::client::{Client, End, Event};
use super::text::{semantic_tokens_options, symbol};
use super::{Answer, handle, unknown_method};
use crate::color::notation::colors;

pub fn capabilities() -> ServerCapabilities {
    let trigger_characters = Some(vec!["@".to_owned(), ":".to_owned()]);
    ServerCapabilities {
        code_action_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions { trigger_characters, ..Default::default() }),
        definition_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        hover_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(
            RenameOptions { prepare_provider: Some(true), ..Default::default() }.into(),
        ),
        semantic_tokens_provider: Some(semantic_tokens_options().into()),
        ..Default::default()
    }
}

pub fn serve(client: &mut Client<'_>) -> Result<Infallible, End> {
    let mut workspace = Workspace::new(client.unit, &client.folders);
    loop {
        match client.next_event()? {
            Event::Opened(params) => workspace.open(params.text_document),
            Event::Changed(params) => {
                let outcome = workspace.change(params);
                client.report_edit(outcome)?;
            }
            Event::Closed(params) => workspace.close(&params.text_document.uri),
            Event::Asked(request) => {
                workspace.refresh(client)?;
                client.respond(request, |method, params| answer(&workspace, method, params))?;
                continue;
            }
            Event::Idle => {}
        }
        workspace.refresh(client)?;
    }
}

fn answer(workspace: &Workspace, method: &str, params: Value) -> Answer<Value> {
    use LspRequestMethod::*;
    match method.into() {
        TextDocumentCodeAction => {
            handle::<CodeActionRequest>(params, |params| fixes(workspace, &params).map(Some))
        }
        TextDocumentCompletion => handle::<CompletionRequest>(params, |params| {
            let cursor = workspace.cursor(&params.text_document_position_params)?;
            Ok(Some(completion::offers(cursor).into()))
        }),
        TextDocumentDefinition => handle::<DefinitionRequest>(params, |params| {
            let cursor = workspace.cursor(&params.text_document_position_params)?;
            let found = names::definition(cursor).map(|span| cursor.file.reading.place(span));
            let found = found.map(|place| vec![place.location(&workspace.files)]);
            Ok(found.map(|locations| lsp_types::Definition::from(locations).into()))
        }),
        TextDocumentDocumentSymbol => handle::<DocumentSymbolRequest>(params, |params| {
            Ok(Some(outline(workspace.file(&params.text_document.uri)?).into()))
        }),
        TextDocumentHover => handle::<HoverRequest>(params, |params| {
            Ok(hover::hover(workspace.cursor(&params.text_document_position_params)?))
        }),
        TextDocumentPrepareRename => handle::<PrepareRenameRequest>(params, |params| {
            let cursor = workspace.cursor(&params.text_document_position_params)?;
            Ok(names::use_at(cursor).map(|found| cursor.file.reading.range(found.name).into()))
        }),
        TextDocumentReferences => handle::<ReferencesRequest>(params, |params| {
            let cursor = workspace.cursor(&params.text_document_position_params)?;
            Ok(Some(names::references(workspace, cursor, params.context.include_declaration)))
        }),
        TextDocumentRename => handle::<RenameRequest>(params, |params| {
            let cursor = workspace.cursor(&params.text_document_position_params)?;
            names::rename(workspace, cursor, &params.new_name).map(Some)
        }),
        TextDocumentSemanticTokensFull => handle::<SemanticTokensRequest>(params, |params| {
            let file = workspace.file(&params.text_document.uri)?;
            Ok(Some(file.text().semantic_tokens(colors(file.source()))))
        }),
        TextDocumentSemanticTokensRange => handle::<SemanticTokensRangeRequest>(params, |params| {
            let file = workspace.file(&params.text_document.uri)?;
            let (wanted, mut colors) = (file.text().span(params.range)?, colors(file.source()));
            colors.retain(|(span, _)| span.start < wanted.end && wanted.start < span.end);
            Ok(Some(file.text().semantic_tokens(colors)))
        }),
        _ => Err(unknown_method(method)),
    }
}

fn outline(file: OpenFile<'_>) -> Vec<DocumentSymbol> {
    let range = |span| file.reading.range(span);
    let entry = |rule: &Rule| {
        symbol(
            rule.name.text.clone(),
            SymbolKind::Function,
            range(rule.span),
            range(rule.name.span),
        )
    };
    file.source().rules.iter().map(entry).collect()
}

/// The fixes of the diagnostics that touch a range.
fn fixes(workspace: &Workspace, params: &CodeActionParams) -> Answer<Vec<CodeActionResponse>> {
    let OpenFile { reading, id } = workspace.file(&params.text_document.uri)?;
    let actions = reading.faults(id).filter_map(|found| {
        let range = reading.range(found.span);
        let touches = range.start <= params.range.end && params.range.start <= range.end;
        let fix = found.fix.as_ref().filter(|_| touches)?;
        let place = reading.place(fix.span).location(&workspace.files);
        let edit = TextEdit { range: place.range, new_text: fix.replacement.clone() };
        let changes = Some(HashMap::from([(place.uri, vec![edit])]));
        let action = CodeAction {
            title: found.help.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![reading.diagnostic(found, &workspace.files)]),
            is_preferred: Some(true),
            edit: Some(WorkspaceEdit { changes, ..Default::default() }),
            ..Default::default()
        };
        Some(action.into())
    });
    Ok(actions.collect())
}
