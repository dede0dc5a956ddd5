//! Lists every reading of general rules, by evaluating them again until nothing new turns up.

use std::collections::BTreeMap;

use super::{FUEL, Match, Naive, Node, State, has_choice};
use crate::model::{Expr, Grammar};

/// A rule with more matches than this at one place, or as many rounds, gives no verdict.
const MOST: usize = 40;

/// The tree of each reading of the whole input, unless there are too many to list.
pub fn readings(grammar: &Grammar, input: &str) -> Option<Vec<Node>> {
    let naive = Naive { grammar, input, running: Vec::new(), quiet: 0, farthest: 0, fuel: FUEL };
    let mut lister = Lister { naive, general: grammar.general_rules(), known: BTreeMap::new() };
    let size =
        |lister: &Lister<'_>| lister.known.values().map(|(_, it)| 1 + it.len()).sum::<usize>();
    for _ in 0..MOST {
        let before = size(&lister);
        let matches = lister.all(&Expr::Call(0), &State::default(), false)?;
        for (key, (state, _)) in lister.known.clone() {
            let found = lister.all(&grammar.rules[key.0].body, &state, true)?;
            let nodes = found.into_iter().map(|it| lister.naive.finish(key.0, &state, it));
            let nodes = nodes.collect();
            lister.known.insert(key, (state, nodes));
        }
        if size(&lister) == before {
            let whole = matches.into_iter().filter(|it| it.state.pos == input.len());
            return Some(whole.map(|mut it| it.nodes.remove(0)).collect());
        }
    }
    None
}

struct Lister<'a> {
    naive: Naive<'a>,
    general: Vec<bool>,
    /// The matches so far of each general rule, in each state in which it has been wanted.
    known: BTreeMap<(usize, String), (State, Vec<Match>)>,
}

impl Lister<'_> {
    fn all(&mut self, expr: &Expr, state: &State, records: bool) -> Option<Vec<Match>> {
        let matches: Vec<Match> = match expr {
            _ if !expr.is_general(&self.general) => {
                let token = self.naive.eval(expr, state, records).ok();
                token.map(|it| Match { committed: false, ..it }).into_iter().collect()
            }
            Expr::Call(rule) => {
                let key = (*rule, format!("{} {:?} {:?}", state.pos, state.stack, state.texts));
                self.known.entry(key).or_insert((state.clone(), Vec::new())).1.clone()
            }
            Expr::Sequence(items) => {
                let holder = items.iter().position(has_choice).filter(|_| records);
                items
                    .iter()
                    .enumerate()
                    .try_fold(vec![Match::empty(state)], |so_far, (at, item)| {
                        self.then(so_far, item, Some(at) == holder)
                    })?
            }
            Expr::Union(alternatives) => {
                let mut matches = Vec::new();
                for (index, alternative) in alternatives.iter().enumerate() {
                    let choice = records.then_some(index);
                    matches.extend(
                        self.all(alternative, state, false)?
                            .into_iter()
                            .map(|it| Match { choice, ..it }),
                    );
                }
                matches
            }
            Expr::Optional(body) => {
                [self.all(body, state, records)?, vec![Match::empty(state)]].concat()
            }
            Expr::Repeat(body, min, max) => {
                let (mut matches, mut so_far) = (Vec::new(), vec![Match::empty(state)]);
                for count in 0..=max.unwrap_or(u32::MAX) {
                    matches.extend(so_far.iter().filter(|_| count >= *min).cloned());
                    if so_far.is_empty() || Some(count) == *max || matches.len() > MOST {
                        break;
                    }
                    so_far = self.then(so_far, body, false)?;
                }
                matches
            }
            Expr::Label(_, body) => self.all(body, state, records)?,
            _ => unreachable!("`{expr}` takes only PEG operands"),
        };
        (matches.len() <= MOST && self.naive.fuel > 0).then_some(matches)
    }

    fn then(&mut self, so_far: Vec<Match>, next: &Expr, records: bool) -> Option<Vec<Match>> {
        let mut matches = Vec::new();
        for first in so_far {
            let nexts = self.all(next, &first.state, records)?;
            matches.extend(nexts.into_iter().filter_map(|next| first.clone().then(Ok(next)).ok()));
        }
        (matches.len() <= MOST).then_some(matches)
    }
}
