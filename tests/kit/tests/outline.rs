//! What the probes of an outline hear, against the parse that they stand for.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};
use std::path::Path;

use oopeg_gen::Config;
use oopeg_gen::internal::probe::{Manner, Memo, Observer, Probed, Role, Subject, with_subject};
use oopeg_gen::internal::write_if_changed;
use oopeg_runtime::ErrorKind;
use oopeg_testkit::model::Grammar;
use oopeg_testkit::{general, random, sentences};

/// It takes every so many of the seeds.
const STRIDE: usize = 5;

/// The names of the rules that have matched.
struct Matched<'a>(&'a Probed, BTreeSet<&'a str>);

impl Observer for Matched<'_> {
    fn enter(&mut self, _: u32, _: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn leave(&mut self, probe: u32, end: Option<usize>) {
        if let (Role::Call(rule), Some(_)) = (self.0.probes[probe as usize].role, end) {
            self.1.insert(&self.0.rules[rule].name);
        }
    }

    fn derive(&mut self, symbol: u32, matched: Range<usize>) -> ControlFlow<()> {
        self.0.derived(symbol).for_each(|probe| self.leave(probe, Some(matched.end)));
        ControlFlow::Continue(())
    }
}

/// Returns how many trees it has compared.
fn compare(subject: &mut Subject<'_>, inputs: &[String], context: &str) -> usize {
    let (grammar, probed) = (subject.load(&[]), subject.outline(Memo::Always(0)));
    let mut parser = grammar.parser(grammar.start_rule().unwrap()).unwrap().max_chart(2_000);
    let (entry, mut trees) = (probed.entry(parser.rule()).unwrap(), 0);
    if parser.needed_hooks().next().is_some() {
        return 0;
    }
    for (input, recovers) in inputs.iter().flat_map(|input| [(input, false), (input, true)]) {
        let error = parser.recognize(input).err();
        if error.as_ref().is_some_and(|error| error.kind() != ErrorKind::Syntax) {
            continue;
        }
        let mut matched = Matched(&probed, BTreeSet::new());
        let end = probed.run(entry, Manner { recovers, ..Manner::default() }, input, &mut matched);
        let tree = match recovers {
            true => parser.parse_recovering(input).tree,
            false => parser.parse_flat(input).ok(),
        };
        let is_whole = tree.is_some() || error.is_none();
        let context = format!("on {input:?}, recovers: {recovers}, {context}");
        assert_eq!(end == ControlFlow::Continue(Some(input.len())), is_whole, "{context}");
        for node in tree.iter().flat_map(|tree| tree.nodes()) {
            assert!(matched.1.contains(node.name()), "{} is missed {context}", node.name());
        }
        trees += usize::from(tree.is_some());
    }
    trees
}

fn check(name: &str, make: fn(u64) -> Grammar) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("outline-{name}.peg"));
    let trees = random::seeds().step_by(STRIDE).map(|seed| {
        let grammar = make(seed);
        let (inputs, context) =
            (sentences::inputs(&grammar, seed, 20), format!("{seed}\n{grammar}"));
        write_if_changed(&path, &grammar.to_string()).unwrap();
        with_subject(&Config::new(), &path, |it| compare(it, &inputs, &context)).unwrap()
    });
    assert!(trees.sum::<usize>() > 0);
}

#[test]
fn a_peg_has_the_same_verdict_and_every_node_is_heard_of() {
    check("peg", |seed| {
        let mut grammar = random::grammar(seed);
        grammar.rules.iter_mut().skip(1).for_each(|rule| rule.attributes = "#[recover([ab])] ");
        grammar
    });
}

#[test]
fn so_have_general_rules() {
    check("context-free", general::context_free);
    check("mixed", general::mixed);
}
