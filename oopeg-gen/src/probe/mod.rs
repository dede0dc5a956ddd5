//! Grammars with probes, for tools that watch a parse.
//!
//! A probed grammar is lowered as written and goes through no pass, so each probe
//! stands for something that the grammar's author can point at. A [`Role::Call`] with
//! no [`Role::Evaluation`] inside was answered by the memo or, in a left recursion, by
//! the result so far.

mod edits;
mod placing;

use std::collections::HashMap;
use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

use oopeg_runtime::__private::{Cfg, Observed, Observer, observe, printable};
use oopeg_runtime::{Location, engine};

use crate::assemble::{Assembled, assemble};
use crate::files::{Files, Place};
pub use crate::grammar::Memo;
use crate::load::Input;
use crate::optimize::optimize;
use crate::pipeline::Checked;
use crate::plan::facts::Analysis;
use crate::plan::productions::Productions;
use crate::plan::{lower, schedule};
use crate::{Config, Error};
pub use edits::Edit;
use placing::Probes;

/// A place in a grammar's file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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

    /// How many bytes its text has.
    pub fn length(&self) -> usize {
        self.at.span.len()
    }

    /// Whether all the text of the other lies within that of this one.
    pub fn contains(&self, other: &Self) -> bool {
        self.at.file == other.at.file && self.at.span.join(other.at.span) == self.at.span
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
    /// In an outline, a use of the macro with this index.
    Macro(usize),
    /// In an outline, a literal of a list, once it has won. Its spot is the list's.
    Literal,
    /// In an outline, `_`.
    Spacing,
    /// In an outline, the expression of a `#[recover]`.
    Sync,
}

/// A part of a grammar of which an [`Observer`] hears.
#[derive(Clone, Debug)]
pub struct Probe {
    /// What it encloses.
    pub role: Role,
    /// The index of the rule that it stands in. Only in an outline can that be a macro.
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
    /// Whether it has `|` or `@reflect`, or reaches a rule that does.
    pub is_general: bool,
    /// Whether it can call itself.
    pub is_recursive: bool,
    /// The left-recursive cycle that it is on: a number below that of the rules.
    pub cycle: Option<usize>,
    /// Whether parses can reach it, but only those that need a hook.
    pub needs_hooks: bool,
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
        self.with_probes(memo, false)
    }

    /// The same with probes for what has a name or is an alternative, and none for terminals and
    /// operands. It can also recover, and run general rules.
    pub fn outline(&self, memo: Memo) -> Probed {
        self.with_probes(memo, true)
    }

    fn with_probes(&self, memo: Memo, is_outline: bool) -> Probed {
        let Checked { grammar, shapes, files, .. } = &self.checked;
        let mut placer = Probes::new(grammar, files, is_outline);
        let mut plan = lower::lower_with(grammar, shapes, is_outline, Some(&mut placer));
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
        let [hooked, free] = [true, false].map(|with_hooks| self.reachable(with_hooks));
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
            is_general: grammar.general[id],
            is_recursive: analysis.recursive[id],
            cycle: cycles.cyclic[id].then(|| cycles.of[id]),
            needs_hooks: hooked[id] && !free[id],
        };
        let rules = grammar.rules.iter().enumerate().filter(|&(id, _)| !grammar.is_extension(id));
        let rules = rules.map(rule).collect();
        let analysis = schedule::schedule(&mut plan);
        let assembled = assemble(grammar, shapes, &plan, &analysis);
        let derived = derived(&plan.productions, &assembled.cfg);
        Probed { rules, probes: placer.finish(), assembled, derived }
    }

    /// Whether each rule can be reached from an entry that needs hooks, or from one that does not.
    fn reachable(&self, with_hooks: bool) -> Vec<bool> {
        let (grammar, hooks) = (&self.checked.grammar, self.checked.hooks_needed());
        let fits = |&id: &usize| grammar.rules[id].is_entry() && hooks[id].is_empty() != with_hooks;
        grammar.references().reachable((0..grammar.rules.len()).filter(fits))
    }
}

/// The probes of each production, by the number that its end has among the symbols.
fn derived(productions: &Productions, cfg: &Cfg) -> HashMap<u32, [Option<u32>; 2]> {
    let rules = productions.rules.iter();
    rules
        .flat_map(|rule| rule.productions.iter().map(|it| (it, rule.probe)))
        .zip(cfg.alternatives.iter())
        .map(|((it, rule), placed)| (placed.start + it.parts.len() as u32, [it.probe, rule]))
        .collect()
}

/// How a grammar with probes is run.
#[derive(Clone, Copy, Debug)]
pub struct Manner {
    /// Whether an outline goes on after errors, as `#[recover]` allows.
    pub recovers: bool,
    /// How many recursive calls may be open at once.
    pub max_depth: usize,
    /// How many entries the chart of a general rule may have, unless that is the default.
    pub max_chart: Option<usize>,
}

impl Default for Manner {
    fn default() -> Self {
        Self { recovers: false, max_depth: usize::MAX, max_chart: None }
    }
}

/// A grammar with probes, ready to run.
pub struct Probed {
    /// The rules and macros.
    pub rules: Vec<Rule>,
    /// The probes, by their numbers. The first are the calls that start a parse, one for each rule.
    pub probes: Vec<Probe>,
    assembled: Assembled,
    derived: HashMap<u32, [Option<u32>; 2]>,
}

impl Probed {
    /// The index of the rule with this qualified name, if a parse can start from it.
    pub fn entry(&self, name: &str) -> Option<usize> {
        let is_entry = |id| self.assembled.entries.contains_key(&id);
        (0..self.rules.len()).find(|&id| self.rules[id].name == name && is_entry(id))
    }

    /// The probes that have matched when [`Observer::derive`] hears of this symbol.
    pub fn derived(&self, symbol: u32) -> impl Iterator<Item = u32> {
        self.derived[&symbol].into_iter().flatten()
    }

    /// Runs an [`entry`](Self::entry) that reaches no hook, and returns the end of its
    /// match unless the observer or a limit stops it.
    pub fn run(
        &self,
        rule: usize,
        manner: Manner,
        input: &str,
        observer: &mut dyn Observer,
    ) -> ControlFlow<(), Option<usize>> {
        let Assembled { program, cfg, entries } = &self.assembled;
        let (entry, max_depth) = (entries[&rule], manner.max_depth);
        if self.rules[rule].is_general {
            let observed = Observed::General(cfg, entry, manner.max_chart);
            return observe(program, observed, max_depth, input, observer);
        }
        let observed = if manner.recovers { Observed::Recovering } else { Observed::Plain };
        observer.enter(rule as u32, 0)?;
        let end = observe(program, observed(entry), max_depth, input, observer)?;
        observer.leave(rule as u32, end);
        ControlFlow::Continue(end)
    }
}
