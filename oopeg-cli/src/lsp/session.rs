//! Takes each message between `initialize` and `shutdown` to the code that deals with it.

use std::path::PathBuf;

use lsp_server::{ErrorCode, Request};
use serde_json::{Value, json};

use super::answers::{self, Cursor};
use super::documents::Documents;
use super::protocol::{self, Answer, Position, Refusal, items, member};
use super::publish::Published;
use super::text::{Encoding, Text};
use super::workspace::{View, Workspace};
use super::{rename, transport, uri};

/// The editor is to send the whole text at each change. Ranges are understood too.
const FULL_SYNC: u8 = 1;

pub(super) struct Session {
    workspace: Workspace,
    published: Published,
    /// What the editor says that it can do.
    client: Value,
    /// Whether the diagnostics may be out of date.
    has_changed: bool,
    /// Whether grammar files may have come or gone.
    needs_search: bool,
}

impl Session {
    pub(super) fn new(params: &Value, search_path: &[PathBuf]) -> Answer<Self> {
        let mut folders = folders(items(params, "/workspaceFolders"));
        if folders.is_empty() {
            let root = params["rootUri"].as_str().and_then(uri::to_path);
            folders.extend(root.or_else(|| params["rootPath"].as_str().map(PathBuf::from)));
        }
        let option = search_option(params)?;
        let base = folders.first().cloned().unwrap_or_default();
        let search_path = search_path.iter().cloned().chain(option.iter().map(|it| base.join(it)));
        let search_path = search_path.flat_map(std::path::absolute).collect();

        let client = params["capabilities"].clone();
        let has_utf8 = items(&client, "/general/positionEncodings").contains(&"utf-8".into());
        let encoding = if has_utf8 { Encoding::Utf8 } else { Encoding::Utf16 };
        let workspace = Workspace::new(Documents::new(folders, search_path, encoding));
        let published = Published::default();
        Ok(Self { workspace, published, client, has_changed: false, needs_search: true })
    }

    pub(super) fn capabilities(&self) -> Value {
        let is_utf8 = self.workspace.documents.encoding == Encoding::Utf8;
        json!({
            "serverInfo": { "name": "oopeg", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": if is_utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": { "openClose": true, "change": FULL_SYNC, "save": true },
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "completionProvider": { "triggerCharacters": [".", "@", "["] },
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "hoverProvider": true,
                "workspace": {
                    "workspaceFolders": { "supported": true, "changeNotifications": true },
                },
            },
        })
    }

    pub(super) fn notice(&mut self, method: &str, params: &Value) -> Answer<()> {
        let documents = &mut self.workspace.documents;
        let version = params["textDocument"]["version"].as_i64();
        match method {
            "initialized" => self.watch_files(),
            "textDocument/didOpen" => {
                let text = member(params, "/textDocument/text", Value::as_str)?;
                let text = Text::new(text, documents.encoding);
                documents.set(protocol::document(params)?, version, text);
            }
            "textDocument/didChange" => {
                self.has_changed = true;
                let (uri, changes) =
                    (protocol::document(params)?, items(params, "/contentChanges"));
                return changes.iter().try_for_each(|it| change(documents, uri, version, it));
            }
            "textDocument/didClose" => documents.close(protocol::document(params)?),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders(items(params, "/event/removed"));
                documents.folders.retain(|folder| !removed.contains(folder));
                documents.folders.extend(folders(items(params, "/event/added")));
            }
            _ => return Ok(()),
        }
        (self.has_changed, self.needs_search) = (true, true);
        Ok(())
    }

    /// Asks the editor to tell of grammar files that change on the disk, if it can.
    fn watch_files(&self) {
        if self.client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true {
            let params = json!({ "registrations": [{
                "id": "grammars",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": { "watchers": [{ "globPattern": "**/*.peg" }] },
            }] });
            transport::send(Request::new(1.into(), "client/registerCapability".into(), params));
        }
    }

    fn view(&mut self, about: Option<&str>) -> View<'_> {
        if std::mem::take(&mut self.needs_search) {
            self.workspace.search();
        }
        self.workspace.view(about)
    }

    pub(super) fn publish(&mut self) {
        if std::mem::take(&mut self.has_changed) {
            let mut published = std::mem::take(&mut self.published);
            published.update(&self.view(None));
            self.published = published;
        }
    }

    pub(super) fn answer(&mut self, method: &str, params: &Value) -> Answer {
        let formats = items(&self.client, "/textDocument/hover/contentFormat");
        let is_markdown = formats.is_empty() || formats.contains(&"markdown".into());
        let method = method.strip_prefix("textDocument/").ok_or_else(|| unknown(method))?;
        // These must not miss a file of which the editor has not told.
        self.needs_search |= matches!(method, "references" | "rename");
        let view = &self.view(protocol::document(params).ok());
        let text = || Ok(view.text(&view.documents.file(protocol::document(params)?)));
        let at_cursor = |answer: &dyn Fn(&Cursor) -> Answer<Option<Value>>| {
            Cursor::read(view, params)?.map_or(Ok(None), |cursor| answer(&cursor))
        };
        let answer = match method {
            "definition" => at_cursor(&|at| Ok(answers::definition(view, at))),
            "references" => at_cursor(&|at| Ok(answers::references(view, at, params))),
            "hover" => at_cursor(&|at| Ok(answers::hover(view, at, is_markdown))),
            "completion" => at_cursor(&|at| Ok(answers::completion(view, at))),
            "prepareRename" => at_cursor(&|at| rename::prepare(view, at)),
            "rename" => {
                let new = member(params, "/newName", Value::as_str)?;
                at_cursor(&|at| rename::rename(view, at, new))
            }
            "documentSymbol" => text().map(|text| Some(answers::outline(&text))),
            "formatting" => text().map(|text| answers::formatting(&text)),
            _ => Err(unknown(method)),
        };
        answer.map(Option::unwrap_or_default)
    }
}

fn unknown(method: &str) -> Refusal {
    Refusal::new(ErrorCode::MethodNotFound, format!("the server has no method `{method}`"))
}

/// The folders in the initialization option `searchPath`.
fn search_option(params: &Value) -> Answer<Vec<&str>> {
    const OPTION: &str = "/initializationOptions/searchPath";
    match params.pointer(OPTION) {
        None | Some(Value::Null) => Ok(Vec::new()),
        Some(_) => member(params, OPTION, |it| it.as_array()?.iter().map(Value::as_str).collect()),
    }
}

fn folders(list: &[Value]) -> Vec<PathBuf> {
    list.iter().filter_map(|folder| uri::to_path(folder["uri"].as_str()?)).collect()
}

/// Applies one change to a document.
fn change(
    documents: &mut Documents,
    uri: &str,
    version: Option<i64>,
    change: &Value,
) -> Answer<()> {
    let new = member(change, "/text", Value::as_str)?;
    let text = if change["range"].is_null() {
        Text::new(new, documents.encoding)
    } else {
        let [start, end] =
            ["/range/start", "/range/end"].map(|it| member(change, it, Position::read));
        documents.read(&documents.file(uri)).edited([start?, end?], new)
    };
    documents.set(uri, version, text);
    Ok(())
}
