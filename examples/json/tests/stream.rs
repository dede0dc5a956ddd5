//! Runs `example-json --stream`.

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit code, the output and the errors.
fn stream(input: &[u8]) -> (Option<i32>, String, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_example-json"))
        .arg("--stream")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn values_are_counted() {
    let long = "{\"é\": [1.5, null]}\n".repeat(20_000);
    for (input, count) in [
        ("", 0),
        (" \r\n\t\n", 0),
        ("12", 1),
        ("\u{FEFF}1 2", 2),
        (" 1 -2e3\ttrue\r\n\"a b\" [1,\n2] {}\n\n", 6),
        ("{}[]\"a\"1[]", 5),
        (&long, 20_000),
    ] {
        assert_eq!(stream(input.as_bytes()), (Some(0), format!("{count}\n"), String::new()));
    }
}

#[test]
fn an_error_has_its_place_in_the_stream() {
    let late = "[]\n".repeat(50_000) + "[1,]";
    for (input, message, place) in [
        (&b"1\n2 [3,]\n"[..], "expected a value, found `]`", "2:6"),
        (b"1\n{\"a\":", "found end of input", "2:6"),
        (b"1, 2", "found `,`", "1:2"),
        (b"1 01", "no space between them", "1:3"),
        (b"nullnull", "no space between them", "1:1"),
        (b"1\n\"a\xFF\"", "UTF-8", "2:3"),
        (late.as_bytes(), "found `]`", "50001:4"),
    ] {
        let (code, output, errors) = stream(input);
        assert_eq!((code, &*output), (Some(1), ""), "{errors}");
        assert!(errors.contains(message), "{errors}");
        assert!(errors.contains(&format!("<stdin>:{place}\n")), "{errors}");
    }
}
