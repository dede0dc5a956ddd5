//! The language server: how long after an edit of the Java grammar its diagnostics arrive.
//!
//! The workspace is the whole repository, so the grammar that extends Java is checked each time too.

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::report::{Report, Table, Target};
use crate::{Options, Result};

const FILE: &str = "examples/java/grammar/expressions.peg";
/// What each kind of edit appends, and whether that is an error.
const EDITS: [(&str, &str, bool); 3] = [
    ("a sound rule", "namespace Java { Added <- Expression SEMI; }", false),
    ("an unknown name", "namespace Java { Added <- Expresion SEMI; }", true),
    ("half a rule", "namespace Java { Added <- (Expression / ; }", true),
];

pub fn run(options: &Options, report: &mut Report) -> Result {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?;
    let mut command = Command::new(build(&repository)?);
    let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (input, output) = server.stdin.take().zip(server.stdout.take()).ok_or("no pipes")?;
    let (output, uri) = (BufReader::new(output), file_uri(&repository.join(FILE)));
    let table = measure(Editor { input, output, uri, version: 0 }, &repository, options, report);
    server.wait()?;
    table?.print("From an edit of the Java grammar to its diagnostics");
    Ok(())
}

/// Builds the command for release, and gives its path.
fn build(repository: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--release",
        "-p",
        "oopeg-cli",
        "--message-format=json-render-diagnostics",
    ]);
    let output = cargo.current_dir(repository).stderr(Stdio::inherit()).output()?;
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let mut paths =
        messages.flatten().filter_map(|it| it["executable"].as_str().map(PathBuf::from));
    Ok(paths.next().ok_or("cannot build the oopeg command")?)
}

fn measure(
    mut editor: Editor,
    repository: &Path,
    options: &Options,
    report: &mut Report,
) -> Result<Table> {
    let text = std::fs::read_to_string(repository.join(FILE))?;
    let params = json!({ "capabilities": {}, "rootUri": file_uri(repository) });
    Message::from(Request::new(1.into(), "initialize".into(), params)).write(&mut editor.input)?;
    editor.notify("initialized", json!({}))?;

    let mut table = Table::new(["edit", "slowest", "median", "target", "verdict"]);
    table.row("opening the file", [format!("{:.2} ms", editor.time(&text, false)?)]);
    for (name, added, is_error) in EDITS {
        let times = (0..options.rounds * 5).map(|_| editor.time(&(text.clone() + added), is_error));
        let mut times = times.collect::<Result<Vec<f64>>>()?;
        times.sort_by(f64::total_cmp);
        let median = report.judge(times[times.len() / 2], Target::AtMost(100.0), " ms");
        table.row(name, [format!("{:.2} ms", times[times.len() - 1])].into_iter().chain(median));
    }
    Ok(table)
}

fn file_uri(path: &Path) -> String {
    let byte = |byte: &u8| if *byte == b'/' { "/".into() } else { format!("%{byte:02X}") };
    format!("file://{}", path.as_os_str().as_encoded_bytes().iter().map(byte).collect::<String>())
}

/// The server ends when this is dropped.
struct Editor {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
    version: u32,
}

impl Editor {
    fn notify(&mut self, method: &str, params: Value) -> Result {
        Ok(Message::from(Notification::new(method.into(), params)).write(&mut self.input)?)
    }

    /// The milliseconds from sending a text to having its diagnostics.
    fn time(&mut self, text: &str, is_error: bool) -> Result<f64> {
        self.version += 1;
        // So that no two versions have the same text.
        let text = format!("{text}\n// {}\n", self.version);
        let mut document = json!({ "uri": self.uri, "version": self.version });
        let start = Instant::now();
        if self.version == 1 {
            (document["languageId"], document["text"]) = ("oopeg".into(), text.into());
            self.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
        } else {
            let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
            self.notify("textDocument/didChange", params)?;
        }
        loop {
            let message = Message::read(&mut self.output)?.ok_or("the server has ended")?;
            if let Message::Notification(Notification { params, .. }) = message
                && params["version"] == self.version
            {
                return match params["diagnostics"][0].is_object() == is_error {
                    true => Ok(start.elapsed().as_secs_f64() * 1e3),
                    false => Err(format!("the diagnostics are wrong: {params}").into()),
                };
            }
        }
    }
}
