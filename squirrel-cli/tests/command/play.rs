//! The server of `squirrel play`. Its page is tested in `tests/editors`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(sandbox: &Sandbox, arguments: &str) -> Self {
        let mut command = sandbox.command(arguments);
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        assert!(url.starts_with("http://127.0.0.1:"), "{url}");
        Self { process, address: url["http://".len()..].trim_end_matches('/').to_owned() }
    }

    /// The status and the body of the answer. `HOST` in the request stands for the address.
    fn send(&self, request: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.address).unwrap(), String::new());
        stream.write_all(request.replace("HOST", &self.address).as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn ask(&self, line: &str, body: Value) -> Value {
        let length = body.to_string().len();
        let head = format!("{line} HTTP/1.1\r\nHost: HOST\r\nContent-Length: {length}");
        let (status, answer) = self.send(&format!("{head}\r\n\r\n{body}"));
        assert_eq!(status, 200, "{answer}");
        serde_json::from_str(&answer).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

#[test]
fn only_sound_requests_from_its_own_page_are_answered() {
    let sandbox = Sandbox::new();
    let server = Server::start(&sandbox, "play calls.peg");
    for (head, status) in [
        ("GET / HTTP/1.1", 403),
        ("GET / HTTP/1.1\r\nHost: other.invalid", 403),
        ("GET / HTTP/1.1\r\nHost: HOST.other.invalid", 403),
        ("GET /examples HTTP/1.1\r\nHost: HOST\r\nOrigin: http://other.invalid", 403),
        ("POST /check HTTP/1.1\r\nHost: HOST\r\nOrigin: http://127.0.0.1:1", 403),
        ("POST /check HTTP/1.1\r\nHost: HOST\r\nOrigin: null", 403),
        ("POST /check HTTP/1.1\r\nHost: HOST\r\nContent-Length: 16777217", 413),
        ("POST /check HTTP/1.1\r\nHost: HOST\r\nTransfer-Encoding: chunked", 411),
        ("POST /check HTTP/1.1\r\nHost: HOST", 400),
        ("GET /calls.peg HTTP/1.1\r\nHost: HOST", 404),
        ("hello", 400),
        ("GET /?a HTTP/1.1\r\nHost: HOST\r\nOrigin: http://HOST", 200),
    ] {
        assert_eq!(server.send(&format!("{head}\r\n\r\n")).0, status, "{head}");
    }
}

#[test]
fn only_the_named_files_and_their_imports_are_read() {
    let sandbox = Sandbox::new()
        .file("a/main.peg", "@import '../b/part.peg'; Start <- Part;")
        .file("b/part.peg", "Part <- 'b';")
        .file("a/private.peg", "Part <- 'private';")
        .file("input", "b");
    let server = Server::start(&sandbox, "play a/main.peg input");
    let own = server.ask("GET /examples", json!({}))[0].take();
    assert_eq!((own["files"].as_array().unwrap().len(), &own["input"]), (2, &json!("b")));
    let mut request = json!({ "files": own["files"] });
    assert_eq!(server.ask("POST /check", request.clone())["problems"], json!([]));

    for path in ["private.peg".into(), sandbox.path("a/private.peg")] {
        request["files"][0]["text"] = json!(format!("@import {path:?}; Start <- Part;"));
        let answer = server.ask("POST /check", request.clone());
        assert_eq!(answer["rules"].as_array().unwrap().len(), 1);
        assert_ne!(answer["problems"], json!([]));
    }
}

#[test]
fn offsets_are_those_of_the_text_area() {
    let server = Server::start(&Sandbox::new(), "play");
    let files = json!([{ "name": "a.peg", "text": "Lines <- (Line '\\r\\n')*; Line <- [^\\r]+;" }]);
    let request = json!({ "files": files, "input": "😀\né\n", "crlf": true, "start": "Lines", "policy": "skip" });
    let nodes = server.ask("POST /parse", request)["nodes"].take();
    assert_eq!((&nodes["start"], &nodes["end"]), (&json!([0, 0, 3]), &json!([5, 2, 4])));
}

#[test]
fn a_missing_file_or_a_port_in_use_is_an_error() {
    let sandbox = Sandbox::new();
    let server = Server::start(&sandbox, "play");
    let taken = format!("play --port {}", server.address.split_once(':').unwrap().1);
    for arguments in ["play lost.peg", "play calls.peg lost", &taken] {
        let run = sandbox.run(arguments);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{run:?}");
    }
}
