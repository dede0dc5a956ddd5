//! The names that the alternatives of a recorded choice get in Rust.

use oopeg_gen::Config;
use oopeg_gen::internal::generate_str;

/// The variants of `StartChoice`, with spaces between them.
fn variants(grammar: &str) -> String {
    let code = generate_str(&Config::new(), grammar).unwrap().code;
    let lines = code.lines().map(str::trim).skip_while(|line| *line != "pub enum StartChoice {");
    let lines = lines.take_while(|line| *line != "}").filter(|line| !line.starts_with("///"));
    Vec::from_iter(lines.filter_map(|line| line.strip_suffix(','))).join(" ")
}

#[test]
fn a_name_that_looks_like_an_index_is_kept() {
    assert_eq!(variants("Start <- <Alt1> 'a' / <Alt2> 'b' / <Alt3> 'c';"), "Alt1 Alt2 Alt3");
    assert_eq!(variants("Start <- Alt1 / Alt2; Alt1 <- 'a'; Alt2 <- 'b';"), "Alt1 Alt2");
}

#[test]
fn a_name_yields_to_an_index_that_is_needed() {
    assert_eq!(variants("Start <- <Alt1> 'a' / <Alt2> 'b' / '1' / 'c';"), "Alt0 Alt1 Alt2 C");
    assert_eq!(variants("Start <- <Same> 'a' / <Same> 'b' / 'c';"), "Alt0 Alt1 C");
}

#[test]
fn a_written_name_beats_a_guess() {
    assert_eq!(variants("Start <- '+' / <Plus> 'a';"), "Alt0 Plus");
}
