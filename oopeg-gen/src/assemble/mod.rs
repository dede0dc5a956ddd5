//! Assembles a plan into a program for the engine.

mod cfg;

use std::collections::HashMap;
use std::hash::Hash;

use oopeg_runtime::__private::{ByteSet, Cfg, Class, Hook, Kind, Op, Program, Routine, Strings};

use crate::charset::{Bytes, CharSet};
use crate::grammar::{Grammar, RuleId};
use crate::infer::Shapes;
use crate::plan::facts::Analysis;
use crate::plan::{Guard, Plan, Region, RoutineId, Step, schedule};

/// A choice of this many alternatives jumps through a table.
const SWITCH_FROM: usize = 4;

pub(crate) struct Assembled {
    pub(crate) program: Program,
    pub(crate) cfg: Cfg,
    /// The instruction that a parse from each entry rule starts at, or a general rule's nonterminal.
    pub(crate) entries: HashMap<RuleId, u32>,
}

/// Numbers distinct values in the order in which they come.
pub(crate) struct Pool<T> {
    pub(crate) values: Vec<T>,
    indices: HashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Pool<T> {
    pub(crate) fn new() -> Self {
        Self { values: Vec::new(), indices: HashMap::new() }
    }

    pub(crate) fn index(&mut self, value: T) -> u32 {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

pub(crate) fn assemble(
    grammar: &Grammar,
    shapes: &Shapes,
    plan: &Plan,
    analysis: &Analysis,
) -> Assembled {
    let mut assembler = Assembler {
        plan,
        analysis,
        ops: Vec::new(),
        routines: Pool::new(),
        sets: Pool::new(),
        classes: Pool::new(),
        strings: Pool::new(),
        targets: Vec::new(),
        stubs: HashMap::new(),
    };
    assembler.string("");
    grammar.texts.iter().for_each(|text| _ = assembler.string(text));
    plan.entries.iter().chain(&plan.syncs).for_each(|&id| assembler.stub(id));
    let cfg = assembler.cfg(grammar, shapes);
    let general = plan.productions.of.iter().filter(|&(&id, _)| grammar.general[id]);
    assembler.stubs.extend(general.map(|(&id, &index)| (id, index as u32)));
    let mut routines = Vec::new();
    while let Some(&id) = assembler.routines.values.get(routines.len()) {
        routines.push(Routine { start: assembler.here(), site: plan.routines[id].site });
        assembler.step(&plan.routines[id].body);
        assembler.ops.push(Op::Return);
    }
    let kind = |&(id, tag): &(RuleId, u16)| Kind {
        tag,
        name: assembler.string(&grammar.rules[id].item.name),
    };
    let kinds = shapes.tags.kinds.iter().map(kind).collect();
    let hook = |hook: &crate::grammar::Hook| Hook {
        name: assembler.string(&grammar.qualified(&hook.item)),
        scans: hook.is_terminal(),
    };
    let hooks = grammar.hooks.iter().map(hook).collect();
    let class = |set: &CharSet| Class {
        ascii: ByteSet((set.first_bytes() & Bytes::ASCII).words()),
        wide: set.wide_bounds().into(),
    };
    let program = Program {
        ops: assembler.ops.into(),
        routines: routines.into(),
        sets: assembler.sets.values.iter().map(|set| ByteSet(set.words())).collect(),
        targets: assembler.targets.into(),
        classes: assembler.classes.values.iter().map(class).collect(),
        regexes: plan.regexes.iter().map(|regex| regex.dfa.clone()).collect(),
        kinds,
        hooks,
        strings: Strings::Owned(assembler.strings.values),
    };
    Assembled { program, cfg, entries: assembler.stubs }
}

struct Assembler<'a> {
    plan: &'a Plan,
    analysis: &'a Analysis,
    ops: Vec<Op>,
    routines: Pool<RoutineId>,
    sets: Pool<Bytes>,
    classes: Pool<CharSet>,
    strings: Pool<String>,
    targets: Vec<u32>,
    /// Where a run of the engine starts, to call a routine and halt.
    stubs: HashMap<RoutineId, u32>,
}

impl Assembler<'_> {
    fn here(&self) -> u32 {
        self.ops.len() as u32
    }

    fn string(&mut self, text: &str) -> u32 {
        self.strings.index(text.into())
    }

    fn stub(&mut self, id: RoutineId) {
        self.stubs.insert(id, self.here());
        self.step(&schedule::entry(self.plan, self.analysis, id));
        self.ops.push(Op::Halt);
    }

    /// Adds an instruction whose target is still to be set by `land`.
    fn forward(&mut self, op: Op) -> usize {
        self.ops.push(op);
        self.ops.len() - 1
    }

    fn land(&mut self, from: usize) {
        let here = self.here();
        if let Op::Jump(to)
        | Op::Guard(_, to)
        | Op::Try(_, to)
        | Op::Iteration(to)
        | Op::Keep(to)
        | Op::Level(_, to)
        | Op::Not(_, to) = &mut self.ops[from]
        {
            *to = here;
        }
    }

    fn viable(&self, step: &Step) -> Bytes {
        if self.plan.dispatch { self.analysis.step(step).viable() } else { Bytes::ALL }
    }

    /// The instruction for a step that is one terminal.
    fn terminal(&mut self, step: &Step, name: u32) -> Option<Op> {
        Some(match step {
            Step::Literal(text) if text.len() == 1 => Op::Byte(text.as_bytes()[0], name),
            Step::Literal(text) => Op::Literal(self.string(text), name),
            Step::Class(set) => Op::Class(self.classes.index(set.clone()), name),
            Step::Run(set) => Op::Run(self.classes.index(set.clone()), name),
            Step::Regex(index) => Op::Regex(*index as u32, name),
            Step::Scan(hook) => Op::Scan(*hook, name),
            Step::Within(Region::Token(name), body) => {
                let name = self.string(name);
                return self.terminal(body, name);
            }
            Step::Repeat { body, min: 0, max: None, .. } if self.plan.dispatch => {
                match self.terminal(body, name)? {
                    Op::Class(class, name) => Op::Run(class, name),
                    _ => return None,
                }
            }
            Step::Within(Region::Spacing(_), body) => match self.terminal(body, name)? {
                Op::Run(class, _) => Op::Blank(class),
                _ => return None,
            },
            _ => return None,
        })
    }

    fn step(&mut self, step: &Step) {
        if let Some(op) = self.terminal(step, 0) {
            return self.ops.push(op);
        }
        match step {
            Step::Commit => self.ops.push(Op::Commit),
            Step::Stack(op) => self.ops.push(Op::Stack(*op)),
            Step::Pick(tag) => self.ops.push(Op::Pick(*tag)),
            Step::Close { tag, cull } => self.ops.push(Op::Close(*tag, *cull)),
            Step::Call(call) => {
                let op = if call.guard == Guard::Depth { Op::Nested } else { Op::Call };
                self.ops.push(op(self.routines.index(call.routine), call.level));
            }
            Step::Choice(alternatives) => self.choice(alternatives),
            Step::Repeat { body, min: 1, max: None, .. }
                if matches!(self.terminal(body, 0), Some(Op::Class(..))) =>
            {
                self.step(body);
                self.step(&body.clone().repeat(0, None));
            }
            Step::Repeat { body, min, max, has_items } => {
                let (counted, contextual) =
                    (*min > 0 || max.is_some(), self.analysis.step(body).contextual);
                self.ops.extend(counted.then_some(Op::Count(*min)));
                self.ops.extend(contextual.then_some(Op::States));
                let op = if *has_items {
                    Op::Iteration(0)
                } else {
                    Op::Try(self.sets.index(self.viable(body)), 0)
                };
                let exit = self.forward(op);
                self.step(body);
                self.ops.push(Op::Again(*min, max.unwrap_or(0)));
                self.land(exit);
                self.ops.extend(contextual.then_some(Op::Leave));
                self.ops.extend(counted.then_some(Op::Leave));
            }
            Step::Within(region, body) => self.region(region, body),
            _ => step.children().iter().for_each(|item| self.step(item)),
        }
    }

    fn choice(&mut self, alternatives: &[Step]) {
        let Some((last, others)) = alternatives.split_last() else {
            return self.ops.push(Op::Fail);
        };
        let viable: Vec<Bytes> =
            alternatives.iter().map(|alternative| self.viable(alternative)).collect();
        let mut later = vec![Bytes::NONE; viable.len()];
        (0..others.len()).rev().for_each(|at| later[at] = later[at + 1] | viable[at + 1]);
        // An exact program has to try every alternative at the place of an error.
        let skips = !self.plan.exact;
        let table = (skips && self.plan.dispatch && alternatives.len() >= SWITCH_FROM).then(|| {
            self.ops.push(Op::Switch(self.targets.len() as u32));
            self.targets.extend([0; 256]);
            self.targets.len() - 256
        });
        let (mut starts, mut exits) = (Vec::new(), Vec::new());
        for (at, alternative) in others.iter().enumerate() {
            let (set, is_sole) =
                (self.sets.index(viable[at]), skips && !viable[at].meets(later[at]));
            starts.push(self.here() + u32::from(is_sole));
            let next = self.forward(if is_sole { Op::Guard(set, 0) } else { Op::Try(set, 0) });
            self.step(alternative);
            exits.push(self.forward(if is_sole { Op::Jump(0) } else { Op::Keep(0) }));
            self.land(next);
        }
        starts.push(self.here());
        self.step(last);
        exits.into_iter().for_each(|exit| self.land(exit));
        for (byte, target) in table.iter().flat_map(|&table| (0..=255).zip(table..)) {
            self.targets[target] = starts
                [viable.iter().position(|bytes| bytes.contains(byte)).unwrap_or(others.len())];
        }
    }

    fn region(&mut self, region: &Region, body: &Step) {
        let op = match region {
            Region::Scope if self.analysis.step(body).is_loose() => Op::LooseScope,
            Region::Scope => Op::Scope,
            Region::Label(label) => Op::Label(*label),
            Region::LabelHead(label) => Op::LabelHead(*label),
            Region::And(name) => Op::And(self.string(name)),
            Region::Not(name) => Op::Not(self.string(name), 0),
            Region::Spacing(name) => {
                let facts = self.analysis.step(body);
                let matters = facts.fallible || facts.contextual || facts.commits;
                Op::Spacing(if matters { self.string(name) } else { 0 })
            }
            Region::Token(name) => Op::Token(self.string(name)),
            Region::Named(name) => Op::Named(self.string(name)),
            Region::Cached(_) | Region::Until(_) | Region::Sieve(_) => return self.step(body),
            Region::Probe(probe) => Op::Probe(*probe),
            Region::Push => Op::Push,
            Region::Measure => Op::Measure,
            Region::Test(hook, name) => Op::Test(*hook, self.string(name)),
            Region::Item(sync) => Op::Item(self.stubs[sync]),
            Region::Level(level) => Op::Level(*level, 0),
            Region::When(bytes) => Op::Guard(self.sets.index(*bytes), 0),
        };
        let start = self.forward(op);
        self.step(body);
        self.ops.extend((!matches!(op, Op::Level(..) | Op::Guard(..))).then_some(Op::Leave));
        self.land(start);
    }
}
