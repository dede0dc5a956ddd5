//! The bounds on a grammar. Each keeps the generator, or rustc after it, quick.

/// Levels of parentheses, prefixes or namespaces, as written.
pub(crate) const NESTING: usize = 100;
/// Levels of expressions and macros together, after expansion.
pub(crate) const EXPANDED_NESTING: usize = 400;
/// Expressions in one rule, after expansion.
pub(crate) const RULE_SIZE: usize = 100_000;
/// Expressions in all rules, after expansion.
pub(crate) const GRAMMAR_SIZE: usize = 2_000_000;
/// Rules, including those of instances.
pub(crate) const RULES: usize = 30_000;
/// Namespaces, including instances.
pub(crate) const NAMESPACES: usize = 5_000;
/// Instances inside instances.
pub(crate) const INSTANCE_DEPTH: usize = 32;
/// Bytes of the automaton of one regular expression.
pub(crate) const REGEX_BYTES: usize = 1 << 20;
/// The count of a repetition whose items can be empty, which no input length bounds.
pub(crate) const EMPTY_REPEATS: u32 = 1_000;
/// The count of a repetition of something general, which is written out.
pub(crate) const GENERAL_REPEATS: u32 = 1_000;
