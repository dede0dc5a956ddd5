//! `Config::expand` gives one plain grammar that parses identically.
//!
//! Each fixture starts with a line of inputs that it accepts. Those, and all that one edit makes
//! of them, must give the same tree or error from every rule.

use std::collections::BTreeSet;

use oopeg_gen::Config;

use crate::support::{Folder, fixtures, outcome};

/// The samples, with each character in turn left out or replaced by another of theirs.
fn neighbours(samples: &[&str]) -> BTreeSet<String> {
    let alphabet: BTreeSet<char> = samples.concat().chars().chain([' ']).collect();
    let mut inputs = BTreeSet::from_iter(samples.iter().map(|&sample| sample.to_owned()));
    for sample in samples {
        for (at, c) in sample.char_indices() {
            let (before, after) = (&sample[..at], &sample[at + c.len_utf8()..]);
            inputs.extend([format!("{before}{after}"), after.into()]);
            inputs.extend(alphabet.iter().map(|other| format!("{before}{other}{after}")));
        }
    }
    inputs
}

#[test]
fn modular_grammars_parse_identically() {
    let folder = Folder::new();
    for path in fixtures("modular") {
        let text = std::fs::read_to_string(&path).unwrap();
        let samples = text.lines().next().unwrap().strip_prefix("// Accepts: ").unwrap();
        let samples: Vec<&str> = samples.split(" | ").collect();
        let (modular, expanded) =
            (Config::new().load(&path).unwrap(), Config::new().expand(&path).unwrap());
        let plain =
            Config::new().load_str(&expanded).unwrap_or_else(|error| panic!("{error}\n{expanded}"));
        assert!(!expanded.contains("modify ") && !expanded.contains("import "), "{expanded}");
        assert_eq!(plain.start_rule(), modular.start_rule(), "{expanded}");

        let mut parser = modular.parser(modular.start_rule().unwrap()).unwrap();
        for sample in &samples {
            assert_eq!(parser.recognize(sample), Ok(()), "{sample:?} in {path:?}");
        }
        for input in neighbours(&samples) {
            for rule in modular.rules() {
                let (found, wanted) =
                    (outcome(&plain, rule, &input), outcome(&modular, rule, &input));
                assert_eq!(found, wanted, "{rule} on {input:?} in\n{expanded}");
            }
        }
        let again = Config::new().expand(folder.write("plain.peg", &expanded)).unwrap();
        assert_eq!(
            Vec::from_iter(Config::new().load_str(&again).unwrap().rules()),
            Vec::from_iter(plain.rules())
        );
    }
}

#[test]
fn the_plain_grammar_reads_well() {
    insta::assert_snapshot!(
        Config::new().expand("tests/front/fixtures/modular/edits.peg").unwrap()
    );
}

#[test]
fn a_plain_grammar_generates_the_same_code_after_expansion() {
    let (folder, path) = (Folder::new(), "src/syntax/oopeg.peg");
    let expanded = folder.write("plain.peg", Config::new().expand(path).unwrap());
    let [before, after] = [path.into(), expanded].map(|path| Config::new().generate(path).unwrap());
    assert!(before.code == after.code);
}

#[test]
fn a_library_with_no_instance_expands_to_a_grammar() {
    let folder = Folder::new();
    let library = folder.write("lists.peg", "namespace Lists<Items> { List <- Items.Item*; }");
    let plain = Config::new().load_str(&Config::new().expand(library).unwrap()).unwrap();
    assert_eq!(plain.start_rule(), None);
}
