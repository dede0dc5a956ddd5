//! The command's output and exit status.

use std::fs;
use std::process::Command;

/// Runs the command in a folder with these files. Returns its status, output and errors.
fn run(files: &[(&str, &str)], arguments: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_example-java"));
    let output = command.current_dir(&folder).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn finds_the_java_files_under_a_folder() {
    let files = [("a/A.java", "class A {}"), ("a/b/B.java", "enum B {}"), ("a/notes.txt", "?")];
    assert_eq!(run(&files, &["a"]), (0, "2 of 2 files parsed\n".into(), String::new()));
}

#[test]
fn reads_escapes_anywhere() {
    let text = r#"\u0063lass A \u007b String a = "\u005cn"; }"#;
    assert_eq!(run(&[("A.java", text)], &["A.java"]).1, "1 of 1 files parsed\n");
}

#[test]
fn shows_every_error() {
    let files = [("A.java", "class A {}"), ("B.java", "class B {\n  int a = ;\n  int b c;\n}")];
    let (status, output, errors) = run(&files, &["A.java", "B.java", "C.java"]);
    assert_eq!((status, &*output), (1, "1 of 3 files parsed\n"));
    for part in ["B.java:2:11", "an expression", "B.java:3:9", "cannot read C.java"] {
        assert!(errors.contains(part), "{errors}");
    }
}

#[test]
fn prints_complexities() {
    let text = "abstract class A {
A() { run(() -> a && b || c); }
abstract void none();
int f() {
  for (;;) try { new B() { int x = a ? 1 : 2; void g() { if (a) ; } }; } catch (E e) {}
  switch (a) { case 1, 2: default: }
} }";
    let (status, output, _) = run(&[("A.java", text)], &["--complexity", "A.java"]);
    let table = "   3 A A.java:2:1\n   5 f A.java:4:5\n   2 g A.java:5:52\n1 of 1 files parsed\n";
    assert_eq!((status, &*output), (0, table));
}

#[test]
fn refuses_a_bad_call() {
    for arguments in [&[][..], &["--fast", "A.java"]] {
        let (status, _, errors) = run(&[], arguments);
        assert_eq!(status, 2);
        assert!(errors.contains("usage:"), "{errors}");
    }
}
