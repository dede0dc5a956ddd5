//! The compiled parser: one function for each routine of the plan.

use std::collections::HashSet;

use oopeg_runtime::__private::Site;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::bytes::Scanners;
use super::lookaheads::Lookaheads;
use super::steps::{Context, Writer};
use crate::grammar::Grammar;
use crate::names::words;
use crate::plan::facts::Analysis;
use crate::plan::{Plan, Routine, RoutineId, Step, schedule};

/// Functions of at most this many steps are offered for inlining.
const SMALL: usize = 40;

pub(super) struct Rules<'a> {
    plan: &'a Plan,
    analysis: &'a Analysis,
    functions: Vec<Ident>,
    lookaheads: Lookaheads<'a>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(grammar: &Grammar, plan: &'a Plan, analysis: &'a Analysis) -> Self {
        let mut taken = HashSet::new();
        let function = |(id, routine): (RoutineId, &Routine)| {
            let role = if routine.has_levels {
                "ladder"
            } else if id == routine.rule {
                "parse"
            } else {
                "part"
            };
            let name = format!("{role}_{}", words::snake(&grammar.rules[routine.rule].item.name));
            // No name from a grammar has two underscores in a row.
            if routine.is_used && taken.insert(name.clone()) {
                format_ident!("{name}")
            } else {
                format_ident!("{name}__{id}")
            }
        };
        let functions = plan.routines.iter().enumerate().map(function).collect();
        Self { plan, analysis, functions, lookaheads: Lookaheads::of(plan, analysis) }
    }

    /// The expression that runs an entry rule, from outside the module of rules.
    pub(super) fn entry(&self, id: RoutineId) -> String {
        let function = &self.functions[id];
        match schedule::entry(self.plan, self.analysis, id) {
            Step::Call(_) => format!("rules::{function}::<TREE>(p, pos)"),
            _ => format!("p.measured::<TREE>(pos, rules::{function}::<true>)"),
        }
    }

    pub(super) fn write(&self) -> TokenStream {
        let (mut scanners, mut code) = (Scanners::new(), TokenStream::new());
        for (id, routine) in self.plan.used() {
            code.extend(self.function(id, routine, &mut scanners));
        }
        for (index, body) in self.lookaheads.bodies.iter().enumerate() {
            code.extend(self.writer(&mut scanners).lookahead(index, body));
        }
        code.extend(scanners.finish());
        code
    }

    fn writer<'w>(&'w self, scanners: &'w mut Scanners) -> Writer<'w> {
        let Self { plan, analysis, functions, lookaheads } = self;
        Writer { plan, analysis, functions, lookaheads, scanners, names: 0 }
    }

    fn function(&self, id: RoutineId, routine: &Routine, scanners: &mut Scanners) -> TokenStream {
        let mut writer = self.writer(scanners);
        let (name, steps) =
            (&self.functions[id], writer.step(&routine.body, &Context::function(quote!(TREE))));
        let body = match routine.site {
            None => quote!(#steps Some(pos)),
            Some(site) => {
                let method = if site.cycle == 0 { quote!(memoized) } else { quote!(grown) };
                let site = super::tables::tokens(&site_text(site));
                quote!(const SITE: Site = #site; p.#method::<TREE>(&SITE, pos, |p, mut pos| { #steps Some(pos) }))
            }
        };
        let inline = match routine.is_inline {
            true => Some(quote!(#[cfg_attr(not(debug_assertions), inline(always))])),
            false => (routine.body.size() <= SMALL).then(|| quote!(#[inline])),
        };
        let level = routine.has_levels.then(|| quote!(, level: u8));
        quote!(#inline pub fn #name<const TREE: bool>(p: &mut State<'_>, mut pos: usize #level) -> Option<usize> { #body })
    }
}

/// A site as a Rust expression.
pub(super) fn site_text(site: Site) -> String {
    if site == Site::new(site.slot) {
        format!("Site::new({})", site.slot)
    } else {
        format!("{site:?}")
    }
}
