//! Messages in and out.
//!
//! `lsp_server::Connection` stops reading at the first malformed message, and allocates whatever
//! length a header claims. So the frames are cut here, and `lsp_server` reads what is in them.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::protocol::Refusal;

/// A message, or why it is none, with its id if it has one.
pub(super) type Incoming = Result<Message, (Value, Refusal)>;

/// Reads standard input on a thread of its own. The channel closes when the input does.
pub(super) fn listen() -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| frame(&mut input)).try_for_each(|body| sender.send(decode(&body)))
    });
    receiver
}

/// The body of the next message. What stands before its `Content-Length` is skipped.
fn frame(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            let read = input.take(length).read_to_end(&mut body).ok()?;
            return (read as u64 == length).then_some(body);
        }
    }
}

fn decode(body: &[u8]) -> Incoming {
    let value: Value = serde_json::from_slice(body).map_err(|error| {
        (Value::Null, Refusal::new(ErrorCode::ParseError, format!("this is not JSON: {error}")))
    })?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    match serde_json::from_value(value) {
        // A request whose id is of no use would otherwise pass for a notification.
        Ok(message) if id.is_none() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => {
            let refusal = Refusal::new(ErrorCode::InvalidRequest, "this is no JSON-RPC message");
            Err((id.unwrap_or_default(), refusal))
        }
    }
}

/// An editor that has stopped reading has nobody to be told so.
pub(super) fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

/// Answers what is no message. An `lsp_server::Response` cannot have the id `null`.
pub(super) fn reject(id: &Value, Refusal { code, message }: Refusal) {
    let error = json!({ "code": code as i32, "message": message });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut out = io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}
