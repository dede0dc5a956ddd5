//! Hostile extensions are refused after little work.

use oopeg_runtime::ErrorKind;
use oopeg_tests::reflective::Start;

use super::{Names, parse};

/// Each `*` may be reflected or skipped, so the grammars double.
fn doubling(levels: usize) -> String {
    let gram = "Sum: Reflect: Atom = @Operator; Skip: Atom = Operator Sum; .";
    format!("{{ {gram} {}1 }}", "* ".repeat(levels))
}

#[test]
fn grammars_alive_at_once_are_limited() {
    let mut names = Names::default();
    let mut parser = Start::parser(&mut names);
    let error = parser.recognize(&doubling(10_000)).unwrap_err();
    assert_eq!(error.message(), "too many grammars are alive here (`max_grammars` is 256)");
    assert!(error.kind() == ErrorKind::TooLarge && error.column() < 100, "{error}");
    assert!(parser.chart_entries() < 100_000, "{}", parser.chart_entries());
    assert_eq!(parser.max_grammars(2_000).recognize(&doubling(9)), Ok(()));
}

#[test]
fn grammars_that_wait_or_have_ended_are_not_alive() {
    let nested = "<*".repeat(500) + "1" + &">".repeat(500);
    let mut names = Names::default();
    let mut parser = Start::parser(&mut names).max_grammars(2);
    assert_eq!(parser.recognize(&[&*nested; 2].join("+")), Ok(()));
    assert_eq!(parser.max_grammars(1).recognize("<*1>").unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn productions_count_towards_the_chart() {
    let added = |n| format!("A: Atom = '!{n}'; ");
    let flood = format!("{{ Sum: {} . 1 }}", String::from_iter((0..10_000).map(added)));
    let pile = String::from_iter((0..10_000).map(|n| format!("{{ Sum: {} . ", added(n))));
    let catalan = format!("{{ Sum: A: Sum = Sum Sum; . {} }}", "1 ".repeat(10_000));
    for text in [flood, pile, catalan] {
        let mut names = Names::default();
        let mut parser = Start::parser(&mut names).max_chart(250_000);
        assert_eq!(parser.recognize(&text).unwrap_err().kind(), ErrorKind::TooLarge);
        assert!(parser.chart_entries() < 500_000, "{}", parser.chart_entries());
    }
}

#[test]
fn extensions_count_towards_the_depth() {
    assert_eq!(parse(&"<*".repeat(100_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_tree_of_empty_matches_counts_towards_the_chart() {
    let doubling = |levels: u8| {
        let name = |level| "E".repeat(usize::from(level) + 1);
        let level = |it| format!("Two: {} = {1} {1}; ", name(it + 1), name(it));
        let rules = String::from_iter((0..levels).map(level));
        format!("{{ Sum: None: E = ; {rules} Bang: Atom = '!' {}; . ! }}", name(levels))
    };
    let mut names = Names::default();
    let mut parser = Start::parser(&mut names).max_chart(20_000);
    assert!(parser.parse(&doubling(8)).is_ok());
    assert_eq!(parser.recognize(&doubling(60)), Ok(()));
    assert_eq!(parser.parse(&doubling(60)).unwrap_err().kind(), ErrorKind::TooLarge);
}
