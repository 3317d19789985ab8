//! `squirrel lsp`: a language server for grammar files, and one for the language of any grammar.

mod client;
mod files;
mod language;
mod notation;
mod reading;
mod text;
mod uri;
mod wire;

use lsp_server::{ErrorCode, ResponseError};
use lsp_types::{Request, Uri};
use serde_json::Value;

use self::client::{Client, End};
pub use self::language::Entry;
use crate::args::Lsp;
use crate::console::Console;
use crate::failure::Failure;

/// What a request gets.
type Answer<T> = Result<T, ResponseError>;

pub fn run(args: &Lsp, console: &mut Console) -> Result<(), Failure> {
    let Err(end) = match &args.grammar {
        Some(grammar) => Client::accept(&mut console.out, language::capabilities())
            .and_then(|mut client| language::serve(&mut client, grammar, args)),
        None => Client::accept(&mut console.out, notation::capabilities())
            .and_then(|mut client| notation::serve(&mut client)),
    };
    match end {
        End::Orderly => {}
        End::ExitWithoutShutdown => console.note_fault(),
        End::Output(error) => return Err(error.into()),
    }
    Ok(())
}

/// Calls the `handler` of a request with its typed parameters.
fn handle<R: Request>(
    params: Value,
    handler: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Answer<Value> {
    let params = serde_json::from_value(params)
        .map_err(|error| refusal(ErrorCode::InvalidParams, error.to_string()))?;
    Ok(serde_json::json!(handler(params)?))
}

fn refusal(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

fn unknown_method(method: &str) -> ResponseError {
    refusal(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))
}

fn not_open(uri: &Uri) -> ResponseError {
    refusal(ErrorCode::InvalidParams, format!("{uri} is not open"))
}
