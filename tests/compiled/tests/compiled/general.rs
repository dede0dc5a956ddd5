//! The typed side of general rules that do not reflect.

use std::collections::BTreeSet;

use oopeg_runtime::general::Count;
use oopeg_runtime::{ErrorKind, Storage};
use oopeg_tests::general::*;

fn bracketed(expr: &Expr) -> String {
    match expr {
        Expr::Sum(sum) => {
            let sign = if sum.choice == SumChoice::Add { '+' } else { '-' };
            format!("({}{sign}{})", bracketed(&sum.left), bracketed(&sum.right))
        }
        Expr::Group(group) => bracketed(&group.expr),
        Expr::List(list) => list.items.iter().map(bracketed).collect::<Vec<_>>().join(","),
        Expr::Number(number) => number.text.to_string(),
    }
}

#[test]
fn labels_choices_and_culling_are_as_for_any_rule() {
    let text = " print 1 ; total = (2 - 3) + [4, 5] ; ";
    let start = Start::parse(text).unwrap();
    let [print, assign] = &start.statements[..] else { panic!("{start:?}") };
    assert_eq!((print.choice, &print.target), (StatementChoice::Print, &None));
    assert!(matches!(print.value, Expr::Number(_)));
    assert_eq!(assign.choice, StatementChoice::Assign);
    assert_eq!(assign.target.as_ref().unwrap().text, "total");
    assert_eq!(bracketed(&assign.value), "((2-3)+4,5)");
    assert_eq!((&text[start.span], &text[assign.value.span()]), (text.trim(), "(2 - 3) + [4, 5]"));

    let flat = Start::parse_flat(text).unwrap();
    assert_eq!(flat.get(assign.value.id()).unwrap().kind(), NodeKind::Sum);
    let engine = oopeg_gen::Config::new().load("grammars/general.peg").unwrap();
    let loaded = engine.parser("Start").unwrap().parse_flat(text).unwrap();
    assert_eq!(loaded.to_string(), flat.to_string());
}

#[test]
fn a_repetition_of_a_general_rule_gives_back() {
    let series = Series::parse("1 2 3").unwrap();
    assert_eq!((series.rest.len(), &*bracketed(&series.last)), (2, "3"));
    assert!(Series::parse("1").is_err() && Series::parse("1 2 3 4 5").is_err());
}

#[test]
fn an_ambiguity_is_an_error_at_its_smallest_stretch() {
    let text = "x = [0, 1 - 2 + 3];";
    let error = Start::parse(text).unwrap_err();
    assert_eq!((error.kind(), &text[error.span()]), (ErrorKind::Ambiguous, "1 - 2 + 3"));
    for reading in ["`Sum(1 - 2) + Sum(3)`", "`Sum(1) - Sum(2 + 3)`"] {
        assert!(error.message().contains(reading), "{error}");
    }
    assert_eq!(Start::recognize(text), Ok(()));
}

#[test]
fn a_forest_yields_each_reading_once() {
    let mut forest = Sum::parser().parse_forest("1 - 2 + 3 - 4").unwrap();
    let trees: Vec<String> = forest.trees().map(|tree| bracketed(&tree.unwrap())).collect();
    let all = ["(((1-2)+3)-4)", "((1-(2+3))-4)", "((1-2)+(3-4))", "(1-((2+3)-4))", "(1-(2+(3-4)))"];
    assert_eq!(BTreeSet::from_iter(trees.iter().map(String::as_str)), all.into());
    assert_eq!(
        (forest.count(), trees.len(), forest.flat_trees().count()),
        (Count::Exactly(5), 5, 5)
    );
    assert!(forest.trees().map(|tree| bracketed(&tree.unwrap())).eq(trees));
}

#[test]
fn a_forest_is_lazy() {
    let text = "1+".repeat(80) + "1";
    let mut vast = Sum::parser().parse_forest(&text).unwrap();
    assert_eq!((vast.count(), vast.trees().take(3).flatten().count()), (Count::Vast, 3));

    let mut endless = Cycle::parser().parse_forest("x").unwrap();
    let sizes = endless.flat_trees().take(4).map(|tree| tree.unwrap().nodes().len());
    assert!(sizes.eq(1..=4) && endless.count() == Count::Infinite);
}

