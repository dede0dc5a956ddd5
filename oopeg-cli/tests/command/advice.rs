//! The advice of `oopeg profile`, tested by following it.

use oopeg_gen::Config;
use serde_json::{Value, json};

use crate::Project;
use crate::profile::{SUM, figures, ones};

fn edits(profile: &Value, kind: &str) -> Vec<Value> {
    profile["advice"][kind].as_array().unwrap().iter().map(|it| it["edit"].clone()).collect()
}

/// The grammar with all the edits made at their places.
fn paste(grammar: &str, profile: &Value) -> String {
    let offset = |edit: &Value| {
        let [line, column] = ["line", "column"].map(|key| edit["place"][key].as_u64().unwrap());
        let above: usize =
            grammar.split_inclusive('\n').take(line as usize - 1).map(str::len).sum();
        above + column as usize - 1
    };
    let mut all = [edits(profile, "attributes"), edits(profile, "commits")].concat();
    all.sort_by_key(offset);
    let mut pasted = grammar.to_owned();
    for edit in all.iter().rev() {
        let [old, new] = ["old", "new"].map(|key| edit[key].as_str().unwrap());
        assert!(pasted[offset(edit)..].starts_with(old), "{edit} in {grammar}");
        pasted.replace_range(offset(edit)..offset(edit) + old.len(), new);
    }
    pasted
}

/// Follows the advice, and checks that it leaves the tree as it was and nothing more to advise.
#[track_caller]
fn follow(grammar: &str, options: &str, input: &str) -> (String, Value) {
    let project = Project::new();
    let pasted = paste(grammar, &project.profile(grammar, options, input));
    let tree = project.run("parse g.peg", input).success();
    let profile = project.profile(&pasted, "", input);
    project.run("check g.peg --deny-warnings", "").success();
    assert_eq!(project.run("parse g.peg", input).success(), tree);
    assert_eq!(edits(&profile, "attributes"), [] as [Value; 0]);
    (pasted, profile)
}

#[test]
fn an_advised_window_loses_no_hit() {
    let (pasted, profile) = follow(SUM, "--no-memo", &ones(12));
    assert_eq!(pasted, format!("#[memo(1)] {SUM}"));
    assert_eq!(figures(&profile, "E", ["evaluations"]), [12]);

    let grammar = "S <- G G '!' / G G;\n#[expected(\"a group\")]\nG <- '(' ('a' / G)* ')';";
    let (pasted, profile) = follow(grammar, "", "(aaaa)(aaaa)");
    assert!(pasted.contains("]\n#[memo(12)] G <-"), "{pasted}");
    assert_eq!(figures(&profile, "G", ["evaluations", "memo_hits"]), [4, 2]);
}

#[test]
fn counts_that_are_cut_short_take_no_memo_away() {
    let project = Project::new();
    project.write("g.peg", format!("S <- D* E; D <- 'd'; #[memo] {SUM}"));
    for steps in [6, 20] {
        let run =
            project.run(&format!("profile g.peg --max-steps {steps}"), format!("ddd{}", ones(12)));
        assert!(run.code == 1 && run.out.contains("No rule needs another memo"), "{run:#?}");
    }
}

#[test]
fn an_attribute_goes_where_it_takes_effect() {
    let grammar =
        format!("namespace A {{ {SUM} }}\nmodify A {{ #[expected(\"a sum\")] E := ...; }}");
    let (pasted, _) = follow(&grammar, "", &ones(12));
    assert!(pasted.ends_with("#[memo(1)] E := ...; }"), "{pasted}");

    let grammar = format!("Start <- A.E ',' B.E;\nnamespace A {{ {SUM} }}\nnamespace B = A;");
    let (pasted, _) = follow(&grammar, "", &format!("{0},{0}", ones(12)));
    assert_eq!(pasted.matches("#[memo(1)]").count(), 1);
}

#[test]
fn an_attribute_that_does_not_suit_is_replaced() {
    let profile =
        Project::new().profile(&format!("#[memo] S <- E;\n#[no_memo] {SUM}"), "", &ones(8));
    let advice = profile["advice"]["attributes"].as_array().unwrap().iter();
    let found: Vec<Value> =
        advice.map(|it| json!([it["rule"], it["replaces"], it["attribute"]])).collect();
    assert_eq!(
        found,
        [json!(["S", "#[memo]", "#[no_memo]"]), json!(["E", "#[no_memo]", "#[memo(1)]"])]
    );
}

