//! Measures each node of a [`Model`], as seen from one start rule.
//!
//! The measures only steer the odds, with one exception: a cost of [`NEVER`] is a guarantee.

use super::model::{Id, Model, Node, Repeat};
use crate::graph::Graph;

/// The cost of a byte. A call costs 1, so that the cheapest way through a rule always ends.
pub(super) const BYTE: i64 = 64;
/// The cost of what matches no text.
pub(super) const NEVER: i64 = 1 << 60;
/// The most that a cost can be if some text matches.
const VAST: i64 = 1 << 40;
/// The most characters that count towards a breadth.
const BROADEST: u64 = 24;
/// How often the masses are passed up the graph, which has cycles.
const SWEEPS: usize = 12;

pub(super) struct Measures {
    pub(super) start: Id,
    /// The cost of each node's shortest text, leaving aside what order and `!` forbid.
    pub(super) least: Vec<i64>,
    /// Whether each node is among those that can grow most, and so are to fill the sentence.
    /// Names, numbers and the like are not, unless the grammar has nothing larger.
    pub(super) is_elastic: Vec<bool>,
    /// Whether each node can be inside itself.
    pub(super) is_recursive: Vec<bool>,
    /// Grows with the part of the grammar that is reached through each node.
    pub(super) appeal: Vec<u64>,
    /// How many single characters each node matches.
    pub(super) breadth: Vec<u64>,
    /// How many nodes the start reaches.
    pub(super) reached: usize,
}

impl Measures {
    pub(super) fn new(model: &Model, start: Id) -> Self {
        let writing =
            model.graph(|it| !matches!(it, Node::And(_) | Node::Not(_) | Node::Spacing(_)));
        let (least, is_recursive) = (least(model), writing.components().cyclic);
        let heights = heights(model, &writing, &is_recursive);
        let is_elastic = heights.iter().map(|&it| it >= heights[start].max(1)).collect();
        let (masses, reached) = masses(model, start);
        let appeal = masses.into_iter().map(|mass| mass.isqrt().max(1)).collect();
        let breadth = breadths(model, &writing, &least);
        Self { start, least, is_elastic, is_recursive, appeal, breadth, reached }
    }

    /// The length of the shortest sentence, roughly, unless there is certainly none.
    pub(super) fn shortest(&self) -> Option<u64> {
        Some(self.least[self.start]).filter(|&it| it < NEVER).map(|it| (it / BYTE) as u64)
    }
}

fn least(model: &Model) -> Vec<i64> {
    model.graph(|_| true).solve(NEVER, |id, least| match &model.nodes[id] {
        Node::Text(text) => text.len() as i64 * BYTE,
        Node::Class(class) if class.count() == 0 => NEVER,
        Node::Class(_) => BYTE,
        Node::Choice(alternatives) => {
            alternatives.iter().map(|&it| least[it]).min().unwrap_or(NEVER)
        }
        Node::Not(_) | Node::Repeat(Repeat { min: 0, .. }) => 0,
        node if node.children().iter().any(|&it| least[it] == NEVER) => NEVER,
        Node::Repeat(it) => least[it.body].saturating_mul(it.min.into()).min(VAST),
        Node::Rule(body) => (least[*body] + 1).min(VAST),
        node => node.children().iter().map(|&it| least[it]).sum::<i64>().min(VAST),
    })
}

/// How deeply the repetitions in each node nest. Recursion is the greatest height.
fn heights(model: &Model, graph: &Graph, is_recursive: &[bool]) -> Vec<u8> {
    graph.solve(0, |id, heights: &[u8]| {
        let inner = graph.0[id].iter().map(|&it| heights[it]).max().unwrap_or(0);
        match model.nodes[id] {
            _ if is_recursive[id] => u8::MAX,
            Node::Repeat(Repeat { max: None, .. }) => inner.saturating_add(1),
            _ => inner,
        }
    })
}

/// Each node has a mass of its own, and shares that with what it has got among its parents.
/// So a rule that is named in many places draws little to each. Also counts the nodes reached.
fn masses(model: &Model, start: Id) -> (Vec<u64>, usize) {
    let graph = model.graph(|node| !matches!(node, Node::Not(_) | Node::Spacing(_)));
    let is_reached = graph.reachable([start]);
    let mut order = graph.components().members.concat();
    order.retain(|&id| is_reached[id]);
    let (mut parents, mut masses) = (vec![0; graph.0.len()], vec![0; graph.0.len()]);
    order.iter().flat_map(|&id| &graph.0[id]).for_each(|&child| parents[child] += 1);
    for &id in order.iter().cycle().take(order.len() * SWEEPS) {
        let inner: u64 = graph.0[id].iter().map(|&it| masses[it] / parents[it]).sum();
        masses[id] = 256 + inner - inner / 64;
    }
    (masses, order.len())
}

fn breadths(model: &Model, graph: &Graph, least: &[i64]) -> Vec<u64> {
    graph.solve(0, |id, breadths| {
        let inner = graph.0[id].iter().map(|&it| breadths[it]);
        match &model.nodes[id] {
            _ if least[id] >= 2 * BYTE => 0,
            Node::Class(class) => class.count().min(BROADEST),
            Node::Text(text) if text == " " => BROADEST / 2,
            Node::Text(text) => text.len() as u64,
            Node::Choice(_) => inner.sum::<u64>().min(BROADEST),
            _ => inner.max().unwrap_or(0),
        }
    })
}
