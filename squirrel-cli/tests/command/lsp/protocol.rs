//! What both servers have in common.

use serde_json::{Value, json};

use super::{Session, at, range};
use crate::sandbox::Sandbox;

const SERVERS: [&str; 2] = ["lsp", "lsp rules.peg --stdio"];

/// Its language is a part of the notation, so both servers can be given one text.
fn sandbox() -> Sandbox {
    Sandbox::new().file("rules.peg", r#"Rule <- "A <- '" [^']* "' '.'" ";";"#)
}

#[test]
fn a_session_has_a_start_and_an_end() {
    for (arguments, is_shut_down) in SERVERS.into_iter().zip([true, false]) {
        let mut session = Session::spawn(sandbox(), arguments);
        assert_eq!(session.request("shutdown", Value::Null), -32002);
        let answer = session.request("initialize", json!({ "capabilities": {} }));
        assert_eq!(answer["capabilities"]["textDocumentSync"]["change"], 2);
        assert_eq!(session.request("initialize", json!({})), -32600);
        if is_shut_down {
            assert_eq!(session.request("shutdown", Value::Null), Value::Null);
            assert_eq!(session.ask("completion", "a", at(0, 0)), -32600);
        }
        session.notify("exit", Value::Null);
        assert_eq!(session.server.wait().unwrap().code(), Some(i32::from(!is_shut_down)));
    }
}

#[test]
fn positions_count_what_the_editor_can() {
    for arguments in SERVERS {
        for (offered, chosen, column) in [("utf-8", "utf-8", 17), ("utf-32", "utf-16", 14)] {
            let mut session = Session::spawn(sandbox(), arguments);
            let capabilities = json!({ "general": { "positionEncodings": [offered, "utf-16"] } });
            let answer = session.request("initialize", json!({ "capabilities": capabilities }));
            assert_eq!(answer["capabilities"]["positionEncoding"], chosen);
            session.open("a", "A <- 'é😀' '.';");
            session.edit("a", range(0, column, column), "`");
            assert_eq!(session.faults("a")[0], range(0, column, column + 1));
        }
    }
}

#[test]
fn a_bad_message_gets_its_error_and_the_server_goes_on() {
    for arguments in SERVERS {
        let mut session = Session::start(sandbox(), arguments);
        for (message, id, code) in [
            (&b"Content-Length: 1\r\n\r\n{"[..], Value::Null, -32700),
            (b"Content-Length: 1\r\n\r\n\xff", Value::Null, -32700),
            (b"Content-Length: many\r\n\r\n{}", Value::Null, -32700),
            (b"Content-Length: 2\r\n\r\n[]", Value::Null, -32600),
            (b"Content-Length: 8\r\n\r\n{\"id\":7}", json!(7), -32600),
            (b"Content-Length: 22\r\n\r\n{\"id\":[],\"method\":\"a\"}", Value::Null, -32600),
        ] {
            session.write(message);
            let answer = session.receive();
            assert_eq!((&answer["id"], &answer["error"]["code"]), (&id, &json!(code)));
        }
        session.open("a", "A <- '😀' '.';");
        assert_eq!(session.request("textDocument/unheardOf", json!({})), -32601);
        assert_eq!(session.request("textDocument/documentSymbol", json!(7)), -32602);
        assert_eq!(session.ask("documentSymbol", "closed", json!({})), -32602);
        assert_eq!(session.ask("completion", "a", at(9, 0)), -32602);

        session.notify("textDocument/didOpen", json!({}));
        session.edit("closed", range(0, 0, 0), "?");
        for outside in [range(9, 0, 0), range(0, 3, 1), range(0, 7, 7), json!("all")] {
            session.edit("a", outside, "?");
        }
        assert_eq!(session.notified("window/showMessage").len(), 6);
        assert!(session.faults("a").is_empty());
        session.edit("a", Value::Null, "?");
        assert!(!session.faults("a").is_empty());
        let closed = json!({ "textDocument": { "uri": session.uri("a") } });
        session.notify("textDocument/didClose", closed);
        assert!(session.faults("a").is_empty());
    }
}
