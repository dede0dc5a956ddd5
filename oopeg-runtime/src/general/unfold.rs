//! Writes one reading of a forest to the tape.
//!
//! Its tokens are matched again in order, now making their nodes, so spans, labels, culling and
//! trivia come about just as they do for PEG rules.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::ambiguity;
use super::chart::{COMPLETE, Chart, Family, NONE};
use super::syntax::Refusal;
use crate::engine::cfg::{Access, Cfg, Nonterminal, Symbol};
use crate::engine::vm::Vm;
use crate::fault::Fault;
use crate::machine::compact::Compactor;
use crate::machine::tape::Record;
use crate::machine::{Cull, Edges, Scope};
use crate::tree::links::Links;
use crate::{FlatTree, Text};

/// The name of each node of an added production, by its index on the tape.
pub(crate) type Names = Vec<(u32, Text)>;

pub(crate) fn name_at(names: &[(u32, Text)], index: usize) -> Option<&Text> {
    let at = names.binary_search_by_key(&index, |&(index, _)| index as usize);
    Some(&names[at.ok()?].1)
}

/// Finds the nodes that have these names, which are in the order of the tape.
pub(super) fn locate(names: Vec<Text>, cfg: &Cfg, tape: &[Record]) -> Names {
    if names.is_empty() {
        return Names::new();
    }
    let open =
        |rule: &Nonterminal| if let Access::Open(tag) = rule.access { Some(tag) } else { None };
    let tags: BTreeSet<u16> = cfg.rules.iter().filter_map(open).chain([cfg.extension]).collect();
    let added = (0..).zip(tape).filter(|(_, record)| tags.contains(&record.tag));
    added.map(|(index, _)| index).zip(names).collect()
}

/// Which family to take at each node that has several, in the order in which they are met.
#[derive(Default)]
pub(super) struct Decisions {
    /// The family, and the one after it.
    taken: Vec<(u32, u32)>,
    next: usize,
}

impl Decisions {
    fn take(&mut self, chart: &Chart, first: u32) -> u32 {
        if self.next == self.taken.len() {
            self.taken.push((first, chart.families[first as usize].next));
        }
        self.next += 1;
        self.taken[self.next - 1].0
    }

    /// Moves on to the next reading, unless there is none.
    pub(super) fn advance(&mut self, chart: &Chart) -> Option<()> {
        self.next = 0;
        let (_, family) =
            core::iter::from_fn(|| self.taken.pop()).find(|&(_, next)| next != NONE)?;
        self.taken.push((family, chart.families[family as usize].next));
        Some(())
    }
}

enum Task {
    Completion(u32),
    /// A completion, inside a node that is named after its rule.
    Started(u32),
    Terminal(u32),
    Label(Scope, u16),
    Close {
        scope: Scope,
        outer: Edges,
        cull: Option<Cull>,
        name: Option<Text>,
    },
}

/// Why a reading was not written.
pub(super) enum Stop {
    Fault,
    Ambiguous,
}

struct Unfolder<'u, 'v, 'a> {
    vm: &'u mut Vm<'v, 'a>,
    cfg: &'u Cfg,
    chart: &'u mut Chart,
    decisions: Option<&'u mut Decisions>,
    pos: usize,
    /// How many nodes of the forest have been met, each as often as it stands in the reading.
    visits: usize,
    /// What is still to do, last first.
    tasks: Vec<Task>,
    /// The tag of each node that is open.
    tags: Vec<u16>,
    names: Vec<Text>,
}

/// Writes the completion that the root, or an item after its first symbol, stands for. Without
/// `decisions` it must have only one reading. Returns the names of the added nodes.
pub(super) fn unfold(
    vm: &mut Vm<'_, '_>,
    cfg: &Cfg,
    chart: &mut Chart,
    node: u32,
    decisions: Option<&mut Decisions>,
) -> Result<Vec<Text>, Stop> {
    let (pos, tasks, tags, names) =
        (chart.stretch(node).0 as usize, Vec::new(), Vec::new(), Vec::new());
    let mut unfolder = Unfolder { vm, cfg, chart, decisions, pos, visits: 0, tasks, tags, names };
    let first = unfolder.family(node)?.ok_or(Stop::Fault)?;
    unfolder.completion(first.right)?;
    while let Some(task) = unfolder.tasks.pop() {
        unfolder.run(task)?;
    }
    Ok(unfolder.names)
}

/// The tree of what an item has matched for `@reflect`, in the midst of a parse. Gives `None`
/// after a fault.
pub(super) fn apart<'t, 'v: 't, 'a: 't>(
    vm: &mut Vm<'v, 'a>,
    cfg: &Cfg,
    chart: &mut Chart,
    item: u32,
) -> Result<Option<FlatTree<'t>>, Refusal> {
    let (mark, first) = (vm.state.mark(), vm.state.tape.len());
    vm.state.set_context(chart.call(chart.node(item).call).context);
    vm.state.edges = Edges::open(chart.stretch(item).0 as usize);
    let unfolded = unfold(vm, cfg, chart, item, None);
    let mut compactor = Compactor::default();
    let copied = compactor.copy_from(&vm.state.tape.records, first);
    vm.state.rewind::<true>(mark);
    let (text, program) = (vm.state.text, vm.program);
    if let Err(Stop::Ambiguous) = unfolded {
        return Err(ambiguity::describe(chart, program, text, item));
    }
    let links = (unfolded.is_ok() && copied.is_ok()).then(|| Links::new(&compactor.copy));
    let parts = links.map(|links| (compactor.copy.into_vec().into(), links));
    Ok(parts.map(|parts| FlatTree::new(parts, text, program, core::convert::identity)))
}

