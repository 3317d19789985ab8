//! `squirrel lsp`, through a client that can also get the protocol wrong.

mod language;
mod notation;
mod protocol;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

struct Session {
    sandbox: Sandbox,
    server: Child,
    output: BufReader<ChildStdout>,
    /// What came while an answer was awaited.
    heard: Vec<Value>,
    token_types: Value,
}

impl Session {
    fn spawn(sandbox: Sandbox, arguments: &str) -> Self {
        let mut command = sandbox.command(arguments);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Self { sandbox, server, output, heard: Vec::new(), token_types: Value::Null }
    }

    /// A session with the sandbox as its workspace, and UTF-16 positions.
    fn start(sandbox: Sandbox, arguments: &str) -> Self {
        let mut session = Self::spawn(sandbox, arguments);
        let params = json!({ "rootUri": session.uri(""), "capabilities": {} });
        let mut capabilities = session.request("initialize", params)["capabilities"].take();
        session.token_types = capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].take();
        session
    }

    fn uri(&self, name: &str) -> String {
        let path = self.sandbox.path(name).display().to_string().replace('\\', "/");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    fn receive(&mut self) -> Value {
        let mut head = String::new();
        while self.output.read_line(&mut head).unwrap() > 2 {}
        let length = head.trim().strip_prefix("Content-Length: ").expect("a message");
        serde_json::from_reader((&mut self.output).take(length.parse().unwrap())).unwrap()
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// The result, or else the code of the error.
    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "jsonrpc": "2.0", "id": "asked", "method": method, "params": params }));
        loop {
            match self.receive() {
                other if other["id"] != "asked" => self.heard.push(other),
                answer => return answer.get("result").unwrap_or(&answer["error"]["code"]).clone(),
            }
        }
    }

    fn ask(&mut self, method: &str, file: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(file) });
        self.request(&format!("textDocument/{method}"), params)
    }

    fn open(&mut self, file: &str, text: &str) {
        let item = json!({ "uri": self.uri(file), "languageId": "x", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    fn edit(&mut self, file: &str, range: Value, text: &str) {
        let params = json!({
            "textDocument": { "uri": self.uri(file), "version": 2 },
            "contentChanges": [{ "range": range, "text": text }],
        });
        self.notify("textDocument/didChange", params);
    }

    /// The parameters of each such notification that the messages so far have led to.
    fn notified(&mut self, method: &str) -> Vec<Value> {
        self.request("catchUp", json!({}));
        let matching = self.heard.iter().filter(|message| message["method"] == method);
        matching.map(|message| message["params"].clone()).collect()
    }

    /// The ranges of the latest diagnostics of a file.
    fn faults(&mut self, file: &str) -> Vec<Value> {
        let published = self.notified("textDocument/publishDiagnostics");
        let latest = published.iter().rfind(|params| params["uri"] == self.uri(file));
        latest.map(|params| each(&params["diagnostics"], "range")).unwrap_or_default()
    }

    /// Each semantic token of a file that is in ASCII, as `text:type`.
    fn colors(&mut self, file: &str, text: &str) -> String {
        let answer = self.ask("semanticTokens/full", file, json!({}));
        let data: Vec<usize> = serde_json::from_value(answer["data"].clone()).unwrap();
        let (mut line, mut column) = (0, 0);
        let tokens = data.chunks(5).map(|token| {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let covered = &text.lines().nth(line).unwrap()[column..][..token[2]];
            format!("{covered}:{}", self.token_types[token[3]].as_str().unwrap())
        });
        tokens.collect::<Vec<_>>().join(" ")
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // This closes its input, which ends it.
        self.server.wait().unwrap();
    }
}

fn at(line: u32, character: u32) -> Value {
    json!({ "position": { "line": line, "character": character } })
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": at(line, start)["position"], "end": at(line, end)["position"] })
}

fn each(list: &Value, field: &str) -> Vec<Value> {
    let items = list.as_array().unwrap_or_else(|| panic!("{list} is not a list"));
    items.iter().map(|item| item[field].clone()).collect()
}
