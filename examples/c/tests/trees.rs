//! The shape of the trees.

use example_c::{Expr, NodeKind, Scopes, Specifier, Start, Stmt, Suffix, parse};
use oopeg_runtime::FlatNode;

/// The tree of an expression, with each leaf as its text.
fn outline(expression: &str) -> String {
    fn show(node: FlatNode<'_, NodeKind>, text: &str) -> String {
        let children: Vec<_> = node.children().map(|child| show(child, text)).collect();
        if children.is_empty() {
            text[node.span()].to_owned()
        } else {
            format!("{:?}({})", node.kind(), children.join(" "))
        }
    }
    let text = format!("typedef int T; int x = ({expression});");
    let tree = Start::parser(&mut Scopes::default()).parse_flat(&text).unwrap();
    show((0..3).fold(tree.root(), |node, _| node.children().last().unwrap()), &text)
}

#[test]
fn operators_group_as_the_standard_says() {
    for (expression, expected) in [
        ("((a))", "a"),
        ("a - b - c * d", "Sum(Sum(a - b) - Product(c * d))"),
        ("a = b += c, d", "Comma(Assignment(a = Assignment(b += c)) d)"),
        ("a ? b : c ? d : e", "Conditional(a b Conditional(c d e))"),
        ("a || b && c | d ^ e", "LogicalOr(a LogicalAnd(b BitOr(c BitXor(d e))))"),
        ("a & b == c < d << e", "BitAnd(a Equality(b == Comparison(c < Shift(d << e))))"),
        ("*a.b[c](d)->e++", "Unary(Update(Arrow(Call(Index(Select(a b) c) d) e)))"),
        ("(T) * a", "Cast(TypeName(T) Unary(a))"),
        ("(U) * a", "Product(U * a)"),
        ("sizeof(T) - a", "Sum(SizeOf(TypeName(T)) - a)"),
    ] {
        assert_eq!(outline(expression), expected);
    }
}

#[test]
fn a_function_has_labelled_parts() {
    let unit = parse("static char *name(int n, ...) { return table[n]; }").unwrap();
    let [Stmt::FunctionDefinition(function)] = &unit.items[..] else { panic!("{unit:?}") };
    assert!(matches!(function.specifiers[..], [Specifier::Storage(_), Specifier::BasicType(_)]));
    assert_eq!(function.declarator.name.as_ref().unwrap().text, "name");
    assert_eq!(function.declarator.pointers.len(), 1);
    let [Suffix::Prototype(prototype)] = &function.declarator.suffixes[..] else { panic!() };
    assert!(prototype.parameters.len() == 1 && prototype.variadic.is_some());
    let [Stmt::Return(statement)] = &function.body.items[..] else { panic!("{function:?}") };
    assert!(matches!(statement.value, Some(Expr::Index(_))));
}

#[test]
fn nesting_does_not_multiply_the_work() {
    let steps = |(before, open, core, close, after): (&str, &str, &str, &str, &str), depth| {
        let text = [before, &open.repeat(depth), core, &close.repeat(depth), after].concat();
        let mut scopes = Scopes::default();
        let mut parser = Start::parser(&mut scopes);
        parser.recognize(&text).unwrap();
        parser.steps()
    };
    for shape in [
        ("int a = ", "(", "1", ")", ";"),
        ("int a = ", "(typeof(", "1", ")){0}", ";"),
        ("int a = ", "sizeof (int[", "1", "]){0}", ";"),
        ("", "void f(", "int", ")", "{}"),
        ("", "void f() {", "", "}", ""),
        ("", "struct {", "int a;", "} a;", ""),
        ("void f() {", "a: typeof(({", "1;", "})) b;", "}"),
    ] {
        assert!(steps(shape, 12) < 5 * steps(shape, 6), "{shape:?}");
    }
}
