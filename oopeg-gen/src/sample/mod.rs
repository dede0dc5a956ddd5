//! Random sentences that a grammar accepts.
//!
//! A PEG only recognises: to take an alternative, the earlier ones must fail, and to end a
//! repetition, its item must. So the `writer` makes `promises` as it goes, `foresight` tests them
//! on the unfinished text, and `search` takes back the decisions that broke one. The engine has
//! the last word on each sentence.

mod ambiguity;
mod class;
mod error;
mod foresight;
mod forks;
mod list;
mod lower;
mod measures;
mod model;
mod odds;
mod page;
mod promises;
mod random;
mod search;
mod trail;
mod writer;

use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use oopeg_runtime::ParseError;
use oopeg_runtime::engine::{self, UnknownRule};

use crate::load::Input;
use crate::{Config, Error};
use error::Cause;
pub use error::SampleError;
use measures::Measures;
use model::{Id, Model};

/// Makes random sentences that a grammar accepts, to fuzz the passes over its trees.
///
/// It needs the feature `sample`. Get one from [`Config::sampler`]. Clones are cheap, and many
/// threads can share one.
///
/// ```
/// let grammar = "Start <- _ Name+; Name <- !('if' ![a-z]) [a-z]+ _;";
/// let sampler = oopeg_gen::Config::new().sampler_str(grammar)?.size(40);
/// for seed in 0..20 {
///     let sentence = sampler.sample(seed)?;
///     let tree = sampler.grammar().parser("Start")?.parse_flat(&sentence)?;
///     assert!(tree.nodes().all(|node| node.text() != "if"), "seed {seed}");
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Sampler {
    shared: Arc<Shared>,
    rule: String,
    measures: Arc<Measures>,
    size: Option<usize>,
}

struct Shared {
    grammar: engine::Grammar,
    model: Model,
    /// The rules that a parse can start from, by their qualified names.
    entries: HashMap<String, Id>,
}

impl Config {
    /// Loads a grammar to make random sentences of. It needs the feature `sample`.
    ///
    /// # Errors
    /// If it has errors or no rule to start from, or a file cannot be read.
    pub fn sampler(&self, path: impl AsRef<Path>) -> Result<Sampler, Error> {
        Sampler::load(self, Input::File(path.as_ref()))
    }

    /// As [`sampler`](Self::sampler), from a grammar's text. Imports use the search path.
    ///
    /// # Errors
    /// If it has errors or no rule to start from, or an imported file cannot be read.
    pub fn sampler_str(&self, grammar: &str) -> Result<Sampler, Error> {
        Sampler::load(self, Input::Text(grammar))
    }
}

impl Sampler {
    fn load(config: &Config, input: Input<'_>) -> Result<Self, Error> {
        let shared = config.with_checked(input, |checked| {
            let grammar = &checked.grammar;
            let entries = grammar.callable().filter(|(_, rule)| rule.is_entry());
            Ok(Shared {
                grammar: checked.runnable(&config.passes)?,
                model: lower::lower(grammar),
                entries: entries.map(|(id, rule)| (grammar.qualified(&rule.item), id)).collect(),
            })
        })?;
        let rule = shared.grammar.start_rule().map(String::from).ok_or_else(|| {
            Error::other(
                "the grammar has no rule that a parse can start from".into(),
                "declare one, such as `Start <- 'a';`",
            )
        })?;
        Ok(Self::new(Arc::new(shared), rule, None))
    }

    fn new(shared: Arc<Shared>, rule: String, size: Option<usize>) -> Self {
        let measures = Arc::new(Measures::new(&shared.model, shared.entries[&rule]));
        Self { shared, rule, measures, size }
    }

    /// Sets the rule to make sentences of, named as for [`engine::Grammar::parser`]. The default
    /// is the grammar's [`start_rule`](engine::Grammar::start_rule).
    ///
    /// # Errors
    /// If no rule has that name, or several do.
    pub fn rule(self, name: &str) -> Result<Self, UnknownRule> {
        let rule = self.grammar().parser(name)?.rule().to_owned();
        Ok(if rule == self.rule { self } else { Self::new(self.shared, rule, self.size) })
    }

    /// Sets the length to aim at, in bytes, up to 16 MiB. A sentence may be shorter or longer.
    ///
    /// By default the aim varies with the seed, up to 1,000 bytes for a large grammar.
    #[must_use]
    pub fn size(mut self, bytes: usize) -> Self {
        self.size = Some(bytes);
        self
    }

    /// The grammar, as [`Config::load`] gives it.
    pub fn grammar(&self) -> &engine::Grammar {
        &self.shared.grammar
    }

    /// A sentence that the engine has parsed, and so one that is not ambiguous.
    ///
    /// The same grammar, options and seed give the same sentence on every platform. Another
    /// version of OOPEG may give another.
    ///
    /// # Errors
    /// If the rule reaches a hook, or no sentence is found within a bounded count of steps.
    pub fn sample(&self, seed: u64) -> Result<String, SampleError> {
        let parser = || self.grammar().parser(&self.rule).expect("the rule has been looked up");
        if let Some(hook) = parser().needed_hooks().next() {
            return Err(self.error(Cause::Hook(hook.into())));
        }
        // These limits stop a parse that takes exponential or cubic time.
        self.sample_with(seed, |text| {
            let parser = parser().max_steps(1_000_000 + 10_000 * text.len() as u64);
            parser.max_chart(text.len().saturating_mul(64) + 200_000).parse_flat(text).map(drop)
        })
    }

    /// A sentence that `parse` accepts, for a grammar with hooks.
    ///
    /// `parse` is called with one candidate after another, and the place of its error says what
    /// to write anew. It should start each time with fresh hooks. What the hooks seldom accept
    /// is seldom written.
    ///
    /// ```
    /// use oopeg_runtime::engine::Hooks;
    ///
    /// struct Even;
    ///
    /// impl Hooks for Even {
    ///     type Checkpoint = ();
    ///     fn checkpoint(&self) {}
    ///     fn rollback(&mut self, (): ()) {}
    ///     fn test(&mut self, _hook: &str, digits: &str) -> bool {
    ///         digits.ends_with(['0', '2', '4', '6', '8'])
    ///     }
    /// }
    ///
    /// let grammar = "extern even; Start <- (@even([0-9]+) ';')+;";
    /// let sampler = oopeg_gen::Config::new().sampler_str(grammar)?;
    /// // With a generated parser: `|text| Start::parser(&mut Even).parse(text)`.
    /// let sentence = sampler.sample_with(7, |text| {
    ///     sampler.grammar().parser("Start").unwrap().with_hooks(&mut Even).recognize(text)
    /// })?;
    /// assert!(sentence.ends_with(';') && !sentence.contains("1;"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If no sentence is found within a bounded count of steps and of calls of `parse`.
    pub fn sample_with<T>(
        &self,
        seed: u64,
        mut parse: impl FnMut(&str) -> Result<T, ParseError>,
    ) -> Result<String, SampleError> {
        let judge = &mut |text: &str| parse(text).map(drop);
        search::search(&self.shared.model, &self.measures, self.size, seed, judge)
            .map_err(|cause| self.error(cause))
    }

    fn error(&self, cause: Cause) -> SampleError {
        SampleError { rule: self.rule.clone(), cause }
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, size, .. } = self;
        f.debug_struct("Sampler").field("rule", rule).field("size", size).finish_non_exhaustive()
    }
}
