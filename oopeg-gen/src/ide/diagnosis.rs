//! The errors and warnings of a grammar, as values with their places.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use oopeg_runtime::__private::printable;
use oopeg_runtime::Span;

use super::{Location, Paths};
use crate::files::Files;
use crate::load::{Input, Sources, identity};
use crate::report::{Lint, Problem, Report};
use crate::{check, pipeline};

/// What `oopeg check` finds in a grammar.
#[derive(Debug)]
pub struct Diagnosis {
    /// In source order.
    pub findings: Vec<Finding>,
    /// Every file that was read, or was needed and not found.
    pub watched: Vec<PathBuf>,
    /// The names of the rules that `Start` reaches, unless it may reach any.
    used: Option<HashSet<Location>>,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// What it is about.
    pub at: Location,
    /// The lint that gave it, if it is a warning.
    pub lint: Option<&'static str>,
    /// What is wrong, then on further lines the remarks on its own place and the help.
    pub message: String,
    /// The other places that it concerns, each with a remark.
    pub related: Vec<(Location, String)>,
}

impl Diagnosis {
    /// Checks the grammar that a file and its imports make.
    pub fn new(root: &Path, sources: Sources<'_>) -> Self {
        let (mut report, mut watched) = (Report::default(), Vec::new());
        let (syntax, files) =
            pipeline::load(&[Input::File(root)], sources, crate::READER, &mut watched, &mut report);
        let checked = pipeline::analyse(&syntax, files, &mut report);
        checked.lint(&mut report);

        let paths = Paths::of(&checked.files);
        let top = Location { file: identity(root).into(), span: Span::default() };
        let problems = report.finish();
        let findings = problems.iter().map(|it| Finding::new(it, &checked.files, &paths, &top));
        let used = check::used_rules(&checked.grammar)
            .map(|used| used.into_iter().filter_map(|at| paths.locate(at)).collect());
        Self { findings: findings.collect(), watched, used }
    }

    /// Whether a finding is more than a warning.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.lint.is_none())
    }

    /// Whether a finding in another grammar calls a rule unused that this one may use.
    pub fn refutes(&self, finding: &Finding) -> bool {
        finding.is_about_unused_rule()
            && self.used.as_ref().is_none_or(|used| used.contains(&finding.at))
    }
}

impl Finding {
    /// A problem that has no place is put at `top`.
    fn new(problem: &Problem, files: &Files, paths: &Paths, top: &Location) -> Self {
        let at = problem.at.and_then(|at| paths.locate(at)).unwrap_or_else(|| top.clone());
        let (mut lines, mut related) = (vec![printable(&problem.message)], Vec::new());
        let origins = problem.at.iter().flat_map(|&at| files.origins(at));
        for (place, label) in problem.labels.iter().chain(origins) {
            match paths.locate(*place).filter(|place| *place != at) {
                Some(place) => related.push((place, printable(label))),
                None => lines.push(printable(label)),
            }
        }
        lines.extend(problem.help.iter().map(|help| format!("help: {}", printable(help))));
        Self { at, lint: problem.lint.map(Lint::name), message: lines.join("\n"), related }
    }

    /// Whether it says that a rule cannot be reached.
    pub fn is_about_unused_rule(&self) -> bool {
        self.lint == Some(Lint::UnusedRule.name())
    }
}
