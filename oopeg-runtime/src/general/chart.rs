//! The chart, which is also the shared packed forest.
//!
//! A *call* is a nonterminal that is wanted at a place, in one grammar. A *node* is an Earley item
//! of a call, or a *completion*: the call has matched up to some place. A *family* is one way to
//! make a node. A node's first family is made of older nodes, so following those always ends,
//! even where the forest has cycles.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::syntax::Syntax;
use crate::engine::cfg::Symbol;
use crate::machine::Context;

pub(super) const NONE: u32 = u32::MAX;
/// In place of a symbol, for a completion.
pub(super) const COMPLETE: u32 = (1 << 30) - 1;
/// As the top of a call: it has not been looked for yet.
const UNKNOWN: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub(super) rule: u32,
    pub(super) grammar: u32,
    pub(super) pos: u32,
    pub(super) context: Context,
    /// The latest item that waits for it, and its latest completion at its own position.
    pub(super) waiters: u32,
    pub(super) empties: u32,
    /// For Leo's optimisation: the outermost call whose end is sure to follow from its own.
    top: u32,
    /// How many calls around it have more to match after it.
    pub(super) depth: u32,
    /// The name that speaks for the failures at its start, or zero.
    pub(super) speaker: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The symbol that comes next.
    pub(super) symbol: u32,
    pub(super) call: u32,
    pub(super) end: u32,
    pub(super) context: Context,
    /// The first family, unless the item is at the start of its production.
    pub(super) family: u32,
    /// The next waiter of the call that it waits for, or the next empty completion of its own.
    pub(super) next: u32,
}

/// For an item, the item before it and the completion between them, unless that is a token.
/// For a completion, the finished item. For the root, a completion.
#[derive(Clone, Copy)]
pub(super) struct Family {
    pub(super) left: u32,
    pub(super) right: u32,
    pub(super) next: u32,
}

#[derive(Default)]
pub(crate) struct Chart {
    pub(super) calls: Vec<Call>,
    pub(super) nodes: Vec<Node>,
    pub(super) families: Vec<Family>,
    pub(super) syntax: Syntax,
    /// The node whose families are the matches of the start rule.
    pub(super) root: u32,
    /// The farthest position with an item.
    pub(super) reached: u32,
}

impl Call {
    pub(super) fn new(rule: u32, grammar: u32, pos: u32, context: Context) -> Self {
        let (waiters, empties) = (NONE, NONE);
        Self { rule, grammar, pos, context, waiters, empties, top: UNKNOWN, depth: 0, speaker: 0 }
    }
}

impl Chart {
    /// What its limit counts.
    #[inline]
    pub(crate) fn entries(&self) -> usize {
        self.nodes.len() + self.families.len() + self.syntax.size
    }

    #[inline]
    pub(super) fn node(&self, id: u32) -> Node {
        self.nodes[id as usize]
    }

    #[inline]
    pub(super) fn call(&self, id: u32) -> &Call {
        &self.calls[id as usize]
    }

    #[inline]
    pub(super) fn symbol(&self, id: u32) -> Symbol {
        self.syntax.symbols[id as usize]
    }

    /// The start and the end of what a node has matched.
    pub(super) fn stretch(&self, id: u32) -> (u32, u32) {
        (self.call(self.node(id).call).pos, self.node(id).end)
    }

    #[inline]
    pub(super) fn add_node(&mut self, symbol: u32, call: u32, end: u32, context: Context) -> u32 {
        self.nodes.push(Node { symbol, call, end, context, family: NONE, next: NONE });
        self.nodes.len() as u32 - 1
    }

    /// Gives a node a family, which comes first only if it has no other.
    #[inline]
    pub(super) fn add_family(&mut self, node: u32, left: u32, right: u32) {
        let (new, first) = (self.families.len() as u32, &mut self.nodes[node as usize].family);
        let link = match *first {
            NONE => first,
            first => &mut self.families[first as usize].next,
        };
        let next = core::mem::replace(link, new);
        self.families.push(Family { left, right, next });
    }

    fn add_first_family(&mut self, node: u32, left: u32) {
        let new = self.families.len() as u32;
        let next = core::mem::replace(&mut self.nodes[node as usize].family, new);
        self.families.push(Family { left, right: NONE, next });
    }

    /// The families of a node that has been [`open`](Self::open)ed.
    pub(super) fn families(&self, node: u32) -> impl Iterator<Item = Family> {
        let get = |id: u32| self.families.get(id as usize).copied();
        core::iter::successors(get(self.node(node).family), move |family| get(family.next))
    }

    /// Whether nothing follows the next symbol of an item.
    #[inline]
    pub(super) fn is_last(&self, item: &Node) -> bool {
        matches!(self.symbol(item.symbol + 1), Symbol::End(_) | Symbol::Added(_))
    }

