//! Listens to the probes of a grammar, and writes a line for each thing that happens.
//!
//! The line that opens a call is held back until something is logged inside it, so that any
//! other call takes one line.

use std::collections::HashMap;
use std::ops::{ControlFlow, Range};

use oopeg_gen::internal::probe::{Observer, Probed, Role};

use super::lines::Lines;
use super::unqualified;

/// A probe that has been entered and not left.
#[derive(Clone, Copy, Default)]
struct Open {
    probe: u32,
    start: usize,
    /// The rule or macro that it is, if that is logged.
    logged: Option<usize>,
    /// How many logged calls are open, with this one.
    depth: usize,
    /// Whether it is or lies in something whose inside is not logged.
    is_muted: bool,
    /// The latest `$` when it was entered.
    commit: Commit,
    /// For a call, how often its expression has been run, and the farthest that has matched.
    rounds: usize,
    best: Option<usize>,
    /// For a call, where the innermost call of its rule around it started.
    outer: Option<usize>,
}

/// How many `$`s hold, and where the latest was passed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Commit {
    count: u64,
    pos: usize,
}

pub(super) struct Log<'a> {
    probed: &'a Probed,
    chosen: Option<&'a [bool]>,
    lines: Lines<'a>,
    open: Vec<Open>,
    /// How many of those have had their opening line, if they are to have one.
    announced: usize,
    commit: Commit,
    /// Where a call last passed a `$`, by its rule and start. A memo hit passes that again.
    committed: HashMap<(usize, usize), usize>,
    /// Where the innermost call of each rule started.
    running_at: Vec<Option<usize>>,
}

impl<'a> Log<'a> {
    pub(super) fn new(probed: &'a Probed, chosen: Option<&'a [bool]>, lines: Lines<'a>) -> Self {
        let (open, commit, committed) = Default::default();
        let running_at = vec![None; probed.rules.len()];
        Self { probed, chosen, lines, open, announced: 0, commit, committed, running_at }
    }

    /// Says why a match does not make a parse, or why the log ends early.
    pub(super) fn finish(mut self, end: ControlFlow<(), Option<usize>>) {
        match end {
            ControlFlow::Break(()) => {
                self.announce();
                self.lines.write(0, format_args!("note: the trace stops here, at a limit"));
            }
            ControlFlow::Continue(Some(end)) if end < self.lines.input.len() => {
                let (place, rest) = (self.lines.place(end), self.lines.ahead(end));
                self.lines.write(0, format_args!("input is left over at {place}: {rest}"));
            }
            ControlFlow::Continue(_) => {}
        }
    }

    fn role(&self, probe: u32) -> Role {
        self.probed.probes[probe as usize].role
    }

    fn is_chosen(&self, rule: usize) -> bool {
        self.chosen.is_none_or(|chosen| chosen[rule])
    }

    fn innermost(&self) -> Open {
        self.open.last().copied().unwrap_or_default()
    }

    fn push(&mut self, probe: u32, start: usize) {
        let (around, role) = (self.innermost(), self.role(probe));
        let is_muted = around.is_muted
            || role == Role::Sync
            || (role == Role::Spacing && self.chosen.is_none());
        let (rule, outer) = match role {
            Role::Call(rule) => (Some(rule), self.running_at[rule].replace(start)),
            Role::Macro(rule) => (Some(rule), None),
            _ => (None, None),
        };
        let logged = rule.filter(|&rule| !is_muted && self.is_chosen(rule));
        let (depth, commit) = (around.depth + usize::from(logged.is_some()), self.commit);
        let open = Open { probe, start, logged, depth, is_muted, commit, outer, ..Open::default() };
        self.open.push(open);
    }

    fn pop(&mut self) -> Option<Open> {
        let open = self.open.pop()?;
        if let Role::Call(rule) = self.role(open.probe) {
            self.running_at[rule] = open.outer;
        }
        self.announced = self.announced.min(self.open.len());
        Some(open)
    }

    /// Writes the opening lines that have been held back.
    fn announce(&mut self) {
        for index in self.announced..self.open.len() {
            let Open { logged: Some(rule), start, depth, .. } = self.open[index] else { continue };
            let (name, place) = (self.name(rule), self.lines.place(start));
            let ahead = self.lines.ahead(start);
            self.lines.write(depth - 1, format_args!("{name} {place} tries {ahead}"));
        }
        self.announced = self.open.len();
    }

    /// Writes a line inside all that is open.
    fn say(&mut self, name: &str, pos: usize, what: &str) {
        self.announce();
        let place = self.lines.place(pos);
        self.lines.write(self.innermost().depth, format_args!("{name} {place} {what}"));
    }

