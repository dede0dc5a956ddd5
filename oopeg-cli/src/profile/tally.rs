//! Listens to the probes of a grammar, and counts.

use std::ops::ControlFlow;

use oopeg_gen::internal::probe::{Observer, Probed, Role};

use super::commits::{Commits, Mark};
use super::progress::Progress;
use super::repeats::Repeats;

/// Progress is offered after this many calls.
const PROGRESS_EVERY: u64 = 1 << 16;
/// Matching this many bytes is as much work as entering a probe.
const BYTES_PER_WORK: usize = 16;

/// What one rule has done.
#[derive(Clone, Default)]
pub(super) struct RuleCounts {
    pub(super) calls: u64,
    pub(super) evaluations: u64,
    /// Calls that failed.
    pub(super) failures: u64,
    /// Calls that the memo answered.
    pub(super) hits: u64,
    /// Bytes that its own terminals matched, and that a terminal had matched before.
    pub(super) rescanned: u64,
    /// The window that keeps every result that is asked for again, or zero if none is.
    pub(super) window: u32,
    /// How many results a full memo stores, and the work that its hits save.
    pub(super) stored: u64,
    pub(super) saved: u64,
}

/// How one probe has fared.
#[derive(Clone, Default)]
pub(super) struct ProbeCounts {
    pub(super) tries: u64,
    pub(super) matches: u64,
    /// Bytes that it had matched when it failed.
    pub(super) given_back: u64,
}

/// A probe that has been entered and not left.
struct Open {
    start: usize,
    /// The farthest end of anything that has matched inside.
    reach: usize,
    mark: Mark,
    /// Whether a predicate or a left recursion around it keeps a `$` from releasing anything.
    is_held: bool,
}

/// A call that has not returned.
struct Call {
    rule: usize,
    work_before: u64,
    rounds: u64,
    kind: CallKind,
    /// Where a left recursion around it is in a later round.
    regrowing_at: Option<usize>,
    /// What `running_at` was for the rule, and `growing_at` for its cycle.
    outer: [Option<usize>; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CallKind {
    /// The first of its rule at its position.
    First,
    Repeat,
    /// One that a full memo would have spared, or whose result holds only within a left recursion.
    Passing,
    /// One that a left recursion answers with its result so far.
    Seed,
}

/// The counts over all inputs.
pub(super) struct Tally<'a> {
    probed: &'a Probed,
    progress: &'a Progress,
    pub(super) rules: Vec<RuleCounts>,
    pub(super) probes: Vec<ProbeCounts>,
    pub(super) commits: Commits,
    /// The probes entered, and a share for the bytes matched.
    pub(super) work: u64,
    repeats: Repeats,
    input: Input,
}

/// The state within one input.
#[derive(Default)]
struct Input {
    length: usize,
    calls_left: u64,
    /// The farthest end of a terminal.
    scanned: usize,
    open: Vec<Open>,
    calls: Vec<Call>,
    /// Where the innermost call of each rule started, and that of a rule of each cycle.
    running_at: Vec<Option<usize>>,
    growing_at: Vec<Option<usize>>,
    /// Whether each rule is in a `CallKind::Repeat`.
    is_repeating: Vec<bool>,
    /// How many are.
    repeating: usize,
}

impl<'a> Tally<'a> {
    pub(super) fn new(probed: &'a Probed, progress: &'a Progress) -> Self {
        Self {
            probed,
            progress,
            rules: vec![RuleCounts::default(); probed.rules.len()],
            probes: vec![ProbeCounts::default(); probed.probes.len()],
            commits: Commits::new(&probed.probes),
            work: 0,
            repeats: Repeats::default(),
            input: Input::default(),
        }
    }

    pub(super) fn start_input(&mut self, length: usize, max_calls: u64, is_accepted: bool) {
        let rules = self.rules.len();
        self.repeats.reset(rules, length);
        self.commits.start_input(is_accepted);
        self.input = Input {
            length,
            calls_left: max_calls,
            running_at: vec![None; rules],
            growing_at: vec![None; rules],
            is_repeating: vec![false; rules],
            ..Input::default()
        };
    }

