//! Messages, recovery and trivia.

use oopeg_gen::Config;
use oopeg_tests::recovery::*;

fn message(input: &str) -> String {
    Start::parse(input).unwrap_err().to_string()
}

#[test]
fn messages_name_what_could_have_come() {
    assert_eq!(message("a = ;"), "1:5: expected number, found `;`");
    assert_eq!(message("a = 1\n}"), "2:1: expected `;`, found `}`");
    assert_eq!(message("{ a = 1;"), "1:9: expected `}` or an item, found end of input");
    assert_eq!(message("a = 1; ?"), "1:8: expected an item or end of input, found `?`");
    assert_eq!(
        message("if = 1;"),
        "1:1: expected an item or end of input, found `if` (`else` or `if` is not allowed here)"
    );
}

#[test]
fn a_named_rule_that_matches_nothing_does_not_hide_what_it_tried() {
    let grammar = Config::new().load_str("Start <- Flags 'x'; Flags <- '!'*;").unwrap();
    assert_eq!(
        grammar.parser("Start").unwrap().recognize("?").unwrap_err().expected(),
        ["`!`", "`x`"]
    );
}

#[test]
fn a_left_recursive_rule_is_named_only_if_it_fails_as_a_whole() {
    for (rule, wanted) in
        [("List $ 'a' / 'b'?", &["list"][..]), ("List 'a' / 'b'?", &["`a`", "`b`", "end of input"])]
    {
        for optimize in [true, false] {
            let grammar =
                Config::new().optimize(optimize).load_str(&format!("List = {rule};")).unwrap();
            assert_eq!(
                grammar.parser("List").unwrap().recognize("?").unwrap_err().expected(),
                wanted
            );
        }
    }
}

