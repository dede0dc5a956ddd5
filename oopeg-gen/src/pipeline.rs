//! Runs the stages in order: from text to a checked grammar, and from that to a parser.

use std::collections::{BTreeSet, HashSet};
use std::path::PathBuf;

use oopeg_runtime::__private::HAS_GENERAL;
use oopeg_runtime::engine;

use crate::assemble::{Assembled, assemble};
use crate::diagnostic::{Diagnostic, Error};
use crate::files::Files;
use crate::grammar::{ExprKind, Grammar};
use crate::infer::{self, Shapes};
use crate::load::{Buffers, Input, Loader, Reader, Sources, Syntax};
use crate::names::{self, Names};
use crate::optimize::{Pass, optimize};
use crate::plan::facts::Analysis;
use crate::plan::{Plan, lower, schedule};
use crate::report::Report;
use crate::{check, general, resolve};

/// The stages recurse over expressions, whose depth is limited, and over chains of files.
const STACK: usize = 256 << 20;

/// A grammar that has been through the front end. One that [`check`] gives has no errors.
pub(crate) struct Checked {
    pub(crate) grammar: Grammar,
    /// The same before its macros were expanded.
    pub(crate) written: Grammar,
    pub(crate) shapes: Shapes,
    pub(crate) names: Names,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) files: Files,
}

/// What a plan is for. Generated code starts only from rules that yield one node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Rust,
    Engine,
}

/// What to read, and how strictly.
pub(crate) struct Request<'a> {
    pub(crate) inputs: Vec<Input<'a>>,
    pub(crate) search_path: &'a [PathBuf],
    pub(crate) deny_warnings: bool,
}

/// Runs work on a thread whose stack is large enough for any grammar within the limits.
pub fn with_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(error) => Err(Error::other(
                format!("cannot start the generator's thread: {error}"),
                "raise the limit on threads or memory",
            )),
        }
    })
}

/// Reads and checks a grammar. Adds the files that it depends on to `watched`.
pub(crate) fn check(
    request: &Request<'_>,
    read: Reader<'_>,
    watched: &mut Vec<PathBuf>,
) -> Result<Checked, Error> {
    let mut report = Report::default();
    let sources = Sources { search_path: request.search_path, buffers: &Buffers::new() };
    let (syntax, files) = load(&request.inputs, sources, read, watched, &mut report);
    let mut checked = analyse(&syntax, files, &mut report);
    checked.lint(&mut report);
    let diagnostics: Vec<Diagnostic> = report
        .finish()
        .iter()
        .map(|problem| Diagnostic::new(problem, &checked.files, request.deny_warnings))
        .collect();
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Error { diagnostics });
    }
    checked.warnings = diagnostics;
    Ok(checked)
}

/// Reads the inputs and all that they import.
pub(crate) fn load(
    inputs: &[Input<'_>],
    sources: Sources<'_>,
    read: Reader<'_>,
    watched: &mut Vec<PathBuf>,
    report: &mut Report,
) -> (Syntax, Files) {
    let (mut files, seen, syntax) = (Files::default(), HashSet::new(), Syntax::default());
    let mut loader = Loader { read, sources, files: &mut files, report, watched, seen, syntax };
    inputs.iter().for_each(|&input| loader.load(input));
    (loader.syntax, files)
}

/// Runs the stages that find errors. Each goes on after those of the ones before it.
pub(crate) fn analyse(syntax: &Syntax, mut files: Files, report: &mut Report) -> Checked {
    let written = resolve::resolve(syntax, &mut files, report);
    let mut grammar = written.clone();
    resolve::macros::expand(&mut grammar, report);
    general::prepare(&mut grammar, report);
    check::check(&grammar, report);
    let shapes = infer::infer(&grammar, report);
    let names = names::name(&grammar, &shapes, report);
    Checked { grammar, written, shapes, names, warnings: Vec::new(), files }
}

impl Checked {
    /// Adds the warnings, unless there are errors.
    pub(crate) fn lint(&self, report: &mut Report) {
        if !report.has_errors() {
            check::lint(&self.grammar, &self.shapes, &self.files, report);
        }
    }

    /// The plan for verdicts and trees, or with `exact` for errors, and the passes that changed it.
    pub(crate) fn plan(
        &self,
        target: Target,
        exact: bool,
        passes: &[Pass],
    ) -> ((Plan, Analysis), Vec<Pass>) {
        let mut plan = lower::lower(&self.grammar, &self.shapes, exact);
        plan.entries.retain(|&id| target == Target::Engine || self.shapes.yields[id].is_some());
        let fired = optimize(&mut plan, passes);
        let analysis = schedule::schedule(&mut plan);
        ((plan, analysis), fired)
    }

    pub(crate) fn program(&self, target: Target, exact: bool, passes: &[Pass]) -> Assembled {
        let ((plan, analysis), _) = self.plan(target, exact, passes);
        assemble(&self.grammar, &self.shapes, &plan, &analysis)
    }

    /// The same as [`engine`](Self::engine), unless this build of the runtime cannot run it.
    pub(crate) fn runnable(&self, passes: &[Pass]) -> Result<engine::Grammar, Error> {
        if self.grammar.has_general_rules() && !HAS_GENERAL {
            return Err(Error::other(
                "this grammar has `|` or `@reflect`".into(),
                "turn on the `general` feature of oopeg-runtime, or write `/` for `|`",
            ));
        }
        Ok(self.engine(passes))
    }

    pub(crate) fn engine(&self, passes: &[Pass]) -> engine::Grammar {
        let (optimized, exact, hooks) = (
            self.program(Target::Engine, false, passes),
            self.program(Target::Engine, true, passes),
            self.hooks_needed(),
        );
        let entries =
            self.grammar.callable().filter(|(_, rule)| rule.is_entry()).map(|(id, rule)| {
                engine::Entry {
                    name: self.grammar.qualified(&rule.item),
                    optimized: optimized.entries.get(&id).copied().unwrap_or_default(),
                    is_general: self.grammar.general[id],
                    exact: exact.entries[&id],
                    hooks: hooks[id].iter().copied().collect(),
                }
            });
        let entries = entries.collect();
        engine::Grammar::from_parts(optimized.program, exact.program, exact.cfg, entries)
    }

    /// The hooks that each rule reaches.
    pub(crate) fn hooks_needed(&self) -> Vec<BTreeSet<u16>> {
        let references = self.grammar.references();
        references.solve(BTreeSet::new(), |id, needed| {
            let mut hooks: BTreeSet<u16> =
                references.0[id].iter().flat_map(|&callee| &needed[callee]).copied().collect();
            for expr in self.grammar.rules[id].exprs() {
                expr.walk(&mut |expr| {
                    if let ExprKind::Test(hook, _) | ExprKind::Scan(hook) = expr.kind {
                        hooks.insert(hook as u16);
                    }
                    // An extension can name any rule.
                    if matches!(expr.kind, ExprKind::Reflect { .. }) {
                        hooks.extend(0..self.grammar.hooks.len() as u16);
                    }
                });
            }
            hooks
        })
    }
}