    fn enter_call(&mut self, rule: usize, pos: usize) -> ControlFlow<()> {
        let input = &mut self.input;
        let Some(left) = input.calls_left.checked_sub(1) else { return ControlFlow::Break(()) };
        input.calls_left = left;
        if left % PROGRESS_EVERY == 0 {
            self.progress.within(input.scanned, input.length);
        }
        let cycle = self.probed.rules[rule].cycle;
        let outer = [
            input.running_at[rule].replace(pos),
            cycle.and_then(|cycle| input.growing_at[cycle].replace(pos)),
        ];
        let regrowing_at = input.calls.last().and_then(|caller| caller.regrowing_at);
        let kind = match outer.map(|start| start == Some(pos)) {
            [true, _] => CallKind::Seed,
            [_, true] => CallKind::Passing,
            _ if input.is_repeating[rule] => CallKind::Passing,
            _ => self.look_up(rule, pos, regrowing_at == Some(pos)),
        };
        self.rules[rule].calls += 1;
        let call = Call { rule, work_before: self.work, rounds: 0, kind, regrowing_at, outer };
        self.input.calls.push(call);
        ControlFlow::Continue(())
    }

    /// What a repeat within another saves is credited to the outer one. One in a later round
    /// saves nothing, as generated parsers turn such rounds into a loop.
    fn look_up(&mut self, rule: usize, pos: usize, is_later_round: bool) -> CallKind {
        let Some(repeat) = self.repeats.find(rule, pos) else { return CallKind::First };
        let counts = &mut self.rules[rule];
        counts.window = counts.window.max(repeat.window);
        counts.saved +=
            if is_later_round || self.input.repeating > 0 { 0 } else { repeat.cost.into() };
        self.input.is_repeating[rule] = true;
        self.input.repeating += 1;
        CallKind::Repeat
    }

    fn enter_evaluation(&mut self, pos: usize) {
        let call = self.input.calls.last_mut().expect("an evaluation is within its call");
        self.rules[call.rule].evaluations += 1;
        call.rounds += 1;
        if call.rounds > 1 {
            call.regrowing_at = Some(pos);
        }
    }

    fn leave_call(&mut self, start: usize, has_failed: bool) {
        let input = &mut self.input;
        let Call { rule, work_before, rounds, kind, outer, .. } =
            input.calls.pop().expect("every call that is left was entered");
        input.running_at[rule] = outer[0];
        if let Some(cycle) = self.probed.rules[rule].cycle {
            input.growing_at[cycle] = outer[1];
        }
        let counts = &mut self.rules[rule];
        counts.failures += u64::from(has_failed);
        counts.hits += u64::from(rounds == 0 && kind != CallKind::Seed);
        match kind {
            CallKind::First => {
                counts.stored += 1;
                self.commits.store();
                self.repeats.store(rule, start, self.work - work_before);
            }
            CallKind::Repeat => {
                input.is_repeating[rule] = false;
                input.repeating -= 1;
            }
            CallKind::Passing | CallKind::Seed => {}
        }
    }

    fn scan(&mut self, rule: usize, start: usize, end: usize) {
        self.rules[rule].rescanned += end.min(self.input.scanned).saturating_sub(start) as u64;
        self.input.scanned = self.input.scanned.max(end);
        self.work += ((end - start) / BYTES_PER_WORK) as u64;
    }
}

impl Observer for Tally<'_> {
    fn enter(&mut self, probe: u32, pos: usize) -> ControlFlow<()> {
        let mut is_held = self.input.open.last().is_some_and(|outer| outer.is_held);
        match self.probed.probes[probe as usize].role {
            Role::Call(rule) => self.enter_call(rule, pos)?,
            Role::Evaluation(rule) => {
                self.enter_evaluation(pos);
                is_held |= self.probed.rules[rule].cycle.is_some();
            }
            Role::Predicate => is_held = true,
            _ => {}
        }
        self.work += 1;
        self.probes[probe as usize].tries += 1;
        self.input.open.push(Open { start: pos, reach: pos, mark: self.commits.mark(), is_held });
        ControlFlow::Continue(())
    }

    fn leave(&mut self, number: u32, end: Option<usize>) {
        let open = self.input.open.pop().expect("every probe that is left was entered");
        let reach = open.reach.max(end.unwrap_or(0));
        if let Some(outer) = self.input.open.last_mut() {
            outer.reach = outer.reach.max(reach);
        }
        let counts = &mut self.probes[number as usize];
        if end.is_some() {
            counts.matches += 1;
        } else {
            counts.given_back += (reach - open.start) as u64;
            self.commits.fail(open.mark);
        }
        let probe = &self.probed.probes[number as usize];
        match (probe.role, end) {
            (Role::Call(_), _) => self.leave_call(open.start, end.is_none()),
            (Role::Terminal, Some(end)) => self.scan(probe.rule, open.start, end),
            (Role::Item, Some(_)) if !open.is_held => self.commits.pass_item(number, open.mark),
            (Role::Commit, _) if !open.is_held => self.commits.pass_commit(),
            _ => {}
        }
    }
}
