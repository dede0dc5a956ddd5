//! No input overflows the stack. Tests run unoptimised, on threads of 2 MiB.

use std::fmt::Write;

use oopeg_runtime::{ErrorKind, Node};
use oopeg_tests::deep::deep::*;
use oopeg_tests::deep::{Visitor, VisitorMut};

pub fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

pub fn brackets(depth: usize) -> String {
    format!("{}1{}", "(".repeat(depth), ")".repeat(depth))
}

struct Count(usize);

impl Write for Count {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

impl ExprVisitor<'_> for Count {
    fn visit_one(&mut self, _: &One) {
        self.0 += 1;
    }
}

impl Visitor<'_> for Count {
    fn visit_chain(&mut self, node: &Chain) {
        self.0 += 1;
        self.walk_chain(node);
    }
}

impl VisitorMut for Count {}

impl ExprEvaluator<'_> for Count {
    type Output = usize;

    fn eval_sum(&mut self, node: &Sum) -> usize {
        node.left.evaluate(self) + node.right.evaluate(self)
    }

    fn eval_one(&mut self, _: &One) -> usize {
        1
    }

    fn eval_group(&mut self, node: &Group) -> usize {
        node.expr.evaluate(self)
    }
}

#[test]
fn a_chain_is_not_nesting() {
    on_small_stack(|| {
        let input = format!("1{}", "+1".repeat(999_999));
        let (mut tree, mut count) = (Expr::parse(&input).unwrap(), Count(0));
        tree.accept(&mut count);
        assert_eq!((count.0, tree.evaluate(&mut count)), (1_000_000, 1_000_000));
        assert!(tree.clone() == tree);
        tree.renumber();
        write!(count, "{tree:?}{}", Expr::parse_flat(&input).unwrap()).unwrap();
        assert!(count.0 > 100_000_000);
        assert_eq!(Expr::recognize(&(input + "+")).unwrap_err().span().start, 2_000_000);
    });
}

#[test]
fn a_chain_through_no_enum_is_safe_too() {
    on_small_stack(|| {
        let (mut tree, mut count) = (Chain::parse(&"x".repeat(100_000)).unwrap(), Count(0));
        count.visit_chain(&tree);
        count.visit_chain_mut(&mut tree);
        assert!(count.0 == 100_000 && tree.clone() == tree);
    });
}

#[test]
fn a_thousand_brackets_parse_and_print() {
    on_small_stack(|| {
        assert_eq!(Expr::parse(&brackets(1000)).unwrap().evaluate(&mut Count(0)), 1);
        assert_eq!(Expr::parse(&brackets(19_000)).unwrap().evaluate(&mut Count(0)), 1);
    });
    // Each line of this form passes through every level, so a small stack stands in for a deep tree.
    let print = || {
        assert_eq!(
            format!("{:#?}", Expr::parse(&brackets(150)).unwrap()).lines().count(),
            150 * 6 + 7
        )
    };
    std::thread::Builder::new().stack_size(48 << 10).spawn(print).unwrap().join().unwrap();
}

#[test]
fn too_deep_is_no_ordinary_failure() {
    on_small_stack(|| {
        let input = brackets(100_000);
        let errors = [
            Expr::parse(&input).err(),
            Expr::recognize(&input).err(),
            Lenient::parse(&input).err(),
            Denying::parse(&input).err(),
        ];
        assert_eq!(
            errors.map(|error| error.map(|error| error.kind())),
            [Some(ErrorKind::TooDeep); 4]
        );

        let mut parser = Lenient::parser();
        assert!(
            parser.recognize(&input).is_err() && parser.steps() < 100_000,
            "{} steps",
            parser.steps()
        );

        let engine = oopeg_gen::Config::new().load("grammars/deep.peg").unwrap();
        for rule in ["Expr", "Lenient", "Denying"] {
            assert_eq!(
                engine.parser(rule).unwrap().recognize(&input).unwrap_err().kind(),
                ErrorKind::TooDeep
            );
        }
    });
}

#[test]
fn the_limit_is_per_parser() {
    on_small_stack(|| {
        assert_eq!(
            Expr::parser().max_depth(10).parse(&brackets(20)).unwrap_err().kind(),
            ErrorKind::TooDeep
        );
        assert!(Expr::parser().max_depth(usize::MAX).parse(&brackets(100_000)).is_ok());
    });
}

#[test]
fn what_the_parser_holds_can_be_explained() {
    let deepest = (1..)
        .take_while(|&depth| Expr::parser().max_depth(50).recognize(&brackets(depth)).is_ok())
        .last()
        .unwrap();
    let input = brackets(deepest) + "?";
    assert_eq!(
        Expr::parser().max_depth(50).recognize(&input).unwrap_err().kind(),
        ErrorKind::Syntax
    );
}

#[test]
fn recovery_keeps_to_the_limit_beyond_the_first_error() {
    let recovered = Items::parser().parse_recovering(&format!("?;{};", brackets(100_000)));
    assert_eq!(
        recovered.errors.iter().map(|error| error.kind()).collect::<Vec<_>>(),
        [ErrorKind::Syntax, ErrorKind::TooDeep]
    );
    assert_eq!(recovered.tree, None);
}

/// The zero pages are mapped and never written, so this takes little memory.
#[test]
#[cfg(target_pointer_width = "64")]
fn input_beyond_a_span_is_too_large() {
    let input = String::from_utf8(vec![0; 1 << 32]).unwrap();
    assert_eq!(Expr::recognize(&input).unwrap_err().kind(), ErrorKind::TooLarge);
}
