//! Large grammars. Work per path rather than per rule would keep these from finishing.

use oopeg_gen::Config;
use oopeg_gen::internal::generate_str;

/// A grammar of some shape, with so many rules.
type Shape = fn(usize) -> String;

fn rules(count: usize, rule: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| rule(index, index + 1) + "\n").collect()
}

fn chain(count: usize) -> String {
    rules(count, |i, next| format!("R{i} <- 'a' R{next} / 'b';")) + &format!("R{count} <- 'z';")
}

fn wide_choice(count: usize) -> String {
    let alternatives = rules(count, |_, next| format!("/ R{next}"));
    format!("R0 <- 'b' {alternatives};") + &rules(count, |_, next| format!("R{next} <- '{next};';"))
}

fn cycle(count: usize) -> String {
    rules(count, |i, next| format!("R{i} <- 'a' R{} / 'b';", next % count))
}

fn pass_through(count: usize) -> String {
    rules(count, |i, next| format!("R{i} = 'a' R{next} / 'b';")) + &format!("R{count} <- 'z';")
}

/// Each level names the next three times, so there are 3 to the power of `count` paths.
fn precedence(count: usize) -> String {
    let level =
        |i, next| format!("R{i} ?: E <- R{next} '{i}+' R{i} / R{next} '{i}-' R{i} / R{next};");
    format!("tree E; {} R{count} : E <- 'b' / '(' R0 ')';", rules(count, level))
}

#[test]
fn five_thousand_rules_load_and_parse() {
    let shapes = [("A", chain as Shape), ("B", wide_choice), ("C", cycle), ("D", pass_through)];
    let text = shapes.map(|(name, shape)| format!("namespace {name} {{ {} }}", shape(1_250)));
    let grammar = Config::new().load_str(&text.concat()).unwrap();
    for (name, _) in shapes {
        assert_eq!(grammar.parser(&format!("{name}.R0")).unwrap().recognize("b"), Ok(()));
    }
}

#[test]
fn forty_levels_of_precedence_load_and_parse() {
    let grammar = Config::new().load_str(&precedence(40)).unwrap();
    assert_eq!(grammar.parser("R0").unwrap().recognize("((b39-b)0+b)"), Ok(()));
}

#[test]
fn code_grows_in_proportion() {
    let shapes: [Shape; 5] = [chain, wide_choice, cycle, pass_through, precedence];
    for (index, shape) in shapes.into_iter().enumerate() {
        let size = |count| generate_str(&Config::new(), &shape(count)).unwrap().code.len();
        let (small, large) = (size(20), size(80));
        assert!(large < 5 * small, "shape {index} goes from {small} to {large} bytes");
    }
}
