//! Says why a PEG rejects an input that it might have been meant to accept.
//!
//! The grammar is tried again with its choices unordered and its repetitions able to give back.
//! Of the readings that it then has, the one that least often leaves the PEG's way is reported.

mod commits;
mod loosen;
mod traits;
mod wording;

use std::collections::{HashMap, HashSet};

use oopeg_runtime::__private::{Detour, Route, Toll, cheapest_reading};
use oopeg_runtime::engine::{self, Parser};
use oopeg_runtime::{ParseError, Source, Span};

use crate::assemble::assemble;
use crate::files::Place;
use crate::grammar::{Grammar, RuleId};
use crate::infer::Shapes;
use crate::load::Input;
use crate::optimize::{Pass, optimize};
use crate::pipeline::Checked;
use crate::plan::{Plan, schedule};
use crate::probe::Subject;
use crate::{Config, Diagnostic, Error};
use loosen::{Fork, Stage, Turn};
use traits::{Traits, lower_alike};
use wording::Writer;

/// An input that has been rejected.
pub struct Question<'a> {
    /// The qualified name of the rule that has rejected it. It reaches no hook.
    pub rule: &'a str,
    /// The input.
    pub input: &'a Source,
    /// The offset of its error.
    pub offset: u32,
    /// Sets the limits of a parser.
    pub limits: &'a (dyn Fn(Parser<'_>) -> Parser<'_> + Sync),
}

/// What an input is rejected by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// The order of a choice.
    Order,
    /// An option, a repetition or `_` that takes too much.
    Greed,
    /// A left recursion that ends in the wrong place.
    LeftRecursion,
    /// A `$`.
    Commit,
    /// The loosened grammar accepts it, but no one part of the PEG is seen to be at fault.
    Untraced,
    /// Neither order nor greed: the loosened grammar rejects it too.
    Elsewhere,
    /// It is not known, as a limit was reached.
    Limit,
}

/// The answer to a [`Question`].
#[derive(Debug)]
pub struct Answer {
    /// The first cause in the input.
    pub cause: Cause,
    /// A full account of that, and a line for each further one.
    pub notes: Vec<Diagnostic>,
}

impl Subject<'_> {
    /// Says why an input is rejected.
    ///
    /// # Panics
    /// If a parse cannot start from the rule.
    pub fn why(&mut self, question: &Question<'_>) -> Answer {
        answer(&mut self.checked, question)
    }
}

/// The same as [`Subject::why`], for a grammar's text.
pub fn why_str(grammar: &str, question: &Question<'_>) -> Result<Answer, Error> {
    Config::new()
        .with_checked(Input::Text(grammar), |mut checked| Ok(answer(&mut checked, question)))
}

fn answer(checked: &mut Checked, question: &Question<'_>) -> Answer {
    let Checked { grammar, shapes, files, .. } = checked;
    let mut entries = grammar.callable().filter(|(_, rule)| rule.is_entry());
    let start = entries.find(|(_, rule)| grammar.qualified(&rule.item) == question.rule);
    let inquiry = Inquiry { question, shapes, start: start.expect("the rule is an entry").0 };
    let writer = Writer::new(grammar, files, question);
    let commits = commits::culprits(grammar, &inquiry);
    if !commits.is_empty() {
        return writer.commits(&commits);
    }
    match inquiry.search(&commits::without(grammar, &|_| true)) {
        Ok(Finding::Turns(turns)) => writer.turns(&turns),
        Ok(Finding::Blocked(offset)) => writer.blocked(offset),
        Err(error) => writer.limit(&error),
    }
}

/// A place in the input where the PEG goes one way and the reading another.
struct WrongTurn {
    turn: Turn,
    rule: RuleId,
    /// What the reading takes or ends, in the grammar, and what it matches.
    needed: (Place, Span),
    /// What the PEG takes, unless it fails.
    taken: Option<(Place, Span)>,
}

impl WrongTurn {
    /// Turns with one key are one mistake in the grammar.
    fn key(&self) -> (Place, Option<Place>) {
        (self.needed.0.as_written(), self.taken.map(|(at, _)| at.as_written()))
    }
}

enum Finding {
    Turns(Vec<WrongTurn>),
    /// No reading gets beyond this offset.
    Blocked(u32),
}

struct Inquiry<'a> {
    question: &'a Question<'a>,
    shapes: &'a Shapes,
    start: RuleId,
}

