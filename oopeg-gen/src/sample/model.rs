//! A grammar as the sampler sees it: one graph of a few kinds of nodes, which threads can share.

use oopeg_runtime::__private::{Dfa, StackOp};

use super::class::Class;
use crate::graph::Graph;

/// An index into [`Model::nodes`]. A rule's node has the index of the rule.
pub(super) type Id = usize;

pub(super) enum Node {
    Rule(Id),
    Text(String),
    Class(Box<Class>),
    /// The automaton, and the same expression as free nodes.
    Regex(Dfa, Id),
    /// A literal that ignores case: its usual spellings, and the classes of its letters.
    Folded([String; 3], Id),
    Spacing(Id),
    Sequence(Vec<Id>),
    Choice(Vec<Id>),
    Repeat(Repeat),
    And(Id),
    Not(Id),
    Push(Id),
    Stack(StackOp),
    Commit,
    /// What a hook has the last word on.
    Hooked(Id),
}

#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub(super) body: Id,
    pub(super) min: u32,
    pub(super) max: Option<u32>,
}

impl Node {
    pub(super) fn children(&self) -> &[Id] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Rule(body)
            | Self::Regex(_, body)
            | Self::Folded(_, body)
            | Self::Spacing(body)
            | Self::Repeat(Repeat { body, .. })
            | Self::And(body)
            | Self::Not(body)
            | Self::Push(body)
            | Self::Hooked(body) => std::slice::from_ref(body),
            Self::Text(_) | Self::Class(_) | Self::Stack(_) | Self::Commit => &[],
        }
    }
}

#[derive(Default)]
pub(super) struct Model {
    pub(super) nodes: Vec<Node>,
    /// Whether each node is context-free: a choice then has no order, and a repetition no greed.
    pub(super) is_free: Vec<bool>,
    /// The left-recursive cycle that each node is on. Free nodes are on none.
    pub(super) cycles: Vec<Option<usize>>,
    /// What `@push_text` pushes, by its index.
    pub(super) texts: Vec<String>,
    /// The characters at which some class starts or ends, and their neighbours.
    pub(super) edges: Vec<char>,
    /// For each node on a cycle, those of the cycle that it can try first.
    leftmost: Vec<Vec<Id>>,
}

impl Model {
    /// The graph in which each node that passes `opens` leads to its children.
    pub(super) fn graph(&self, opens: impl Fn(&Node) -> bool) -> Graph {
        let children = |node: &Node| if opens(node) { node.children().into() } else { Vec::new() };
        Graph(self.nodes.iter().map(children).collect())
    }

    /// Finds the left recursion, once all nodes are there.
    pub(super) fn find_cycles(&mut self) {
        let nullable = self.nullable();
        let leftmost = |(node, &is_free): (&Node, &bool)| match node {
            _ if is_free => Vec::new(),
            Node::Sequence(items) => {
                items.split_inclusive(|&item| !nullable[item]).next().unwrap_or_default().into()
            }
            _ => node.children().into(),
        };
        let mut graph = Graph(self.nodes.iter().zip(&self.is_free).map(leftmost).collect());
        let found = graph.components();
        for (id, children) in graph.0.iter_mut().enumerate() {
            children.retain(|&child| found.of[child] == found.of[id]);
            self.cycles.push((!children.is_empty()).then_some(found.of[id]));
        }
        self.leftmost = graph.0;
    }

    /// Whether each node may match nothing. `false` is a guarantee.
    fn nullable(&self) -> Vec<bool> {
        self.graph(|_| true).solve(false, |id, nullable| match &self.nodes[id] {
            Node::Text(text) => text.is_empty(),
            Node::Class(_) => false,
            Node::Choice(alternatives) => alternatives.iter().any(|&it| nullable[it]),
            Node::Repeat(Repeat { min: 0, .. }) | Node::And(_) | Node::Not(_) => true,
            node => node.children().iter().all(|&it| nullable[it]),
        })
    }

    /// A node whose match makes this one fail at once: the `e` of a `!e` that it starts with.
    pub(super) fn veto(&self, id: Id) -> Option<Id> {
        let first = |&id: &Id| match &self.nodes[id] {
            node @ (Node::Rule(_) | Node::Sequence(_)) => node.children().first().copied(),
            _ => None,
        };
        // Left recursion would lead on for ever.
        match self.nodes[std::iter::successors(Some(id), first).take(8).last()?] {
            Node::Not(body) => Some(body),
            _ => None,
        }
    }

    /// Whether a rule can call itself where it starts, other than through those that are running.
    pub(super) fn can_grow(&self, rule: Id, is_running: impl Fn(Id) -> bool) -> bool {
        let (mut pending, mut seen) = (self.leftmost[rule].clone(), Vec::new());
        while let Some(id) = pending.pop() {
            if id == rule {
                return true;
            }
            if matches!(self.nodes[id], Node::Rule(_)) {
                if is_running(id) || seen.contains(&id) {
                    continue;
                }
                seen.push(id);
            }
            pending.extend(&self.leftmost[id]);
        }
        false
    }
}
