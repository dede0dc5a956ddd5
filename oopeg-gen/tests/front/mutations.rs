//! No text makes the generator panic: each fixture is damaged at random, with a fixed seed.
//!
//! `OOPEG_MUTATIONS` sets how often, for a longer search.

use std::panic::catch_unwind;

use oopeg_gen::Config;
use oopeg_gen::internal::generate_str;

use crate::support::{Folder, fixtures, outcome};

const PIECES: &str = r#"; / | ( ) { } [ ] < > ' " ~ \ , . ... _ $ ! & ? * + {2} {0} : ?: <- = == += -= := @push @pop
    # #[memo] #[private] #[recover(_)] /* // /// é 𝄞 '' Start namespace modify using tree extern i"#;

/// A xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }
}

/// Splits into words and single other characters.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
        let (token, rest) = text.split_at(word.max(first.len_utf8()));
        tokens.push(token);
        text = rest;
    }
    tokens
}

fn mutate(text: &str, random: &mut Random) -> String {
    let (mut tokens, pieces) = (tokens(text), Vec::from_iter(PIECES.split_whitespace()));
    let mut names = tokens.clone();
    names.retain(|token| token.starts_with(char::is_uppercase));
    for _ in 0..=random.below(2) {
        let at = random.below(tokens.len());
        match random.below(8) {
            0 => tokens[at] = "",
            1 => tokens.truncate(at + 1),
            2 => tokens[at] = tokens[random.below(tokens.len())],
            3 | 4 => tokens.insert(at, pieces[random.below(pieces.len())]),
            // Another name usually leaves the syntax sound, and so reaches the later stages.
            _ => {
                if let Some(name) = tokens[at..].iter_mut().find(|token| names.contains(token)) {
                    *name = names[random.below(names.len())];
                }
            }
        }
    }
    tokens.concat()
}

/// Whether the grammar is accepted. If so, it also generates, and expands to one that agrees
/// with it on the inputs that its first line may list.
fn is_accepted(grammar: &str, folder: &Folder) -> bool {
    let config = Config::new().search_path("tests/front/fixtures/clean");
    let Ok(loaded) = config.load_str(grammar) else { return false };
    generate_str(&config, grammar).unwrap();
    let expanded = config.expand(folder.write("mutant.peg", grammar)).unwrap();
    let plain = config.load_str(&expanded).unwrap_or_else(|error| panic!("{error}\n{expanded}"));
    let samples = grammar.lines().next().and_then(|line| line.strip_prefix("// Accepts: "));
    for input in samples.into_iter().flat_map(|samples| samples.split(" | ")) {
        for rule in loaded.rules() {
            assert_eq!(outcome(&plain, rule, input), outcome(&loaded, rule, input), "{expanded}");
        }
    }
    true
}

#[test]
fn damaged_grammars_are_accepted_or_explained() {
    let rounds = std::env::var("OOPEG_MUTATIONS").map_or(6, |rounds| rounds.parse().unwrap());
    let (mut random, folder, mut accepted) = (Random(0x9E37_79B9_7F4A_7C15), Folder::new(), 0);
    let mut paths = ["rejected", "warned", "clean", "modular"].map(fixtures).concat();
    paths.retain(|path| !path.to_string_lossy().contains("too_large"));
    for path in paths {
        let text = std::fs::read_to_string(path).unwrap();
        for _ in 0..rounds {
            let grammar = mutate(&text, &mut random);
            let verdict = catch_unwind(|| is_accepted(&grammar, &folder));
            accepted += usize::from(verdict.unwrap_or_else(|_| panic!("a panic on\n{grammar}")));
        }
    }
    assert!(accepted > 10, "only {accepted} grammars reach the later stages");
}
