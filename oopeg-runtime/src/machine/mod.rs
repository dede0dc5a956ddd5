//! The state of one parse, shared by compiled parsers and the engine.
//!
//! A rule is a function from a position to the position after its match. When it
//! fails it may leave the state changed; whoever tries something else next
//! rewinds to a [`Mark`] first.

pub(crate) mod buffer;
mod cache;
pub(crate) mod compact;
mod context;
mod depth;
mod edges;
mod entries;
mod growth;
mod history;
mod memo;
mod results;
#[cfg(feature = "alloc")]
mod table;
pub(crate) mod tape;
mod terminals;

use crate::engine::program::Program;
use crate::fault::Fault;
use crate::hooks::Host;
use crate::stack;
use buffer::Buffer;
pub(crate) use cache::CacheCell;
pub(crate) use context::Context;
pub(crate) use edges::{Edges, Scope};
pub use entries::StackOp;
pub(crate) use growth::{Growth, Round};
pub(crate) use history::Change;
use history::History;
pub use memo::Site;
pub(crate) use memo::TREE_MODE;
use results::Results;
pub use tape::Cull;
use tape::Tape;

/// A compiled rule.
pub(crate) type RuleFn = fn(&mut State<'_>, usize) -> Option<usize>;

/// The memory that a parser keeps from one parse to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    pub(crate) tape: Tape,
    pub(crate) memo: Results,
    pub(crate) growing: Buffer<Growth>,
    pub(crate) history: History,
}

impl Buffers {
    #[inline]
    pub(crate) fn reset(&mut self, memo_window: u32) {
        self.tape.clear();
        self.memo.reset(memo_window);
        self.growing.clear();
        self.history.clear();
    }
}

/// A parse in progress.
pub struct State<'a> {
    /// The bytes of `text`; emptied by a fault, so that every terminal then fails.
    input: &'a [u8],
    pub(crate) text: &'a str,
    /// The grammar as written, for the strings of `@push_text`.
    program: &'a Program,
    pub(crate) tape: Tape,
    pub(crate) edges: Edges,
    pub(crate) buffers: &'a mut Buffers,
    /// How many times `$` has been passed. A choice is closed once this has changed.
    pub(crate) commits: u32,
    /// The position of the outermost open predicate that contains a `$`.
    hold: u32,
    context: Context,
    host: Option<&'a mut dyn Host>,
    /// How many more nested calls may be open at once.
    pub(crate) depth_left: usize,
    stack_floor: usize,
    /// The number of nested calls and of memoized rules evaluated so far.
    pub(crate) steps: u64,
    pub(crate) max_steps: u64,
    /// The steps that went into results now in the memo.
    banked: u64,
    /// One more than the farthest position at which each memoized rule has been tried.
    tried: [u32; memo::WATERMARKS],
    /// The latest result of each cached token.
    tokens: [memo::Token; memo::TOKENS],
    /// For the engine: one more than the farthest failure within the current attempt.
    pub(crate) reach: u32,
    /// Whether anything has looked for input beyond the end, so that more could change the result.
    pub(crate) starved: bool,
    pub(crate) fault: Option<(Fault, usize)>,
}

/// What backtracking restores of the tree.
#[derive(Clone, Copy)]
pub struct Mark {
    tape: usize,
    edges: Edges,
}

/// What a predicate restores, besides the position.
#[derive(Clone, Copy)]
pub struct Lookahead {
    commits: u32,
    hold: u32,
    context: Context,
}

/// Everything that can be restored, for code that cannot tell what will change.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot {
    pub(crate) tape: u32,
    pub(crate) edges: Edges,
    pub(crate) commits: u32,
    hold: u32,
    context: Context,
    work: u32,
    pub(crate) reach: u32,
}

/// What a parse that waits for more input keeps, besides its buffers.
#[cfg(feature = "std")]
pub(crate) struct Progress {
    snapshot: Snapshot,
    steps: u64,
    banked: u64,
    tried: [u32; memo::WATERMARKS],
}

#[cfg(feature = "std")]
impl State<'_> {
    pub(crate) fn progress(&self) -> Progress {
        let Self { steps, banked, tried, .. } = *self;
        Progress { snapshot: self.snapshot(), steps, banked, tried }
    }

    pub(crate) fn carry_on(&mut self, progress: &Progress) {
        Progress { steps: self.steps, banked: self.banked, tried: self.tried, .. } = *progress;
        Snapshot {
            edges: self.edges,
            commits: self.commits,
            hold: self.hold,
            context: self.context,
            ..
        } = progress.snapshot;
    }
}

