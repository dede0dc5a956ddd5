//! The page of `oopeg parse --format html`.
//!
//! Results are written as they come, each as a record of JSON, and the script draws them. An
//! `input` record starts each input; its `count`, `tree` and `errors` records follow. Offsets
//! count bytes, as in the other formats.

use std::collections::HashMap;
use std::io::{self, Write};

use oopeg_runtime::__private::printable;
use oopeg_runtime::{FlatTree, ParseError, Source, SourceError};
use serde_json::{Value, json};

use crate::walk::{Event, walk};

const SCRIPT: [&str; 4] = [
    include_str!("records.js"),
    include_str!("text.js"),
    include_str!("outline.js"),
    include_str!("main.js"),
];

/// A page that begins with its first input, so that a run which reads none prints nothing.
#[derive(Default)]
pub(crate) struct Page {
    is_begun: bool,
}

impl Page {
    pub(crate) fn write_input(&mut self, out: &mut dyn Write, source: &Source) -> io::Result<()> {
        let (name, text) = (source.name(), source.text());
        if !std::mem::replace(&mut self.is_begun, true) {
            let start = super::start(name, include_str!("style.css"), &SCRIPT);
            write!(out, "{start}{}", include_str!("body.html"))?;
        }
        write_record(out, "input", &json!({ "name": printable(name), "text": text }))
    }

    pub(crate) fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(if self.is_begun { super::END.as_bytes() } else { b"" })
    }
}

/// Says how many readings the input has.
pub(crate) fn write_count(out: &mut dyn Write, count: &str) -> io::Result<()> {
    write_record(out, "count", &json!(count))
}

/// Writes five numbers for each node, parents first: kind, depth, start, end, and choice or -1.
pub(crate) fn write_tree(out: &mut dyn Write, tree: &FlatTree<'_>) -> io::Result<()> {
    let (mut kinds, mut indices, mut comma) = (Vec::new(), HashMap::new(), "");
    write!(out, "{}{{\"nodes\":[", opening("tree"))?;
    walk(tree, |event| {
        let Event::Enter { node, depth, .. } = event else { return Ok(()) };
        let kind = *indices.entry(node.name()).or_insert_with(|| {
            kinds.push(node.name());
            kinds.len() - 1
        });
        let (span, choice) = (node.span(), node.choice().map_or(-1, |choice| choice as i64));
        let comma = std::mem::replace(&mut comma, ",");
        write!(out, "{comma}{kind},{depth},{},{},{choice}", span.start, span.end)
    })?;
    writeln!(out, "],\"kinds\":{}}}</script>", inert(&json!(kinds)))
}

pub(crate) fn write_errors(out: &mut dyn Write, errors: &[ParseError]) -> io::Result<()> {
    let errors = errors.iter().map(|error| {
        let message = format!("{}:{}: {}", error.line(), error.column(), error.message());
        json!({ "message": message, "span": [error.span().start, error.span().end] })
    });
    write_record(out, "errors", &errors.collect())
}

pub(crate) fn write_undecodable(out: &mut dyn Write, error: &SourceError) -> io::Result<()> {
    write_record(out, "errors", &json!([{ "message": error.to_string() }]))
}

fn opening(record: &str) -> String {
    format!("<script type=\"application/json\" data-record=\"{record}\">")
}

fn write_record(out: &mut dyn Write, record: &str, value: &Value) -> io::Result<()> {
    writeln!(out, "{}{}</script>", opening(record), inert(value))
}

/// JSON in printable ASCII with no `<`, which neither HTML nor a terminal can act on.
fn inert(value: &Value) -> String {
    let mut text = String::new();
    for unit in value.to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') if byte != b'<' => text.push(byte.into()),
            _ => text += &format!("\\u{unit:04x}"),
        }
    }
    text
}