#[test]
fn text_from_the_stack_is_quoted_as_a_literal_is() {
    let grammar = Config::new().load_str("Start <- @push([^x]+) 'x' @peek;").unwrap();
    let error = grammar.parser("Start").unwrap().recognize("\"\\'\nx").unwrap_err();
    assert_eq!(error.expected(), [r#"`"\\'\n`"#]);
}

#[test]
fn messages_do_not_depend_on_the_memo() {
    let errors = ["", "#[memo]", "#[no_memo]"].map(|memo| {
        let text = format!("Start <- &Pair? 'a' (Wrapped / Pair '!'); #[expected(\"a wrapper\")] Wrapped <- Pair; {memo} Pair <- '<' Pair? '>';");
        Config::new().load_str(&text).unwrap().parser("Start").unwrap().recognize("a?").unwrap_err().to_string()
    });
    assert_eq!(errors, ["1:2: expected `<` or a wrapper, found `?`"; 3]);
}

/// The names that survive, and the offsets of the errors.
fn recover(input: &str) -> (Option<String>, Vec<u32>) {
    struct Names(String);
    impl Visitor<'_> for Names {
        fn visit_name(&mut self, node: &Name) {
            self.0 += &node.text;
        }
    }
    let recovered = Start::parser().parse_recovering(input);
    let names = recovered.tree.map(|tree| {
        let mut names = Names(String::new());
        names.visit_start(&tree);
        names.0
    });
    (names, recovered.errors.iter().map(|error| error.span().start).collect())
}

#[test]
fn broken_items_are_left_out() {
    assert_eq!(recover("a=1;{b=2;}"), (Some("ab".into()), vec![]));
    assert_eq!(recover("a=1;b=x;?;c=3;"), (Some("ac".into()), vec![6, 8]));
    assert_eq!(recover("a=1;b="), (Some("a".into()), vec![6]));
    assert_eq!(recover("é;a=1;"), (Some("a".into()), vec![0]));
}

#[test]
fn the_innermost_item_is_given_up() {
    assert_eq!(recover("{a=1;{b=;c=2;}d}e=5;"), (Some("ace".into()), vec![8, 15]));
}

#[test]
fn without_progress_the_next_item_outward_is() {
    assert_eq!(recover("a=1;{b=2;{c=3;"), (Some("a".into()), vec![14]));
    assert_eq!(recover("a=1;}b=2;"), (None, vec![4]));
}

#[test]
fn an_alternative_can_still_win_after_an_error() {
    let recovered = Either::parser().parse_recovering("a=;b=1;c=;?");
    let tree = recovered.tree.unwrap();
    assert_eq!((tree.choice.index(), tree.items.len(), recovered.errors.len()), (1, 1, 2));
}

#[test]
fn an_item_may_be_reached_through_a_pass_through_rule_or_have_matched_in_part() {
    let text = "Start <- Member*; Member = A / B; #[recover(';')] A <- 'a' ('1' '2')?; B <- 'b';";
    let grammar = Config::new().load_str(text).unwrap();
    let recovered = grammar.parser("Start").unwrap().parse_recovering("ba1x;a");
    assert_eq!(recovered.tree.unwrap().to_string(), "(Start 0..6 (B 0..1) (A 5..6))");
    assert_eq!(recovered.errors[0].to_string(), "1:4: expected `2`, found `x`");
}

#[test]
fn an_item_is_given_up_though_its_pass_through_rule_has_failed_outside_the_list() {
    for memo in ["", "#[memo]", "#[no_memo]"] {
        let text = format!(
            "Start <- Member '!' / Member*; {memo} Member = A / B; #[recover(';')] A <- 'a' '1;'; B <- 'b';"
        );
        let grammar = Config::new().load_str(&text).unwrap();
        let recovered = grammar.parser("Start").unwrap().parse_recovering("ax;b");
        assert_eq!(recovered.tree.unwrap().to_string(), "(Start 0..4 #1 (B 3..4))", "{memo}");
    }
}

#[test]
fn recovery_can_resume_inside_rules_that_the_memo_has_seen_fail() {
    let text = "#[memo] Start <- Pad{9} List; #[memo] Pad = '-'; #[memo] List <- Item* '.'; #[memo] #[recover(';')] Item <- 'a;';";
    let grammar = Config::new().load_str(text).unwrap();
    let recovered = grammar.parser("Start").unwrap().parse_recovering("---------?;a;.");
    assert_eq!(recovered.tree.unwrap().to_string(), "(Start 0..14 (List 9..14 (Item 11..13)))");
}

#[test]
fn recovery_is_linear_however_many_errors_there_are() {
    let flat = |count: usize| "a=;{b=1;}".repeat(count);
    let nested = |count: usize| "{a=;".repeat(count) + &"}".repeat(count);
    for input in [flat, nested] {
        let [small, large] = [400, 4000].map(|count| {
            let (mut start, mut either) = (Start::parser(), Either::parser());
            assert_eq!(start.parse_recovering(&input(count)).errors.len(), count);
            assert_eq!(either.parse_recovering(&(input(count) + "!")).errors.len(), count);
            start.steps() + either.steps()
        });
        assert!(small >= 400 && large <= 12 * small, "{small}, then {large} steps");
    }
}

#[test]
fn a_right_recursive_list_is_not_left_in_full_for_each_error() {
    let text = "extern left; Start <- Block Start? @left('');
        Block <- '{' Item* '}'; #[recover(';')] Item <- 'a' '1;';";
    struct Calls(usize);
    impl oopeg_runtime::engine::Hooks for Calls {
        type Checkpoint = ();
        fn checkpoint(&self) {}
        fn rollback(&mut self, (): ()) {}
        fn test(&mut self, _: &str, _: &str) -> bool {
            self.0 += 1;
            true
        }
    }
    let (grammar, mut calls) = (Config::new().load_str(text).unwrap(), Calls(0));
    let input = "{ax;a1;}".repeat(2_000);
    let recovered =
        grammar.parser("Start").unwrap().with_hooks(&mut calls).parse_recovering(&input);
    assert_eq!(recovered.errors.len(), 2_000);
    assert_eq!(recovered.tree.unwrap().to_string().matches("(Item").count(), 2_000);
    assert!(calls.0 < 25 * input.len(), "{} calls", calls.0);
}

#[test]
fn trivia_is_kept_on_request() {
    let input = "# top\na = 1; # one\n# two\nb # inner\n= 2;";
    let mut parser = Start::parser().trivia(true);
    let (tree, trivia) = (parser.parse(input).unwrap(), parser.take_trivia());
    let texts = |nodes: &[oopeg_runtime::TriviaNode<NodeKind>]| {
        nodes.iter().map(|node| &input[node.span]).collect::<Vec<_>>()
    };
    assert_eq!(tree, Start::parse(input).unwrap());
    assert_eq!(texts(trivia.before(tree.items[0].span)), ["# top"]);
    assert_eq!(texts(trivia.after(tree.items[0].span)), ["# one", "# two"]);
    assert_eq!(texts(trivia.before(tree.items[1].span)), ["# one", "# two"]);
    assert_eq!(texts(trivia.within(tree.items[1].span)), ["# inner"]);
    assert!(
        trivia.after(tree.items[1].span).is_empty()
            && trivia.nodes().iter().all(|node| node.kind == NodeKind::Comment)
    );

    let mut plain = Start::parser();
    assert!(plain.parse(input).is_ok() && plain.take_trivia().nodes().is_empty());
}
