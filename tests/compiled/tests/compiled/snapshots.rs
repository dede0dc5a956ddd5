//! Generated code is read by people, so a change to it is looked at.

#[test]
fn generated_code() {
    for name in ["context", "recovery"] {
        let generated = oopeg_gen::Config::new().generate(format!("grammars/{name}.peg")).unwrap();
        assert_eq!(generated.warnings, []);
        insta::assert_snapshot!(name, generated.code);
    }
}