impl<'a> State<'a> {
    #[inline]
    pub(crate) fn new(
        text: &'a str,
        program: &'a Program,
        buffers: &'a mut Buffers,
        host: Option<&'a mut dyn Host>,
        max_depth: usize,
        max_steps: u64,
    ) -> Self {
        Self {
            input: text.as_bytes(),
            text,
            program,
            tape: core::mem::take(&mut buffers.tape),
            edges: Edges::open(0),
            buffers,
            commits: 0,
            hold: u32::MAX,
            context: Context::INITIAL,
            host,
            depth_left: max_depth,
            stack_floor: stack::floor(),
            steps: 0,
            max_steps,
            banked: 0,
            tried: [0; memo::WATERMARKS],
            tokens: [memo::Token::NONE; memo::TOKENS],
            reach: 0,
            starved: false,
            fault: None,
        }
    }

    /// Gives the tape back to the buffers.
    #[inline]
    pub(crate) fn end(&mut self) {
        if self.tape.is_full() {
            self.fault = Some((Fault::TooManyNodes, 0));
        }
        core::mem::swap(&mut self.buffers.tape, &mut self.tape);
    }

    /// Ends the parse. Callers may go on trying alternatives, but nothing matches
    /// any more, and the fault overrides whatever they conclude.
    #[cold]
    pub(crate) fn abort(&mut self, fault: Fault, pos: usize) -> Option<usize> {
        self.fault.get_or_insert((fault, pos));
        self.input = &[];
        self.stack_floor = usize::MAX;
        None
    }

    /// Remembers the tree so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&self) -> Mark {
        Mark { tape: self.tape.len(), edges: self.edges }
    }

    /// Goes back to a mark.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rewind<const TREE: bool>(&mut self, mark: Mark) {
        if TREE {
            self.tape.rewind(mark.tape);
            self.edges = mark.edges;
        }
    }

    #[inline]
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot {
            tape: self.tape.len() as u32,
            edges: self.edges,
            commits: self.commits,
            hold: self.hold,
            context: self.context,
            work: (self.steps - self.banked) as u32,
            reach: self.reach,
        }
    }

    #[inline]
    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        self.restore_tree(snapshot);
        self.commits = snapshot.commits;
        self.hold = snapshot.hold;
        self.set_context(snapshot.context);
    }

    #[inline]
    pub(crate) fn restore_tree(&mut self, snapshot: &Snapshot) {
        self.tape.rewind(snapshot.tape as usize);
        self.edges = snapshot.edges;
    }

    /// Runs code that makes a tree because hooks need its spans, and keeps the tree only if `TREE`.
    #[inline]
    pub fn measured<const TREE: bool>(&mut self, pos: usize, code: RuleFn) -> Option<usize> {
        let mark = self.mark();
        let end = code(self, pos);
        if !TREE {
            self.rewind::<true>(mark);
        }
        end
    }

    /// Passes a `$`.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub fn commit(&mut self, pos: usize) {
        self.commits = self.commits.wrapping_add(1);
        #[cfg(feature = "alloc")]
        {
            let growing = self.buffers.growing.first().map_or(u32::MAX, |growth| growth.pos);
            self.buffers.memo.table.release((pos as u32).min(self.hold).min(growing));
        }
    }

    /// A number that changes whenever a `$` is passed.
    #[inline]
    pub fn commits(&self) -> u32 {
        self.commits
    }

    /// Forgets the `$`s that a discarded match has passed.
    #[inline]
    pub fn set_commits(&mut self, commits: u32) {
        self.commits = commits;
    }

    /// Enters a predicate whose operand may commit or change the context.
    #[inline]
    pub fn look_ahead(&mut self, pos: usize) -> Lookahead {
        let saved = Lookahead { commits: self.commits, hold: self.hold, context: self.context };
        self.hold = self.hold.min(pos as u32);
        saved
    }

    /// Leaves a predicate.
    #[inline]
    pub fn look_back(&mut self, saved: Lookahead) {
        (self.commits, self.hold) = (saved.commits, saved.hold);
        self.set_context(saved.context);
    }
}
