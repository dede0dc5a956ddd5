//! Compiled parsers against the conformance cases, the naive interpreter and the engine.

use oopeg_runtime::{Node, ParseError};
use oopeg_testkit::differential::{expected, offset};
use oopeg_testkit::hooks::Texts;
use oopeg_testkit::{conformance, hooks, naive, random, sentences};

struct Observation {
    recognized: Result<(), ParseError>,
    flat: Result<String, ParseError>,
    /// The `Debug` form of the typed tree, and that of a renumbered copy.
    typed: Result<[String; 2], ParseError>,
    prefix: Option<usize>,
    has_recovered_tree: bool,
}

type Observer = fn(&str) -> Observation;

fn dump<T: Node + Clone + PartialEq + std::fmt::Debug>(tree: T) -> [String; 2] {
    let mut copy = tree.clone();
    copy.renumber();
    assert_eq!(copy, tree);
    [format!("{tree:?}"), format!("{copy:?}")]
}

macro_rules! observe {
    ($rule:ty) => {
        |input| Observation {
            recognized: <$rule>::recognize(input),
            flat: <$rule>::parse_flat(input).map(|tree| tree.to_string()),
            typed: <$rule>::parse(input).map(dump),
            prefix: None,
            has_recovered_tree: false,
        }
    };
}

macro_rules! observe_hooked {
    ($module:ident) => {
        |input| Observation {
            recognized: $module::Hooked::parser(&mut Texts::default()).recognize(input),
            flat: $module::Hooked::parser(&mut Texts::default())
                .parse_flat(input)
                .map(|tree| tree.to_string()),
            typed: $module::Hooked::parser(&mut Texts::default()).parse(input).map(dump),
            prefix: $module::Hooked::parser(&mut Texts::default())
                .parse_prefix(input)
                .ok()
                .map(|(_, end)| end),
            has_recovered_tree: $module::Hooked::parser(&mut Texts::default())
                .parse_recovering(input)
                .tree
                .is_some(),
        }
    };
}

type MemoryCheck = fn(&str, &str) -> usize;

macro_rules! check_memory {
    ($module:ident) => {
        |input, context| crate::memory::check(|it| $module::Hooked::parser(it), input, context)
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// Reads from a `Debug` form each node's span and the field that it stands in, by id.
fn typed_nodes(debug: &str) -> Vec<(String, String)> {
    let mut nodes = std::collections::BTreeMap::new();
    let (mut fields, mut span) = (vec![""], "");
    let debug = debug.replace(r"\\", "").replace("\\\"", "");
    let words: Vec<&str> = debug
        .split('"')
        .step_by(2)
        .flat_map(|text| text.split([' ', ',', '(', ')', '[', ']']))
        .collect();
    for pair in words.windows(2) {
        match *pair {
            ["{", _] => fields.push(""),
            ["}", _] => drop(fields.pop()),
            ["span:", value] => span = value,
            ["id:", id] => assert!(
                nodes
                    .insert(
                        id[1..].parse::<usize>().unwrap(),
                        (span.into(), fields[fields.len() - 2].into())
                    )
                    .is_none()
            ),
            [word, _] => {
                *fields.last_mut().unwrap() =
                    word.strip_suffix(':').unwrap_or(fields[fields.len() - 1])
            }
            _ => unreachable!(),
        }
    }
    assert!(nodes.keys().copied().eq(0..nodes.len()), "ids are dense: {debug}");
    nodes.into_values().collect()
}

/// Checks that the three calls agree, and returns the typed nodes.
fn check(
    seen: &Observation,
    wanted: &Result<String, usize>,
    context: &str,
) -> Vec<(String, String)> {
    assert_eq!(&seen.flat.clone().map_err(|error| offset(&error)), wanted, "{context}");
    assert_eq!(seen.recognized.as_ref().err(), seen.flat.as_ref().err(), "{context}");
    assert_eq!(seen.typed.as_ref().err(), seen.flat.as_ref().err(), "{context}");
    let (Ok([typed, renumbered]), Ok(flat)) = (&seen.typed, wanted) else { return Vec::new() };
    assert_eq!(typed, renumbered, "visitors go in source order: {context}");
    let nodes = typed_nodes(typed);
    assert_eq!(nodes.len(), flat.matches('(').count(), "{context}");
    nodes
}

#[test]
fn the_conformance_cases_pass() {
    let cases = conformance::cases();
    assert!(CONFORMANCE.len() > 50);
    for &(index, observe) in CONFORMANCE {
        for (input, wanted) in &cases[index].runs {
            check(&observe(input), wanted, &format!("{} on {input:?}", cases[index].name));
        }
    }
}

#[test]
fn random_grammars_agree_with_the_naive_interpreter_and_the_engine() {
    let mut trees = 0;
    for &(seed, observe, _) in RANDOM {
        let grammar = random::grammar(seed);
        let engine =
            oopeg_gen::Config::new().optimize(false).load_str(&grammar.to_string()).unwrap();
        for input in sentences::inputs(&grammar, seed, 150) {
            let Some(verdict) = naive::parse(&grammar, &input) else { continue };
            let (seen, context) = (observe(&input), format!("seed {seed} on {input:?}\n{grammar}"));
            let nodes = check(&seen, &expected(&verdict, &input), &context);
            assert_eq!(seen.prefix, verdict.matched.as_ref().map(|(_, end, _)| *end), "{context}");

            let recovered = engine
                .parser("R0")
                .unwrap()
                .with_hooks(&mut Texts::default())
                .parse_recovering(&input);
            assert_eq!(seen.recognized.as_ref().err(), recovered.errors.first(), "{context}");
            assert_eq!(seen.has_recovered_tree, recovered.tree.is_some(), "{context}");

            let Some((tree, ..)) = verdict.matched.filter(|_| seen.flat.is_ok()) else { continue };
            trees += 1;
            for (node, (span, field)) in tree.post_order().into_iter().zip(nodes) {
                assert_eq!(span, format!("{}..{}", node.span.0, node.span.1), "{context}");
                assert_eq!(
                    node.label,
                    Some(field).filter(|field| field.starts_with('l')),
                    "{context}"
                );
            }
        }
    }
    assert!(trees > 4 * RANDOM.len(), "only {trees} inputs were valid");
}

#[test]
fn random_grammars_give_the_same_in_windows_in_fixed_storage_and_for_any_reads() {
    let mut streams = 0;
    for &(seed, _, check) in RANDOM {
        let grammar = random::grammar(seed);
        let inputs = sentences::inputs(&grammar, seed, 24);
        let joined = inputs.windows(2).map(<[String]>::concat).filter(|input| input.len() < 30);
        for input in inputs.iter().cloned().chain(joined) {
            if naive::parse(&grammar, &input).is_some() {
                let items = check(&input, &format!("seed {seed} on {input:?}\n{grammar}"));
                streams += usize::from(items > 1);
            }
        }
    }
    assert!(streams > 2 * RANDOM.len(), "only {streams} inputs had several items");
}
