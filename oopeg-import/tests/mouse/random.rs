//! Random grammars give the verdicts of a plain interpreter of Mouse's operators.

use oopeg_gen::Config;

use crate::{import, summary};

/// The last is spacing. The others tempt the names of rules, fields and inline rules to collide.
const NAMES: [&str; 8] = ["Top", "Item", "Items", "ITEM", "Part", "TopPart", "Start", "Space"];
const ALPHABET: [char; 4] = ['a', 'b', '-', ' '];

enum Expr {
    Call(usize),
    Text(&'static str),
    /// As written, and the members.
    Set(&'static str, &'static str),
    Prefix(&'static str, Box<Expr>),
    Suffix(Box<Expr>, &'static str),
    /// With `" "` a sequence.
    Infix(Box<Expr>, &'static str, Box<Expr>),
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.below(all.len())]
    }

    /// Most calls are of later rules, as few grammars would be well-formed otherwise.
    fn expr(&mut self, rule: usize, depth: usize) -> Box<Expr> {
        Box::new(match self.below(if depth == 0 { 6 } else { 16 }) {
            0 | 1 => Expr::Text(self.pick(&["a", "b", "-", "ab"])),
            2 => {
                let sets = [("_", "ab- "), ("[a-b]", "ab"), (r"[a\-]", "a-"), ("^[a]", "b- ")];
                let (written, members) = self.pick(&sets);
                Expr::Set(written, members)
            }
            3..6 if self.below(12) == 0 => Expr::Call(self.below(NAMES.len())),
            3..6 => Expr::Call(rule + 1 + self.below(NAMES.len() - rule - 1)),
            6 => Expr::Prefix(self.pick(&["&", "!"]), self.expr(rule, depth - 1)),
            7..10 => Expr::Suffix(self.expr(rule, depth - 1), self.pick(&["?", "?", "*", "+"])),
            _ => {
                let sign = self.pick(&[" ", " ", " ", " ", "/", "/", "/", "*+", "++"]);
                Expr::Infix(self.expr(rule, depth - 1), sign, self.expr(rule, depth - 1))
            }
        })
    }

    fn grammar(&mut self) -> Vec<Expr> {
        let last = NAMES.len() - 1;
        let mut rules: Vec<_> = (0..last).map(|id| *self.expr(id, 3 - id / 3)).collect();
        rules.push(Expr::Suffix(Expr::Text(" ").into(), "*"));
        rules
    }
}

impl Expr {
    fn written(&self) -> String {
        match self {
            Self::Call(id) => NAMES[*id].into(),
            Self::Text(text) => format!("\"{text}\""),
            Self::Set(written, _) => (*written).into(),
            Self::Prefix(sign, it) => format!("({sign}{})", it.written()),
            Self::Suffix(it, sign) => format!("({}{sign})", it.written()),
            Self::Infix(a, sign, b) => format!("({}{sign}{})", a.written(), b.written()),
        }
    }

    /// What is left of the input after a match.
    fn run<'a>(&self, rules: &[Self], input: &'a str) -> Option<&'a str> {
        let run = |expr: &Self, input| expr.run(rules, input);
        match self {
            Self::Call(id) => run(&rules[*id], input),
            Self::Text(text) => input.strip_prefix(text),
            Self::Set(_, members) => input.strip_prefix(|c| members.contains(c)),
            Self::Prefix(sign, it) => (run(it, input).is_some() == (*sign == "&")).then_some(input),
            Self::Suffix(it, "?") => run(it, input).or(Some(input)),
            Self::Suffix(it, sign) => {
                let first = if *sign == "+" { run(it, input) } else { Some(input) };
                std::iter::successors(first, |rest| run(it, rest)).last()
            }
            Self::Infix(a, " ", b) => run(b, run(a, input)?),
            Self::Infix(a, "/", b) => run(a, input).or_else(|| run(b, input)),
            Self::Infix(_, "++", end) if run(end, input).is_some() => None,
            Self::Infix(item, _, end) => {
                let mut places = std::iter::successors(Some(input), |rest| run(item, rest));
                places.find_map(|rest| run(end, rest))
            }
        }
    }
}

#[test]
fn random_grammars_keep_their_language() {
    let (mut random, mut imported, mut accepted) = (Random(7), 0, 0);
    for _ in 0..600 {
        let rules = random.grammar();
        let line = |(name, body): (&&str, &Expr)| format!("{name} = {};\n", body.written());
        let original: String = NAMES.iter().zip(&rules).map(line).collect();
        let text = match import(&original).map_err(|diagnostics| summary(&diagnostics)) {
            Ok(imported) => imported.text,
            Err(why) => {
                let reasons = ["can be empty", "left-recursive", "never finish", "may never end"];
                assert!(reasons.iter().any(|it| why.contains(it)), "{original}{why}");
                continue;
            }
        };
        imported += 1;
        let grammar = Config::new().load_str(&text).unwrap();
        for _ in 0..100 {
            let input: String = (0..random.below(6)).map(|_| random.pick(&ALPHABET)).collect();
            let verdict = grammar.parser("Top").unwrap().parse_flat(&input).is_ok();
            assert_eq!(
                verdict,
                rules[0].run(&rules, &input) == Some(""),
                "{original}{text}{input:?}"
            );
            accepted += usize::from(verdict);
        }
    }
    assert!(imported > 80 && accepted > 800, "{imported} grammars, {accepted} inputs");
}
