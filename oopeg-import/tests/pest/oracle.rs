//! Compares an imported grammar with `pest_vm` on the original, and makes up inputs for both.

use std::collections::HashMap;
use std::fmt::Write;
use std::num::NonZero;
use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, Once, PoisonError};

use fastrand::Rng;
use oopeg_runtime::{FlatNode, engine};
use pest::error::{Error, ErrorVariant};
use pest::iterators::Pair;
use pest_meta::ast::RuleType;
use pest_meta::optimizer::{OptimizedExpr, OptimizedRule};

/// The rule that tells how much of the input the start rule has matched, even a silent one.
const PROBE: &str = "probe of ";

pub struct Oracle {
    /// The names of the rules, in order.
    pub rules: Vec<String>,
    bodies: HashMap<String, OptimizedExpr>,
    /// What pest skips between tokens, if anything.
    spacing: Vec<OptimizedExpr>,
    vm: pest_vm::Vm,
    calls: usize,
    ours: engine::Grammar,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    Rejected,
    /// pest panics on an empty stack, or runs out of calls.
    Unknown,
}

/// The nesting of the nodes, and their spans in the same order.
#[derive(Debug, Default)]
struct Outline {
    nesting: String,
    spans: Vec<Range<usize>>,
}

impl Oracle {
    /// `calls` bounds the work of pest on one input.
    pub fn new(original: &str, imported: &str, calls: usize) -> Self {
        hush_empty_stacks();
        let (_, mut all) = with_calls(0, || pest_meta::parse_and_optimize(original))
            .expect("pest takes the grammar");
        let rules: Vec<_> = all.iter().map(|rule| rule.name.clone()).collect();
        let bodies = all.iter().map(|rule| (rule.name.clone(), rule.expr.clone())).collect();
        let spacing =
            all.iter().filter(|it| is_spacing(&it.name)).map(|it| it.expr.clone()).collect();
        all.extend(rules.iter().map(|name| OptimizedRule {
            name: format!("{PROBE}{name}"),
            ty: RuleType::Normal,
            expr: OptimizedExpr::Ident(name.clone()),
        }));
        let ours =
            oopeg_gen::Config::new().load_str(imported).expect("an import is a sound grammar");
        Self { rules, bodies, spacing, vm: pest_vm::Vm::new(all), calls, ours }
    }

    /// Both must match the same prefix, with the same nesting. Otherwise this tells the difference.
    pub fn compare(&self, rule: &str, input: &str) -> Result<Verdict, String> {
        let probe = format!("{PROBE}{rule}");
        let parse = || panic::catch_unwind(AssertUnwindSafe(|| self.vm.parse(&probe, input)));
        let theirs = match with_calls(self.calls, parse) {
            Err(_) | Ok(Err(Error { variant: ErrorVariant::CustomError { .. }, .. })) => {
                return Ok(Verdict::Unknown);
            }
            Ok(result) => result.ok().and_then(|mut pairs| pairs.next()).map(|probe| {
                let (mut outline, len) = (Outline::default(), probe.as_str().len());
                probe.into_inner().for_each(|pair| outline.pair(pair));
                (len, outline)
            }),
        };
        let mut parser =
            self.ours.parser(rule.trim_start_matches('_')).map_err(|error| error.to_string())?;
        let ours = parser.parse_prefix(input).map(|(tree, len)| {
            let mut outline = Outline::default();
            tree.roots().for_each(|node| outline.node(node));
            (len, outline)
        });
        match (&theirs, &ours) {
            (None, Err(_)) => Ok(Verdict::Rejected),
            (Some(a), Ok(b)) if a.0 == b.0 && a.1.covers(&b.1) => Ok(Verdict::Accepted),
            _ => Err(format!("`{rule}` on {input:?}\n pest: {theirs:?}\noopeg: {ours:?}")),
        }
    }

    /// A text that the rule may well match.
    pub fn sentence(&self, rule: &str, rng: &mut Rng) -> String {
        let gaps = [0, 8, 2][rng.usize(..3)];
        let mut writer =
            Sentence { oracle: self, rng, gaps, fuel: 600, text: String::new(), stack: Vec::new() };
        writer.expr(&self.bodies[rule]);
        writer.text
    }
}

/// Runs something that uses pest, whose limit on calls is one for all threads. 0 is no limit.
pub fn with_calls<T>(limit: usize, run: impl FnOnce() -> T) -> T {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    pest::set_call_limit(NonZero::new(limit));
    run()
}

fn is_spacing(name: &str) -> bool {
    matches!(name, "WHITESPACE" | "COMMENT")
}

fn hush_empty_stacks() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !info.to_string().contains("was called on empty stack") {
                usual(info);
            }
        }));
    });
}

