//! Random grammars in windows, in fixed storage and over streams, against their plain parse.

use std::fmt::Debug;

use oopeg_runtime::__private::{Dispatch, Typed};
use oopeg_runtime::{ErrorKind, Parser, Storage};
use oopeg_testkit::hooks::Texts;
use oopeg_testkit::pieces::Pieces;

type Make<R> = fn(&mut Texts) -> Parser<R, &mut Texts>;

/// The result of some work with a new parser, and the state that it leaves the hooks in.
fn run<R, T>(make: Make<R>, work: impl FnOnce(Parser<R, &mut Texts>) -> T) -> (T, Texts) {
    let mut hooks = Texts::default();
    (work(make(&mut hooks)), hooks)
}

/// Checks one input, and returns how many items it has as a stream.
pub fn check<R: Typed<Output: Debug>>(make: Make<R>, input: &str, context: &str) -> usize
where
    R::Kind: for<'h> Dispatch<&'h mut Texts>,
{
    let flat = |window| {
        run(make, |parser| parser.memo_window(window).parse_flat(input).map(|it| it.to_string()))
    };
    let plain = flat(0);
    for window in [1, 2, 256] {
        assert_eq!(flat(window), plain, "window {window}, {context}");
    }
    let wanted = plain.0.map_err(|error| (error.kind(), error.offset(), error.column()));
    macro_rules! fixed {
        ($storage:ty, $may_be_small:expr) => {
            let storage = &mut <$storage>::new();
            let tree =
                run(make, |mut it| it.parse_flat_in(storage, input).map(|it| it.to_string()));
            let verdict = run(make, |mut it| it.recognize_in(storage, input));
            let verdict = (verdict.0.map(|()| wanted.clone().unwrap_or_default()), verdict.1);
            for (seen, hooks) in [tree, verdict] {
                match seen.map_err(|error| (error.kind(), error.offset(), error.column())) {
                    Err((ErrorKind::OutOfMemory, ..)) if $may_be_small => {
                        assert_eq!(hooks, Texts::default(), "{context}");
                    }
                    seen => assert_eq!((&seen, &hooks), (&wanted, &plain.1), "{context}"),
                }
            }
        };
    }
    fixed!(Storage<4096, 64, 512, 2048>, false);
    fixed!(Storage<12, 1, 2, 24>, true);
    fixed!(Storage<3, 0, 1, 6>, true);
    stream(make, input, context)
}

fn stream<R: Typed<Output: Debug>>(make: Make<R>, input: &str, context: &str) -> usize
where
    R::Kind: for<'h> Dispatch<&'h mut Texts>,
{
    let mut outcomes = Pieces::all(input).map(|pieces| {
        let cuts = format!("{pieces:?}");
        let show = |item: oopeg_runtime::Streamed<_>| (item.offset, format!("{:?}", item.node));
        (run(make, |parser| Vec::from_iter(parser.stream(pieces).map(|it| it.map(show)))), cuts)
    });
    let (whole, _) = outcomes.next().unwrap();
    outcomes.for_each(|(outcome, cuts)| assert_eq!(outcome, whole, "{cuts}, {context}"));

    let ((prefixes, end), _) = run(make, |mut parser| {
        let (mut items, mut at) = (Vec::new(), 0);
        while let (true, Ok((node, length @ 1..))) =
            (at < input.len(), parser.parse_prefix(&input[at..]))
        {
            items.push((at as u64, format!("{node:?}")));
            at += length;
        }
        (items, at)
    });
    assert_eq!(Vec::from_iter(whole.0.iter().flatten().cloned()), prefixes, "{context}");
    let has_error = whole.0.last().is_some_and(Result::is_err);
    assert!(end < input.len() || !has_error, "{context}");
    prefixes.len()
}
