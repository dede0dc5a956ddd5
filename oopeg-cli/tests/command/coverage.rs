//! `oopeg test`: what no case has reached.

use super::Project;

/// The report for cases that are each their options, a `|` and their input.
fn report(grammar: &str, cases: &[&str], options: &str) -> String {
    let project = Project::new();
    project.write("g.peg", grammar);
    let case = |case: &&str| format!("===\ncase\n{}\n---\n", case.replacen('|', "\n===\n", 1));
    project.write("a.txt", cases.iter().map(case).collect::<String>());
    project.run("test g.peg a.txt --update", "").success();
    let out = project.run(&format!("test g.peg a.txt {options}"), "").success();
    out[..out.trim_end().rfind('\n').unwrap()].into()
}

#[test]
fn what_is_only_tried_is_not_reached() {
    let grammar = "Start <- Tried / (Inline <- 'j') / 'x' ('a' / 'b') / !Keyword [a-z]+;
Tried <- 't' ('u' / 'v') '!';
Keyword == { 'if', 'in', 'int' };";
    let expected = "Rules that no case reached:
  g.peg:1:19  Start.Inline
  g.peg:2:1   Tried

Alternatives that no case reached:
  g.peg:1:10  Start: Tried
  g.peg:1:18  Start: Inline
  g.peg:1:36  Start: 'x' ('a' / 'b')
  g.peg:3:12  Keyword: 'if', 'int'

reached 2 of 4 rules and 3 of 11 alternatives";
    assert_eq!(report(grammar, &["|tu", "|in"], ""), expected);
}

#[test]
fn a_macro_counts_once_and_each_instance_by_itself() {
    let grammar = "Start <- Signed<A.Item> Signed<(B.Item / '?')> Word;
Signed<X> == ('+' / '-' / '~') X;
Word <- LETTERS;
LETTERS == LETTER+; LETTER == [a-z];
namespace A { Item <- '0' / '1'; }
namespace B = A;";
    let expected = "Alternatives that no case reached:
  g.peg:1:42  Start: '?'
  g.peg:2:27  Signed: '~'
  g.peg:5:23  B.Item: '0'
  g.peg:5:29  A.Item: '1'

reached 7 of 7 rules and 5 of 9 alternatives";
    assert_eq!(report(grammar, &["|+0-1z"], ""), expected);
}

#[test]
fn general_rules_are_covered_through_right_recursion() {
    let grammar = "List <- Item List | Last | Never;
Item = 'a' | Pair<('b' / 'c')>;
Last = '.' | '!';
Never <- 'a' 'n' | 'n';
Pair<X> == X X | '?';";
    let expected = "Rules that no case reached:
  g.peg:4:1  Never

Alternatives that no case reached:
  g.peg:1:28  List: Never
  g.peg:2:26  Item: 'c'
  g.peg:3:14  Last: '!'
  g.peg:5:18  Pair: '?'

reached 4 of 5 rules and 7 of 13 alternatives";
    assert_eq!(report(grammar, &[&format!("|{}bb.", "a".repeat(5_000))], ""), expected);
}

#[test]
fn recovery_reaches_what_follows_an_error() {
    let grammar = "Start <- Item*; #[recover(End)] Item <- 'a' / 'b'; End = ';';";
    assert!(report(grammar, &["|a?;b"], "").ends_with("2 of 3 rules and 1 of 2 alternatives"));
    let all = "reached 3 of 3 rules and 2 of 2 alternatives";
    assert_eq!(report(grammar, &[":recover|a?;b"], ""), all);
}

#[test]
fn rules_that_need_hooks_cannot_run() {
    let grammar = "extern known; Start <- @known(Name) / END; Name <- [a-z]+; END == '.';";
    let expected = "reached 1 of 1 rules and 0 of 0 alternatives; \
                    rules left out for their hooks: 2";
    assert_eq!(report(grammar, &[":rule(Name)|a"], ""), expected);

    let project = Project::new();
    project.write("g.peg", grammar);
    project.write("a.txt", "===\ncase\n===\na\n---\n");
    project.run("test g.peg a.txt", "").reports(2, "cannot run `Start`: it needs the hook `known`");
}

#[test]
fn long_lists_are_cut_short() {
    let rules: String = (0..100).map(|n| format!("R{n} <- 'a' / 'b';\n")).collect();
    let grammar = format!("Start <- {{ 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i' }};\n{rules}");
    let short = report(&grammar, &["|a"], "");
    assert!(short.contains("R29\n  and 70 more, which `--all` lists\n"), "{short}");
    assert!(short.contains("'g' and 2 more\n"), "{short}");
    let long = report(&grammar, &["|a"], "--all");
    assert!(long.contains("R99\n") && long.contains("'h', 'i'\n"), "{long}");
}
