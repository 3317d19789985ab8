//! As much of HTTP as one page on loopback needs: one request per connection, of a known length.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::Duration;

const MOST_HEAD_BYTES: u64 = 64 << 10;
pub const MOST_BODY_BYTES: u64 = 16 << 20;
const TIMEOUT: Duration = Duration::from_secs(30);

/// Even if text did become markup, it could run no script and reach no other host.
const SAFEGUARDS: &str = "\
    Content-Security-Policy: default-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n";

pub struct Request {
    pub method: String,
    pub path: String,
    pub body: Vec<u8>,
}

pub struct Response {
    status: Status,
    media_type: &'static str,
    body: Cow<'static, str>,
}

#[derive(Clone, Copy, Debug)]
pub enum Status {
    Ok = 200,
    BadRequest = 400,
    Forbidden = 403,
    NotFound = 404,
    LengthRequired = 411,
    TooLarge = 413,
    Unprocessable = 422,
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<Cow<'static, str>>) -> Self {
        Self { status: Status::Ok, media_type, body: body.into() }
    }

    pub fn refusal(status: Status, reason: impl Into<Cow<'static, str>>) -> Self {
        Self { status, media_type: "text/plain", body: reason.into() }
    }
}

/// Reads a request, and writes what `answer` makes of it unless it is refused.
pub fn serve(mut stream: &TcpStream, answer: impl FnOnce(&Request) -> Response) -> io::Result<()> {
    stream.set_read_timeout(Some(TIMEOUT))?;
    stream.set_write_timeout(Some(TIMEOUT))?;
    stream.set_nodelay(true)?;
    let (mut reader, port) = (BufReader::new(stream), stream.local_addr()?.port());
    let head = read_head(&mut reader)?;
    let Response { status, media_type, body } = match admit(&head, port) {
        Ok((mut request, length)) => {
            request.body.resize(length, 0);
            reader.read_exact(&mut request.body)?;
            answer(&request)
        }
        Err(refusal) => refusal,
    };
    let head = format!(
        "HTTP/1.1 {} {status:?}\r\nContent-Type: {media_type}; charset=utf-8\r\n\
         Content-Length: {}\r\nConnection: close\r\n{SAFEGUARDS}\r\n",
        status as u16,
        body.len()
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(body.as_bytes())?;
    // To close with bytes unread would reset the connection, and a refusal might never be seen.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut reader.take(4 * MOST_BODY_BYTES), &mut io::sink()).map(drop)
}

/// The bytes through the first empty line, or as many as are allowed.
fn read_head(reader: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let (mut reader, mut head) = (reader.take(MOST_HEAD_BYTES), Vec::new());
    while reader.read_until(b'\n', &mut head)? > "\r\n".len() {}
    Ok(head)
}

/// The request with this `head`, and the length of its body, which is yet to be read.
fn admit(head: &[u8], port: u16) -> Result<(Request, usize), Response> {
    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut parsed = httparse::Request::new(&mut headers);
    let (Ok(httparse::Status::Complete(_)), Some(method), Some(target)) =
        (parsed.parse(head), parsed.method, parsed.path)
    else {
        return Err(Response::refusal(Status::BadRequest, "the request is malformed"));
    };
    let header = |name: &str| {
        let found = parsed.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
        found.map(|header| String::from_utf8_lossy(header.value))
    };

    // Another site's page can reach loopback by its address, or by a name that it points there.
    let is_own = |host: &str| {
        let (name, its_port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && its_port == port.to_string()
    };
    let is_own_origin = |origin: Cow<'_, str>| origin.strip_prefix("http://").is_some_and(is_own);
    if !(header("Host").is_some_and(|host| is_own(&host))
        && header("Origin").is_none_or(is_own_origin))
    {
        return Err(Response::refusal(Status::Forbidden, "only the playground's page is served"));
    }

    let length = header("Content-Length").map_or(Ok(0), |length| length.trim().parse::<u64>());
    let (Ok(length), None) = (length, header("Transfer-Encoding")) else {
        return Err(Response::refusal(Status::LengthRequired, "the request needs a length"));
    };
    if length > MOST_BODY_BYTES {
        let reason = format!("grammar and input are limited to {} MiB", MOST_BODY_BYTES >> 20);
        return Err(Response::refusal(Status::TooLarge, reason));
    }
    let path = target.split_once('?').map_or(target, |(path, _)| path);
    let request = Request { method: method.to_owned(), path: path.to_owned(), body: Vec::new() };
    Ok((request, length as usize))
}
