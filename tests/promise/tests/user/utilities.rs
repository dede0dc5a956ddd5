//! What the runtime has for passes.

use std::collections::HashSet;
use std::ops::Range;

use oopeg_runtime::{
    Boxed, Location, NodeId, NodeMap, RewriteError, Rewriter, Source, SourceError, Span,
    SymbolTable, Text,
};

use crate::lang::Sum;
use crate::{is_data, is_error, is_key};

#[test]
fn spans_texts_and_boxes() {
    let span = Span::new(1_u32, 2_u32).join(Span { start: 3, end: 4 });
    assert_eq!(
        (span.len(), span.is_empty(), span.range(), Range::from(span)),
        (3, false, 1..4, 1..4)
    );
    assert_eq!(
        (&"abcde"[span], &String::from("abcde")[span], &*span.to_string()),
        ("bcd", "bcd", "1..4")
    );

    let text = Text::from(String::from("ab"));
    assert_eq!([text == "ab", "ab" == text, text == *"ab", text > Text::default()], [true; 4]);
    assert!(HashSet::from([text.clone()]).contains("ab"));
    assert_eq!(
        (AsRef::<str>::as_ref(&text), String::from(text.clone())),
        ("ab", format!("{text}"))
    );

    let mut boxed: Boxed<u8> = Boxed::new(1);
    *boxed += *Boxed::from(2).as_mut() + Boxed::<u8>::default().as_ref();
    assert_eq!((boxed.to_string(), boxed.into_inner()), ("3".into(), 3));
    is_key::<(Span, NodeId, Location)>();
    is_data::<(Text, Boxed<u8>)>();
}

#[test]
fn node_maps() {
    let (id, other) = (Sum::parse("1").unwrap().id(), Sum::parse("1+2").unwrap().id());
    let mut map: NodeMap<u8> = NodeMap::new();
    assert_eq!((map.is_empty(), map.insert(id, 1)), (true, None));
    map.extend([(other, 5)]);
    *map.get_mut(id).unwrap() += 1;
    map[id] += 1;
    assert_eq!((map.len(), map[id], map.get(NodeId::default())), (2, 3, None));
    assert_eq!((map.remove(other), map.contains_key(other)), (Some(5), false));
    assert_eq!(map.iter().map(|(id, &value)| (id, value)).collect::<NodeMap<u8>>(), map);
}

#[test]
fn sources() -> Result<(), SourceError> {
    let source = Source::decode("a.txt", b"\xEF\xBB\xBFa\nb".to_vec())?;
    assert_eq!(source, Source::new("a.txt", "a\nb"));
    assert_eq!((source.name(), source.text(), &*source), ("a.txt", "a\nb", "a\nb"));
    assert_eq!(source.location(2_u32).to_string(), "2:1");
    assert!(source.render(Span::new(2, 3), "wrong").starts_with("error: wrong\n --> a.txt:2:1"));
    assert!(Source::read("grammars/lang.peg")?.contains("tree Expr;"));

    let error = Source::decode("a.txt", b"a\xFFbc".to_vec()).unwrap_err();
    assert_eq!(
        (error.offset(), error.location()),
        (Some(1_usize), Some(Location { line: 1, column: 2 }))
    );
    is_error::<SourceError>();
    Ok(())
}

#[test]
fn symbol_tables() {
    let mut table: SymbolTable<u8> = SymbolTable::new();
    table.define("a", 1);
    table.enter_scope();
    table.define("a", 2);
    assert_eq!(table.get("a"), Some(&2));
    table.leave_scope();
    assert_eq!(table.clone().get("a"), Some(&1));
}

#[test]
fn rewriters() -> Result<(), RewriteError> {
    let (mut rewriter, span, beyond) = (Rewriter::new("abc"), Span::new(0, 2), Span::new(3, 4));
    rewriter.replace(span, "x")?;
    rewriter.insert(3_u32, "y")?;
    assert_eq!(
        rewriter.replace(span, ""),
        Err(RewriteError::Overlap { earlier: span, later: span })
    );
    assert_eq!(rewriter.replace(beyond, ""), Err(RewriteError::InvalidSpan(beyond)));
    assert_eq!(rewriter.finish(), "xcy");
    is_error::<RewriteError>();
    Ok(())
}
