//! Random sentences of the grammar, which the parser and its hooks judge.

#[test]
fn random_sentences_are_found_in_spite_of_the_hooks() {
    let sampler = oopeg_gen::Config::new().sampler("c.peg").unwrap().size(300);
    let sample = |seed| sampler.sample_with(seed, example_c::parse).unwrap();
    let sentences: Vec<String> = (0..10).map(sample).collect();
    assert!(sentences.iter().all(|sentence| example_c::parse(sentence).is_ok()));
    assert!(sentences.concat().len() > 1_500, "{sentences:#?}");
}
