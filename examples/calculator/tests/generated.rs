//! A snapshot of the generated code, so that a review shows what a change of the grammar does to
//! the API. `cargo insta review`, or `INSTA_UPDATE=always cargo test`, accepts a change.

#[test]
fn calculator() -> Result<(), oopeg_gen::Error> {
    let generated = oopeg_gen::Config::new().deny_warnings(true).generate("calculator.peg")?;
    insta::assert_snapshot!(generated.code);
    Ok(())
}
