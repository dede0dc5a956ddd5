//! A grammar that was loaded at run time, and its parsers.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::cfg::Cfg;
use super::program::Program;
use crate::driver::{Driver, Fast, Job, Options};
use crate::hooks::{Dispatch, Journal};
use crate::options::parser_options;
use crate::{FlatTree, ParseError, Recovered, Scan, Trivia};

/// A grammar that is ready to run. Many threads can share one.
#[derive(Clone)]
pub struct Grammar {
    optimized: Program,
    exact: Program,
    #[cfg_attr(not(feature = "general"), allow(dead_code))]
    cfg: Cfg,
    entries: Vec<Entry>,
}

/// A rule that a parse can start from.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Entry {
    /// The qualified name.
    pub name: String,
    /// Its first instruction in the optimized program.
    pub optimized: u32,
    /// Its first instruction in the exact program.
    pub exact: u32,
    /// Whether it is general. Then `exact` is its nonterminal.
    pub is_general: bool,
    /// The hooks that it reaches.
    pub hooks: Vec<u16>,
}

impl Entry {
    fn is_called(&self, name: &str) -> bool {
        self.name.strip_suffix(name).is_some_and(|path| path.is_empty() || path.ends_with('.'))
    }
}

impl Grammar {
    #[doc(hidden)]
    pub fn from_parts(optimized: Program, exact: Program, cfg: Cfg, entries: Vec<Entry>) -> Self {
        Self { optimized, exact, cfg, entries }
    }

    /// The qualified names of the rules that a parse can start from, as declared.
    pub fn rules(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| &*entry.name)
    }

    /// The rule to start from by default: `Start` if exactly one has that name, else the first.
    pub fn start_rule(&self) -> Option<&str> {
        let mut starts = self.entries.iter().filter(|entry| entry.is_called("Start"));
        let start = starts.next().filter(|_| starts.next().is_none());
        start.or(self.entries.first()).map(|entry| &*entry.name)
    }

    /// A parser that starts from a rule. Namespaces may be left off the front of
    /// its name, as long as only one rule fits.
    ///
    /// # Errors
    /// If no rule has that name, or several do.
    pub fn parser(&self, rule: &str) -> Result<Parser<'_>, UnknownRule> {
        let fitting: Vec<&Entry> =
            self.entries.iter().filter(|entry| entry.is_called(rule)).collect();
        match (fitting.iter().find(|entry| entry.name == rule), &fitting[..]) {
            (Some(entry), _) | (None, [entry]) => {
                // Its frames are on the heap, so the call stack sets no limit.
                let driver = Driver::new(Options::new(true));
                Ok(Parser { grammar: self, entry, hooks: (), driver })
            }
            _ => Err(UnknownRule {
                name: rule.into(),
                fitting: fitting.iter().map(|entry| entry.name.clone()).collect(),
            }),
        }
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("rules", &self.rules().collect::<Vec<_>>()).finish()
    }
}

/// The name given to [`Grammar::parser`] fits no rule, or several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule {
    name: String,
    fitting: Vec<String>,
}

impl fmt::Display for UnknownRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.escape_debug();
        if self.fitting.is_empty() {
            write!(f, "the grammar has no rule `{name}` that a parse can start from")
        } else {
            write!(f, "`{name}` is ambiguous: it may be `{}`", self.fitting.join("` or `"))
        }
    }
}

impl core::error::Error for UnknownRule {}

/// The `extern` hooks of a loaded grammar, called by their qualified names.
///
/// A hook may run more than once at a place, so it must do nothing that
/// `rollback` cannot undo.
pub trait Hooks {
    /// A state of the hooks. If a hook changes the state, checkpoints from before
    /// and after the call must differ.
    type Checkpoint: PartialEq;

    /// The present state.
    fn checkpoint(&self) -> Self::Checkpoint;

    /// Returns to an earlier state.
    fn rollback(&mut self, checkpoint: Self::Checkpoint);

    /// `@hook(e)`: accepts or rejects the text that `e` matched.
    fn test(&mut self, hook: &str, text: &str) -> bool;

    /// `@hook`: says how much of the remaining input matches. By default it fails.
    fn scan(&mut self, hook: &str, rest: &str) -> Scan {
        let _ = (hook, rest);
        Scan::Fail
    }

    /// `@reflect(Gram)`: makes an extension of a tree of `Gram`.
    ///
    /// # Errors
    /// With the reason, if it can make none.
    #[cfg(feature = "general")]
    fn reflect(&self, tree: crate::FlatNode<'_>) -> Result<crate::general::Reflection, String> {
        Err(alloc::format!("no hook reflects `{}`", tree.name()))
    }
}

/// Calls [`Hooks`] by name.
#[doc(hidden)]
#[derive(Debug)]
pub struct ByName<'g> {
    program: &'g Program,
}

