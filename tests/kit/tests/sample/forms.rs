//! What makes a PEG hard to generate from, form by form.

use std::collections::BTreeSet;

use oopeg_gen::{SampleError, Sampler};
use oopeg_testkit::hooks::Texts;

use crate::{sampler, sentences};

/// Grammars with few sentences, and all of those.
const FINITE: &[(&str, &[&str])] = &[
    ("S <- ('a' / 'ab' / 'c') 'd';", &["ad", "cd"]),
    ("S <- 'a'? [ab];", &["aa", "ab", "b"]),
    ("S <- {'a', 'ab'} [bc];", &["abb", "abc", "ac"]),
    ("S <- !'a' [a-c] &[xy] [y-z];", &["by", "cy"]),
    ("S <- 'a'{2,3} [ab];", &["aaaa", "aaab", "aab"]),
    ("S <- 'σ1'i;", &["Σ1", "ς1", "σ1"]),
    ("S <- ~a|ab|c{1,2}?~ 'd';", &["ad", "cd"]),
    ("S <- ~a(?-u:\\b)~ [b+];", &["a+"]),
    ("S <- 'a' $ 'b' / [ac] 'd';", &["ab", "cd"]),
    ("S <- !('a' $ 'b') 'a' [bc];", &["ac"]),
    ("S <- @push([ab]) @push('c') @peek_all @peek_slice(..1) @pop_all;", &["acacaca", "bcbcbcb"]),
    ("S <- @push_text('x') ('a' / '') (@at_start 'b' / @pop);", &["ax", "b", "x"]),
    ("S <- ![^\\u{10FFFF}] .;", &["\u{10FFFF}"]),
    ("S <- !!'secret' [a-z]{6};", &["secret"]),
    ("S <- !Wrong [a-z]{5}; Wrong = !'right' .;", &["right"]),
    ("S <- 'a' | 'a' | 'b' | 'a' 'b';", &["ab", "b"]),
    ("S <- ('a' | 'b')? 'a';", &["a", "aa", "ba"]),
    ("S <- '';", &[""]),
];

/// Grammars in which a long sentence has many places to go wrong.
const LONG: &[&str] = &[
    "S <- _ (K / N)*; K <- {'a', 'b', 'ab'} ![a-c] _ N; N <- !K [a-c]+ _;",
    "S <- &(A 'c') 'a'+ B !.; A = 'a' A? 'b'; B = 'b' B? 'c';",
    "S <- S '+' P / S '++' / P; P <- P '*' A / A; A <- [0-9]+ / '(' S ')' / '+' A;",
    "S <- C / F / [a-z]; C <- S '(' S? ')'; F <- S '.' [a-z]+;",
    "S <- &[0-9] S '-' N / N; N <- [0-9]+ _;",
    "S <- T*; T <- 'i' T ('e' T)? / '{' T* '}' / ';';",
    "S <- (('let' ![a-z] $ _ W '=' _)? W ';' _ $)*; W <- [a-z]+ _;",
    "S <- E*; E <- [a-z]+ (':\\n' B / '\\n'); B = @peek_all @push(' '+) E (@peek_all E)* @drop;",
    "S <- ('<<' @push([AB]+) '\\n' (!(@peek '\\n') [AB]* '\\n')* @pop '\\n')*;",
    "S <- ('r' @push('#'*) '\"' (!('\"' @peek) [#\"a])* '\"' @pop)*;",
    "S <- '<' @push([a-z]+) '>' S* '</' @pop '>';",
    "S <- (~[0-9]+(\\.[0-9]+)?|/\\*(?s:.*?)\\*/~ _ / [\\p{Greek}]+ _ / 'select'i _)*;",
    "S <- S '+' T | T; T <- [0-9]+ | '(' S ')';",
    "S <- 'a' S 'a' | 'b' S 'b' | '';",
    "S <- (E ';')*; E <- E '-' E | [0-9] | '(' E ')';",
];

