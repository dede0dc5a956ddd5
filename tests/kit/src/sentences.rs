//! Inputs for a random grammar: sentences derived from it, some of them damaged.

use fastrand::Rng;

use crate::model::{Expr, Grammar};

/// The characters that inputs are made of.
pub const ALPHABET: [char; 10] = ['a', 'b', 'c', ' ', 'é', '+', '-', 'A', '#', '😀'];

/// Distinct inputs, the same for the same seed.
pub fn inputs(grammar: &Grammar, seed: u64, count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let mut inputs: Vec<String> = (0..count).map(|_| input(grammar, &mut rng)).collect();
    inputs.sort();
    inputs.dedup();
    inputs
}

fn input(grammar: &Grammar, rng: &mut Rng) -> String {
    let mut deriver = Deriver {
        grammar,
        fuel: rng.usize(10..120),
        rng,
        text: String::new(),
        pushed: String::new(),
    };
    deriver.derive(&Expr::Call(0));
    let mut characters: Vec<char> = deriver.text.chars().collect();
    while rng.u8(..3) == 0 {
        let at = rng.usize(..=characters.len());
        match rng.bool() && at < characters.len() {
            true => drop(characters.remove(at)),
            false => characters.insert(at, ALPHABET[rng.usize(..ALPHABET.len())]),
        }
    }
    characters.into_iter().collect()
}

struct Deriver<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    fuel: usize,
    text: String,
    pushed: String,
}

impl Deriver<'_> {
    fn character(&mut self, allowed: impl Fn(char) -> bool) {
        let candidates: Vec<char> = ALPHABET.into_iter().filter(|&c| allowed(c)).collect();
        self.text.extend(self.rng.choice(candidates));
    }

    fn derive(&mut self, expr: &Expr) {
        self.fuel = self.fuel.saturating_sub(1);
        match expr {
            Expr::Literal(text) => self.text.push_str(text),
            Expr::Folded(text) => self.text.push_str(&if self.rng.bool() {
                text.to_uppercase()
            } else {
                (*text).into()
            }),
            Expr::List(texts) => self.text.extend(self.rng.choice(texts).copied()),
            Expr::Class(members, negated) => self.character(|c| members.contains(c) != *negated),
            Expr::Any | Expr::Scan => self.character(|_| true),
            Expr::Regex => self.text.extend(self.rng.choice(["a", "aab", "c"])),
            Expr::Stack("push_text('ab')") => self.pushed = "ab".into(),
            Expr::Stack("drop" | "at_start") | Expr::Commit | Expr::And(_) | Expr::Not(_) => {}
            Expr::Stack(_) => self.text.push_str(&self.pushed),
            Expr::Call(_) | Expr::Spacing if self.fuel == 0 => {}
            Expr::Call(rule) => self.derive(&self.grammar.rules[*rule].body),
            Expr::Spacing => match &self.grammar.spacing {
                Some(spacing) => self.derive(spacing),
                None => self.text.extend(self.rng.choice(["", "", " ", "  "])),
            },
            Expr::Sequence(items) => items.iter().for_each(|item| self.derive(item)),
            Expr::Choice(alternatives) | Expr::Union(alternatives) => {
                let at = if self.fuel < 30 && self.rng.bool() {
                    alternatives.len() - 1
                } else {
                    self.rng.usize(..alternatives.len())
                };
                self.derive(&alternatives[at]);
            }
            Expr::Optional(body) => (0..self.rng.u8(..2)).for_each(|_| self.derive(body)),
            Expr::Repeat(body, min, max) => {
                // Now and then a run is longer than a vector.
                let most = max.unwrap_or(
                    min + if self.rng.u8(..12) == 0 && self.text.len() < 40 { 40 } else { 2 },
                );
                (0..self.rng.u32(*min..=most)).for_each(|_| self.derive(body));
            }
            Expr::Label(_, body) | Expr::Test(_, body) => self.derive(body),
            Expr::Push(body) => {
                let start = self.text.len();
                self.derive(body);
                self.pushed = self.text[start..].into();
            }
        }
    }
}