impl<H: Hooks> Dispatch<&mut H> for ByName<'_> {
    type Checkpoint = H::Checkpoint;

    fn checkpoint(&self, hooks: &&mut H) -> H::Checkpoint {
        H::checkpoint(hooks)
    }

    fn rollback(&self, hooks: &mut &mut H, checkpoint: H::Checkpoint) {
        H::rollback(hooks, checkpoint);
    }

    #[cfg(feature = "general")]
    fn reflect(&self, hooks: &&mut H, _: u16, tree: &FlatTree<'_>) -> crate::hooks::Reflected {
        H::reflect(hooks, tree.roots().next().ok_or("it has no tree")?)
    }

    fn call(&self, hooks: &mut &mut H, hook: u16, text: &str) -> Scan {
        let name = self.program.hook_name(hook);
        if self.program.hooks[usize::from(hook)].scans {
            hooks.scan(name, text)
        } else {
            hooks.test(name, text).then_some(0).into()
        }
    }
}

/// A reusable parser for one rule of a [`Grammar`].
pub struct Parser<'g, H = ()> {
    grammar: &'g Grammar,
    entry: &'g Entry,
    hooks: H,
    driver: Driver,
}

impl<'g> Parser<'g> {
    /// Supplies the hooks. Without them, reaching one gives
    /// [`ErrorKind::Hook`](crate::ErrorKind::Hook).
    pub fn with_hooks<H: Hooks>(self, hooks: &mut H) -> Parser<'g, &mut H> {
        Parser { grammar: self.grammar, entry: self.entry, hooks, driver: self.driver }
    }
}

impl<'g, H> Parser<'g, H>
where
    ByName<'g>: Dispatch<H>,
{
    /// The qualified name of the rule that it starts from.
    #[doc(hidden)]
    pub fn rule(&self) -> &'g str {
        &self.entry.name
    }

    /// The names of the hooks that this parser's rule can reach.
    pub fn needed_hooks(&self) -> impl Iterator<Item = &'g str> + use<'g, H> {
        let program = &self.grammar.exact;
        self.entry.hooks.iter().map(|&hook| program.hook_name(hook))
    }

    parser_options!();

    /// Whether this parser's rule is general: it has `|` or `@reflect`, or reaches such a rule.
    #[doc(hidden)]
    pub fn is_general(&self) -> bool {
        self.entry.is_general
    }

    /// As [`crate::Parser::take_trivia`].
    pub fn take_trivia(&mut self) -> Trivia {
        self.driver.take_trivia(&self.grammar.exact, core::convert::identity)
    }

    /// Does what [`crate::Parser::parse_flat_in`] does, and what locating an error would, in a
    /// storage of these four sizes.
    #[doc(hidden)]
    pub fn rehearse(&mut self, input: &str, sizes: [usize; 4]) -> Result<(), ParseError> {
        self.drive(true, true, |driver, job| crate::storage::rehearse(driver, job, input, sizes))
    }

    /// Checks that the rule matches the whole input, and builds nothing.
    ///
    /// # Errors
    /// If it does not, or the parse meets a limit. [`ParseError::kind`] says which.
    pub fn recognize(&mut self, input: &str) -> Result<(), ParseError> {
        self.drive(false, true, |driver, job| driver.run(job, input)).map(drop)
    }

    /// Parses the whole input.
    ///
    /// # Errors
    /// As for [`recognize`](Self::recognize), and if general rules can read it in several ways.
    pub fn parse_flat<'a>(&mut self, input: &'a str) -> Result<FlatTree<'a>, ParseError>
    where
        'g: 'a,
    {
        self.drive(true, true, |driver, job| driver.run(job, input))?;
        Ok(self.tree(input))
    }

    /// Parses the start of the input, and also returns how many bytes matched.
    ///
    /// # Errors
    /// If the rule does not match there, the match has several readings, or the parse meets a limit.
    pub fn parse_prefix<'a>(&mut self, input: &'a str) -> Result<(FlatTree<'a>, usize), ParseError>
    where
        'g: 'a,
    {
        let end = self.drive(true, false, |driver, job| driver.run(job, input))?;
        Ok((self.tree(input), end))
    }

    /// Parses the whole input, leaving out the broken items that `#[recover]` allows.
    pub fn parse_recovering<'a>(&mut self, input: &'a str) -> Recovered<FlatTree<'a>>
    where
        'g: 'a,
    {
        let (has_tree, errors) =
            self.drive(true, true, |driver, mut job| driver.recover(&mut job, input));
        Recovered { tree: has_tree.then(|| self.tree(input)), errors }
    }

    pub(crate) fn drive<T>(
        &mut self,
        tree: bool,
        whole: bool,
        run: impl FnOnce(&mut Driver, Job<'_>) -> T,
    ) -> T {
        let program = &self.grammar.exact;
        let dispatch = ByName { program };
        let mut journal = Journal::<_, _, Vec<_>>::new(&dispatch, &mut self.hooks);
        let fast = Fast::Program(&self.grammar.optimized, self.entry.optimized);
        #[cfg(feature = "general")]
        let fast = if self.entry.is_general { Fast::General(&self.grammar.cfg) } else { fast };
        run(
            &mut self.driver,
            Job { fast, program, entry: self.entry.exact, tree, whole, host: journal.host() },
        )
    }

    pub(crate) fn tree<'a>(&mut self, input: &'a str) -> FlatTree<'a>
    where
        'g: 'a,
    {
        self.driver.take_tree(input, &self.grammar.exact, core::convert::identity)
    }
}

impl<H> fmt::Debug for Parser<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("rule", &self.entry.name).finish_non_exhaustive()
    }
}
