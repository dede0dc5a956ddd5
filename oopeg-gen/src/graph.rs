//! Cycles and fixed points over rules. Each takes time about linear in the grammar.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each vertex, the vertices that it leads to.
pub(crate) struct Graph(pub(crate) Vec<Vec<usize>>);

/// The strongly connected components of a graph.
pub(crate) struct Components {
    /// Each comes after all that it leads to. Within one, deeper vertices come first.
    pub(crate) members: Vec<Vec<usize>>,
    /// The component of each vertex.
    pub(crate) of: Vec<usize>,
    /// Whether each vertex lies on a cycle.
    pub(crate) cyclic: Vec<bool>,
}

impl Graph {
    /// Tarjan's algorithm.
    pub(crate) fn components(&self) -> Components {
        let count = self.0.len();
        let mut found = Components {
            members: Vec::new(),
            of: vec![usize::MAX; count],
            cyclic: vec![false; count],
        };
        let (mut number, mut low, mut finished) = (vec![0; count], vec![0; count], Vec::new());
        let mut visited = 0;
        for root in 0..count {
            // A vertex, its next edge, and the length of `finished` when it was entered.
            let mut path = if number[root] == 0 { vec![(root, 0, 0)] } else { Vec::new() };
            while let Some((vertex, edge, mark)) = path.pop() {
                if number[vertex] == 0 {
                    visited += 1;
                    (number[vertex], low[vertex]) = (visited, visited);
                }
                match self.0[vertex].get(edge) {
                    Some(&next) if number[next] == 0 => {
                        path.extend([(vertex, edge, mark), (next, 0, finished.len())])
                    }
                    Some(&next) => {
                        if found.of[next] == usize::MAX {
                            low[vertex] = low[vertex].min(low[next]);
                            found.cyclic[vertex] = true;
                        }
                        path.push((vertex, edge + 1, mark));
                    }
                    None => {
                        finished.push(vertex);
                        if low[vertex] == number[vertex] {
                            let members = finished.split_off(mark);
                            members
                                .iter()
                                .for_each(|&member| found.of[member] = found.members.len());
                            found.members.push(members);
                        }
                    }
                }
            }
        }
        found
    }

    pub(crate) fn reversed(&self) -> Self {
        let mut reversed = vec![Vec::new(); self.0.len()];
        for (from, edges) in self.0.iter().enumerate() {
            edges.iter().for_each(|&to| reversed[to].push(from));
        }
        Self(reversed)
    }

    /// Whether each vertex can be reached from the roots, which count themselves.
    pub(crate) fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let (mut seen, mut pending) = (vec![false; self.0.len()], Vec::from_iter(roots));
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut seen[vertex], true) {
                pending.extend(&self.0[vertex]);
            }
        }
        seen
    }

    /// The least solution of `value[v] = evaluate(v, value)`, where `evaluate` is
    /// monotone and reads only the vertices that `v` leads to.
    pub(crate) fn solve<T: Clone + PartialEq>(
        &self,
        least: T,
        mut evaluate: impl FnMut(usize, &[T]) -> T,
    ) -> Vec<T> {
        let (components, readers) = (self.components(), self.reversed());
        let mut values = vec![least; self.0.len()];
        let (mut rank, mut is_stale) = (vec![0; self.0.len()], vec![true; self.0.len()]);
        // Sweep, so that a vertex that reads many others is not evaluated after each.
        let mut stale = BinaryHeap::new();
        for (component, members) in components.members.iter().enumerate() {
            for (index, &member) in members.iter().enumerate() {
                rank[member] = index;
                stale.push(Reverse((0, index)));
            }
            while let Some(Reverse((sweep, index))) = stale.pop() {
                let (vertex, value) = (members[index], evaluate(members[index], &values));
                is_stale[vertex] = false;
                if value == values[vertex] {
                    continue;
                }
                values[vertex] = value;
                for &reader in &readers.0[vertex] {
                    if components.of[reader] == component && !is_stale[reader] {
                        is_stale[reader] = true;
                        stale.push(Reverse((
                            sweep + usize::from(rank[reader] <= index),
                            rank[reader],
                        )));
                    }
                }
            }
        }
        values
    }
}
