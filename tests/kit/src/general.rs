//! Random grammars with general rules.

use fastrand::Rng;
use oopeg_gen::Config;

use crate::model::Expr::{self, *};
use crate::model::{Grammar, Kind, Rule};
use crate::random;

fn first_accepted(seed: u64, candidate: fn(&mut Rng) -> Grammar) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let is_accepted = |it: &Grammar| {
        it.general_rules()[0] && Config::new().passes(&[]).load_str(&it.to_string()).is_ok()
    };
    let mut candidates = std::iter::repeat_with(|| candidate(&mut rng)).take(10_000);
    candidates.find(is_accepted).expect("OOPEG refuses every random grammar")
}

/// Plain productions over `a` and `b`, with empty ones and cycles.
pub fn context_free(seed: u64) -> Grammar {
    first_accepted(seed, |rng| {
        let count = rng.usize(1..=4);
        let symbol = |rng: &mut Rng| match rng.u8(..5) {
            0 | 1 => Literal(["a", "a", "b", "ab"][rng.usize(..4)]),
            _ => Call(rng.usize(..count)),
        };
        let production = |rng: &mut Rng| match [0, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)] {
            0 => Literal(""),
            length => Sequence((0..length).map(|_| symbol(rng)).collect()),
        };
        let rule = |_| {
            let body = Union((0..rng.usize(2..=3)).map(|_| production(rng)).collect());
            Rule { attributes: "", kind: Kind::Plain, body }
        };
        Grammar { rules: (0..count).map(rule).collect(), spacing: None }
    })
}

/// A random PEG in which some choices have become unordered, and all that then have to.
pub fn mixed(seed: u64) -> Grammar {
    first_accepted(seed, |rng| {
        let mut grammar = random::candidate(rng);
        for rule in &mut grammar.rules {
            rule.attributes =
                if rule.attributes.contains("recover") { "" } else { rule.attributes };
            unorder(&mut rule.body, &mut |_| rng.u8(..4) == 0);
        }
        for _ in 0..grammar.rules.len() {
            let general = grammar.general_rules();
            for (rule, _) in grammar.rules.iter_mut().zip(&general).filter(|&(_, &is)| is) {
                unorder(&mut rule.body, &mut |choice| choice.is_general(&general));
                free(&mut rule.body, &general);
            }
        }
        grammar
    })
}

fn unorder(expr: &mut Expr, wanted: &mut dyn FnMut(&Expr) -> bool) {
    expr.children_mut().iter_mut().for_each(|child| unorder(child, wanted));
    if matches!(expr, Choice(_)) && wanted(expr) {
        *expr = Union(expr.children_mut().to_vec());
    }
}

/// Takes away what a general rule cannot have.
fn free(expr: &mut Expr, general: &[bool]) {
    expr.children_mut().iter_mut().for_each(|child| free(child, general));
    match expr {
        Commit => *expr = Literal(""),
        And(body) | Not(body) | Push(body) | Test(_, body) if body.is_general(general) => {
            *expr = (**body).clone();
        }
        _ => {}
    }
}
