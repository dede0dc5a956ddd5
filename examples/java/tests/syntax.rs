//! What the grammar accepts and rejects, and the trees that it gives.

use example_java::{NodeKind, Start, unescape_ascii};
use oopeg_runtime::FlatNode;

fn in_method(statements: &str) -> String {
    format!("class A {{ void f() {{ {statements} }} }}")
}

/// Writes a tree with no positions, and its leaves as their text.
fn outline(node: FlatNode<'_, NodeKind>) -> String {
    let children: Vec<_> = node.children().map(outline).collect();
    if children.is_empty() {
        node.text().into()
    } else {
        format!("{}({})", node.name(), children.join(" "))
    }
}

/// The outline of the first node inside the first one of a kind.
fn first_inside(kind: NodeKind, statements: &str) -> String {
    let text = in_method(statements);
    let tree = Start::parse_flat(&text).unwrap_or_else(|error| panic!("{statements}: {error}"));
    let nodes = tree.nodes().filter(|node| node.kind() == kind);
    outline(nodes.min_by_key(|node| node.span().start).unwrap().children().next().unwrap())
}

#[track_caller]
fn assert_verdicts<T: AsRef<str>>(valid: bool, texts: impl IntoIterator<Item = T>) {
    for text in texts {
        let result = Start::parse(text.as_ref()).map(drop);
        assert_eq!(result.is_ok(), valid, "{}: {result:?}", text.as_ref());
    }
}

#[test]
fn expressions_group_by_precedence() {
    for (expression, tree) in [
        ("a - b - c * d", "Sum(Sum(a - b) - Product(c * d))"),
        ("a = b += c", "Assignment(a = Assignment(b += c))"),
        ("a ? b : c ? d : e", "Conditional(a b Conditional(c d e))"),
        ("a || b && c | d ^ e & f", "Or(a And(b BitOr(c BitXor(d BitAnd(e f)))))"),
        ("a < b >>> c == d", "Equality(Comparison(a < Shift(b >>> c)) == d)"),
        ("a+++-b", "Sum(Update(a ++) + Prefix(- b))"),
        ("(a + b) * c", "Product(Sum(a + b) * c)"),
        ("(a) - b", "Sum(a - b)"),
        ("(int) - b", "Cast(int Prefix(- b))"),
        ("(A & B) () -> c", "Cast(ClassType(A) ClassType(B) Lambda(c))"),
        ("a instanceof B b && c", "And(InstanceOf(a Pattern(ClassType(B) b)) c)"),
        ("a.b.c(d)[e]", "Index(MethodCall(FieldAccess(a b) c d) e)"),
        ("a.B.class.c()", "MethodCall(ClassLiteral(ClassType(ClassType(a) B)) c)"),
        ("A<B>::new", "MethodReference(TypeOperand(ClassType(A ClassType(B))))"),
        ("A.super.b()", "MethodCall(Qualified(A super) b)"),
        ("f(a < b, c > d)", "Call(f Comparison(a < b) Comparison(c > d))"),
    ] {
        assert_eq!(first_inside(NodeKind::Return, &format!("return {expression};")), tree);
    }
}

#[test]
fn statements_are_told_apart() {
    for (statement, tree) in [
        ("if (a) if (b) ; else ;", "If(a If(b ; ;))"),
        ("A<B> c;", "LocalVariables(ClassType(A ClassType(B)) Declarator(c))"),
        ("yield a;", "Yield(a)"),
        ("yield++;", "ExpressionStatement(Update(yield ++))"),
        ("yield.A b;", "LocalVariables(ClassType(ClassType(yield) A) Declarator(b))"),
        ("record R() {}", "LocalType(Record(R {}))"),
        ("record = non-sealed;", "ExpressionStatement(Assignment(record = Sum(non - sealed)))"),
    ] {
        assert_eq!(first_inside(NodeKind::Block, statement), tree);
    }
}

#[test]
fn the_arrow_of_a_case_starts_no_lambda() {
    for (case, tree) in [
        ("a ? B : C -> d", "Case(Conditional(a B C) d)"),
        ("a ? B : (C) -> d", "Case(Conditional(a B C) d)"),
        ("A, B + (String) C -> d", "Case(A Sum(B + Cast(ClassType(String) C)) d)"),
        ("(String) A -> b -> c", "Case(Cast(ClassType(String) A) Lambda(b c))"),
        ("A -> b ? c : d -> e", "Case(A Conditional(b c Lambda(d e)))"),
        ("A: yield (B) c -> d", "Case(A Yield(Cast(ClassType(B) Lambda(c d))))"),
    ] {
        let switch =
            first_inside(NodeKind::Return, &format!("return switch (x) {{ case {case}; }};"));
        assert_eq!(switch, format!("SwitchExpression(x {tree})"));
    }
}

