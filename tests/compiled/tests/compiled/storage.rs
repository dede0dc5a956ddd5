//! Fixed storage, windows and the step limit.

use std::sync::Mutex;

use oopeg_runtime::{ErrorKind, ParseError, Storage, StoragePart};
use oopeg_tests::items::*;

use crate::allocations;

fn exhausted<T>(result: Result<T, ParseError>) -> (StoragePart, String) {
    let error = result.map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    (error.exhausted().unwrap(), error.to_string())
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nothing_is_allocated_whatever_the_outcome() {
    static STORAGE: Mutex<Storage<64, 8, 2, 256>> = Mutex::new(Storage::new());
    let storage = &mut *STORAGE.lock().unwrap();
    let deep = nested("(", "1", ")", 30);
    let (outcomes, used) = allocations::of(|| {
        [
            Element::parser().parse_flat_in(storage, "<a><b></b></a>").map(drop),
            Element::parser().parse_flat_in(storage, "<a><b></a>").map(drop),
            Element::parser().recognize_in(storage, "<a><b><c></c></b></a>"),
            Grown::parser().parse_flat_in(storage, "(1+2)+3").map(drop),
            Grown::parser().max_depth(5).recognize_in(storage, &deep),
            Costly::parser().max_steps(3).recognize_in(storage, "(((x)))"),
        ]
    });
    let kinds = outcomes.map(|outcome| outcome.err().map(|error| error.kind()));
    use ErrorKind::*;
    assert_eq!(
        kinds,
        [None, Some(Syntax), Some(OutOfMemory), None, Some(TooDeep), Some(TooManySteps)]
    );
    assert_eq!(used.calls, 0);
    assert!(allocations::of(|| Element::parse_flat("<a></a>")).1.calls > 0);
}

#[test]
fn a_tree_in_storage_is_walked_by_kind() {
    let mut storage = Storage::<5>::new();
    let tree = Statement::parser().parse_flat_in(&mut storage, "a = [1, b];").unwrap();
    let kinds: Vec<_> = tree.root().children().map(|node| node.kind()).collect();
    assert_eq!(kinds, [NodeKind::Word, NodeKind::List]);
    assert_eq!(tree.clone().to_string(), Statement::parse_flat("a = [1, b];").unwrap().to_string());
}

#[test]
fn a_syntax_error_has_its_place() {
    let fail =
        |input| Statement::parser().recognize_in(&mut Storage::<0>::new(), input).unwrap_err();
    assert_eq!(fail("é =\n [1 😀];").to_string(), "2:5: unexpected character");
    assert_eq!(fail("é =\n [1 😀];").span().range(), 9..13);
    assert_eq!(fail("a =").to_string(), "1:4: unexpected end of input");
}

#[test]
fn each_part_is_named_when_it_is_too_small() {
    let small = &mut Storage::<3, 0, 1, 8>::new();
    let message = |at, part| format!("{at}: the storage's `{part}` is too small for this input");
    assert_eq!(
        exhausted(Statement::parser().parse_flat_in(small, "a=[1,2,3];")),
        (StoragePart::Tape, message("1:7", "TAPE"))
    );
    assert_eq!(
        exhausted(Element::parser().recognize_in(small, "<a><b></b></a>")),
        (StoragePart::Stack, message("1:5", "STACK"))
    );
    let deep = nested("(", "1", ")", 9);
    assert_eq!(exhausted(Grown::parser().recognize_in(small, &deep)).0, StoragePart::Frames);
    assert_eq!(exhausted(List::parser().recognize_in(small, "[[[[?")).0, StoragePart::Frames);
    assert_eq!(List::parser().recognize_in(small, "[[[[1,2,3,4]]]]"), Ok(()));
}

#[test]
fn the_stack_needs_room_only_for_what_is_open() {
    let storage = &mut Storage::<0, 4, 3, 64>::new();
    let document = format!("<r>{}</r>", "<a><b></b><c></c></a>".repeat(500));
    assert_eq!(Element::parser().recognize_in(storage, &document), Ok(()));
    let error = Element::parser().recognize_in(storage, &document[..document.len() - 1]);
    assert_eq!(error.unwrap_err().offset(), document.len() as u64 - 1);
    assert_eq!(Flat::parser().recognize_in(storage, &"+a+b-b+c-c-a".repeat(500)), Ok(()));
}

#[test]
fn a_window_bounds_the_memo_and_a_step_limit_the_time() {
    let input = nested("(", "x", ")", 1_000);
    let mut parser = Costly::parser();
    parser.recognize(&input).unwrap();
    let (steps, bytes) = (parser.steps(), parser.memo_bytes());
    let mut windowed = Costly::parser().memo_window(4).max_steps(100 * steps);
    windowed.recognize(&input).unwrap();
    assert!(windowed.memo_bytes() * 10 < bytes, "{} of {bytes}", windowed.memo_bytes());

    assert_eq!(Costly::parser().max_steps(steps).recognize(&input), Ok(()));
    let error = Costly::parser().max_steps(steps / 2).recognize(&input).unwrap_err();
    assert!(error.message().contains(&format!("`max_steps` is {}", steps / 2)), "{error}");
    let forgetful = &mut Storage::<0, 0>::new();
    let error = Costly::parser().max_steps(100 * steps).recognize_in(forgetful, &input);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::TooManySteps);
}

#[test]
fn a_stream_holds_one_item_however_long_it_is() {
    let input = "a = [1, 2];\n".repeat(100_000);
    let (count, used) =
        allocations::of(|| Statement::parser().stream(input.as_bytes()).flatten().count());
    assert!(
        count == 100_000 && used.peak < input.len() / 3,
        "{count} items in {} bytes",
        used.peak
    );
}

#[test]
fn the_boxes_of_a_tree_are_all_freed() {
    let input = vec!["1"; 5_000].join("+");
    let (_, used) = allocations::of(|| {
        let kept = Sum::parse(&input).unwrap().sum.unwrap().into_inner().number;
        assert_eq!(kept.text, "1");
    });
    assert!(used.peak > 100_000 && used.left == 0 && used.calls < 500, "{used:?}");
}