#[test]
fn a_commit_follows_the_items_of_any_form_of_repetition() {
    let input = "ab;".repeat(40);
    for (written, advised) in [
        ("Item*", "(Item $)*"),
        ("all:Item{2,}", "all:(Item $){2,}"),
        ("(Name ';')+", "(Name ';' $)+"),
        ("(Item / '?')*", "((Item / '?') $)*"),
        ("(Pair <- Name ';')*", "((Pair <- Name ';') $)*"),
        ("All<Name ';'>; All<X> == X*", "All<Name ';'>; All<X> == (X $)*"),
    ] {
        let grammar = |body| format!("S <- {body};\nItem <- Name ';'; Name <- L+; L <- [a-z];");
        let (pasted, profile) = follow(&grammar(written), "", &input);
        assert_eq!((pasted, edits(&profile, "commits")), (grammar(advised), vec![]));
    }
}

#[test]
fn a_commit_goes_after_whole_items_rather_than_within_a_token() {
    let grammar = "S <- Item*; Item <- 'x' / Digit+ ';'; Digit <- [0-9];";
    let (pasted, _) = follow(grammar, "", &"xxx1;".repeat(40));
    assert!(pasted.contains("(Item $)*") && pasted.contains("Digit+"), "{pasted}");
}

#[test]
fn no_commit_is_advised_that_changes_a_result() {
    let (project, items) = (Project::new(), "a;".repeat(40));
    let grammar = "S <- Item* '!' / Item* '?'; Item <- 'a;';";
    assert_eq!(edits(&project.profile(grammar, "", &format!("{items}!")), "commits").len(), 1);
    assert!(edits(&project.profile(grammar, "", &format!("{items}?")), "commits").is_empty());

    // The accepted input allows a `$`, but it would move the error of the other.
    project.write("accepted", format!("{items}!"));
    project.write("rejected", format!("{items}?x"));
    let run = project.run("profile g.peg accepted rejected", "");
    assert!(run.code == 1 && run.out.contains("No `$` was found"), "{run:#?}");
}

#[test]
fn a_failure_within_a_predicate_rules_out_no_commit() {
    let grammar = "S <- !(Items '!') Items '-' Items; Items = Item*; Item <- 'a;';";
    let (pasted, _) = follow(grammar, "", &format!("a;-{}", "a;".repeat(40)));
    assert!(pasted.contains("(Item $)*"), "{pasted}");
}

#[test]
fn the_advised_limits_suffice_and_are_not_wasteful() {
    let grammar = "S <- Line*; Line <- @push([a-z]) '=' Sum @pop ';';
Sum <- Sum '+' Term / Term; Term <- '(' Sum ')' '!' / &('(' Sum) '(' Sum ')' / [0-9];";
    let input = format!("a={}1+2{}a;{}", "(".repeat(20), ")".repeat(20), "b=1+2+3b;".repeat(30));
    let profile = Project::new().profile(grammar, "", &input);
    let limit = |key: &str| profile["advice"]["limits"][key].as_u64().unwrap() as usize;
    let sizes = ["tape", "memo", "stack", "frames"].map(limit);
    assert!(limit("memo") <= 256, "{sizes:?}");
    for text in [grammar, &paste(grammar, &profile)] {
        let loaded = Config::new().load_str(text).unwrap();
        let parser = loaded.parser("S").unwrap();
        let mut parser = parser.max_depth(limit("max_depth")).max_steps(limit("max_steps") as u64);
        assert!(parser.parse_flat(&input).is_ok() && parser.rehearse(&input, sizes).is_ok());
        for part in [0, 2, 3] {
            let mut smaller = sizes;
            smaller[part] /= 2;
            assert!(parser.rehearse(&input, smaller).unwrap_err().exhausted().is_some());
        }
        assert!(parser.max_depth(limit("max_depth") / 2).recognize(&input).is_err());
    }
}