#[test]
fn a_small_language_is_written_whole() {
    for &(grammar, all) in FINITE {
        let found = BTreeSet::from_iter(sentences(&sampler(grammar), 200));
        assert_eq!(Vec::from_iter(found), all, "{grammar}");
    }
}

#[test]
fn long_sentences_come_near_their_size() {
    let misses = LONG.iter().filter_map(|grammar| {
        let sentences = sentences(&sampler(grammar).size(500), 5);
        let mut lengths: Vec<usize> = sentences.iter().map(String::len).collect();
        lengths.sort_unstable();
        (lengths[2] < 200 || lengths[4] > 1_500).then(|| format!("{grammar} {lengths:?}"))
    });
    assert_eq!(misses.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn narrow_ways_are_found() {
    for grammar in [
        "S <- (![a-y] [a-z]){30};",
        "S <- (![^a] . / ![ -~\\n\\t] .){10};",
        "S <- &([ab]{12} 'c') &('a'* 'b'* 'c') .*;",
        "S <- &(.{9} !.) &([^0-9]* [0-9]) &((!'xy' .)* 'xy') [a-z0-9]+;",
    ] {
        assert!(sentences(&sampler(grammar), 3).iter().all(|it| it.len() >= 9), "{grammar}");
    }
}

#[test]
fn a_seed_gives_the_same_sentence_everywhere() {
    fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync>() {}
    is_shareable::<(Sampler, SampleError)>();
    let sampler = sampler("S <- _ V; V <- [a-z]+ _ / '[' _ V (',' _ V)* ']' _;").size(30);
    assert_eq!(sentences(&sampler, 2), ["[ [ kc] ]", " [ [ [ [[ njv,pvww\n  ] ]] ] ] "]);
}

#[test]
fn the_lack_of_a_sentence_is_an_error() {
    let doubling: String = (0..60).map(|n| format!("R{n} = R{0} R{0};", n + 1)).collect();
    for (grammar, message) in [
        ("S <- 'a' [^\\0-\\u{10FFFF}];", "`S` accepts nothing"),
        ("S <- [a-z]* 'a';", "found no sentence"),
        ("S <- !. 'a' / @pop;", "found no sentence"),
        ("S <- @push('a') T; T <- @push(@peek_all) T / !'';", "found no sentence"),
        ("S <- S S | 'a' | '';", "ambiguous"),
        ("extern h; S <- @h('a');", "needs the hook `h`"),
        (&format!("{doubling} R60 = 'a';"), "more than 16 MiB"),
    ] {
        let error = sampler(grammar).sample(0).unwrap_err().to_string();
        assert!(error.contains(message), "{grammar}: {error}");
    }
}

#[test]
fn depth_and_length_that_the_grammar_demands_are_met() {
    let chain: String = (0..2_000).map(|n| format!("R{n} = '(' R{} ')';", n + 1)).collect();
    let chain = chain + "R2000 = '';";
    assert_eq!(sampler(&chain).sample(0).unwrap().len(), 4_000);
    assert_eq!(sampler("S <- [ab]{30000};").size(0).sample(0).unwrap().len(), 30_000);
}

#[test]
fn hooks_are_offered_the_texts_that_they_have_seen() {
    let grammar = "extern toggle; extern known;
        S <- ('+' @toggle(Name) / Use)*; Use <- '?' @known(Name); Name = [a-z]{5};";
    let sampler = sampler(grammar).size(100);
    let parse = |text: &str| {
        let mut hooks = Texts::default();
        sampler.grammar().parser("S").unwrap().with_hooks(&mut hooks).recognize(text)
    };
    let sentences: Vec<_> = (0..10).map(|seed| sampler.sample_with(seed, parse).unwrap()).collect();
    assert!(sentences.iter().all(|sentence| parse(sentence).is_ok()));
    assert!(sentences.concat().matches('?').count() >= 10, "{sentences:?}");
}
