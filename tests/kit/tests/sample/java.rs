//! Samples of Java all parse, and reach nearly all of its rules. `OOPEG_SAMPLES=1000` draws more.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;

use oopeg_gen::Config;
use oopeg_gen::internal::probe::{Manner, Memo, Observer, Probed, Role, with_subject};

const JAVA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/java/java.peg");

/// Hears which rules match, also in a predicate or in an alternative that then fails.
struct Matches<'p> {
    probed: &'p Probed,
    rules: BTreeSet<usize>,
}

impl Observer for Matches<'_> {
    fn enter(&mut self, _: u32, _: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn leave(&mut self, probe: u32, end: Option<usize>) {
        if let (Role::Call(rule), Some(_)) = (self.probed.probes[probe as usize].role, end) {
            self.rules.insert(rule);
        }
    }
}

#[test]
fn samples_reach_nearly_all_rules() {
    let count = std::env::var("OOPEG_SAMPLES").map_or(200, |count| count.parse().unwrap());
    let sampler = Config::new().sampler(JAVA).unwrap();
    let probed = with_subject(&Config::new(), Path::new(JAVA), |it| it.probed(Memo::Automatic));
    let probed = &probed.unwrap();
    let (mut matches, mut kinds) = (Matches { probed, rules: BTreeSet::new() }, BTreeSet::new());
    let mut parser = sampler.grammar().parser("Start").unwrap();
    for sentence in crate::sentences(&sampler, count) {
        let start = probed.entry("Java.Start").unwrap();
        let end = probed.run(start, Manner::default(), &sentence, &mut matches);
        assert_eq!(end, ControlFlow::Continue(Some(sentence.len())));
        kinds.extend(parser.parse_flat(&sentence).unwrap().nodes().map(|it| it.name().to_owned()));
    }

    let rules = BTreeSet::from_iter(probed.probes.iter().filter_map(|probe| match probe.role {
        Role::Evaluation(rule) => Some(rule),
        _ => None,
    }));
    let missed = Vec::from_iter(rules.difference(&matches.rules).map(|&it| &probed.rules[it].name));
    let all_kinds = Config::new().expand(JAVA).unwrap().matches("<-").count();
    println!("{} of {all_kinds} kinds of nodes", kinds.len());
    println!("{} of {} rules; not {missed:?}", matches.rules.len(), rules.len());
    assert!(missed.len() * 10 <= rules.len() && kinds.len() * 10 >= all_kinds * 9);
}
