//! The calls of generated parsers, and what they return.

use oopeg_runtime::{
    Children, ErrorKind, FlatNode, FlatTree, Location, ParseError, Parser, Recovered, Span,
    Storage, StoragePart, Stream, Streamed, Trivia, TriviaNode,
};

use crate::lang::{Atom, Expr, Let, NodeKind, Start, Sum};
use crate::{is_data, is_error, is_key, is_shared};

mod small {
    oopeg_runtime::include_grammar!("small");
}

#[test]
fn the_calls_on_a_rule() {
    let _: fn(&str) -> Result<Start, ParseError> = Start::parse;
    let _: fn(&str) -> Result<Expr, ParseError> = Sum::parse;
    let _: fn(&str) -> Result<Expr, ParseError> = Atom::parse;
    let _: fn(&str) -> Result<(), ParseError> = Start::recognize;
    let _: fn(&str) -> Result<FlatTree<'_, NodeKind>, ParseError> = Start::parse_flat;
    assert_eq!("let a;".parse::<Start>(), Start::parse("let a;"));
    is_shared::<Parser<Start>>();
}

#[test]
fn a_reusable_parser() -> Result<(), ParseError> {
    let mut parser: Parser<Start> =
        Start::parser().max_depth(9_usize).max_steps(99_u64).memo_window(2_u32).trivia(true);
    parser.recognize("let a = 1;")?;
    let _: (u64, usize) = (parser.steps(), parser.memo_bytes());
    assert_eq!(parser.parse_flat("")?.to_string(), "(Start 0..0)");
    let (_, length): (Start, usize) = parser.parse_prefix("let a; ?")?;
    assert_eq!(length, 7);
    let Recovered { tree, errors } = parser.parse_recovering("let; let b;");
    assert_eq!((tree.unwrap().lets.len(), errors.len()), (1, 1));

    let span = parser.parse("#1\nlet #2\na; #3")?.lets[0].span;
    let trivia: Trivia<NodeKind> = parser.take_trivia();
    let [first, second, third]: [TriviaNode<NodeKind>; 3] = trivia.nodes().try_into().unwrap();
    assert_eq!((first.kind, first.choice, first.span), (NodeKind::Comment, None, Span::new(0, 2)));
    assert_eq!(
        [trivia.before(span), trivia.within(span), trivia.after(span)],
        [[first], [second], [third]]
    );
    Ok(())
}

#[test]
fn flat_trees() {
    let tree = Sum::parse_flat("1-2").unwrap();
    let root: FlatNode<'_, NodeKind> = tree.root();
    assert_eq!(root.to_string(), "(Sum 0..3 #0 (Number 0..1) (Op 1..2 #1) (Number 2..3))");
    assert_eq!((root.kind(), root.name(), root.text()), (NodeKind::Sum, "Sum", "1-2"));
    let mut children: Children<'_, NodeKind> = root.children();
    let op = children.next().unwrap().next_sibling().unwrap();
    assert_eq!((op.choice(), op.span()), (Some(1_usize), Span::new(1, 2)));
    assert_eq!(tree.get(op.id()).unwrap().parent().unwrap().id(), root.id());
    assert_eq!((tree.roots().count(), tree.clone().nodes().rev().len()), (1, 4));
}

#[test]
fn errors() {
    let error: ParseError = Start::parse("\nlet 1").unwrap_err();
    assert_eq!(error.to_string(), "2:5: expected name, found `1`");
    assert_eq!(
        (error.kind(), error.span(), error.offset()),
        (ErrorKind::Syntax, Span::new(5, 6), 5_u64)
    );
    assert_eq!((error.line(), error.column()), (2_usize, 5_usize));
    assert_eq!(
        (error.message(), error.expected()),
        ("expected name, found `1`", &["name".to_owned()][..])
    );
    assert!(error.render("a.txt", "\nlet 1").contains("--> a.txt:2:5"));
    assert_eq!(miette::Diagnostic::labels(&error).unwrap().next().unwrap().offset(), 5);

    use ErrorKind::*;
    let _ = [
        TooDeep,
        TooLarge,
        OutOfMemory,
        Hook,
        TooManySteps,
        InvalidUtf8,
        Io,
        Ambiguous,
        BadExtension,
    ];
    is_key::<ErrorKind>();
    is_data::<ParseError>();
    is_error::<ParseError>();
}

#[test]
fn fixed_storage() {
    static _SHARED: std::sync::Mutex<Storage<8>> = std::sync::Mutex::new(Storage::new());
    let (mut storage, mut parser) = (Storage::<1, 32, 16, 128>::default(), Sum::parser());
    assert_eq!(parser.recognize_in(&mut storage, "1+2"), Ok(()));
    let error = parser.parse_flat_in(&mut storage, "1+2").unwrap_err();
    assert_eq!(error.exhausted(), Some(StoragePart::Tape));
    let _ = [StoragePart::Stack, StoragePart::Frames];

    assert_eq!(small::words::Name::recognize("ab"), Ok(()));
    let tree = small::words::Name::parser().parse_flat_in(&mut storage, "ab").unwrap();
    assert_eq!(tree.root().kind(), small::NodeKind::Name);
}

#[test]
fn streams() {
    let mut stream: Stream<Let, &[u8]> =
        Let::parser().trivia(true).stream(&b"let a;\nlet #\nb;"[..]).max_item_bytes(64_usize);
    let second: Streamed<Let> = stream.nth(1).unwrap().unwrap();
    assert_eq!((second.offset, &stream.text()[second.name.span]), (7_u64, "b"));
    assert_eq!(stream.location(second.node.name.span.start), Location { line: 3, column: 1 });
    assert_eq!(stream.take_trivia().nodes().len(), 1);
}
