//! `oopeg parse --why`

use std::fs;
use std::path::Path;

use crate::{Project, Run};

fn why(grammar: &str, input: &str) -> Run {
    let project = Project::new();
    project.write("g.peg", grammar);
    project.run("parse g.peg --why", input)
}

/// Asks of an example whose grammar has `wrong` in place of `right`.
fn planted(example: &str, (right, wrong): (&str, &str), input: &str) -> Run {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(example);
    let (project, mut planted) = (Project::new(), 0);
    let folders = [root.clone(), root.join("grammar")].into_iter().flat_map(fs::read_dir);
    for path in folders.flatten().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|it| it == "peg") {
            let text = fs::read_to_string(&path).unwrap();
            planted += text.matches(right).count();
            project.write(
                path.strip_prefix(&root).unwrap().to_str().unwrap(),
                text.replace(right, wrong),
            );
        }
    }
    assert!(planted > 0, "{example} has no {right}");
    project.run(&format!("parse {example}.peg --why"), input)
}

#[test]
fn a_choice_is_shown_in_the_grammar_and_in_the_input() {
    let run = why("Start <- Name Op Name;\nOp <- '<'\n    / '<=';\nName <- [a-zé]+ _;", "a\r\n<=é");
    let note = "\
note: a choice in `Op` took the wrong way: at <stdin>:2:1, `'<'` matched `<`, so `'<='` was not tried
 --> g.peg:3:7
  |
2 | Op <- '<'
  |       --- this won
3 |     / '<=';
  |       ^^^^ this was needed
  |
 ::: <stdin>:2:1
  |
2 | <=é
  | --
  | |
  | what was needed matches this
  | what won matched this
  |
  = help: if the input is right, put `'<='` before `'<'`, or make `'<'` fail there with a predicate
";
    run.reports(1, note);
    assert!(run.err.starts_with("error: expected name, found `=`"), "{run:#?}");
}

#[test]
fn each_kind_of_culprit_is_named() {
    let cases = [
        (
            "S <- W* 'end'; W <- [a-z]+ _;",
            "a b end",
            "`W*` in `S` took too much: at <stdin>:1:5 it matched `end`",
        ),
        ("S <- [a-z]* 'x';", "abx", "`[a-z]*` in `S` took too much: at <stdin>:1:3"),
        ("S <- 'a'{1,3} 'ab';", "aab", "`'a'{1,3}` in `S` took too much: at <stdin>:1:2"),
        ("S <- 'a'? 'ab';", "ab", "the option `'a'?` in `S` took too much"),
        (
            "S <- 'a' _ '\\n';",
            "a \n",
            "the spacing in `S` took too much: at <stdin>:1:3 it matched `\\n`",
        ),
        (
            "S <- E '+x'; E <- E '+' . / 'a';",
            "a+b+x",
            "recursion in `E` took too much: at <stdin>:1:4",
        ),
        ("E <- 'a' / E '+a';", "a+a", "`'a'` matched `a`, so `E '+a'` was not tried"),
        ("E <- E '+' / E '++a' / 'a';", "a++a", "`E '+'` matched `+`, so `E '++a'` was not tried"),
        (
            "S <- A 'x'; A <- B / 'a'; B <- A 'x' / A 'y';",
            "axx",
            "matched `axx`, where `ax` was needed",
        ),
        (
            "S <- 'a' $ 'b' / 'a' 'c' $;",
            "ac",
            "without it, the grammar accepts the input\n --> g.peg:1:10",
        ),
        ("S <- T | 'x'; T <- 'a' $ 'b' / 'ac';", "ac", "a `$` kept the parser from going back"),
        (
            "S <- S S | T; T <- 'a' / 'ab';",
            "aaba",
            "a choice in `T` took the wrong way: at <stdin>:1:2",
        ),
        (
            "S <- @push([ab]) (@peek / @peek 'c') ';';",
            "aac;",
            "`@peek` matched `a`, so `@peek 'c'` was not",
        ),
        ("S <- ~x~ | T ~b+~ S; T <- ~a~ / ~ac~;", "acbx", "`~a~` matched `a`, so `~ac~` was not"),
        ("S <- 'x' | (~a~ / ~ac~) S; T <- ~y~ ~z~;", "acx", "`~a~` matched `a`, so `~ac~` was not"),
        ("S <- (~x~ / ~y~){0} ('a' / 'ab');", "ab", "`'a'` matched `a`, so `'ab'` was not"),
        ("S <- A 'c'; A <- A / 'a' / 'ab';", "abc", "`'a'` matched `a`, so `'ab'` was not tried"),
    ];
    for (grammar, input, note) in cases {
        why(grammar, input).reports(1, note);
    }
}

