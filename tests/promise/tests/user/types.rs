//! The generated types. Patterns have no `..`, so a new field or variant is a break too.

use oopeg_runtime::{Boxed, Node, NodeId, Span, Text};

use crate::lang::words::Name;
use crate::lang::{self, Call, Expr, Let, LetChoice, NodeKind, Number, Product, Start, Sum};
use crate::lang::{product, sum};
use crate::{is_data, is_key};

fn shape(expr: Expr) -> String {
    match expr {
        Expr::Sum(node) => {
            let Sum { exprs, op, span: _, id: _ } = Boxed::into_inner(node);
            let (sum::Op { choice, text: _, span: _, id: _ }, [left, right]) = (op, exprs);
            let sign = match choice {
                sum::OpChoice::Plus => "+",
                sum::OpChoice::Minus => "-",
            };
            format!("({} {sign} {})", shape(left), shape(right))
        }
        Expr::Product(node) => {
            let Product { expr, tails, span: _, id: _ } = node.into_inner();
            let tails: Vec<product::Tail> = tails;
            tails.into_iter().fold(
                shape(expr),
                |left, product::Tail { choice, expr, span: _, id: _ }| match choice {
                    product::TailChoice::Star => format!("({left} * {})", shape(expr)),
                    product::TailChoice::Slash => format!("({left} / {})", shape(expr)),
                },
            )
        }
        Expr::Call(node) => {
            let Call { callee, arguments, span: _, id: _ } = node.into_inner();
            let (Name { text, span: _, id: _ }, arguments): (Name, Vec<Expr>) = (callee, arguments);
            format!("{text}{:?}", arguments.into_iter().map(shape).collect::<Vec<_>>())
        }
        Expr::Number(Number { text, span: _, id: _ }) => Text::as_str(&text).into(),
    }
}

#[test]
fn fields_and_variants() {
    let Start { mut lets, span, id } = Start::parse("let a_b = 1 - f(2) * 3!;").unwrap();
    assert_eq!((span, id.index()), (Span { start: 0, end: 24 }, Some(11)));
    let Let { name, expr, choice, span: _, id: _ } = lets.remove(0);
    let (expr, choice): (Option<Expr>, Option<LetChoice>) = (expr, choice);
    assert_eq!(name.text, "a_b");
    assert_eq!(shape(expr.unwrap()), r#"(1 - (f["2"] * 3))"#);
    assert_eq!((choice, LetChoice::Question.index()), (Some(LetChoice::Loud), 1));

    let lang::Box { r#type, span_, r#box, span: _, id: _ } = "a b c d".parse().unwrap();
    let inner: Boxed<lang::Box> = r#box.unwrap();
    assert_eq!([r#type.text, span_.text, inner.into_inner().r#type.text], ["a", "b", "c"]);

    is_data::<Start>();
    is_data::<Expr>();
    is_key::<LetChoice>();
    is_key::<NodeKind>();
}

#[test]
fn nodes_made_by_hand() {
    let number = |text: &str| Expr::from(Number::new(Text::from(text)));
    let op = sum::Op::new(sum::OpChoice::Plus, "+".into());
    let mut made: Expr = Sum::new([number("1"), number("2")], op).into();
    assert_eq!((made.span(), made.id()), (Span::default(), NodeId::NONE));
    assert_eq!(made, Sum::parse("1 + 2").unwrap());
    Node::renumber(&mut made);
    assert_eq!((Node::span(&made).len(), Node::id(&made).index()), (0, Some(3)));

    assert!(number("1") < number("2"));
    assert!(std::collections::HashSet::from([made.clone()]).contains(&made));
}
