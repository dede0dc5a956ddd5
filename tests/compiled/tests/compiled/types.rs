//! The generated types. Most of what is asserted here is asserted by the type checker.

use std::collections::HashSet;

use oopeg_runtime::{Boxed, Node, NodeId, Span, Text};
use oopeg_tests::shapes::{self, more, *};

#[test]
fn fields_have_exact_types() {
    let Start { lets, .. } = Start::parse("let a = 1 - f(2, 3) * 4 ^ 5; let b;").unwrap();
    let [Let { name, expr: Some(Expr::Sum(sum)), .. }, Let { expr: None, .. }] =
        <[Let; 2]>::try_from(lets).unwrap()
    else {
        panic!()
    };
    let _: &Text = &name.text;
    let Sum { exprs: [Expr::Number(Number { text, .. }), Expr::Product(product)], op, span, id: _ } =
        sum.into_inner()
    else {
        panic!()
    };
    assert_eq!(
        (&*text, op.choice, op.choice.index(), span),
        ("1", sum::OpChoice::Minus, 1, Span::new(8, 27))
    );
    let Product { expr: Expr::Call(call), tails, .. } = Boxed::into_inner(product) else {
        panic!()
    };
    assert_eq!((&*call.callee.text, call.arguments.len()), ("f", 2));
    let [product::Tail { choice: product::TailChoice::Star, expr: Expr::Pow(pow), .. }] =
        &tails[..]
    else {
        panic!()
    };
    let (_, power): (&Expr, &Expr) = (&pow.base, &pow.power);
    assert_eq!(power.span(), Span::new(26, 27));
}

#[test]
fn counts_go_through_recursive_pass_through_rules() {
    let more::Pair { name, expr, .. } = more::Pair::parse("((a1))").unwrap();
    assert_eq!((&*name.text, expr.span()), ("a", Span::new(3, 4)));
    let names: Vec<Name> = more::Many::parse("a, b, c").unwrap().names;
    assert_eq!(names.iter().map(|name| &*name.text).collect::<Vec<_>>(), ["a", "b", "c"]);
}

#[test]
fn names_are_plural_prefixed_or_escaped() {
    let entry: more::Entry = "7 a b c@@<=x".parse().unwrap();
    let (_, _): (&Number, &[Name; 3]) = (&entry.key, &entry.names);
    assert_eq!(entry.properties.len(), 2);
    assert_eq!(
        entry.classes.iter().map(|class| class.choice).collect::<Vec<_>>(),
        [more::ClassChoice::Alt1, more::ClassChoice::Named]
    );
    assert_eq!([more::ClassChoice::If.index(), more::ClassChoice::Alt3.index()], [2, 3]);
    let both = more::Type::parse("so").unwrap();
    assert_eq!((&*both.more_span.text, &*both.other_span.text), ("s", "o"));
}

#[test]
fn an_optional_choice_may_be_none() {
    assert_eq!(more::Sign::parse("-a").unwrap().choice, Some(more::SignChoice::Minus));
    assert_eq!(more::Sign::parse("b").unwrap().choice, None);
}

#[test]
fn a_cycle_through_no_enum_is_boxed() {
    let inner: Option<Boxed<more::Nest>> = more::Nest::parse("[[]]").unwrap().nest;
    assert_eq!(inner.unwrap().nest, None);
}

#[test]
fn cullable_and_pass_through_rules_give_their_enum() {
    let number = Expr::from(Number::new("7".into()));
    assert_eq!(
        [Sum::parse("7"), Atom::parse("(7)"), more::Paren::parse("<7>")],
        [(); 3].map(|()| Ok(number.clone()))
    );
    assert_eq!((number.span(), number.id()), (Span::new(0, 0), NodeId::NONE));
}

#[test]
fn equality_hash_and_order_ignore_place() {
    let [a, b, c] = ["1+2", "1 + (2)", "1+3"].map(|input| Sum::parse(input).unwrap());
    assert!(a == b && a.cmp(&b).is_eq() && b < c);
    assert_eq!(HashSet::from([a, b, c]).len(), 2);
}

#[test]
fn serde_keeps_everything() {
    let tree = Start::parse("let a = 1 - f(2) * 3;").unwrap();
    let json = serde_json::to_string(&tree).unwrap();
    assert_eq!(format!("{:?}", serde_json::from_str::<Start>(&json).unwrap()), format!("{tree:?}"));
    let stored = r#"{"Number":{"text":"7","span":{"start":0,"end":1},"id":0}}"#;
    assert_eq!(serde_json::to_string(&Sum::parse("7").unwrap()).unwrap(), stored);
}

#[test]
fn a_flat_tree_can_be_walked_in_every_direction() {
    let input = "let a = 1 - 2;";
    let (tree, typed) = (Start::parse_flat(input).unwrap(), Start::parse(input).unwrap());
    let sum = tree.get(typed.lets[0].expr.as_ref().unwrap().id()).unwrap();
    assert_eq!(
        (sum.kind(), sum.name(), sum.text(), sum.choice()),
        (NodeKind::Sum, "Sum", "1 - 2", Some(0))
    );
    assert_eq!(sum.children().map(|child| child.text()).collect::<Vec<_>>(), ["1", "-", "2"]);
    assert_eq!(sum.parent().unwrap().parent().unwrap().id(), tree.root().id());
    assert!(tree.root().parent().is_none() && sum.next_sibling().is_none());
    assert_eq!(sum.to_string(), "(Sum 8..13 #0 (Number 8..9) (Op 10..11 #1) (Number 12..13))");
    assert_eq!(tree.nodes().len(), Node::id(&typed).index().unwrap() + 1);
}

#[test]
fn parsers_are_reusable_and_run_on_many_threads() {
    fn shareable<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let threads = (0..8).map(|thread| {
        let mut parser = shareable(shapes::Sum::parser());
        std::thread::spawn(move || {
            for round in 0..200 {
                assert_eq!(shareable(parser.parse("1 +").unwrap_err()).column(), 4);
                let (tree, end) = parser.parse_prefix(&format!("{} ;", thread * round)).unwrap();
                assert_eq!(
                    shareable(tree),
                    Number::new((thread * round).to_string().into()).into()
                );
                assert_eq!(end, (thread * round).to_string().len() + 1);
            }
        })
    });
    threads.collect::<Vec<_>>().into_iter().for_each(|thread| thread.join().unwrap());
}

#[test]
fn hostile_names_and_text_work() {
    let start = oopeg_tests::hostile_rules::Start::parse("<self>x<Option>()<Visitor>").unwrap();
    assert_eq!(
        (start.selfs[0].leafs.len(), start.options[0].exprs.len(), start.visitors.len()),
        (1, 1, 1)
    );
    let labels = oopeg_tests::hostile_labels::Start::parse("xx").unwrap();
    assert!(
        labels.r#as.is_some()
            && labels.r#async.is_some()
            && labels.self_.is_none()
            && labels.span_.is_none()
    );
    assert!(oopeg_tests::hostile_entries::Some::parse("<Some>()").is_ok());
    assert!(oopeg_tests::hostile_namespaces::super_::Only::parse("xx").is_ok());
    assert!(oopeg_tests::hostile_trees::OfSized::parse("xx").is_ok());
    assert_eq!(
        oopeg_tests::long_chain::Start::parse("--x").unwrap().l0.l1.l2.span,
        Span::new(2, 3)
    );
    assert!(oopeg_tests::prose::Start::parse("\"\\*/```\n'\u{202E}\0#~]{}").is_ok());
    assert!(oopeg_tests::prose::Markers::parse("use RULES;use TABLES;matches!(p. ..= ").is_ok());
}