#[test]
fn further_culprits_follow_in_the_order_of_the_input() {
    let run = why("S <- (('a' / 'ab') ('c' / 'cd') ';')*;", "abc;acd;abc;");
    run.reports(1, "note: a choice in `S` took the wrong way: at <stdin>:1:1,");
    run.reports(1, "the same happens 1 more time\n\nnote: then a choice in `S` took the wrong way: at <stdin>:1:6,");
}

#[test]
fn a_rejection_for_another_cause_is_called_so() {
    let grammar = "S <- ('a' / 'ab') 'c' 'd';";
    why(grammar, "x").reports(1, "order and greed are not the cause");
    why("S <- 'a' | ~b+~ S;", "z").reports(1, "order and greed are not the cause");
    why(grammar, "abcx").reports(1, "it then gets as far as <stdin>:1:4");
    assert_eq!(why(grammar, "acd").success(), "S 0..3 #0 \"acd\"\n");
}

#[test]
fn a_limit_is_no_verdict() {
    let project = Project::new();
    project.write("g.peg", "S <- ('a' / 'ab')*;");
    let run = project.run("parse g.peg --why --max-chart 30", "ab".repeat(30));
    run.reports(1, "the cause is not known");
    run.reports(1, "`max_chart` is 30");
}

#[test]
fn a_long_line_is_not_drawn() {
    let run = why("S <- ('a' / 'ab')*;", &("a".repeat(5_000) + "b"));
    run.reports(1, "at <stdin>:1:5000, `'a'` matched `a`");
    assert!(run.err.len() < 1_000, "{run:#?}");
}

#[test]
fn faults_planted_in_json_are_found() {
    let input = r#"{"a": [true, 10, "x\n"], "b": 0.5}"#;
    let cases = [
        (
            ("'0' / [1-9] Digit*", "Digit / [1-9] Digit*"),
            "`Digit` matched `1`, so `[1-9] Digit*` was not",
        ),
        (
            ("Item (',' _ Item)*", "(Item (',' _)?)* Item"),
            "`(Item (',' _)?)*` in `Array` took too much",
        ),
        (("('.' Digit+)?", "('.' Digit* Digit)?"), "`Digit*` in `Number` took too much"),
    ];
    for (fault, note) in cases {
        planted("json", fault, input).reports(1, note);
    }
}

#[test]
fn faults_planted_in_java_are_found() {
    let input = "class Sample { // a comment\n  int run(int first) {\n    double half = 0.5;\n    \
                 int size = items.get(first).size;\n    return apply(each -> each + 1);\n  }\n}\n";
    let cases = [
        (
            ("Lambda / Assignment", "Assignment / Lambda"),
            "`Assignment` matched `each`, so `Lambda` was not",
        ),
        (("<Float> Float", "Integer / <Float> Float"), "`Integer` matched `0`, so `Float` was not"),
        (
            ("Postfix = (", "Postfix = (Dot : Expr <- Postfix DOT Name) / ("),
            "Postfix DOT Name)` matched `.get`, so `(MethodCall",
        ),
    ];
    for (fault, note) in cases {
        let run = planted("java", fault, input);
        run.reports(1, note);
        assert_eq!(run.err.matches("note: ").count(), 1, "{run:#?}");
    }
}

#[test]
fn a_word_that_is_cut_in_two_is_pointed_out() {
    let grammar = "S <- Name Name ';'; Name <- [a-z]+ _;";
    why(grammar, "foo;")
        .reports(1, "help: this cuts a word in two, so the input may be at fault; if");
}

#[test]
fn a_forgotten_spacing_is_suggested() {
    let project = crate::Project::new();
    project.write("tight.peg", "Start <- '{' 'a' _ '}';");
    project.run("parse tight.peg --why", "{ a }").reports(1, "only where the grammar says `_`");
}
