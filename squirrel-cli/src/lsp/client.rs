//! The editor at the other end, and the life of a session with it.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{io, thread};

use lsp_server::{ErrorCode, Message, Notification, Request, Response, ResponseError};
use lsp_types::{
    Diagnostic, DidCloseTextDocumentParams, DidOpenTextDocumentParams, InitializeResult,
    LspNotificationMethod, MessageType, PositionEncodingKind, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, SemanticTokensRefreshRequest, ServerCapabilities, ServerInfo,
    ShowMessageNotification, ShowMessageParams, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde_json::{Value, from_value};

use super::text::Changes;
use super::wire::{self, Malformed};
use super::{Answer, refusal, uri};
use crate::console::Output;
use crate::positions::Unit;

/// How long an idle server waits before it looks at its files again.
const IDLE: Duration = Duration::from_millis(300);

pub struct Client<'o> {
    incoming: Receiver<Result<Message, Malformed>>,
    out: &'o mut Output,
    stage: Stage,
    /// What its columns count.
    pub unit: Unit,
    pub folders: Vec<PathBuf>,
    can_refresh_colors: bool,
    requests_sent: i32,
}

enum Stage {
    /// `initialize` is yet to come, and will be answered with these.
    Starting(Box<ServerCapabilities>),
    Serving,
    ShutDown,
}

/// What a server has to deal with.
pub enum Event {
    Opened(DidOpenTextDocumentParams),
    Changed(Changes),
    Closed(DidCloseTextDocumentParams),
    Asked(Request),
    Idle,
}

/// Why a session is over.
pub enum End {
    Orderly,
    ExitWithoutShutdown,
    Output(io::Error),
}

impl<'o> Client<'o> {
    /// Waits on standard input for a client to start a session.
    pub fn accept(out: &'o mut Output, capabilities: ServerCapabilities) -> Result<Self, End> {
        let (sender, incoming) = mpsc::channel();
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(Some(message)) = wire::read(&mut input)
                && sender.send(message).is_ok()
            {}
        });
        let mut client = Self {
            incoming,
            out,
            stage: Stage::Starting(Box::new(capabilities)),
            unit: Unit::Utf16,
            folders: Vec::new(),
            can_refresh_colors: false,
            requests_sent: 0,
        };
        while matches!(client.stage, Stage::Starting(_)) {
            client.next_event()?;
        }
        Ok(client)
    }

    /// Waits for a message. One that is malformed or out of turn is answered here.
    pub fn next_event(&mut self) -> Result<Event, End> {
        match self.incoming.recv_timeout(IDLE) {
            Ok(Ok(Message::Request(request))) => return self.request(request),
            Ok(Ok(Message::Notification(notification))) => return self.notification(notification),
            Ok(Ok(Message::Response(_))) | Err(RecvTimeoutError::Timeout) => {}
            Ok(Err(malformed)) => malformed.answer(self.out).map_err(End::Output)?,
            Err(RecvTimeoutError::Disconnected) => return Err(End::Orderly),
        }
        Ok(Event::Idle)
    }

    /// Sends what `answer` makes of the method and the parameters of a `request`.
    pub fn respond(
        &mut self,
        request: Request,
        answer: impl FnOnce(&str, Value) -> Answer<Value>,
    ) -> Result<(), End> {
        self.send(Response {
            id: request.id,
            response_result: answer(&request.method, request.params),
        })
    }

    pub fn publish(
        &mut self,
        uri: Uri,
        version: Option<i32>,
        diagnostics: Vec<Diagnostic>,
    ) -> Result<(), End> {
        let params = PublishDiagnosticsParams { uri, version, diagnostics };
        self.notify::<PublishDiagnosticsNotification>(params)
    }

    /// Shows an error to the user. A notification can have no other answer.
    pub fn complain(&mut self, message: String) -> Result<(), End> {
        let params = ShowMessageParams { kind: MessageType::Error, message };
        self.notify::<ShowMessageNotification>(params)
    }

    /// Shows why an edit was dropped, if it was.
    pub fn report_edit(&mut self, outcome: Answer<()>) -> Result<(), End> {
        outcome.or_else(|error| self.complain(format!("an edit was dropped: {}", error.message)))
    }

    /// Has the editor ask for semantic tokens again, if it can.
    pub fn refresh_colors(&mut self) -> Result<(), End> {
        if !self.can_refresh_colors {
            return Ok(());
        }
        self.requests_sent += 1;
        let method = <SemanticTokensRefreshRequest as lsp_types::Request>::METHOD.to_string();
        self.send(Request::new(self.requests_sent.into(), method, ()))
    }

    fn request(&mut self, request: Request) -> Result<Event, End> {
        let response_result = match (&self.stage, request.method.as_str()) {
            (Stage::Starting(capabilities), "initialize") => {
                Ok(self.initialize((**capabilities).clone(), &request.params))
            }
            (Stage::Starting(_), _) => {
                Err(refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Stage::ShutDown, _) | (Stage::Serving, "initialize") => {
                Err(refusal(ErrorCode::InvalidRequest, "it is too late for this request"))
            }
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok::<_, ResponseError>(Value::Null)
            }
            (Stage::Serving, _) => return Ok(Event::Asked(request)),
        };
        self.send(Response { id: request.id, response_result })?;
        Ok(Event::Idle)
    }

    /// Only what is needed is read, since editors differ from the protocol in the rest.
    fn initialize(&mut self, capabilities: ServerCapabilities, params: &Value) -> Value {
        let list = |path| params.pointer(path).and_then(Value::as_array).into_iter().flatten();
        if list("/capabilities/general/positionEncodings").any(|name| name == "utf-8") {
            self.unit = Unit::Utf8;
        }
        self.can_refresh_colors =
            params["capabilities"]["workspace"]["semanticTokens"]["refreshSupport"] == true;
        let folders = list("/workspaceFolders").map(|folder| &folder["uri"]);
        let folders = folders.chain([&params["rootUri"]]);
        self.folders = folders.filter_map(|folder| uri::to_path(folder.as_str()?)).collect();
        self.folders.dedup();
        self.stage = Stage::Serving;

        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::Incremental),
            ..Default::default()
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(match self.unit {
                Unit::Utf8 => PositionEncodingKind::UTF8,
                Unit::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            ..capabilities
        };
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "squirrel".to_owned(), version });
        serde_json::json!(InitializeResult { capabilities, server_info })
    }

    fn notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<Event, End> {
        use LspNotificationMethod::*;
        let event = match (&self.stage, method.as_str().into()) {
            (Stage::ShutDown, Exit) => return Err(End::Orderly),
            (_, Exit) => return Err(End::ExitWithoutShutdown),
            (Stage::Serving, TextDocumentDidOpen) => from_value(params).map(Event::Opened),
            (Stage::Serving, TextDocumentDidChange) => from_value(params).map(Event::Changed),
            (Stage::Serving, TextDocumentDidClose) => from_value(params).map(Event::Closed),
            _ => Ok(Event::Idle),
        };
        event.or_else(|error| {
            self.complain(format!("`{method}` is malformed: {error}")).map(|()| Event::Idle)
        })
    }

    fn notify<N: lsp_types::Notification>(&mut self, params: N::Params) -> Result<(), End> {
        self.send(Notification::new(N::METHOD.to_string(), params))
    }

    fn send(&mut self, message: impl Into<Message>) -> Result<(), End> {
        message.into().write(self.out).map_err(End::Output)
    }
}