    /// The one item that waits for a call, if the call's end is that item's end too.
    #[inline]
    fn sole_waiter(&self, call: u32) -> Option<Node> {
        // The first call is also waited for by the parse itself.
        let waiter = self.nodes.get(self.call(call).waiters as usize).filter(|_| call != 0)?;
        (waiter.next == NONE && self.is_last(waiter)).then_some(*waiter)
    }

    /// The outermost of the calls that are sure to end where this one does, each having a sole
    /// waiter. The parse must have left the call's position, so that no more waiters can come.
    #[inline]
    pub(super) fn top(&mut self, call: u32) -> Option<u32> {
        let (mut at, mut top) = (call, NONE);
        while self.call(at).top == UNKNOWN {
            let Some(waiter) = self.sole_waiter(at) else {
                self.calls[at as usize].top = NONE;
                break;
            };
            (top, at) = (at, waiter.call);
        }
        let (end, top) = (at, if self.call(at).top == NONE { top } else { self.call(at).top });
        at = call;
        while at != end {
            self.calls[at as usize].top = top;
            at = self.node(self.call(at).waiters).call;
        }
        Some(self.call(call).top).filter(|&top| top != NONE)
    }

    /// The items that a completion of a call finishes with no node, on the way to its
    /// [`top`](Self::top): the first `most`, and beyond those all that have not been passed before.
    pub(super) fn passed_over(&self, call: u32, most: usize) -> impl Iterator<Item = Node> {
        let link = |call: u32| Some((call, self.sole_waiter(call)?));
        core::iter::successors(link(call), move |(_, waiter)| link(waiter.call))
            .enumerate()
            .take_while(move |&(index, (call, _))| index < most || self.call(call).top == UNKNOWN)
            .map(|(_, (_, waiter))| waiter)
            .filter(|waiter| self.sole_waiter(waiter.call).is_some())
    }

    /// Whether a family leaves out the nodes between its completion and the top of that.
    #[inline]
    fn is_shortcut(&self, family: &Family) -> bool {
        let Some(completion) = self.nodes.get(family.right as usize) else { return false };
        let call = self.call(completion.call);
        call.top < UNKNOWN && family.left != NONE && call.waiters != family.left
    }

    /// Makes the nodes that shortcuts have left out below a node. Nothing else leads to those.
    #[inline]
    pub(super) fn open(&mut self, node: u32) {
        if self.families(node).any(|family| self.is_shortcut(&family)) {
            self.fill_in(node);
        }
    }

    fn fill_in(&mut self, node: u32) {
        let families: Vec<Family> = self.families(node).collect();
        let mut bottoms: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for family in families.iter().filter(|family| self.is_shortcut(family)) {
            bottoms.insert(family.left, Vec::new());
        }
        for family in &families {
            bottoms.entry(family.left).and_modify(|bottoms| bottoms.push(family.right));
        }
        self.nodes[node as usize].family = NONE;
        for Family { left, right, .. } in families {
            match bottoms.get_mut(&left).map(core::mem::take) {
                None => self.add_family(node, left, right),
                Some(bottoms) if bottoms.is_empty() => {}
                Some(bottoms) => {
                    let top = self.climb(bottoms);
                    self.add_family(node, left, top);
                }
            }
        }
    }

    /// Joins completions that have one top and one end, and returns the completion of that top.
    /// The oldest goes first, so that first families stay free of cycles.
    fn climb(&mut self, mut bottoms: Vec<u32>) -> u32 {
        bottoms.sort_unstable();
        let Node { end, context, call, .. } = self.node(bottoms[0]);
        let top = self.call(call).top;
        // Each completion by its call, and whether it has been joined to the one above.
        let mut known: BTreeMap<u32, (u32, bool)> =
            bottoms.iter().map(|&bottom| (self.node(bottom).call, (bottom, false))).collect();
        let mut summit = known.get(&top).map_or(NONE, |&(completion, _)| completion);
        for (index, &bottom) in bottoms.iter().enumerate() {
            let (mut below, mut call) = (bottom, self.node(bottom).call);
            let mut is_joined = known.insert(call, (below, true)).is_some_and(|(_, it)| it);
            while !is_joined && call != top {
                let waiter = self.call(call).waiters;
                let symbol = self.node(waiter).symbol + 1;
                call = self.node(waiter).call;
                let item = self.add_node(symbol, call, end, context);
                self.add_family(item, waiter, below);
                let fresh = || (self.add_node(COMPLETE, call, end, context), false);
                (below, is_joined) = known.get(&call).copied().unwrap_or_else(fresh);
                match is_joined {
                    true => self.add_family(below, item, NONE),
                    false => self.add_first_family(below, item),
                }
                // Only a later bottom can come this way again.
                if index + 1 < bottoms.len() {
                    known.insert(call, (below, true));
                }
                summit = if call == top { below } else { summit };
            }
        }
        summit
    }
}
