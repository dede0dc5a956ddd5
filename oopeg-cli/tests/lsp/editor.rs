//! A small client, with a server and a folder of its own.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a server that hangs takes so long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    folder: TempDir,
    server: Child,
    messages: Receiver<Value>,
    /// All that the server has sent other than answers.
    pub notices: Vec<Value>,
    buffers: BTreeMap<String, String>,
    count: i64,
}

impl Editor {
    /// Starts a server in a folder with these files, and says nothing to it yet.
    pub fn spawn(files: &[(&str, &str)], arguments: &[&str]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_oopeg"));
        command.arg("lsp").args(arguments).current_dir(folder.path());
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (notices, buffers) = (Vec::new(), BTreeMap::new());
        let editor = Self { folder, server, messages, notices, buffers, count: 0 };
        files.iter().for_each(|(name, text)| editor.write(name, text));
        editor
    }

    /// A session whose workspace has these files, with the first open.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let mut editor = Self::spawn(files, &[]);
        editor.initialize(json!({ "capabilities": {}, "rootUri": editor.uri("") }));
        files.iter().take(1).for_each(|(name, text)| editor.open(name, text));
        editor
    }

    pub fn initialize(&mut self, params: Value) -> Value {
        let result = self.request("initialize", params).unwrap();
        self.notify("initialized", json!({}));
        result
    }

    /// The project lies deep enough that the search for importers stays within the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("a/b/c/grün #1").join(name)
    }

    pub fn uri(&self, name: &str) -> String {
        match name.contains(':') {
            true => name.into(),
            false => {
                format!("file://{}/a/b/c/gr%C3%BCn%20%231/{name}", self.folder.path().display())
            }
        }
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        let saved = || fs::read_to_string(self.path(name)).unwrap();
        self.buffers.get(name).cloned().unwrap_or_else(saved)
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        self.messages.recv_timeout(PATIENCE).unwrap()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(framed(json!({ "jsonrpc": "2.0", "method": method, "params": params })));
    }

    /// The result, or the code and message of the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, (i64, String)> {
        self.count += 1;
        let id = self.count;
        self.send(framed(
            json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }),
        ));
        loop {
            let message = self.receive();
            if message.get("method").is_some() {
                assert!(!message.to_string().contains("a bug in OOPEG"), "{:?}", self.buffers);
                self.notices.push(message);
                continue;
            }
            assert_eq!(message["id"], id);
            let error = &message["error"];
            let error = || (error["code"].as_i64().unwrap(), string(&error["message"]));
            return message.get("result").cloned().ok_or_else(error);
        }
    }

    /// Opens a buffer, or replaces its text.
    pub fn open(&mut self, name: &str, text: &str) {
        self.count += 1;
        let mut document = json!({ "uri": self.uri(name), "version": self.count });
        if self.buffers.insert(name.into(), text.into()).is_some() {
            let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            return self.notify("textDocument/didChange", params);
        }
        (document["text"], document["languageId"]) = (text.into(), "oopeg".into());
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", self.document(name));
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// The parameters for the place of the `‸` in the first occurrence of an excerpt.
    pub fn at(&self, name: &str, excerpt: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&excerpt.replace('‸', "")).expect(excerpt);
        let before = &text[..start + excerpt.find('‸').unwrap()];
        let before = before.replace("\r\n", "\n").replace('\r', "\n");
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let mut params = self.document(name);
        params["position"] = json!({ "line": before.matches('\n').count(), "character": column });
        params
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, excerpt: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, excerpt)).unwrap()
    }

    /// The locations in an answer, each as `FILE:LINE TEXT`.
    #[track_caller]
    pub fn places(&mut self, method: &str, name: &str, excerpt: &str) -> Vec<String> {
        let answer = self.ask(method, name, excerpt);
        list(&answer).iter().map(|it| self.place(&it["uri"], &it["range"])).collect()
    }

    pub fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap_or(uri).into()
    }

    pub fn place(&self, uri: &Value, range: &Value) -> String {
        let name = self.name(uri.as_str().unwrap());
        let (text, line) = (self.text(&name), range["start"]["line"].as_u64().unwrap() + 1);
        format!("{name}:{line} {}", &text[bytes(&text, range)])
    }

    /// The diagnostics that an editor shows once all its messages are handled, by URI.
    pub fn published(&mut self) -> BTreeMap<String, Vec<Value>> {
        self.request("$/none", Value::Null).unwrap_err();
        let notices = self.notices.iter();
        let notices = notices.filter(|it| it["method"] == "textDocument/publishDiagnostics");
        let entry = |it: &Value| (string(&it["uri"]), list(&it["diagnostics"]).to_vec());
        notices.map(|notice| entry(&notice["params"])).collect()
    }

    /// The same, each as `FILE:LINE TEXT: TITLE`.
    pub fn problems(&mut self) -> Vec<String> {
        let mut problems = Vec::new();
        for (uri, diagnostics) in self.published() {
            for diagnostic in diagnostics {
                let place = self.place(&json!(uri), &diagnostic["range"]);
                let message = string(&diagnostic["message"]);
                problems.push(format!("{place}: {}", message.lines().next().unwrap()));
            }
        }
        problems
    }

    /// Closes the server's input, and gives its exit code.
    pub fn finish(&mut self) -> i32 {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code().unwrap()
    }

    /// Sends `exit`, and gives the exit code. The input stays open.
    pub fn exit(&mut self) -> i32 {
        self.notify("exit", Value::Null);
        let _input = self.server.stdin.take();
        self.finish()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

pub fn framed(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    let length = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    output.read_line(&mut header).unwrap();
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

pub fn string(value: &Value) -> String {
    value.as_str().unwrap().into()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The bytes that a range in UTF-16 covers.
pub fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let (mut line, mut column) = (0, 0);
        for (at, c) in text.char_indices().chain([(text.len(), ' ')]) {
            if position["line"] == line && position["character"] == column {
                return at;
            }
            let ends_line = c == '\n' || (c == '\r' && !text[at..].starts_with("\r\n"));
            (line, column) = if ends_line { (line + 1, 0) } else { (line, column + c.len_utf16()) };
        }
        panic!("{position} is not in {text:?}");
    };
    offset(&range["start"])..offset(&range["end"])
}

/// A text after a list of edits, which are in order.
pub fn edited(text: &str, edits: &Value) -> String {
    let mut edited = text.to_owned();
    for edit in list(edits).iter().rev() {
        edited.replace_range(bytes(text, &edit["range"]), &string(&edit["newText"]));
    }
    edited
}
