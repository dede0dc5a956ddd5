//! Assembles the productions of general rules, and their tokens.

use std::collections::HashMap;

use oopeg_runtime::__private::{Access, Alternative, Cfg, Nonterminal, Op, Symbol};

use super::Assembler;
use crate::charset::Bytes;
use crate::grammar::Grammar;
use crate::graph::Graph;
use crate::infer::{Openness, Shapes};
use crate::plan::RoutineId;
use crate::plan::productions::{Part, Production};

/// The bytes that a match can start with, and whether it can be empty. Both may be too generous.
type First = (Bytes, bool);

impl Assembler<'_> {
    pub(super) fn cfg(&mut self, grammar: &Grammar, shapes: &Shapes) -> Cfg {
        let productions = &self.plan.productions;
        let tokens: HashMap<RoutineId, u32> =
            productions.tokens.iter().map(|&id| (id, self.token(id))).collect();
        let firsts = self.firsts();
        let (mut symbols, mut alternatives, mut rules) = (Vec::new(), Vec::new(), Vec::new());
        for (index, rule) in productions.rules.iter().enumerate() {
            let from = alternatives.len() as u32;
            for production in &rule.productions {
                let (bytes, is_nullable) = self.first(production, &firsts);
                alternatives.push(Alternative {
                    start: symbols.len() as u32,
                    first: self.sets.index(if is_nullable { Bytes::ALL } else { bytes }),
                    name: self.string(&production.name),
                });
                symbols.extend(production.parts.iter().map(|part| match *part {
                    Part::Token(id) => Symbol::Token(tokens[&id]),
                    Part::Rule(index) => Symbol::Rule(index as u32),
                    Part::Start(hook, spacing) => Symbol::Start(hook, tokens[&spacing]),
                }));
                symbols.push(Symbol::End(production.pick));
            }
            let is_rule = productions.of.get(&rule.rule) == Some(&index);
            rules.push(Nonterminal {
                alternatives: (from, alternatives.len() as u32),
                name: self.string(&grammar.qualified(&grammar.rules[rule.rule].item)),
                is_rule,
                expected: self.string(rule.expected.as_deref().unwrap_or_default()),
                node: rule.node,
                label: rule.label,
                access: match shapes.openness[rule.rule] {
                    _ if !is_rule => Access::Hidden,
                    Openness::Open(tree) => Access::Open(shapes.tags.trees[tree].end - 1),
                    Openness::Hidden => Access::Hidden,
                    Openness::Reflected => Access::Reflected,
                    Openness::InToken => Access::InToken,
                    Openness::Typed => Access::Typed,
                },
                reflected_by: rule.reflected_by.map(|index| index as u32),
            });
        }
        let extension = grammar.reflective.map_or(0, |it| shapes.tags.rules[it.extension].start);
        Cfg {
            symbols: symbols.into(),
            alternatives: alternatives.into(),
            rules: rules.into(),
            extension,
        }
    }

    /// A token is not called, so that the tag it picks outlives it.
    fn token(&mut self, id: RoutineId) -> u32 {
        let start = self.here();
        self.step(&self.plan.routines[id].body);
        self.ops.push(Op::Halt);
        start
    }

    fn firsts(&self) -> Vec<First> {
        let rules = &self.plan.productions.rules;
        let callee = |part: &Part| if let Part::Rule(index) = part { Some(*index) } else { None };
        let callees = rules.iter().map(|rule| {
            rule.productions.iter().flat_map(|it| &it.parts).filter_map(callee).collect()
        });
        Graph(callees.collect()).solve((Bytes::NONE, false), |index, firsts| {
            let each = rules[index].productions.iter().map(|it| self.first(it, firsts));
            each.fold((Bytes::NONE, false), |a, b| (a.0 | b.0, a.1 || b.1))
        })
    }

    fn first(&self, production: &Production, firsts: &[First]) -> First {
        let mut bytes = Bytes::NONE;
        for part in &production.parts {
            let (own, is_nullable) = match *part {
                Part::Rule(index) => firsts[index],
                Part::Token(id) => {
                    (self.analysis.routine(id).first, self.analysis.routine(id).nullable())
                }
                Part::Start(..) => (Bytes::ALL, true),
            };
            bytes |= own;
            if !is_nullable {
                return (bytes, false);
            }
        }
        (bytes, true)
    }
}
