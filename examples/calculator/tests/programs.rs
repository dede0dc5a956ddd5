//! Runs programs through the library and through the command.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use example_calculator::syntax::Start;
use example_calculator::{fold, run};
use oopeg_runtime::Source;

#[track_caller]
fn printed(program: &str) -> Vec<i64> {
    let run = run(program);
    assert_eq!(run.errors, []);
    run.printed
}

fn errors(program: &str) -> Vec<String> {
    let source = Source::new("test", program);
    let errors = run(program).errors.into_iter();
    errors
        .map(|error| format!("{}: {}", source.location(error.span.start), error.message))
        .collect()
}

fn command(arguments: &[&str], input: &str) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_example-calculator"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn operators_bind_and_group_as_usual() {
    assert_eq!(printed("print 1 + 2 * 3; print (1 + 2) * 3; print 2 - -3;"), [7, 9, 5]);
    assert_eq!(printed("x = 100; print x - 10 - 1; print x / 10 / 5; print -x % 7;"), [89, 2, -2]);
}

#[test]
fn variables_keep_their_latest_value() {
    assert_eq!(printed("x = 1; printer = 5; x = x + printer; print x; # done"), [6]);
}

#[test]
fn every_undefined_name_is_reported() {
    assert_eq!(
        errors("x = x;\nprint x + y;\ny = 1;"),
        [
            "1:5: `x` is used before it is given a value",
            "2:11: `y` is used before it is given a value"
        ]
    );
}

#[test]
fn every_syntax_error_is_reported_and_causes_no_other() {
    assert_eq!(
        errors("print a;\nx = 1 +;\nprint x;\n? 2;"),
        [
            "1:7: `a` is used before it is given a value",
            "2:8: expected an expression, found `;`",
            "4:1: expected a statement or end of input, found `?`",
        ]
    );
}

#[test]
fn folding_replaces_only_what_it_can_compute() {
    let mut program = Start::parse("print x * (2 + 3 * 4); print 1 / (1 - 1);").unwrap();
    fold::fold(&mut program);
    assert_eq!(program, Start::parse("print x * 14; print 1 / 0;").unwrap());
}

#[test]
fn division_by_zero_stops_the_program() {
    assert_eq!(run("print 1; print 1 / 0; print 2;").printed, [1]);
    assert_eq!(errors("x = 0; print 1 + 5 % x;"), ["1:18: this divides by zero"]);
}

#[test]
fn overflow_is_an_error() {
    let start = "max = 9223372036854775807; min = -max - 1;\n";
    for expr in ["max + 1", "min - 1", "max * 2", "min / -1", "-min", "9223372036854775808"] {
        let errors = errors(&format!("{start}print {expr};"));
        assert_eq!(errors, ["2:7: this value does not fit in 64 bits"], "{expr}");
    }
    assert_eq!(printed(&format!("{start}print min % -1;")), [0]);
}

#[test]
fn deep_input_does_not_overflow_the_stack() {
    assert_eq!(printed(&format!("x = 1; print x{};", " + x".repeat(100_000))), [100_001]);
    assert_eq!(printed(&format!("x = 1; print {}x;", "-".repeat(5_001))), [-1]);
    let errors = errors(&format!("print {}1{};", "(".repeat(100_000), ")".repeat(100_000)));
    assert!(errors[0].contains("nested too deeply"), "{errors:?}");
}

#[test]
fn the_command_runs_the_sample_or_a_file() {
    for arguments in [&[][..], &["sample.calc"]] {
        let output = command(arguments, "");
        assert!(output.status.success());
        assert_eq!(output.stdout, b"366\n8784\n31622400\n52\n2\n");
    }
    assert_eq!(command(&["missing.calc"], "").status.code(), Some(2));
}

#[test]
fn the_command_shows_where_an_error_is() {
    let output = command(&["-"], "x = 1;\nprint y;");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("<stdin>:2:7"));
}
