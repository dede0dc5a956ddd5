//! The ways to print the result of a parse. None of them recurses, so any tree can be printed.

use std::io::{self, Write};

use clap::ValueEnum;
use oopeg_runtime::__private::printable;
use oopeg_runtime::{FlatNode, FlatTree, Location, Recovered, SourceError};
use serde_json::json;

/// Below this depth the outline stops indenting and gives the depth as a number.
const DEEPEST_INDENT: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// An indented outline, with the text of each leaf
    Tree,
    /// One line: `(Name start..end #choice children…)`
    Sexp,
    /// One line of JSON, also for a rejection
    Json,
}

impl Format {
    /// Writes the result for one input, which has a `name` if there are several.
    pub(crate) fn write(
        self,
        out: &mut dyn Write,
        name: Option<&str>,
        parsed: &Recovered<FlatTree<'_>>,
    ) -> io::Result<()> {
        if let (Self::Tree, Some(name), Some(_)) = (self, name, &parsed.tree) {
            writeln!(out, "==> {} <==", printable(name))?;
        }
        match (self, &parsed.tree) {
            (Self::Json, _) => write_json(out, name, parsed),
            (_, None) => Ok(()),
            (Self::Sexp, Some(tree)) => writeln!(out, "{tree}"),
            (Self::Tree, Some(tree)) => walk(tree, |event| {
                if let Event::Enter { node, depth, .. } = event {
                    write_line(out, node, depth)
                } else {
                    Ok(())
                }
            }),
        }
    }

    pub(crate) fn write_undecodable(
        self,
        out: &mut dyn Write,
        name: Option<&str>,
        error: &SourceError,
    ) -> io::Result<()> {
        match error.offset().zip(error.location()).filter(|_| self == Self::Json) {
            Some((offset, location)) => writeln!(
                out,
                "{{{}\"errors\":[{}]}}",
                json_input(name),
                json_error(offset, location, &error.to_string(), &[])
            ),
            None => Ok(()),
        }
    }
}

enum Event<'t> {
    Enter { node: FlatNode<'t>, depth: usize, is_first: bool },
    Leave,
}

fn walk<'t>(
    tree: &'t FlatTree<'t>,
    mut visit: impl FnMut(Event<'t>) -> io::Result<()>,
) -> io::Result<()> {
    let (mut open, mut is_first) = (vec![tree.roots()], true);
    while let Some(siblings) = open.last_mut() {
        if let Some(node) = siblings.next() {
            visit(Event::Enter { node, depth: open.len() - 1, is_first })?;
            open.push(node.children());
            is_first = true;
        } else if open.pop().is_some() && !open.is_empty() {
            visit(Event::Leave)?;
            is_first = false;
        }
    }
    Ok(())
}

fn write_line(out: &mut dyn Write, node: FlatNode<'_>, depth: usize) -> io::Result<()> {
    write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
    if depth > DEEPEST_INDENT {
        write!(out, "[{depth}] ")?;
    }
    write!(out, "{} {}", node.name(), node.span())?;
    if let Some(choice) = node.choice() {
        write!(out, " #{choice}")?;
    }
    if node.children().next().is_none() {
        write!(out, " {:?}", node.text())?;
    }
    writeln!(out)
}

fn json_error(
    offset: usize,
    Location { line, column }: Location,
    message: &str,
    expected: &[String],
) -> String {
    format!(
        r#"{{"offset":{offset},"line":{line},"column":{column},"message":{},"expected":{}}}"#,
        json!(message),
        json!(expected)
    )
}

fn json_input(name: Option<&str>) -> String {
    name.map_or(String::new(), |name| format!("\"input\":{},", json!(name)))
}

fn write_json(
    out: &mut dyn Write,
    name: Option<&str>,
    parsed: &Recovered<FlatTree<'_>>,
) -> io::Result<()> {
    write!(out, "{{{}", json_input(name))?;
    if let Some(tree) = &parsed.tree {
        write!(out, "\"nodes\":[")?;
        walk(tree, |event| {
            let Event::Enter { node, is_first, .. } = event else { return write!(out, "]}}") };
            let (comma, span) = (if is_first { "" } else { "," }, node.span());
            write!(
                out,
                r#"{comma}{{"kind":{},"start":{},"end":{},"#,
                json!(node.name()),
                span.start,
                span.end
            )?;
            if let Some(choice) = node.choice() {
                write!(out, "\"choice\":{choice},")?;
            }
            if node.children().next().is_none() {
                write!(out, "\"text\":{},", json!(node.text()))?;
            }
            write!(out, "\"children\":[")
        })?;
        write!(out, "]{}", if parsed.errors.is_empty() { "" } else { "," })?;
    }
    if !parsed.errors.is_empty() {
        let errors = parsed.errors.iter().map(|error| {
            json_error(
                error.span().start as usize,
                Location { line: error.line(), column: error.column() },
                error.message(),
                error.expected(),
            )
        });
        write!(out, "\"errors\":[{}]", errors.collect::<Vec<_>>().join(","))?;
    }
    writeln!(out, "}}")
}
