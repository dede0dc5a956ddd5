//! `oopeg profile`: what it counts, and how it ends.

use serde_json::{Value, json};

use crate::Project;

/// Without a memo, `E` takes time exponential in the number of terms.
pub(crate) const SUM: &str = "E <- P '+' E ';' / P '+' E / P;\nP <- [0-9];\n";

pub(crate) fn ones(count: usize) -> String {
    vec!["1"; count].join("+")
}

impl Project {
    /// The profile of `grammar`, which is left in `g.peg`, on an input that it accepts.
    #[track_caller]
    pub(crate) fn profile(&self, grammar: &str, options: &str, input: &str) -> Value {
        self.write("g.peg", grammar);
        let run = self.run(&format!("profile g.peg --format json {options}"), input);
        serde_json::from_str(&run.success()).unwrap()
    }
}

/// Some figures of a rule, by their keys.
#[track_caller]
pub(crate) fn figures<const N: usize>(profile: &Value, rule: &str, keys: [&str; N]) -> [u64; N] {
    let rule = profile["rules"].as_array().unwrap().iter().find(|it| it["name"] == rule).unwrap();
    keys.map(|key| rule[key].as_u64().unwrap())
}

#[test]
fn a_window_of_one_turns_exponential_work_into_linear() {
    let project = Project::new();
    for (attribute, options, expected) in [
        ("", "--no-memo", [32_767, 32_767, 0, 1]),
        ("#[no_memo] ", "", [32_767, 32_767, 0, 1]),
        ("#[memo] ", "--no-memo", [32_767, 32_767, 0, 1]),
        ("", "--window 1", [29, 15, 14, 1]),
        ("#[memo(1)] ", "", [29, 15, 14, 1]),
        ("#[no_memo] ", "--window 1", [29, 15, 14, 1]),
        ("", "", [29, 15, 14, 1]),
    ] {
        let profile = project.profile(&format!("{attribute}{SUM}"), options, &ones(15));
        let found = figures(&profile, "E", ["calls", "evaluations", "memo_hits", "window"]);
        assert_eq!(found, expected, "{attribute}{options}");
    }
}