impl Inquiry<'_> {
    /// Loosens more and more, until one mistake explains the rejection. Small steps come first
    /// as they are quick, and as words that may end anywhere have many readings that nobody meant.
    fn search(&self, grammar: &Grammar) -> Result<Finding, ParseError> {
        let traits = Traits::of(grammar, self.shapes);
        let mistakes = |finding: &Finding| match finding {
            Finding::Turns(turns) if turns.is_empty() => usize::MAX - 1,
            Finding::Turns(turns) => turns.iter().map(WrongTurn::key).collect::<HashSet<_>>().len(),
            Finding::Blocked(_) => usize::MAX,
        };
        let mut best = self.attempt(&traits, Stage::Structure)?;
        for stage in [Stage::Words, Stage::Runs] {
            let is_blocked = matches!(best, Finding::Blocked(_));
            if mistakes(&best) == 1 || (stage == Stage::Runs && !is_blocked) {
                break;
            }
            match self.attempt(&traits, stage) {
                Ok(next) if is_blocked || mistakes(&next) < mistakes(&best) => best = next,
                Err(error) if is_blocked => return Err(error),
                _ => {}
            }
        }
        Ok(best)
    }

    fn attempt(&self, traits: &Traits<'_>, stage: Stage) -> Result<Finding, ParseError> {
        let mut forks = HashMap::new();
        let mut plan = lower_alike(traits.grammar, self.shapes, |lowerer, routines| {
            let productions;
            (productions, forks) = loosen::loosen(traits, (self.start, stage), lowerer, routines);
            productions
        });
        plan.entries.clear();
        let tolls = (0..plan.productions.rules.len()).map(|it| forks.get(&it).map(|it| it.toll));
        let tolls: Vec<Option<Toll>> = tolls.collect();
        let input = self.question.input;
        Ok(
            match self
                .run(traits.grammar, plan, |parser| cheapest_reading(parser, input, &tolls))?
            {
                Route::Found(detours) => Finding::Turns(wrong_turns(&detours, &forks, traits)),
                Route::Blocked(offset) => Finding::Blocked(offset),
            },
        )
    }

    /// Lends a parser for the start rule, which in a loosened plan is the first nonterminal.
    fn run<T>(&self, grammar: &Grammar, mut plan: Plan, work: impl FnOnce(Parser<'_>) -> T) -> T {
        optimize(&mut plan, &[Pass::Loops, Pass::Dispatch]);
        let analysis = schedule::schedule(&mut plan);
        let built = assemble(grammar, self.shapes, &plan, &analysis);
        let (name, is_general) = (self.question.rule, !plan.entries.contains(&self.start));
        let at = built.entries.get(&self.start).copied().unwrap_or_default();
        let entry = engine::Entry {
            name: name.into(),
            optimized: at,
            exact: at,
            is_general,
            hooks: Vec::new(),
        };
        let loaded = engine::Grammar::from_parts(
            built.program.clone(),
            built.program,
            built.cfg,
            vec![entry],
        );
        work((self.question.limits)(loaded.parser(name).expect("it is the only entry")))
    }
}

/// The detours that the PEG would not make. A left recursion that merely ends elsewhere may do
/// so for a cause inside it, so it counts only if there is no other, and then the shortest does.
fn wrong_turns(
    detours: &[Detour],
    forks: &HashMap<usize, Fork>,
    traits: &Traits<'_>,
) -> Vec<WrongTurn> {
    let mut growing = HashSet::new();
    let turns = detours.iter().filter_map(|&Detour { rule, span, rival }| {
        let Fork { turn, rule, at, ref rivals, .. } = forks[&rule];
        let end = rival.map(|(_, end)| end);
        let is_wrong = match turn {
            Turn::Growth => {
                growing.insert((traits.cycles.of[rule], span.start)) && end != Some(span.end)
            }
            // These end at an empty match in the PEG too.
            Turn::Round | Turn::Repetition { is_bounded: false } => end > Some(span.start),
            _ => end.is_some(),
        };
        let taken = rival.map(|(index, end)| (rivals[index], Span { end, ..span }));
        is_wrong.then_some(WrongTurn { turn, rule, needed: (at, span), taken })
    });
    let (growths, mut turns): (Vec<_>, Vec<_>) = turns.partition(|it| it.turn == Turn::Growth);
    if turns.is_empty() {
        turns.extend(growths.into_iter().min_by_key(|it| it.needed.1.len()));
    }
    turns
}