impl Unfolder<'_, '_, '_> {
    fn run(&mut self, task: Task) -> Result<(), Stop> {
        match task {
            Task::Completion(completion) => return self.completion(completion),
            Task::Started(completion) => {
                let rule = self.chart.call(self.chart.node(completion).call).rule;
                let name = self.chart.syntax.name(self.vm.program, rule).into();
                self.open(self.cfg.extension, None, Some(name));
                self.tasks.push(Task::Completion(completion));
            }
            Task::Terminal(symbol) => self.terminal(symbol).ok_or(Stop::Fault)?,
            Task::Label(scope, label) => self.vm.state.label::<true>(scope, label),
            Task::Close { scope, outer, cull, name } => {
                let (state, tag) = (&mut *self.vm.state, self.tags.pop().ok_or(Stop::Fault)?);
                if !cull.is_some_and(|cull| state.culls::<true>(scope, cull)) {
                    state.loose_node::<true>(scope, tag, self.pos);
                }
                state.leave::<true>(outer, scope, self.pos);
                self.names.extend(name);
            }
        }
        Ok(())
    }

    /// The family of a node in this reading, if it has any.
    #[inline]
    fn family(&mut self, node: u32) -> Result<Option<Family>, Stop> {
        self.chart.open(node);
        self.count_visit()?;
        let first = self.chart.node(node).family;
        let Some(&family) = self.chart.families.get(first as usize) else { return Ok(None) };
        if family.next == NONE {
            return Ok(Some(family));
        }
        let taken = self.decisions.as_mut().ok_or(Stop::Ambiguous)?.take(self.chart, first);
        Ok(Some(self.chart.families[taken as usize]))
    }

    /// An empty match can stand in many places, so a reading can be exponentially larger than its
    /// chart. Such repeats count towards the chart's limit.
    #[inline]
    fn count_visit(&mut self) -> Result<(), Stop> {
        let limit = self.chart.syntax.limit;
        self.visits += 1;
        if self.visits > self.chart.nodes.len() + limit {
            self.vm.state.abort(Fault::ChartFull { limit }, self.pos);
            return Err(Stop::Fault);
        }
        Ok(())
    }

    fn completion(&mut self, completion: u32) -> Result<(), Stop> {
        debug_assert_eq!(self.chart.node(completion).symbol, COMPLETE);
        let rule = self.chart.call(self.chart.node(completion).call).rule;
        let rule = self.chart.syntax.rules[rule as usize];
        let mut item = self.family(completion)?.ok_or(Stop::Fault)?.left;
        if rule.label != 0 {
            self.tasks.push(Task::Label(self.vm.state.scope(self.pos), rule.label));
        }
        match (self.chart.symbol(self.chart.node(item).symbol), rule.access) {
            (Symbol::Added(name), Access::Open(tag)) => {
                let name = self.chart.syntax.string(self.vm.program, name).into();
                self.open(tag, None, Some(name));
            }
            (end, _) => {
                rule.node.into_iter().for_each(|(tag, cull)| self.open(tag, cull, None));
                self.pick(if let Symbol::End(tag) = end { tag } else { None });
            }
        }
        while let Some(Family { left, right, .. }) = self.family(item)? {
            let symbol = self.chart.node(left).symbol;
            self.tasks.push(match self.chart.symbol(symbol) {
                Symbol::Rule(_) => Task::Completion(right),
                Symbol::Start(..) => Task::Started(right),
                _ => Task::Terminal(symbol),
            });
            item = left;
        }
        Ok(())
    }

    fn open(&mut self, tag: u16, cull: Option<Cull>, name: Option<Text>) {
        let (scope, outer) = (self.vm.state.scope(self.pos), self.vm.state.open::<true>(self.pos));
        self.tags.push(tag);
        self.tasks.push(Task::Close { scope, outer, cull, name });
    }

    fn pick(&mut self, tag: Option<u16>) {
        if let (Some(open), Some(tag)) = (self.tags.last_mut(), tag) {
            *open = tag;
        }
    }

    fn terminal(&mut self, symbol: u32) -> Option<()> {
        match self.chart.symbol(symbol) {
            Symbol::Token(entry) => {
                let (end, tag) = self.vm.build_token(entry, self.pos)?;
                self.pos = end;
                self.pick(tag);
            }
            Symbol::Literal(text) => {
                self.pos += self.chart.syntax.string(self.vm.program, text).len()
            }
            _ => {}
        }
        Some(())
    }
}
