//! Answers the requests about one document or one place in it.

use std::collections::HashSet;
use std::path::PathBuf;

use oopeg_gen::internal::ide::{self, Description, Kind, Location, Suggestion, Symbol};
use oopeg_runtime::Span;
use serde_json::{Value, json};

use super::names::{Reach, related};
use super::protocol::{self, Answer, Position, member};
use super::text::Text;
use super::workspace::View;

/// How many levels an outline has at most. Editors limit the nesting of the JSON that they read.
const OUTLINE_DEPTH: usize = 24;

/// The place that a request is about.
pub(super) struct Cursor {
    file: PathBuf,
    offset: u32,
}

impl Cursor {
    /// `None` if the file has no such line.
    pub(super) fn read(view: &View<'_>, params: &Value) -> Answer<Option<Self>> {
        let file = view.documents.file(protocol::document(params)?);
        let offset = view.text(&file).offset(member(params, "/position", Position::read)?);
        Ok(offset.map(|offset| Self { file, offset }))
    }

    /// The name that is there, if it means something in some grammar.
    pub(super) fn name(&self, view: &View<'_>) -> Option<Location> {
        view.indices(&self.file).find_map(|index| index.name_at(&self.file, self.offset).cloned())
    }
}

pub(super) fn definition(view: &View<'_>, cursor: &Cursor) -> Option<Value> {
    let mut found: Vec<Location> = Vec::new();
    for index in view.indices(&cursor.file) {
        let imported = index.import_at(&cursor.file, cursor.offset);
        found.extend(imported.map(|file| Location { file: file.into(), span: Span::default() }));
        let name = index.name_at(&cursor.file, cursor.offset);
        let targets = name.into_iter().flat_map(|name| index.targets(name));
        found.extend(targets.flat_map(|target| index.openings(target)).cloned());
    }
    let mut seen = HashSet::new();
    found.retain(|at| seen.insert(at.clone()));
    (!found.is_empty()).then(|| found.iter().map(|at| view.location(at)).collect())
}

pub(super) fn references(view: &View<'_>, cursor: &Cursor, params: &Value) -> Option<Value> {
    let related = related(view, cursor.name(view)?, Reach::Uses);
    let with_declarations = params["context"]["includeDeclaration"] != false;
    let is_use =
        |name: &Location| related.grammars.values().all(|it| it.declaration(name).is_none());
    let names = related.names.iter().filter(|name| with_declarations || is_use(name));
    Some(names.map(|name| view.location(name)).collect())
}

pub(super) fn hover(view: &View<'_>, cursor: &Cursor, is_markdown: bool) -> Option<Value> {
    view.indices(&cursor.file).find_map(|index| {
        let name = index.name_at(&cursor.file, cursor.offset)?;
        let descriptions = index.targets(name).into_iter().filter_map(|it| index.describe(it));
        let texts: Vec<String> = descriptions.map(|it| shown(it, is_markdown)).collect();
        let kind = if is_markdown { "markdown" } else { "plaintext" };
        let contents = json!({ "kind": kind, "value": texts.join("\n\n---\n\n") });
        Some(json!({ "contents": contents, "range": view.text(&name.file).range(name.span) }))
    })
}

fn shown(Description { head, rust, is_doubtful, docs }: Description, is_markdown: bool) -> String {
    let code = |language: &str, code: String| {
        if is_markdown { format!("```{language}\n{code}\n```") } else { code }
    };
    let doubt = "The grammar has errors, so this type may be incomplete.";
    let parts = [
        Some(code("oopeg", head)),
        Some(docs).filter(|docs| !docs.is_empty()).map(closed),
        rust.map(|rust| code("rust", rust)),
        is_doubtful.then(|| doubt.into()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
}

/// Closes a code block that a doc comment leaves open, as it would take in what follows.
fn closed(docs: String) -> String {
    let open = docs.lines().map(str::trim_start).fold(None, |open: Option<&str>, line| {
        let is_fence = line.starts_with("```") || line.starts_with("~~~");
        let fence =
            is_fence.then(|| &line[..line.len() - line.trim_start_matches(['`', '~']).len()]);
        match open {
            Some(open) => Some(open).filter(|open| !line.starts_with(open)),
            None => fence,
        }
    });
    open.map_or_else(|| docs.clone(), |fence| format!("{docs}\n{fence}"))
}

pub(super) fn completion(view: &View<'_>, cursor: &Cursor) -> Option<Value> {
    let index = view.indices(&cursor.file).next()?;
    let item = |Suggestion { name, kind, head, docs }| {
        let mut item = json!({ "label": name, "kind": protocol::numbers(kind).1 });
        for (key, text) in [("detail", head), ("documentation", docs)] {
            if !String::is_empty(&text) {
                item[key] = text.into();
            }
        }
        item
    };
    Some(index.suggest(&cursor.file, cursor.offset).into_iter().map(item).collect())
}

pub(super) fn outline(text: &Text) -> Value {
    symbols(&ide::outline(&text.tidy), text, OUTLINE_DEPTH)
}

fn symbols(list: &[Symbol], text: &Text, depth: usize) -> Value {
    let symbol = |symbol: &Symbol| {
        json!({
            "name": symbol.name,
            "detail": symbol.head,
            "kind": protocol::numbers(symbol.kind).0,
            "range": text.range(symbol.whole),
            "selectionRange": text.range(symbol.at),
            "children": symbols(&symbol.children, text, depth - 1),
        })
    };
    list.iter().filter(|symbol| depth > 0 && symbol.kind != Kind::Parameter).map(symbol).collect()
}

/// No edits if the text has syntax errors, which the diagnostics show already.
pub(super) fn formatting(text: &Text) -> Option<Value> {
    let formatted = oopeg_gen::internal::format("", &text.tidy).ok()?;
    let range = text.range(Span::new(0, text.tidy.len() as u32));
    let edit = json!({ "range": range, "newText": formatted.replace('\n', text.line_end) });
    Some((formatted != text.tidy).then_some(edit).into_iter().collect())
}
