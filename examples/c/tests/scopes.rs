//! Where a typedef name is a type, and where it is hidden.

use example_c::{NodeKind, Scopes, Start};

/// Parses the text after `typedef int T;`, with `T(*b)[4];` in place of the `@`, and says
/// whether that is a declaration rather than a call.
fn is_type_at_mark(text: &str) -> bool {
    let text = format!("typedef int T; {text}");
    let mark = text.find('@').unwrap();
    let text = text.replace('@', "T(*b)[4];");
    let tree = Start::parser(&mut Scopes::default()).parse_flat(&text);
    let tree = tree.unwrap_or_else(|error| panic!("{}", error.render("scopes", &text)));
    let mut node = tree.root();
    while node.span().start as usize != mark {
        node = node.children().find(|child| child.span().range().contains(&mark)).unwrap();
    }
    node.kind() == NodeKind::Declaration
}

#[test]
fn a_typedef_name_stays_a_type() {
    for text in [
        "void f() { @ }",
        "void f() { { int T; } @ }",
        "void g(int T) {} void f() { @ }",
        "void g(int T); void f() { @ }",
        "void f(void (*g)(int T)) { @ }",
        "int (*f(int a))(int T) { @ }",
        "typeof(int(int T)) *f(void) { @ }",
        "void f(int (T)) { @ }",
        "void f(T) { @ }",
        "void f() { for (int T;;) ; @ }",
        "void f() { struct T { int T; T a; } s; s.T; @ }",
        "void f() { T: goto T; @ }",
        "void f() { ({ int T; }); @ }",
        "void f() { if (sizeof(enum { T })) ; @ }",
        "void f() { if (1) sizeof(enum { T }); else { @ } }",
        "void f() { void g(enum { T } a); @ }",
        "void f() { int T; { typedef char T; @ } }",
        "void f() { int T; { char typedef a, (*T)(int a); @ } }",
        "void f() { int T; { typedef struct { int a; } T[sizeof(struct { int b; })]; @ } }",
        "void f() { int T[({ @ 1; })]; }",
    ] {
        assert!(is_type_at_mark(text), "{text}");
    }
}

#[test]
fn other_declarations_hide_it() {
    for text in [
        "void f() { int T; @ }",
        "void f() { T T; { @ } }",
        "void f() { unsigned T; @ }",
        "void f() { const T a, (*T)(); @ }",
        "void f() { int T = ({ @ 1; }); }",
        "void f() { typedef int U; U T; @ }",
        "void f() { int T; { typedef int U(int T); @ } }",
        "void f() { int T; { typedef struct { int T; } U; @ } }",
        "void f(int T) { @ }",
        "void (f)(T a, T T, void g(int)) { @ }",
        "void f(int (*T)()) { @ }",
        "int (*f(int T))(int a) { @ }",
        "void f(struct { enum { T } a; } b) { @ }",
        "void f() { for (int T;;) @ }",
        "void f() { enum { A, T/**/=1 }; @ }",
        "void f() { struct { enum { T } a; } s; @ }",
        "void f() { while (sizeof(enum { T })) { @ } }",
    ] {
        assert!(!is_type_at_mark(text), "{text}");
    }
}

#[test]
fn a_name_is_hidden_from_the_end_of_its_declarator() {
    let parses = |text| example_c::parse(&format!("typedef int T; {text}")).is_ok();
    assert!(parses("void f(T a, int T, int b[T + 1]);"));
    assert!(!parses("void f(int T, T a);"));
    assert!(parses("void f() { enum { T = (T)1, U = T + 1 }; }"));
    assert!(!parses("int a = T + 1;"));
}

#[test]
fn types_can_be_defined_beforehand() {
    let mut scopes = Scopes::default();
    assert!(Start::parser(&mut scopes).recognize("size_t n;").is_err());
    scopes.define_type("size_t");
    assert!(Start::parser(&mut scopes).recognize("size_t n;").is_ok());
}
