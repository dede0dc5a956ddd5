//! Runs `example-reflective`.

use std::io::Write;
use std::process::{Command, Output, Stdio};

fn run(input: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-reflective"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn the_tree_names_added_productions() {
    let output = run(b"{{gram<Pair><Pair>::=<Key>\"=\";<Key>::=\"k\";end_gram k=}}\n");
    let tree = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
    assert!(tree.starts_with("(Block 0..55 (Gram 2..50 "), "{tree}");
    assert!(tree.ends_with(" (Pair 51..53 (Pair 51..53 (Key 51..52))))\n"), "{tree}");
}

#[test]
fn any_unicode_encoding_is_read() {
    for input in [&b"\xEF\xBB\xBFx"[..], b"\xFF\xFEx\0"] {
        assert_eq!(run(input).stdout, b"(Identifier 0..1)\n");
    }
}

#[test]
fn every_rejection_exits_with_1() {
    let deep = "f(".repeat(100_000);
    for (input, message) in [
        (&b""[..], "expected an expression"),
        (b"f(1,\n  2 + 3)", "<stdin>:2:5"),
        (b"{{ gram <Nope> end_gram 1 }}", "there is no rule `Nope`"),
        (b"{{ gram <Expr> <Expr> ::= <Expr> <Expr>; end_gram a b c }}", "`a b c` is ambiguous"),
        (b"f(\xFF)", "UTF-8"),
        (deep.as_bytes(), "max_depth"),
    ] {
        let output = run(input);
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.stdout.is_empty() && errors.contains(message), "{errors}");
        assert_eq!(output.status.code(), Some(1));
    }
}
