//! Decides which variants and fields are boxed.
//!
//! Every cycle of types then passes through a box, which is where the runtime guards the stack.

use super::{Quantity, Shape, Type};
use crate::grammar::{Reflective, RuleId};
use crate::graph::Graph;

/// rustc refuses types nested about 128 deep, so a chain that has no cycle is boxed at this depth.
const DEEPEST: usize = 96;

pub(super) fn decide(
    nodes: &mut [Option<Shape>],
    members: &[Vec<RuleId>],
    reflective: Option<Reflective>,
) {
    let rules = nodes.len();
    let held = |shape: &Option<Shape>| {
        shape.iter().flat_map(|shape| &shape.fields).map(|field| field.ty.index(rules)).collect()
    };
    let mut graph =
        Graph(nodes.iter().map(held).chain(members.iter().map(|_| Vec::new())).collect());
    let without_enums = graph.components();
    graph.0.splice(rules.., members.iter().cloned());
    if let Some(Reflective { any, .. }) = reflective {
        graph.0[Type::Tree(any).index(rules)] = (0..graph.0.len()).collect();
    }
    let with_enums = graph.components();

    for (tree, members) in members.iter().enumerate() {
        for &id in members {
            nodes[id].iter_mut().for_each(|shape| {
                shape.boxed = with_enums.of[id] == with_enums.of[Type::Tree(tree).index(rules)]
            });
        }
    }
    for (id, shape) in nodes.iter_mut().enumerate() {
        for field in shape.iter_mut().flat_map(|shape| &mut shape.fields) {
            field.boxed = without_enums.of[id] == without_enums.of[field.ty.index(rules)];
        }
    }
    break_long_chains(nodes, members);
}

fn break_long_chains(nodes: &mut [Option<Shape>], members: &[Vec<RuleId>]) {
    let rules = nodes.len();
    let fields = nodes.iter().map(|shape| {
        shape
            .iter()
            .flat_map(|shape| &shape.fields)
            .filter(|field| !field.boxed)
            .map(|field| field.ty.index(rules))
            .collect()
    });
    let variants = members.iter().map(|members| {
        members
            .iter()
            .copied()
            .filter(|&id| nodes[id].as_ref().is_some_and(|shape| !shape.boxed))
            .collect()
    });
    let inline = Graph(fields.chain(variants).collect());
    let mut depths = vec![0; inline.0.len()];
    for index in inline.components().members.into_iter().flatten() {
        let Some(Some(shape)) = nodes.get_mut(index) else {
            depths[index] =
                inline.0[index].iter().map(|&member| depths[member] + 1).max().unwrap_or(0);
            continue;
        };
        for field in shape.fields.iter_mut().filter(|field| !field.boxed) {
            let depth =
                depths[field.ty.index(rules)] + if field.quantity == Quantity::One { 1 } else { 2 };
            field.boxed = depth > DEEPEST;
            depths[index] = depths[index].max(if field.boxed { 1 } else { depth });
        }
    }
}
