//! `oopeg parse --trace`
//!
//! Before each input is parsed for its result, the grammar with probes runs on it, and a `Log`
//! listens. So nothing that happens to the trace can change the result.

pub(crate) mod arguments;
mod lines;
mod log;
mod places;

use std::io::{self, BufWriter};

use oopeg_gen::internal::probe::{Manner, Memo, Probed, Rule, Subject, nearest};
use oopeg_runtime::__private::printable;

use crate::terminal::Failure;
use lines::Lines;
use log::Log;

pub(crate) struct Tracer {
    probed: Probed,
    /// Whether each rule is logged, if only some are.
    chosen: Option<Vec<bool>>,
    manner: Manner,
}

impl Tracer {
    /// It logs the rules with these names, or with none all rules.
    pub(crate) fn new(
        subject: &Subject<'_>,
        names: &[String],
        manner: Manner,
    ) -> Result<Self, Failure> {
        let probed = subject.outline(Memo::Automatic);
        let names: Vec<&str> =
            names.iter().map(|it| it.trim()).filter(|it| !it.is_empty()).collect();
        let is_known = |name: &str| probed.rules.iter().any(|rule| is_called(rule, name));
        if let Some(name) = names.iter().find(|name| !is_known(name)) {
            return Err(unknown(name, &probed.rules));
        }
        let is_chosen = |rule| names.iter().any(|name| is_called(rule, name));
        let chosen = (!names.is_empty()).then(|| probed.rules.iter().map(is_chosen).collect());
        Ok(Self { probed, chosen, manner })
    }

    /// Logs a parse from a rule. The input has a `name` if there are several.
    pub(crate) fn trace(&self, rule: &str, input: &str, name: Option<&str>) {
        let entry = self.probed.entry(rule).expect("both grammars have the same entries");
        let mut lines = Lines::new(BufWriter::new(io::stderr().lock()), input);
        if let Some(name) = name {
            lines.write(0, format_args!("==> {} <==", printable(name)));
        }
        if self.probed.rules[entry].is_general {
            let note = "general rules try all ways at once: they are logged where they match";
            lines.write(0, format_args!("note: {note}, and their tokens where they are tried"));
        }
        let mut log = Log::new(&self.probed, self.chosen.as_deref(), lines);
        let end = self.probed.run(entry, self.manner, input, &mut log);
        log.finish(end);
    }
}

/// Namespaces, and the declaration around an inline rule, may be left off.
fn is_called(rule: &Rule, name: &str) -> bool {
    rule.name.strip_suffix(name).is_some_and(|path| path.is_empty() || path.ends_with('.'))
}

fn unknown(name: &str, rules: &[Rule]) -> Failure {
    let qualified = rules.iter().map(|rule| rule.name.as_str());
    let help = match nearest(name, qualified.clone().map(unqualified).chain(qualified)) {
        Some(other) => format!("did you mean `{other}`?"),
        None => "a word after `--trace` names a rule or a file, and no file has that name".into(),
    };
    let name = name.escape_debug();
    Failure::Unusable
        .because(format!("the grammar has no rule `{name}` to trace\n  = help: {help}"))
}

fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
