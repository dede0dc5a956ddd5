//! Sends the diagnostics of the grammars that the open files are part of, and clears stale ones.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use lsp_server::Notification;
use oopeg_gen::internal::ide::Finding;
use serde_json::{Value, json};

use super::transport;
use super::workspace::View;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
/// The tag that has an editor fade the text.
const UNNECESSARY: u8 = 1;

/// The parameters that were last sent for each URI.
#[derive(Default)]
pub(super) struct Published(BTreeMap<String, Value>);

impl Published {
    /// Sends what has changed. Each new version of an open file gets an answer, if only `[]`.
    pub(super) fn update(&mut self, view: &View<'_>) {
        let findings = findings(view);
        let mut files: BTreeMap<&Path, Vec<Value>> =
            view.documents.open.keys().map(|file| (&**file, Vec::new())).collect();
        for finding in &findings {
            files.entry(&finding.at.file).or_default().push(diagnostic(finding, view));
        }
        let params = |(file, diagnostics): (&Path, Vec<Value>)| {
            let uri = view.documents.uri(file);
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(version) = view.documents.open.get(file).and_then(|it| it.version) {
                params["version"] = version.into();
            }
            (uri, params)
        };
        let old = std::mem::replace(&mut self.0, files.into_iter().map(params).collect());
        for uri in old.keys().filter(|uri| !self.0.contains_key(*uri)) {
            send(&json!({ "uri": uri, "diagnostics": [] }));
        }
        let changed = self.0.iter().filter(|&(uri, params)| old.get(uri) != Some(params));
        changed.for_each(|(_, params)| send(params));
    }
}

fn send(params: &Value) {
    transport::send(Notification::new("textDocument/publishDiagnostics".into(), params));
}

/// What several grammars find in a file that they share stands once.
fn findings(view: &View<'_>) -> Vec<Finding> {
    let roots = view.documents.open.keys().flat_map(|file| view.grammars(file));
    let roots: BTreeMap<_, _> = roots.map(|root| (root.file, root)).collect();
    let (mut findings, mut seen) = (Vec::new(), HashSet::new());
    for root in roots.values() {
        let outer = view.grammars(root.file).into_iter().filter(|outer| outer.file != root.file);
        let outer: Vec<_> = outer.map(|outer| view.diagnosis(&outer)).collect();
        for finding in &view.diagnosis(root).findings {
            let title = finding.message.lines().next().map(str::to_owned);
            if !outer.iter().any(|outer| outer.refutes(finding))
                && seen.insert((finding.at.clone(), title))
            {
                findings.push(finding.clone());
            }
        }
    }
    findings.sort_by_key(|finding| finding.at.span);
    findings
}

fn diagnostic(finding: &Finding, view: &View<'_>) -> Value {
    let mut diagnostic = json!({
        "range": view.text(&finding.at.file).range(finding.at.span),
        "severity": if finding.lint.is_some() { WARNING } else { ERROR },
        "source": "oopeg",
        "message": finding.message,
    });
    if let Some(lint) = finding.lint {
        diagnostic["code"] = lint.into();
    }
    if finding.is_about_unused_rule() {
        diagnostic["tags"] = json!([UNNECESSARY]);
    }
    if !finding.related.is_empty() {
        let related = finding.related.iter();
        diagnostic["relatedInformation"] = related
            .map(|(at, message)| json!({ "location": view.location(at), "message": message }))
            .collect();
    }
    diagnostic
}
