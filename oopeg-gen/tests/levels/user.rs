//! A crate without `std` that uses the parser of `everything.peg`.

#![no_std]
#![deny(warnings)]

pub mod parser;

/// Hooks with no state.
pub struct Limits;

impl parser::Hooks for Limits {
    type Checkpoint = ();

    fn checkpoint(&self) {}

    fn rollback(&mut self, (): ()) {}

    fn is_short(&mut self, text: &str) -> bool {
        text.len() < 4
    }

    fn rest(&mut self, rest: &str) -> oopeg_runtime::Scan {
        rest.find(';').into()
    }
}

#[test]
fn parses_in_storage() {
    use oopeg_runtime::{ErrorKind, Storage};

    let (mut storage, mut hooks) = (Storage::<32>::new(), Limits);
    let mut parser = parser::Start::parser(&mut hooks);
    let tree = parser.parse_flat_in(&mut storage, "1.5 - 2 + 3; né; '\";'; =x y;").unwrap();
    assert!(tree.root().children().map(|node| node.name()).eq(["Sum", "Name", "Quoted", "Tail"]));
    assert_eq!(tree.root().kind(), parser::NodeKind::Start);
    assert!(parser.recognize_in(&mut storage, "long;").is_err());
    let error = parser.recognize_in(&mut storage, "a;\n1 + ;").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Syntax, 2, 5));
}

#[cfg(feature = "alloc")]
#[test]
fn makes_typed_trees() {
    use parser::math::{Expr, Sum};

    let Expr::Sum(sum) = Sum::parse("1 + (2 - 3.5)").unwrap() else { panic!("not a sum") };
    assert!(matches!(&sum.exprs, [Expr::Number(one), Expr::Sum(_)] if one.text == "1"));
    let start = parser::Start::parser(&mut Limits).parse("a; 1; b;").unwrap();
    assert_eq!(start.names.len(), 2);
    assert_eq!(Sum::parse("1 +").unwrap_err().expected(), ["`(`", "number"]);
}