#[test]
fn the_forest_of_a_peg_rule_has_one_tree() {
    let mut forest = Name::parser().parse_forest("ab").unwrap();
    assert!(forest.trees().eq([Name::parse("ab")]) && forest.count() == Count::Exactly(1));
    assert_eq!(Sum::parser().parse_forest("1+").unwrap_err(), Sum::parse("1+").unwrap_err());
}

#[test]
fn trivia_is_kept_once() {
    let text = "# a\nprint # b\n 1 + # c\n 2; # d";
    let mut parser = Start::parser().trivia(true);
    assert_eq!(parser.parse(text), Start::parse("print 1 + 2;"));
    let trivia = parser.take_trivia();
    assert!(trivia.nodes().iter().map(|node| &text[node.span]).eq(["# a", "# b", "# c", "# d"]));
}

#[test]
fn a_prefix_is_the_longest() {
    let (tree, end) = Sum::parser().parse_prefix("1 + 2 + ;").unwrap();
    assert_eq!((&*bracketed(&tree), end), ("(1+2)", 6));
    assert_eq!(Sum::parser().parse_prefix("(1").unwrap_err().span().start, 2);
}

#[test]
fn recovering_gives_the_plain_result() {
    for text in ["a = 1;", "a = ; b = ;", "a = 1 + 2 + 3;"] {
        let (recovered, plain) = (Start::parser().parse_recovering(text), Start::parse(text));
        assert_eq!(recovered.errors, Vec::from_iter(plain.clone().err()));
        assert_eq!(recovered.tree, plain.ok());
    }
    let error = Start::parse("a = ;").unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected `(`, `[` or number, found `;`");
}

#[test]
fn a_stream_is_the_same_however_it_is_read() {
    use std::io::Read;

    let text = "a = 10 + 2; # one\nprint [3, 4];\nb = 5 + 6 + 7;";
    for cut in 0..text.len() {
        let reader = text.as_bytes()[..cut].chain(&text.as_bytes()[cut..]);
        let items = Statement::parser().stream(reader).map(|item| match item {
            Ok(statement) => bracketed(&statement.value),
            Err(error) => format!("{:?} at {}:{}", error.kind(), error.line(), error.column()),
        });
        assert_eq!(Vec::from_iter(items), ["(10+2)", "3,4", "Ambiguous at 3:5"], "cut at {cut}");
    }
}

#[test]
fn fixed_storage_is_refused_only_for_general_rules() {
    let mut storage = Storage::<64>::new();
    let error = Start::parser().recognize_in(&mut storage, "a = 1;").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    assert_eq!(error.message(), "a general rule cannot be parsed in fixed storage");
    assert_eq!(Start::parser().parse_flat_in(&mut storage, "a = 1;").unwrap_err(), error);
    assert_eq!(Name::parser().recognize_in(&mut storage, "a"), Ok(()));
}

#[test]
fn limits_end_a_parse_and_leave_the_parser_fit() {
    let hostile = "1+".repeat(50_000) + "1";
    let mut parser = Sum::parser().max_chart(10_000);
    let error = parser.parse(&hostile).unwrap_err();
    assert_eq!(error.message(), "the input needs too large a chart (`max_chart` is 10000)");
    assert!(error.kind() == ErrorKind::TooLarge && parser.chart_entries() < 11_000);
    assert_eq!(parser.parse("1+2"), Sum::parse("1+2"));

    let error = Sum::parser().max_steps(1_000).parse(&hostile).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooManySteps);
}

#[test]
fn nesting_never_overflows_the_stack() {
    crate::depth::on_small_stack(|| {
        let text = crate::depth::brackets(100_000);
        assert_eq!(Sum::parse(&text).unwrap_err().kind(), ErrorKind::TooDeep);
        let mut forest = Sum::parser().max_depth(usize::MAX).parse_forest(&text).unwrap();
        let tree = forest.trees().next().unwrap().unwrap();
        assert!(forest.count() == Count::Exactly(1) && tree.clone() == tree);
    });
}
