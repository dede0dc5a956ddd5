//! Grammars with probes, for tools that watch a parse.
//!
//! A probed grammar is lowered as written and goes through no pass, so each probe
//! stands for something that the grammar's author can point at. A [`Role::Call`] with
//! no [`Role::Evaluation`] inside was answered by the memo or, in a left recursion, by
//! the result so far.

mod edits;
mod placing;

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

use oopeg_runtime::__private::{Observer, observe, printable};
use oopeg_runtime::{Location, engine};

use crate::assemble::{Assembled, assemble};
use crate::files::{Files, Place};
pub use crate::grammar::Memo;
use crate::load::Input;
use crate::optimize::optimize;
use crate::pipeline::Checked;
use crate::plan::facts::Analysis;
use crate::plan::{lower, schedule};
use crate::{Config, Error};
pub use edits::Edit;
pub(crate) use placing::Placer;

/// A place in a grammar's file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spot {
    /// The file's name.
    pub file: String,
    /// The line and column.
    pub location: Location,
    at: Place,
}

impl Spot {
    fn new(files: &Files, at: Place) -> Self {
        let source = files.source(at.file);
        let location = source.location(at.span.start);
        Self { file: source.name().into(), location, at: at.as_written() }
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", printable(&self.file), self.location.line, self.location.column)
    }
}

/// What a probe encloses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A call of the rule with this index.
    Call(usize),
    /// One run of the expression of the rule with this index.
    Evaluation(usize),
    /// A choice or a literal list.
    Choice,
    /// An alternative of the choice with this probe. A literal of a list is heard only once it has won.
    Alternative(u32),
    /// The operand of a `?`, or of a repetition that is no [`Role::Item`].
    Operand,
    /// An item of an unbounded repetition of rules, outside the rule `_`. The probe's text and spot are the repetition's.
    Item,
    /// A predicate.
    Predicate,
    /// A terminal, or a repetition of a class.
    Terminal,
    /// `$`
    Commit,
}

/// A part of a grammar of which an [`Observer`] hears.
#[derive(Clone, Debug)]
pub struct Probe {
    /// What it encloses.
    pub role: Role,
    /// The index of the rule that it stands in, once macros are expanded.
    pub rule: usize,
    /// What it encloses, as grammar text on one line.
    pub text: String,
    /// Where that is written.
    pub spot: Spot,
}

/// A rule or macro of a probed grammar.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The qualified name.
    pub name: String,
    /// Where it is declared, or where an edit last set its attributes. The instances of a namespace share that.
    pub spot: Spot,
    /// What its attributes ask for.
    pub memo: Memo,
    /// Whether it is declared inside another rule, where it takes no attributes.
    pub is_inline: bool,
    /// Whether its result depends on the stack or on hooks.
    pub is_contextual: bool,
    /// Whether it can call itself.
    pub is_recursive: bool,
    /// The left-recursive cycle that it is on: a number below that of the rules.
    pub cycle: Option<usize>,
}

/// A grammar with no errors, from which variants can be made.
pub struct Subject<'a> {
    pub(crate) checked: Checked,
    config: &'a Config,
}

/// Reads and checks a grammar, and lends it to `work`.
pub fn with_subject<T: Send>(
    config: &Config,
    path: &Path,
    work: impl FnOnce(&mut Subject<'_>) -> T + Send,
) -> Result<T, Error> {
    config.with_checked(Input::File(path), |checked| Ok(work(&mut Subject { checked, config })))
}

impl Subject<'_> {
    /// The grammar as [`Config::load`] would give it after the edits.
    pub fn load(&mut self, edits: &[Edit]) -> engine::Grammar {
        let mut grammar = self.checked.grammar.clone();
        edits.iter().for_each(|edit| edit.apply(&mut grammar));
        let written = std::mem::replace(&mut self.checked.grammar, grammar);
        let loaded = self.checked.engine(&self.config.passes);
        self.checked.grammar = written;
        loaded
    }

    /// The grammar with probes. Every rule is memoized as `memo` says or, where that is
    /// [`Memo::Automatic`], as its attributes do, and at all positions if it has none.
    /// A left-recursive rule cannot do without a memo.
    pub fn probed(&self, memo: Memo) -> Probed {
        let Checked { grammar, shapes, files, .. } = &self.checked;
        let mut placer = Placer::new(grammar, files);
        let mut plan = lower::lower_with(grammar, shapes, false, Some(&mut placer));
        optimize(&mut plan, &[]);
        let analysis = Analysis::of(&plan);
        let cycles = analysis.left_cycles(&plan);
        for (routine, &grows) in plan.routines.iter_mut().zip(&cycles.cyclic) {
            routine.memo = match if memo == Memo::Automatic { routine.memo } else { memo } {
                Memo::Never if !grows => Memo::Never,
                Memo::Always(window) => Memo::Always(window),
                _ => Memo::Always(0),
            };
        }
        let rule = |(id, rule): (usize, &crate::grammar::Rule)| Rule {
            name: match rule.owner {
                Some(owner) => {
                    format!("{}.{}", grammar.qualified(&grammar.rules[owner].item), rule.item.name)
                }
                None => grammar.qualified(&rule.item),
            },
            spot: Spot::new(files, rule.attributed_name()),
            memo: rule.attributes.memo,
            is_inline: rule.owner.is_some(),
            is_contextual: analysis.routine(id).contextual,
            is_recursive: analysis.recursive[id],
            cycle: cycles.cyclic[id].then(|| cycles.of[id]),
        };
        let rules = grammar.rules.iter().enumerate().map(rule).collect();
        let analysis = schedule::schedule(&mut plan);
        let assembled = assemble(grammar, shapes, &plan, &analysis);
        Probed { rules, probes: placer.finish(), assembled }
    }
}

/// A grammar with probes, ready to run.
pub struct Probed {
    /// The rules and macros.
    pub rules: Vec<Rule>,
    /// The probes, by their numbers. The first are the calls that start a parse, one for each rule.
    pub probes: Vec<Probe>,
    assembled: Assembled,
}

impl Probed {
    /// The index of the rule with this qualified name, if a parse can start from it.
    pub fn entry(&self, name: &str) -> Option<usize> {
        self.assembled.entries.keys().copied().find(|&id| self.rules[id].name == name)
    }

    /// Runs an [`entry`](Self::entry) that reaches no hook, and returns the end of its
    /// match unless the observer stops it.
    pub fn run(
        &self,
        rule: usize,
        input: &str,
        observer: &mut dyn Observer,
    ) -> ControlFlow<(), Option<usize>> {
        observer.enter(rule as u32, 0)?;
        let end = observe(&self.assembled.program, self.assembled.entries[&rule], input, observer)?;
        observer.leave(rule as u32, end);
        ControlFlow::Continue(end)
    }
}