impl Outline {
    fn pair(&mut self, pair: Pair<&str>) {
        let (name, span) = (pair.as_rule().trim_start_matches('_'), pair.as_span());
        self.add(name, span.start()..span.end(), |it| {
            pair.into_inner().for_each(|pair| it.pair(pair))
        });
    }

    fn node(&mut self, node: FlatNode) {
        let span = node.span().start as usize..node.span().end as usize;
        self.add(node.name(), span, |it| node.children().for_each(|node| it.node(node)));
    }

    /// Leaves out what is documented to differ: `EOI` makes no node, and spacing is trivia.
    fn add(&mut self, name: &str, span: Range<usize>, children: impl FnOnce(&mut Self)) {
        if name != "EOI" && !is_spacing(name) {
            write!(self.nesting, "({name}").expect("a string takes any text");
            self.spans.push(span);
            children(self);
            self.nesting += ")";
        }
    }

    /// Our spans leave out the spacing at their ends.
    fn covers(&self, ours: &Self) -> bool {
        let covers = |(a, b): (&Range<usize>, &Range<usize>)| a.start <= b.start && b.end <= a.end;
        self.nesting == ours.nesting && self.spans.iter().zip(&ours.spans).all(covers)
    }
}

struct Sentence<'a> {
    oracle: &'a Oracle,
    rng: &'a mut Rng,
    /// Spacing goes in one of so many places, or in none.
    gaps: usize,
    fuel: usize,
    text: String,
    stack: Vec<String>,
}

impl Sentence<'_> {
    fn expr(&mut self, expr: &OptimizedExpr) {
        use OptimizedExpr::*;
        // Pushing what the stack holds doubles the text.
        if self.fuel == 0 || self.text.len() > 1_000 {
            return;
        }
        self.fuel -= 1;
        match expr {
            Str(text) => self.text += text,
            Insens(text) if self.rng.bool() => self.text += &text.to_uppercase(),
            Insens(text) => self.text += text,
            Range(low, high) if low <= high => {
                let [low, high] = [low, high].map(|it| it.chars().next().unwrap_or_default());
                self.text.push(self.rng.char(low..=high));
            }
            Ident(name) => self.call(name),
            Seq(first, second) => {
                self.expr(first);
                self.gap();
                self.expr(second);
            }
            Choice(first, _) if self.rng.usize(..3) == 0 => self.expr(first),
            Choice(_, body) | RestoreOnErr(body) => self.expr(body),
            Opt(body) if self.rng.bool() => self.expr(body),
            Rep(body) => (0..self.rng.usize(..3)).for_each(|_| {
                self.expr(body);
                self.gap();
            }),
            Push(body) => {
                let start = self.text.len();
                self.expr(body);
                self.stack.push(self.text[start..].into());
            }
            PeekSlice(..) => self.text += &self.stack.concat(),
            _ => {}
        }
    }

    fn call(&mut self, name: &str) {
        match (self.oracle.bodies.get(name), name) {
            (Some(body), _) => self.expr(body),
            (_, "SOI" | "EOI") => {}
            (_, "DROP") => drop(self.stack.pop()),
            (_, "POP") => self.text.extend(self.stack.pop()),
            (_, "PEEK") => self.text.extend(self.stack.last().cloned()),
            (_, "PEEK_ALL" | "POP_ALL") => self.text.extend(self.stack.iter().rev().cloned()),
            (_, "NEWLINE") => self.text += ["\n", "\r\n", "\r"][self.rng.usize(..3)],
            _ if name.ends_with("DIGIT") => self.text.push(self.rng.digit(3)),
            _ => self.text.extend("abAé".chars().nth(self.rng.usize(..4))),
        }
    }

    fn gap(&mut self) {
        let spacing = &self.oracle.spacing;
        if !spacing.is_empty() && self.gaps > 0 && self.rng.usize(..self.gaps) == 0 {
            let gaps = std::mem::take(&mut self.gaps);
            let index = self.rng.usize(..spacing.len());
            self.expr(&spacing[index]);
            self.gaps = gaps;
        }
    }
}

/// The text with one to three small changes.
pub fn mutated(text: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    let odd: Vec<char> = "  \n\"'\\#,{}abA0é\u{17F}\u{212A}".chars().collect();
    for _ in 0..rng.usize(1..=3) {
        let [at, from] = [(); 2].map(|()| rng.usize(..=chars.len()));
        let added = match rng.usize(..3) {
            0 => Vec::new(),
            1 => vec![odd[rng.usize(..odd.len())]],
            _ => chars[from..].iter().take(rng.usize(1..8)).copied().collect(),
        };
        chars.splice(at..chars.len().min(at + rng.usize(..3)), added);
    }
    chars.into_iter().collect()
}
