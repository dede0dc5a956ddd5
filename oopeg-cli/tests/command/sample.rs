//! `oopeg sample`

use std::collections::HashSet;

use crate::Project;

#[test]
fn parse_accepts_exactly_what_is_printed() {
    let project = Project::new();
    for seed in 0..5 {
        let sentence = project.run(&format!("sample list.peg --seed {seed}"), "").success();
        project.run("parse list.peg", sentence).success();
    }
    project.write("one.peg", "Start <- 'é\\t\\r';");
    assert_eq!(project.run("sample one.peg", "").success(), "é\t\r");
}

#[test]
fn only_a_seed_repeats_a_sentence() {
    let project = Project::new();
    let distinct = |options: &str| {
        let run = |_| project.run(&format!("sample list.peg --size 200 {options}"), "").success();
        (0..3).map(run).collect::<HashSet<_>>().len()
    };
    assert_eq!((distinct("--seed 18446744073709551615"), distinct("")), (1, 3));
}

#[test]
fn the_rule_the_size_and_the_search_path_can_be_chosen() {
    let project = Project::new();
    project.write("lib/digits.peg", "namespace Lib { Digits <- [0-9]+; }");
    project.write("main.peg", "import \"digits.peg\"; Start <- 'x' Lib.Digits;");
    let digits = project.run("sample main.peg -I lib --rule Digits --size 500 --seed 1", "");
    let digits = digits.success();
    assert!(digits.bytes().all(|it| it.is_ascii_digit()) && (300..=500).contains(&digits.len()));
}

#[test]
fn a_sentence_that_looks_like_another_encoding_is_marked() {
    let project = Project::new();
    for grammar in ["Start <- '\\uFEFF' [a-z];", "Start <- ([a-z] '\\0'){4};"] {
        project.write("odd.peg", grammar);
        project.run("parse odd.peg", project.run("sample odd.peg", "").success()).success();
    }
    project.write("odd.peg", "Start <- '\\uFEFF'? 'a';");
    for seed in 0..6 {
        assert_eq!(project.run(&format!("sample odd.peg --seed {seed}"), "").success(), "a");
    }
}

#[test]
fn failures_have_their_codes() {
    let project = Project::new();
    let run = |grammar: &str, options: &str| {
        project.write("g.peg", grammar);
        project.run(&format!("sample g.peg {options}"), "")
    };
    run("Start <- 'a'* 'a';", "").reports(1, "found no sentence that `Start` accepts");
    run("Start <- 'a' | 'a';", "").reports(1, "ambiguous");
    run("extern h; Start <- @h('a');", "").reports(2, "it needs the hook `h`");
    run("Start <- 'a';", "--rule Other").reports(2, "a parse can start from `Start`");
    run("Start <- 'a';", "--size 99999999").reports(2, "--size");
    run("Start <- Missing;", "").reports(2, "Missing");
    run("Macro == 'a';", "").reports(2, "no rule");
}
