//! Random sentences of the grammar, through the compiled parser and a pass.

use example_java::{Start, complexities};

#[test]
fn the_compiled_parser_accepts_random_sentences() {
    let sampler = oopeg_gen::Config::new().sampler("java.peg").unwrap();
    let count = std::env::var("OOPEG_SAMPLES").map_or(25, |count| count.parse().unwrap());
    let mut methods = 0;
    for seed in 0..count {
        let sentence = sampler.sample(seed).unwrap();
        let file = Start::parse(&sentence).unwrap_or_else(|error| panic!("{error}\n{sentence}"));
        methods += complexities(&file).len();
    }
    assert!(methods > 0);
}
