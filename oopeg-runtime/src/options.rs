//! The options and figures that the parsers of compiled and of loaded grammars share.

/// Declares them as methods of a type that has a `driver`.
macro_rules! parser_options {
    () => {
        /// Sets how many recursive calls of rules may be open at once. One level of brackets
        /// usually takes one or two. The default is 20,000, or 128 for code that was generated
        /// without `std`. There the call stack cannot grow, so this also limits the levels of a
        /// typed tree.
        ///
        /// Deeper input gives [`ErrorKind::TooDeep`](crate::ErrorKind::TooDeep).
        #[must_use]
        pub fn max_depth(mut self, depth: usize) -> Self {
            self.driver.options.max_depth = depth;
            self
        }

        /// Sets how many [`steps`](Self::steps) a pass over the input may take. A valid input takes
        /// one pass, and an invalid one up to two more, which are less thrifty. By default there
        /// is no limit.
        ///
        /// More work gives [`ErrorKind::TooManySteps`](crate::ErrorKind::TooManySteps).
        #[must_use]
        pub fn max_steps(mut self, steps: u64) -> Self {
            self.driver.options.max_steps = steps;
            self
        }

        /// Keeps only so many results of each memoized rule, indexed by position, as `#[memo(n)]`
        /// does for one rule. Zero, the default, keeps all that may be needed.
        ///
        /// No result changes, but **the time is no longer sure to be linear**, and can be
        /// exponential. For input that you do not trust, set [`max_steps`](Self::max_steps) too.
        #[must_use]
        pub fn memo_window(mut self, entries: u32) -> Self {
            self.driver.options.memo_window = entries;
            self
        }

        /// Sets whether a parse keeps the nodes made inside `_`, for
        /// [`take_trivia`](Self::take_trivia). That takes a second, slower pass.
        #[cfg(feature = "alloc")]
        #[must_use]
        pub fn trivia(mut self, keep: bool) -> Self {
            self.driver.options.trivia = keep;
            self
        }

        /// Sets how many entries the chart of a general rule may have. Each takes about 25 bytes.
        /// The default is four million, and 64 more for each byte of input; the most is 2²⁹.
        ///
        /// A larger chart gives [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge). So does a token
        /// that consumes nothing and makes new contexts at one position, as on a cycle: more than
        /// 4,000 of them, and more than one for each thousand entries allowed.
        #[cfg(feature = "general")]
        #[must_use]
        pub fn max_chart(mut self, entries: usize) -> Self {
            self.driver.options.general.chart = Some(entries);
            self
        }

        /// Sets how many grammars may be alive at one position, by `@reflect`. The default is 256.
        ///
        /// More give [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge).
        #[cfg(feature = "general")]
        #[must_use]
        pub fn max_grammars(mut self, grammars: usize) -> Self {
            self.driver.options.general.grammars = grammars;
            self
        }

        /// The entries that the chart had in the latest parse: items, and the ways to make them.
        #[cfg(feature = "general")]
        pub fn chart_entries(&self) -> usize {
            self.driver.costs.chart
        }

        /// The work of the latest parse: recursive calls, plus evaluations of memoized rules.
        ///
        /// It is for comparing inputs and grammars, and may differ between versions.
        pub fn steps(&self) -> u64 {
            self.driver.costs.steps
        }

        /// The most memory that the memo held during the latest parse, in bytes.
        pub fn memo_bytes(&self) -> usize {
            self.driver.costs.memo_bytes
        }
    };
}

pub(crate) use parser_options;
