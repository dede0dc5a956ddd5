//! An unsound extension is an error at its place.

use oopeg_runtime::ErrorKind;

use super::parse;

#[test]
fn each_kind_of_refusal() {
    let (written, token) = ("as extensions are written with it", "as it is part of a token");
    let typed = "as the tree has no place for another kind of node there";
    for (gram, place, message) in [
        ("Nope: .", "Nope", "there is no rule `Nope`"),
        ("Sum: A: Atom = '!' Nope; .", "Nope", "there is no rule `Nope`"),
        ("Sum: A: Atom = Extension; .", "Extension", "there is no rule `Extension`"),
        ("Sum: - Nope A; .", "- Nope A;", "there is no rule `Nope`"),
        ("Sum: - Atom Nope; .", "- Atom Nope;", "`Atom` has no production `Nope`"),
        ("Unit: .", "Unit", "`Unit` may be `Metric.Unit` or `Imperial.Unit`"),
        ("Sum: A: Atom = @Number; .", "@Number", "no hook reflects `Number`"),
        ("Sum: A: Gram = ; .", "Gram", written),
        ("Sum: A: Meta.Word = ; .", "Meta.Word", written),
        ("Sum: A: Operator = ; .", "Operator", written),
        ("Sum: - Add Add; .", "- Add Add;", written),
        ("Sum: A: Name = ; .", "Name", token),
        ("Sum: A: Metric.Unit = ; .", "Metric.Unit", token),
        ("Sum: A: Start = ; .", "Start", typed),
        ("Sum: A: Digit = ; .", "Digit", typed),
    ] {
        let text = format!("1 + {{ {gram} 2 }}");
        let error = parse(&text).unwrap_err();
        assert_eq!(
            (error.kind(), &text[error.span()]),
            (ErrorKind::BadExtension, place),
            "{error}"
        );
        assert!(error.message().ends_with(message), "{error}");
    }
}

#[test]
fn a_rule_ends_with_the_extension_that_made_it() {
    let error = parse("{ New: A: New = '!'; . ! } + { New: . ! }").unwrap_err();
    assert_eq!(error.to_string(), "1:32: there is no rule `New`");
}

#[test]
fn the_error_of_a_hook_covers_what_it_was_given() {
    let text = "$plain < */ 1 >";
    let error = parse(text).unwrap_err();
    assert_eq!(error.message(), "this extension is refused: `plain` forbids operators");
    assert_eq!(&text[error.span()], "*/");
}

#[test]
fn what_is_reflected_must_have_one_reading() {
    let error = parse("{ Sum: ? . 1 }").unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::Ambiguous, 8), "{error}");
}

#[test]
fn a_refusal_ends_only_its_own_reading() {
    let outer = "Sum: Quote: Atom = '{' Gram '!' '}'; .";
    assert!(parse(&format!("{{ {outer} {{ Nope: . ! }} }}")).is_ok());
}
