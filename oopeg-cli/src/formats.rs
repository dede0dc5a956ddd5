//! The ways to print the result of a parse. None of them recurses, so any tree can be printed.

use std::io::{self, Write};

use clap::ValueEnum;
use oopeg_runtime::__private::printable;
use oopeg_runtime::{FlatNode, FlatTree, Location, ParseError, Recovered, SourceError};
use serde_json::json;

use crate::pages::tree as page;
use crate::walk::{Event, walk};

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
    /// One page with each input beside its tree, also for a rejection
    Html,
}

impl Format {
    /// Writes the result for one input, which has a `name` if there are several.
    pub(crate) fn write(
        self,
        out: &mut dyn Write,
        name: Option<&str>,
        parsed: &Recovered<FlatTree<'_>>,
    ) -> io::Result<()> {
        if self == Self::Json {
            write!(out, "{{{}", json_input(name))?;
        }
        if let Some(tree) = &parsed.tree {
            self.write_heading(out, name)?;
            self.write_tree(out, tree)?;
        }
        self.write_end(out, parsed.tree.is_some(), &parsed.errors)
    }

    /// Ends what is said of an input with its errors, which may follow a result.
    pub(crate) fn write_end(
        self,
        out: &mut dyn Write,
        has_result: bool,
        errors: &[ParseError],
    ) -> io::Result<()> {
        match self {
            Self::Json => end_json(out, has_result, errors),
            Self::Html => page::write_errors(out, errors),
            Self::Tree | Self::Sexp => Ok(()),
        }
    }

    /// Writes what sets the outline of one input off from those of others.
    pub(crate) fn write_heading(self, out: &mut dyn Write, name: Option<&str>) -> io::Result<()> {
        match (self, name) {
            (Self::Tree, Some(name)) => writeln!(out, "==> {} <==", printable(name)),
            _ => Ok(()),
        }
    }

    /// Writes a tree, which in JSON is the key `nodes` with its value.
    pub(crate) fn write_tree(self, out: &mut dyn Write, tree: &FlatTree<'_>) -> io::Result<()> {
        match self {
            Self::Json => write_nodes(out, tree),
            Self::Html => page::write_tree(out, tree),
            Self::Sexp => writeln!(out, "{tree}"),
            Self::Tree => walk(tree, |event| {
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
        match (self, error.offset().zip(error.location())) {
            (Self::Html, _) => page::write_undecodable(out, error),
            (Self::Json, Some((offset, location))) => {
                let error = json_error(offset, location, &error.message(), &[]);
                writeln!(out, "{{{}\"errors\":[{error}]}}", json_input(name))
            }
            _ => Ok(()),
        }
    }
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

pub(crate) fn json_input(name: Option<&str>) -> String {
    name.map_or(String::new(), |name| format!("\"input\":{},", json!(name)))
}

fn write_nodes(out: &mut dyn Write, tree: &FlatTree<'_>) -> io::Result<()> {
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
    write!(out, "]")
}

fn end_json(out: &mut dyn Write, has_result: bool, errors: &[ParseError]) -> io::Result<()> {
    if !errors.is_empty() {
        let comma = if has_result { "," } else { "" };
        let errors = errors.iter().map(|error| {
            json_error(
                error.span().start as usize,
                Location { line: error.line(), column: error.column() },
                error.message(),
                error.expected(),
            )
        });
        write!(out, "{comma}\"errors\":[{}]", errors.collect::<Vec<_>>().join(","))?;
    }
    writeln!(out, "}}")
}
