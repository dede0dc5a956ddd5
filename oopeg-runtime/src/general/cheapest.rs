//! Finds the cheapest reading of a forest, where some nonterminals have a toll.

use alloc::vec::Vec;

use super::census;
use super::chart::{COMPLETE, Chart, Family, NONE};
use super::recognize::{Verdict, recognize};
use crate::driver::Fast;
use crate::engine::Parser;
use crate::engine::cfg::{Cfg, Symbol};
use crate::engine::tolls::{Detour, Route, Toll};
use crate::engine::vm::Vm;
use crate::{ParseError, Span};

/// The sum of the tolls, and then of their distances from the end, so that of two readings with
/// equal tolls the one that pays later is cheaper.
type Cost = (u64, u64);

/// Parses the whole input by a general rule. `tolls` has an entry for each nonterminal.
///
/// # Errors
/// If the parser meets a limit.
///
/// # Panics
/// If the rule is not general.
pub fn cheapest_reading(
    mut parser: Parser<'_>,
    input: &str,
    tolls: &[Option<Toll>],
) -> Result<Route, ParseError> {
    parser.drive(false, true, |driver, mut job| {
        let Fast::General(cfg) = job.fast else { panic!("only a general rule has a forest") };
        let (start, limits) = ((cfg, job.entry), driver.options.general);
        driver.with_chart(&mut job, input, |vm, chart| {
            if !matches!(recognize(vm, start, chart, limits, true), Verdict::Match(_)) {
                return Route::Blocked(chart.reached);
            }
            let best = best_families(chart, tolls);
            let paid = paid(chart, &best, tolls);
            Route::Found(paid.map(|(node, toll)| detour(vm, cfg, chart, node, toll)).collect())
        })
    })
}

fn toll(chart: &Chart, tolls: &[Option<Toll>], id: u32) -> Option<Toll> {
    let node = chart.node(id);
    tolls[chart.call(node.call).rule as usize].filter(|_| node.symbol == COMPLETE)
}

/// The cheapest family of each node below the root. A family is replaced only by one that is
/// strictly cheaper, so these have no cycle even where the forest does.
fn best_families(chart: &mut Chart, tolls: &[Option<Toll>]) -> Vec<Option<Family>> {
    let order = census::below(chart, chart.root);
    let mut costs: Vec<Option<Cost>> = alloc::vec![None; chart.nodes.len()];
    let mut best = alloc::vec![None; chart.nodes.len()];
    let mut changed = true;
    while core::mem::take(&mut changed) {
        for &node in &order {
            let own =
                toll(chart, tolls, node).filter(|toll| toll.cost > 0).map_or((0, 0), |toll| {
                    (toll.cost.into(), (chart.reached - chart.stretch(node).0).into())
                });
            let of = |part: u32| costs.get(part as usize).copied().unwrap_or(Some((0, 0)));
            let priced = |it: Family| Some((sum(own, sum(of(it.left)?, of(it.right)?)), Some(it)));
            let offer = match chart.node(node).family {
                NONE => Some((own, None)),
                _ => chart.families(node).filter_map(priced).min_by_key(|&(cost, _)| cost),
            };
            if let Some((cost, family)) = offer
                && costs[node as usize].is_none_or(|known| cost < known)
            {
                (costs[node as usize], best[node as usize], changed) = (Some(cost), family, true);
            }
        }
    }
    best
}

fn sum(a: Cost, b: Cost) -> Cost {
    (a.0.saturating_add(b.0), a.1.saturating_add(b.1))
}

/// The completions with a toll in the reading that `best` picks, in preorder. One that is empty
/// may stand in many places of a reading, and is given once.
fn paid(
    chart: &Chart,
    best: &[Option<Family>],
    tolls: &[Option<Toll>],
) -> impl Iterator<Item = (u32, Toll)> {
    let (mut pending, mut is_met) = (alloc::vec![chart.root], alloc::vec![false; best.len()]);
    let nodes = core::iter::from_fn(move || {
        let node = pending.pop()?;
        let is_new = !core::mem::replace(&mut is_met[node as usize], true);
        let parts = best[node as usize].iter().flat_map(|family| [family.right, family.left]);
        pending.extend(parts.filter(|&part| is_new && part != NONE));
        Some(is_new.then_some(node))
    });
    nodes.flatten().skip(1).filter_map(|node| Some((node, toll(chart, tolls, node)?)))
}

fn detour(vm: &mut Vm<'_, '_>, cfg: &Cfg, chart: &Chart, node: u32, toll: Toll) -> Detour {
    let call = chart.call(chart.node(node).call);
    let mut rivals = chart.syntax.alternatives(cfg, toll.rivals, 0).iter().enumerate();
    let rival = rivals.find_map(|(index, rival)| {
        let Symbol::Token(entry) = chart.symbol(rival.start) else { return None };
        vm.state.set_context(call.context);
        Some((index, vm.try_token(entry, call.pos as usize, 0)? as u32))
    });
    Detour { rule: call.rule as usize, span: Span::new(call.pos, chart.node(node).end), rival }
}
