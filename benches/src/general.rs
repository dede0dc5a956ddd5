//! Earley's algorithm on an unambiguous grammar, beside earlgrey and beside the compiled PEG.

use std::fmt::Write;

use earlgrey::{EarleyForest, EarleyParser, GrammarBuilder};

use crate::inputs::{Input, Workload};
use crate::race::{Case, Output};
use crate::report::Report;
use crate::suite::{Ratio, Suite};
use crate::{Options, Result};
use sums::{general, ordered};

mod sums {
    oopeg_runtime::include_grammar!("sums");
}

const RATIOS: &[Ratio] = &[Ratio::at_least("general", "earlgrey", 2.0)];
/// earlgrey drops its chart by recursion, so no expression is very long.
const TERMS: usize = 100;
const EXPRESSIONS: u64 = 20;

pub fn run(options: &Options, report: &mut Report) -> Result {
    let (suite, peer) = (suite()?, Peer::new()?);
    for Input { text, .. } in &suite.workloads[0].inputs {
        if general::Sum::parse_flat(text)?.to_string()
            != ordered::Sum::parse_flat(text)?.to_string()
        {
            return Err("the general rules give another tree than the PEG".into());
        }
        if peer.value(text) != Some(value(&general::Sum::parse(text)?)) {
            return Err("earlgrey gives another value than our tree has".into());
        }
    }
    suite.run("General rules", RATIOS, options, report)
}

/// Ours build and drop a typed tree. The peer only adds up numbers, which is less work.
pub fn suite() -> Result<Suite> {
    let peer = Peer::new()?;
    let cases = vec![
        Case::new("general", |text| general::Sum::parse(text).accepted()),
        Case::new("peg", |text| ordered::Sum::parse(text).accepted()),
        Case::new("earlgrey", move |text| peer.value(text).accepted()),
    ];
    let input = |mut seed| {
        let mut text = String::new();
        expression(TERMS, &mut seed, &mut text);
        Input { path: "arithmetic".into(), text }
    };
    let inputs = (0..EXPRESSIONS).map(input).collect();
    Ok(Suite { workloads: vec![Workload { name: "arithmetic".into(), inputs }], cases })
}

/// Tokens stand between spaces, so that the peer needs no lexer.
fn expression(terms: usize, seed: &mut u64, text: &mut String) {
    for term in 0..terms {
        *seed =
            seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let random = (*seed >> 33) as usize;
        if term > 0 {
            text.push_str(["+ ", "* "][random % 2]);
        }
        if (random / 2).is_multiple_of(8) {
            text.push_str("( ");
            expression(2 + random / 16 % 4, seed, text);
            text.push_str(") ");
        } else {
            write!(text, "{} ", random / 16 % 1_000).expect("a string takes any text");
        }
    }
}

fn value(expr: &general::Expr) -> u64 {
    match expr {
        general::Expr::Sum(sum) => value(&sum.left).wrapping_add(value(&sum.right)),
        general::Expr::Product(product) => value(&product.left).wrapping_mul(value(&product.right)),
        general::Expr::Number(number) => number.text.parse().unwrap_or(0),
    }
}

struct Peer {
    parser: EarleyParser,
    actions: EarleyForest<'static, u64>,
}

impl Peer {
    fn new() -> Result<Self> {
        type Action = fn(Vec<u64>) -> u64;
        const RULES: [(&str, &[&str], Action); 6] = [
            ("sum", &["sum", "+", "product"], |parts| parts[0].wrapping_add(parts[2])),
            ("sum", &["product"], |parts| parts[0]),
            ("product", &["product", "*", "atom"], |parts| parts[0].wrapping_mul(parts[2])),
            ("product", &["atom"], |parts| parts[0]),
            ("atom", &["number"], |parts| parts[0]),
            ("atom", &["(", "sum", ")"], |parts| parts[1]),
        ];
        let mut grammar = GrammarBuilder::default()
            .terminal("number", |token| token.starts_with(|c: char| c.is_ascii_digit()));
        grammar = ["sum", "product", "atom"].into_iter().fold(grammar, GrammarBuilder::nonterm);
        for sign in ["+", "*", "(", ")"] {
            grammar = grammar.terminal(sign, move |token| token == sign);
        }
        let mut actions = EarleyForest::new(|_, token| token.parse().unwrap_or(0));
        for (head, parts, action) in RULES {
            grammar = grammar.rule(head, parts);
            actions.action(&format!("{head} -> {}", parts.join(" ")), action);
        }
        Ok(Self { parser: EarleyParser::new(grammar.into_grammar("sum")?), actions })
    }

    fn value(&self, text: &str) -> Option<u64> {
        self.actions.eval(&self.parser.parse(text.split_ascii_whitespace()).ok()?).ok()
    }
}
