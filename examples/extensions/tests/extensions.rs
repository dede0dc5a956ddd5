//! The three extensions, and the binary.

use std::fs;
use std::process::Command;

use example_extensions::{Visitor, c, java, lower, parse, pointer_free};

fn in_method(statements: &str) -> String {
    format!("class A {{ void f() {{ {statements} }} }}")
}

#[test]
fn pointer_free_c_refuses_only_pointers() {
    let plain = "typedef int T; T f(T a[], struct s b) { return (T)a[0] * b.c & 1 && b.d-- > 0; }";
    pointer_free::parse(plain).unwrap();
    for statement in [
        "int *a;",
        "int (*a)(void);",
        "void g(char *);",
        "struct s { int *a; };",
        "(int *)a;",
        "a = &b;",
        "a = *b;",
        "a->b;",
        "a = &&b;",
        "goto *a;",
    ] {
        let text = format!("void f() {{ {statement} }}");
        example_c::parse(&text).unwrap();
        assert!(pointer_free::parse(&text).is_err(), "{statement}");
    }
}

#[test]
fn unless_becomes_if() {
    for (extended, plain) in [
        ("unless (a || b) c();", "if (!(a || b)) c();"),
        ("unless ((a) && (b)) ++c;", "if (!((a) && (b))) ++c;"),
        ("unless (a) unless (b) { unless (c) d(); }", "if (!(a)) if (!(b)) { if (!(c)) d(); }"),
        ("unless /*é*/ (/*2*/ a /*3*/) //4\n b();", "if /*é*/ (/*2*/ !(a) /*3*/) //4\n b();"),
        ("unless (g(() -> { unless (a) b(); })) {}", "if (!(g(() -> { if (!(a)) b(); }))) {}"),
        ("unless (a) if (b) c(); else d();", "if (!(a)) if (b) c(); else d();"),
    ] {
        assert_eq!(lower(&in_method(extended)).unwrap(), in_method(plain));
    }
}

#[test]
fn an_else_stays_with_its_own_if() {
    for (extended, plain) in [
        ("if (a) unless (b) c(); else d();", "if (a) { if (!(b)) c(); } else d();"),
        ("if (a) for (;;) unless (b) {} else;", "if (a) for (;;) { if (!(b)) {} } else;"),
        ("if (a) { unless (b) c(); } else d();", "if (a) { if (!(b)) c(); } else d();"),
        (
            "if (a) if (b) c(); else unless (d) e(); else;",
            "if (a) if (b) c(); else { if (!(d)) e(); } else;",
        ),
    ] {
        assert_eq!(lower(&in_method(extended)).unwrap(), in_method(plain));
    }
    assert!(parse(&in_method("unless (a) b(); else c();")).is_err());
}

#[test]
fn plain_java_keeps_its_meaning() {
    let text = in_method("int unless = 1; unless(a); unless(a).b(); s = \"unless (a) b();\";");
    assert_eq!(lower(&text).unwrap(), text);
    parse("class A { native int f(); }").unwrap();
}

#[test]
fn c_blocks_share_their_typedefs() {
    let text = r#"class A {
        native { typedef struct { int class; } T; static T *new(void) { return 0; } }
        void f(int unsigned) {
            native { T(*b)[4]; int T; T * 2; char *s = "}" "{"; }
            unless (unsigned >>> 1 == 0) native { T *c; }
        }
    }"#;
    #[derive(Default)]
    struct Declarations(Vec<bool>);
    impl Visitor<'_> for Declarations {
        fn visit_c_statements(&mut self, node: &java::CStatements) {
            self.0.extend(node.items.iter().map(|item| matches!(item, c::Stmt::Declaration(_))));
        }
    }
    let mut found = Declarations::default();
    found.visit_java_start(&parse(text).unwrap());
    assert_eq!(found.0, [true, true, false, true, true]);
}

#[test]
fn neither_language_leaks_into_the_other() {
    for statements in ["native { a >>>= 1; }", "native { unless (a) b(); }", "native {} *a = 1;"] {
        assert!(parse(&in_method(statements)).is_err(), "{statements}");
    }
}

#[test]
fn the_binary_checks_and_lowers() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_example-extensions"));
        let output = command.args(arguments).current_dir(folder.path()).output().unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap())
    };
    fs::write(folder.path().join("A.java"), in_method("unless (a) b();")).unwrap();
    fs::write(folder.path().join("a.c"), "int a;").unwrap();
    assert_eq!(run(&["."]), (Some(0), "2 of 2 files parsed\n".into()));
    assert_eq!(run(&["--lower", "A.java"]), (Some(0), in_method("if (!(a)) b();")));
    fs::write(folder.path().join("b.c"), "int *b;").unwrap();
    assert_eq!(run(&["."]), (Some(1), "2 of 3 files parsed\n".into()));
    assert_eq!(run(&["--lower"]).0, Some(2));
}