#[test]
fn an_escaped_sign_ends_a_name_or_literal() {
    let texts =
        [r"a = b\u002Bc;", r"a = b\u0020;", r"a = \uu007eb;", r#"a = "b\u0022 + \u0022c";"#]
            .map(in_method);
    assert_verdicts(false, &texts);
    assert_verdicts(true, texts.iter().map(|text| unescape_ascii(text)));
}

#[test]
fn valid_literals() {
    let numbers = "0 0_7 1__0L 0xF_fl 0b1_0 1. .5e-3f 09.5 1d 1e1_0 0x1.p0 0x.8P-1F".split(' ');
    let quoted = [r"'\''", r"'\377'", r"'\uu0041'", r"'\u005c''", "'é'", r#""\s\\u""#];
    let quotes = [r"'\u0022'", r#""\u0027""#, r#""\u005c\u0022""#, r#""\\u0022""#];
    let blocks = ["\"\"\" \n a \"\" \\\n \\\"\"\" \"\"\"", "\"\"\"\r\n\"\"\""];
    let literals = numbers.chain(quoted).chain(quotes).chain(blocks);
    assert_verdicts(true, literals.map(|literal| in_method(&format!("a = {literal};"))));
}

#[test]
fn invalid_literals() {
    let numbers = "09 1_ 0x 0b2 1e 1._0 0x1.0 1a".split(' ');
    let quoted = ["''", "'ab'", r"'\400'", r#""\q""#, r#""\u00""#, "\"\n\"", r#""\u000a""#];
    let literals = numbers.chain(quoted).chain([r#""""a""""#, r"'\u0027'"]);
    assert_verdicts(false, literals.map(|literal| in_method(&format!("a = {literal};"))));
}

#[test]
fn valid_statements() {
    let statements = [
        r"int größe, 变量, $1, __, \u0061b, iffy, int\u0061;",
        "a.b().c = d; a[0]++; --a; (a) = b; new A().b(); a.new B<>() {}; a.<T>b();",
        "for (int i = 0, j[] = {,}; ; i++, f()) l: for (final var a : b) continue l;",
        "try (a; this.b; var c = d;) {} try {} catch (final A | B e) {} finally {}",
        "a = switch (b) { case C, D -> e; case F -> throw g; default -> { yield (h); } };",
        "switch (a) { case 1: case b ? C : D: int e; break; default: }",
        "a = (var b, var c) -> d -> { do assert e : f; while (g); };",
        "a = new int @B [1][2] @C []; a = new int[][] {{1}, {}}[0]; a = int[]::clone;",
        "a = void.class; a = int[].class; java.util.@B List<@C ? super D @E []> f;",
        "A<B<C<D>>> e = f >> g; synchronized (a) {} final class B {} enum C {} interface D {}",
        r"if (a) // \u000a b();",
    ];
    assert_verdicts(true, statements.map(in_method));
}

#[test]
fn invalid_statements() {
    let unused = ["a;", "a + b;", "f() + 1;", "f().a;", "f()[0];", "(f());", "-a;", "a == b;"];
    let others = [
        "new int[1];",
        "a++ + b;",
        "++a + b;",
        "yield();",
        "a = yield(b);",
        "for (int... a : b) ;",
        "a = new int[1][][0];",
        "f(')').g() + h();",
        "f(/*);*/).a;",
        "for (a; ; ) ;",
        "if (a) int b;",
        "try {}",
        "int _;",
        "int goto;",
        "a = super;",
        "a = new int[];",
        "a = new int[1] {};",
        "a = (b, int c) -> d;",
        "a = b > > c;",
        "public class B {}",
        "/* open",
        r"if (a) // \\u000a b();",
    ];
    assert_verdicts(false, unused.into_iter().chain(others).map(in_method));
}

#[test]
fn valid_files() {
    let files = [
        "",
        "@A package a.b; import a.*; import static a.B.c; ; class A {} // end",
        "import a.B;;; import c.D;",
        "sealed interface A<T extends B & C> permits D {} non-sealed class D implements A {}",
        "record A<T>(@B int c, T... d) { A {} <U> A(U u) { <U>this(0); } static {} }",
        "enum A { @B C(1) { void f() {} }, D, ; A() {} } enum E { , } enum F { ; }",
        "@interface A { int[] b() default {1, 2,}; @C(d = @E, f = {}) int G = 0; }",
        "class A { class B extends C { B(A A.this) { a.super(); } } A() {} }",
        "class A { <T> @B int f(@C A this, int @D ... e)[] throws F, G; }",
        "open module a.b { requires transitive; requires static transitive c; uses d.E; }",
        "module a { exports b to c, d; opens e; provides F with G, H; }",
    ];
    assert_verdicts(true, files);
}

#[test]
fn invalid_files() {
    let files = [
        "class A { f() {} }",
        "class A { AB() {} }",
        "class A { class B { A() {} } }",
        "interface A { A() {} }",
        "class A { Object a = new A() { A() {} }; }",
        "class A { void f(int... a, int b) {} }",
        "class A { void f(int... a[]) {} }",
        "class A { void a; }",
        "class record {}",
        "class A {} import b.C;",
        "module a {} class B {}",
    ];
    assert_verdicts(false, files);
}

#[test]
fn comments_are_trivia() {
    let text = "/** a */ class A { // b\n  /* c */\n  /* d */ int e; // f\n}";
    let mut parser = Start::parser().trivia(true);
    parser.parse(text).unwrap();
    let trivia = parser.take_trivia();
    let comments: Vec<_> = trivia.nodes().iter().map(|node| &text[node.span]).collect();
    assert_eq!(comments, ["/** a */", "// b", "/* c */", "/* d */", "// f"]);
}

#[test]
fn nesting_costs_linear_work() {
    for (open, close) in [("f(() -> { ", " });"), ("a.b(new C() { void d() { ", " } }).e = 1;")] {
        let steps = |depth: usize| {
            let mut parser = Start::parser();
            parser.parse(&in_method(&(open.repeat(depth) + &close.repeat(depth)))).unwrap();
            parser.steps()
        };
        assert!(steps(16) < 3 * steps(8), "{open}");
    }
}
