//! `squirrel play`: serves a page on which to try a grammar.
//!
//! The page holds the texts and sends them with each request. Files are read only when it opens.

mod answers;
mod examples;
mod http;
mod track;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::thread;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::answers::Workbench;
use self::http::{Request, Response, Status};
use crate::args::Play;
use crate::console::Console;
use crate::failure::{Failure, Problem};

/// As much as the main thread has, on which the other commands load grammars.
const STACK_BYTES: usize = 8 << 20;

const PAGE: [(&str, &str, &str); 9] = [
    ("/", "text/html", include_str!("page/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/style.css", "text/css", include_str!("page/style.css")),
    ("/common.js", "text/javascript", include_str!("page/common.js")),
    ("/editor.js", "text/javascript", include_str!("page/editor.js")),
    ("/main.js", "text/javascript", include_str!("page/main.js")),
    ("/parts.js", "text/javascript", include_str!("page/parts.js")),
    ("/railroad.js", "text/javascript", include_str!("page/railroad.js")),
    ("/tree.js", "text/javascript", include_str!("page/tree.js")),
];

pub fn run(args: &Play, console: &mut Console) -> Result<(), Failure> {
    // A file that cannot be read is better reported here than in the page.
    examples::all(args)?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).map_err(|error| {
        Problem::new(format!("cannot listen on port {}: {error}", args.port))
            .help("leave out `--port` to take a free one")
    })?;
    writeln!(console.out, "http://{}/", listener.local_addr()?)?;
    console.out.flush()?;
    console.hint("open this address in a browser; Ctrl-C stops the playground");

    let workbench = &Workbench::default();
    thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            let serve = move || http::serve(&stream, |request| route(request, args, workbench));
            // A connection that fails, or gets no thread, is closed. The page says so.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, serve);
        }
    });
    Ok(())
}

fn route(request: &Request, args: &Play, workbench: &Workbench) -> Response {
    match (request.method.as_str(), request.path.as_str()) {
        ("GET", "/examples") => json(examples::all(args)),
        ("POST", "/check") => answer(request, |question| workbench.check(question)),
        ("POST", "/parse") => answer(request, |question| workbench.parse(question)),
        (method, path) => match PAGE.iter().find(|file| method == "GET" && file.0 == path) {
            Some(&(_, media_type, text)) => Response::ok(media_type, text),
            None => Response::refusal(Status::NotFound, "there is no such page"),
        },
    }
}

fn answer<Q: DeserializeOwned, A: Serialize>(
    request: &Request,
    handler: impl FnOnce(Q) -> Result<A, Problem>,
) -> Response {
    match serde_json::from_slice(&request.body) {
        Ok(question) => json(handler(question)),
        Err(error) => Response::refusal(Status::BadRequest, error.to_string()),
    }
}

fn json(answer: Result<impl Serialize, Problem>) -> Response {
    match answer {
        Ok(answer) => {
            let text = serde_json::to_string(&answer).expect("no answer holds a map or can fail");
            Response::ok("application/json", text)
        }
        Err(problem) => Response::refusal(Status::Unprocessable, problem.message),
    }
}
