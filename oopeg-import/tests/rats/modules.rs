//! Instances, visibility and modifications.

use crate::{accepted, import};

const LETTERS: [&str; 6] = ["a", "b", "c", "d", "ab", "ba"];
const BASE: &str = "module Base; String X = <A> 'a' / <B> 'b'; private String Hidden = 'd';";
const OTHER: &str = "module Other; String X = 'c';";
const PAIR: &str = "module Pair(P); import P; String Two = P.X P.X;";

fn language(modules: &[&str]) -> Vec<&'static str> {
    accepted(&import(&[modules, &[BASE, OTHER, PAIR]].concat()).unwrap().text, &LETTERS)
}

#[test]
fn names_resolve_as_in_rats() {
    for (top, expected) in [
        ("import Base; public String S = X;", &["a", "b"][..]),
        ("import Base; public String S = X; String X = 'd';", &["d"]),
        ("import Base; import Other; public String S = Other.X / Base.X 'b';", &["c", "ab"]),
        ("import Base as Renamed; public String S = Renamed.X;", &["a", "b"]),
        ("modify Base; public String S = Hidden;", &["d"]),
        ("import Pair(Base); public String S = Two;", &["ab", "ba"]),
    ] {
        assert_eq!(language(&[&format!("module Top; {top}")]), expected, "{top}");
    }
    let top = "module Top; import Base; import Open; public String S = Hidden;";
    assert_eq!(language(&[top, "module Open; String Hidden = 'c';"]), ["c"]);
}

#[test]
fn every_kind_of_change_applies() {
    for (change, expected) in [
        ("+= <N> \"ab\" / <A> ...", &["a", "b", "ab"][..]),
        ("+= <A> ... / <N> \"ab\" / <O> \"ba\"", &["a", "b", "ba"]),
        ("-= <A>", &["b"]),
        (":= ... / <B> 'c'", &["a", "c"]),
        (":= <A> 'c' / ...", &["b", "c"]),
        (":= Hidden", &["d"]),
        (":= Hidden / <Hidden> 'c'; String X -= <Hidden>", &["d"]),
        (":= <Only> ('c' / 'd'); String X += <Only> ... / <N> 'a'", &["a", "c", "d"]),
    ] {
        let top = format!("module Top; modify Base; public String S = X; String X {change};");
        assert_eq!(language(&[&top]), expected, "{change}");
    }
}

#[test]
fn a_modification_leaves_the_original_as_it_is() {
    let top = "module Top; import Base; import Less; public String S = Base.X Less.X;";
    let less = "module Less; modify Base; String X -= <A>;";
    assert_eq!(language(&[top, less]), ["ab"]);
    assert!(import(&[top, less, BASE]).unwrap().text.contains("namespace Less = Base;"));
}

#[test]
fn a_modified_module_sees_the_names_of_its_modifier() {
    let user = "module User; import Base; String Y = X; String Z = <Gone> Missing / <Kept> Y;";
    let top = "module Top; modify User; public String S = Z; String X = 'c'; String Z -= <Gone>;";
    assert_eq!(language(&[top, user]), ["c"]);
}

#[test]
fn instances_share_a_template() {
    let top = "module Top; import Pair(Base) as One; import Pair(Other) as Another;
               public String S = One.Two / Another.Two;";
    let text = import(&[top, PAIR, BASE, OTHER]).unwrap().text;
    assert!(
        text.contains("One = Pair<Base>;") && text.contains("Another = Pair<Other>;"),
        "{text}"
    );
}

#[test]
fn bad_dependencies_and_changes_are_reported() {
    for (top, expected) in [
        ("import Nowhere;", "cannot find the module `Nowhere`"),
        ("import Pair;", "wrong number of arguments"),
        ("import Pair(Base); import Pair(Other);", "`Pair` is already instantiated"),
        ("modify Base; modify Other;", "a module can modify only one other"),
        ("modify Back;", "`Top` comes to modify itself"),
        ("import Base; public String S = Hidden;", "no production `Hidden` is visible"),
        ("instantiate Base; public String S = Base.X;", "no production `Base.X` is visible"),
        ("import Base; import Other; public String S = X;", "`X` is in both `Base` and `Other`"),
        ("modify Base; String X = 'c';", "`X` is defined twice"),
        ("modify Base; void X -= <A>;", "`X` has the type `String`"),
        ("modify Base; String Y -= <A>;", "`Y` is not in the modified module"),
        ("modify Base; String X -= <C>;", "`X` has no alternative `<C>`"),
        ("modify Base; String X := ... / 'c';", "an alternative that replaces another needs"),
        ("modify Base; String X += 'c';", "`+=` needs `<Name> ...`"),
    ] {
        let top = format!("module Top; {top}");
        let errors = import(&[&top, BASE, OTHER, PAIR, "module Back; modify Top;"]).unwrap_err();
        assert!(errors[0].message().starts_with(expected), "{errors:?}");
        assert!(errors[0].location().is_some(), "{errors:?}");
    }
}
