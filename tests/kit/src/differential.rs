//! Holds a parser to the naive interpreter.

use oopeg_gen::Config;
use oopeg_gen::internal::Pass;
use oopeg_runtime::{ParseError, engine};

use crate::hooks::Texts;
use crate::model::Grammar;
use crate::naive::{self, Verdict};

/// The sets of passes that are tested: all, none, and each alone.
pub fn pass_sets() -> Vec<Vec<Pass>> {
    [Pass::ALL.to_vec(), Vec::new()].into_iter().chain(Pass::ALL.map(|pass| vec![pass])).collect()
}

/// The tree as an s-expression, or the offset of the error.
pub fn expected(verdict: &Verdict, input: &str) -> Result<String, usize> {
    match &verdict.matched {
        Some((tree, end, _)) if *end == input.len() => Ok(tree.to_string()),
        Some((_, end, _)) => Err(verdict.farthest.max(*end)),
        None => Err(verdict.farthest),
    }
}

/// The offset of an error.
pub fn offset(error: &ParseError) -> usize {
    error.span().start as usize
}

/// How many inputs were compared, and how many of those were valid.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Tally {
    pub compared: usize,
    pub valid: usize,
}

/// Panics unless the engine, with each set of passes, agrees with the naive interpreter
/// and words each error the same.
pub fn check_engine(
    grammar: &Grammar,
    inputs: &[String],
    pass_sets: &[Vec<Pass>],
    tally: &mut Tally,
) {
    let text = grammar.to_string();
    let load = |passes: &Vec<Pass>| Config::new().passes(passes).load_str(&text).unwrap();
    let engines: Vec<engine::Grammar> = pass_sets.iter().map(load).collect();
    for input in inputs {
        let Some(verdict) = naive::parse(grammar, input) else { continue };
        tally.compared += 1;
        tally.valid += usize::from(expected(&verdict, input).is_ok());
        let mut errors = engines.iter().zip(pass_sets).map(|(engine, passes)| {
            check_input(engine, &verdict, input, &format!("{passes:?} on {input:?}\n{text}"))
        });
        let first = errors.next();
        // The first two sets are all passes and none.
        for engine in engines.iter().take(2) {
            check_bounded(engine, input, &format!("on {input:?}\n{text}"));
        }
        errors.for_each(|error| assert_eq!(Some(error), first, "on {input:?}\n{text}"));
    }
}

/// Windows and fixed storage change nothing, unless the storage says that it is too small.
fn check_bounded(engine: &engine::Grammar, input: &str, context: &str) {
    let parser = || engine.parser("R0").unwrap();
    let flat = |window| {
        let mut hooks = Texts::default();
        let tree = parser().with_hooks(&mut hooks).memo_window(window).parse_flat(input);
        (tree.map(|tree| tree.to_string()), hooks)
    };
    let plain = flat(0);
    for window in [1, 2, 256] {
        assert_eq!(flat(window), plain, "window {window} {context}");
    }
    for sizes in [[4096, 64, 512, 2048], [12, 1, 2, 40], [3, 0, 1, 12]] {
        let mut hooks = Texts::default();
        let seen = parser().with_hooks(&mut hooks).rehearse(input, sizes).err();
        if sizes[0] > 12 || seen.as_ref().is_none_or(|error| error.exhausted().is_none()) {
            let wanted = (plain.0.as_ref().err().map(offset), &plain.1);
            assert_eq!((seen.as_ref().map(offset), &hooks), wanted, "{sizes:?} {seen:?} {context}");
        }
    }
}

fn check_input(
    engine: &engine::Grammar,
    verdict: &Verdict,
    input: &str,
    context: &str,
) -> Option<ParseError> {
    let wanted = expected(verdict, input);
    let parser = || engine.parser("R0").unwrap();
    let mut hooks = Texts::default();
    let flat = parser().with_hooks(&mut hooks).parse_flat(input).map(|tree| tree.to_string());
    assert_eq!(flat.clone().map_err(|error| offset(&error)), wanted, "{context}");
    assert_eq!(
        hooks,
        verdict
            .matched
            .clone()
            .filter(|_| wanted.is_ok())
            .map(|(.., hooks)| hooks)
            .unwrap_or_default(),
        "{context}"
    );
    assert_eq!(
        parser().with_hooks(&mut Texts::default()).recognize(input),
        flat.clone().map(drop),
        "{context}"
    );

    let mut hooks = Texts::default();
    let mut keeping = parser().with_hooks(&mut hooks).trivia(true);
    let prefix = keeping
        .parse_prefix(input)
        .map(|(tree, end)| (tree.to_string(), end))
        .map_err(|error| offset(&error));
    assert_eq!(
        prefix,
        verdict
            .matched
            .as_ref()
            .map(|(tree, end, _)| (tree.to_string(), *end))
            .ok_or(verdict.farthest),
        "{context}"
    );
    // Empty nodes have no place of their own to be sorted by.
    let trivia = keeping.take_trivia();
    let trivia =
        trivia.nodes().iter().map(|node| (node.span.start as usize, node.span.end as usize));
    let filled = |spans: Vec<(usize, usize)>| {
        spans.into_iter().filter(|span| span.0 < span.1).collect::<Vec<_>>()
    };
    assert_eq!(filled(trivia.collect()), filled(verdict.trivia.clone()), "{context}");

    let recovered = parser().with_hooks(&mut Texts::default()).parse_recovering(input);
    assert_eq!(recovered.errors.first(), flat.as_ref().err(), "{context}");
    assert!(recovered.errors.is_sorted_by(|a, b| offset(a) < offset(b)), "{context}");
    if let Ok(tree) = &flat {
        assert_eq!(&recovered.tree.unwrap().to_string(), tree, "{context}");
    }
    flat.err().inspect(|error| assert!(!error.expected().is_empty(), "{context}"))
}