#[test]
fn the_text_has_rules_choices_and_advice() {
    let project = Project::new();
    project.write("sum.peg", SUM);
    let text = project.run("profile sum.peg --no-memo", ones(15)).success();
    for part in [
        "`E` on 1 input of 29 bytes, with no memo\n",
        "32,767       32,767         0          -     32,752       1  E\n",
        "E at sum.peg:1:6, tries: 32,767\n",
        "16,383  50.0%      16,384    #1 P '+' E\n",
        "  sum.peg:1:1\n    #[memo(1)] E\n",
        "\n    Storage<",
    ] {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

#[test]
fn the_json_has_the_documented_keys() {
    let mut profile = Project::new().profile("S <- 'ab' 'c' / {'a', 'abd'};", "", "abd");
    let limits = profile["advice"]["limits"].take();
    let keys: Vec<&String> = limits.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["frames", "max_depth", "max_steps", "memo", "stack", "tape"]);
    let place = |column| json!({"file": "g.peg", "line": 1, "column": column});
    let won = |text, wins, lost| json!({"text": text, "wins": wins, "given_back_bytes": lost});
    let choice = |column, alternatives| json!({"rule": "S", "place": place(column), "tries": 1, "alternatives": alternatives});
    let expected = json!({
        "start": "S",
        "memo": "attributes",
        "inputs": {"accepted": 1, "rejected": 0, "stopped": 0, "bytes": 3},
        "rules": [{
            "name": "S", "place": place(1), "left_recursive": false, "calls": 1, "evaluations": 1,
            "failures": 0, "memo_hits": 0, "rescanned_bytes": 2, "window": 0,
        }],
        "choices": [
            choice(6, [won("'ab' 'c'", 0, 2), won("{ 'a', 'abd' }", 1, 0)]),
            choice(17, [won("'a'", 0, 0), won("'abd'", 1, 0)]),
        ],
        "advice": {"attributes": [], "commits": [], "limits": null},
    });
    assert_eq!(profile, expected);
}

#[test]
fn the_window_is_what_keeps_every_hit() {
    let (project, grammar) = (Project::new(), "S <- &W+ W+; W <- [a-z]+ ' '?;");
    let run = |options| {
        let profile = project.profile(grammar, options, "ab cd ef");
        figures(&profile, "W", ["evaluations", "failures", "rescanned_bytes", "window"])
    };
    assert_eq!([run(""), run("--window 9")], [[4, 2, 0, 9]; 2]);
    assert_eq!([run("--window 8"), run("--no-memo")], [[6, 2, 3, 9], [8, 2, 8, 9]]);
}

#[test]
fn a_long_way_back_is_still_a_hit() {
    let profile = Project::new().profile("S <- W* '!' / W*; W <- 'w';", "", &"w".repeat(9000));
    assert_eq!(figures(&profile, "W", ["evaluations", "memo_hits"]), [9001, 9001]);
}

#[test]
fn each_round_of_a_left_recursion_is_an_evaluation() {
    let (project, grammar) = (Project::new(), "L <- L '+' P / P; P <- [0-9];");
    for options in ["", "--no-memo"] {
        let profile = project.profile(grammar, options, &ones(3));
        assert_eq!(figures(&profile, "L", ["calls", "evaluations", "memo_hits"]), [5, 4, 0]);
        assert_eq!(profile["rules"][0]["left_recursive"], true);
    }
}

#[test]
fn inputs_add_up_and_a_bad_one_stops_no_other() {
    let project = Project::new();
    project.write("good", "a=y;b=n;");
    project.write("bad", "a=y;b=x;");
    project.write("binary", b"a=\xFF\xFE\xFD;");
    let run = project.run("profile list.peg good bad binary - --format json", "c=y;");
    assert!(run.code == 1 && run.err.contains("bad:1:7") && run.err.contains("binary"), "{run:#?}");
    let profile: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(profile["inputs"], json!({"accepted": 2, "rejected": 1, "stopped": 0, "bytes": 20}));
    assert_eq!(figures(&profile, "Item", ["calls", "failures"]), [7, 3]);

    let run = project.run("profile list.peg missing good", "");
    assert!(run.code == 2 && run.out.contains("on 1 input of 8 bytes"), "{run:#?}");
    project.run("profile list.peg missing", "").reports(2, "missing");
}

#[test]
fn limits_end_a_run_that_would_not() {
    let project = Project::new();
    project.write("sum.peg", SUM);
    let run = project.run("profile sum.peg --no-memo --max-steps 5000", ones(60));
    assert!(run.code == 1 && run.err.contains("<stdin> after 5,000 calls"), "{run:#?}");
    assert!(run.out.contains("1 stopped early") && run.out.contains("#[memo] E"), "{run:#?}");
    assert_eq!(project.run("profile sum.peg --no-memo", ones(60)).code, 1);
    project.run("profile sum.peg --max-depth 5", ones(60)).reports(1, "nested too deeply");
}

#[test]
fn rules_imports_and_hooks_are_as_for_parse() {
    let project = Project::new();
    project.write("lib/words.peg", "namespace W { Word <- (Letter <- [a-z])+; }");
    let grammar = "import \"words.peg\"; extern known; Start <- @known(W.Word);";
    let profile = project.profile(grammar, "-I lib --rule Word", "abc");
    assert_eq!(
        (&profile["start"], figures(&profile, "W.Word.Letter", ["calls"])),
        (&json!("W.Word"), [4])
    );
    project.run("profile g.peg -I lib", "abc").reports(2, "needs the hook `known`");
    project.run("profile g.peg", "abc").reports(2, "words.peg");
    project.run("profile list.peg --rule Nothing", "").reports(2, "no rule `Nothing`");
    project.run("profile list.peg --window 0", "").reports(2, "--window");
    project.run("profile list.peg --window 2 --no-memo", "").reports(2, "--no-memo");
}

#[test]
fn progress_goes_to_a_pipe_only_on_request() {
    let project = Project::new();
    let quiet = project.run("profile list.peg", "a=y;").success();
    let run = project.run("profile list.peg --progress", "a=y;");
    assert!(run.out == quiet && run.err.starts_with("profiling: input 1 of 1\n"), "{run:#?}");
}

#[test]
fn only_the_busiest_are_listed_unless_all_are_asked_for() {
    let project = Project::new();
    let rules: String = (0..40).map(|n| format!("R{n} <- '{n};' / R{};", n + 1)).collect();
    project.write("many.peg", format!("namespace Many {{ {rules} R40 <- 'x'; }}"));
    let text = project.run("profile many.peg", "x").success();
    assert!(text.contains("(16 other rules;") && text.contains("(30 other choices;"), "{text}");
    let text = project.run("profile many.peg --all", "x").success();
    assert!(text.contains("  R40\n") && !text.contains("--all"), "{text}");
}