    fn name(&self, rule: usize) -> &'a str {
        unqualified(&self.probed.rules[rule].name)
    }

    fn start_round(&mut self, rule: usize) {
        let Some(call) = self.open.last_mut() else { return };
        call.rounds += 1;
        if let Open { logged: Some(_), best: Some(best), start, rounds, .. } = *call
            && self.probed.rules[rule].cycle.is_some()
        {
            let what = format!("round {rounds}, with {}", self.lines.stretch(start..best));
            self.say(self.name(rule), start, &what);
        }
    }

    /// A round of a left recursion that gets no further is discarded, with its `$`s.
    fn end_round(&mut self, rule: usize, round: &Open, end: Option<usize>) {
        let Some(call) = self.open.last_mut() else { return };
        if end.is_some() && end <= call.best && self.probed.rules[rule].cycle.is_some() {
            self.commit = round.commit;
        }
        call.best = call.best.max(end);
    }

    fn pass_commit(&mut self, pos: usize) {
        self.commit = Commit { count: self.commit.count + 1, pos };
    }

    fn end_call(&mut self, rule: usize, call: &Open, end: Option<usize>) {
        let is_seed = call.outer == Some(call.start);
        if self.commit != call.commit {
            self.committed.insert((rule, call.start), self.commit.pos);
        } else if let Some(&pos) = self.committed.get(&(rule, call.start))
            && call.rounds == 0
            && !is_seed
        {
            self.pass_commit(pos);
        }
        let origin = match call.rounds {
            0 if is_seed => " (left recursion)",
            0 => " (memo hit)",
            _ => "",
        };
        self.say_result(call, end, origin);
    }

    fn say_result(&mut self, open: &Open, end: Option<usize>, origin: &str) {
        let name = match open.logged {
            Some(rule) => self.name(rule),
            None if end.is_none() && self.is_outermost_spacing(open) => "_",
            None => return,
        };
        let result = match end {
            Some(end) => format!("matched {}", self.lines.stretch(open.start..end)),
            None if self.commit == open.commit => {
                format!("failed at {}", self.lines.ahead(open.start))
            }
            None => format!("failed after the commit at {}", self.lines.place(self.commit.pos)),
        };
        self.say(name, open.start, &(result + origin));
    }

    fn is_outermost_spacing(&self, open: &Open) -> bool {
        self.role(open.probe) == Role::Spacing && open.is_muted && !self.innermost().is_muted
    }
}

impl Observer for Log<'_> {
    fn enter(&mut self, probe: u32, pos: usize) -> ControlFlow<()> {
        if let Role::Evaluation(rule) = self.role(probe) {
            self.start_round(rule);
        }
        self.push(probe, pos);
        self.lines.flow
    }

    fn leave(&mut self, probe: u32, end: Option<usize>) {
        let Some(open) = self.pop() else { return };
        match self.role(probe) {
            Role::Call(rule) => self.end_call(rule, &open, end),
            Role::Macro(_) | Role::Spacing => self.say_result(&open, end, ""),
            Role::Evaluation(rule) => self.end_round(rule, &open, end),
            Role::Predicate | Role::Sync => self.commit = open.commit,
            Role::Commit => {
                self.pass_commit(open.start);
                if self.is_chosen(self.probed.probes[probe as usize].rule) {
                    self.say("$", open.start, "commits");
                }
            }
            _ => {}
        }
    }

    /// The first probe is the call that starts the parse, of which the engine knows nothing.
    fn recover(&mut self, skipped: Range<usize>, open: &mut dyn Iterator<Item = (u32, usize)>) {
        let mut open = open.peekable();
        let is_still_open = |it: &&Open| open.next_if_eq(&(it.probe, it.start)).is_some();
        let kept = 1 + self.open.iter().skip(1).take_while(is_still_open).count();
        while self.open.len() > kept {
            self.pop();
        }
        self.announce();
        open.for_each(|(probe, start)| self.push(probe, start));
        self.announced = self.open.len();
        for open in &mut self.open {
            (open.rounds, open.commit) = (open.rounds.max(1), self.commit);
        }
        self.committed.clear();
        let what = format!("gives up {}", self.lines.stretch(skipped.clone()));
        self.say("#[recover]", skipped.start, &what);
    }

    fn derive(&mut self, symbol: u32, matched: Range<usize>) -> ControlFlow<()> {
        for probe in self.probed.derived(symbol) {
            if let Role::Call(rule) | Role::Macro(rule) = self.role(probe)
                && self.is_chosen(rule)
            {
                let what = format!("matched {} (general)", self.lines.stretch(matched.clone()));
                self.say(self.name(rule), matched.start, &what);
            }
        }
        self.lines.flow
    }
}
