//! Each mistake is reported once, and the rest of the file is still read.

use example_java::{Start, complexities};

const SHOP: &str = "\
class Shop {
    Shop() { }

    int total(int[] prices) {
        if (prices == null) {
            return 0;
        } else {
            log(prices);
        }
        for (int i = 0; i < 3; i++) {
            try {
                run(() -> { pay(i); });
            } catch (Error e) {
                throw e;
            }
        }
        switch (prices.length) {
            case 1:
                return 1;
            default:
                return 2;
        }
    }

    public void close() {
        int last = ;
    }
}
";

fn error_lines(text: &str) -> Vec<usize> {
    Start::parser().parse_recovering(text).errors.iter().map(|error| error.line()).collect()
}

#[test]
fn a_mistake_neither_hides_nor_causes_another() {
    for (sound, broken, line) in [
        ("Shop() { }", "Shop() }", 2),
        ("int total(", "total(", 4),
        ("prices) {", "prices {", 4),
        ("if (", " (", 5),
        ("return 0;", "return 0", 7),
        ("} else", "else", 7),
        ("null) {", "null)", 7),
        ("i = 0;", "i = 0", 10),
        ("try {", "try", 12),
        ("pay(i)", "pay(i", 12),
        ("return 1;", "return 1", 20),
        ("case 1:", "case 1", 19),
        ("    }\n\n    public", "\n\n    public", 25),
    ] {
        let text = SHOP.replacen(sound, broken, 1);
        assert_eq!(error_lines(&text), [line, 26], "{broken}");
        assert_eq!(error_lines(&text.replace('\n', "\r\n")), [line, 26], "{broken}");
        assert_eq!(error_lines(&text.replace("    ", "\t")), [line, 26], "{broken}");
    }
}

#[test]
fn recovery_needs_no_layout() {
    let text = "class A { int a = ; void f() { b c d; if (e { g(); } else { } h(; } int i }";
    let errors = Start::parser().parse_recovering(text).errors;
    let found: Vec<_> = errors.iter().map(|error| &text[error.span()]).collect();
    assert_eq!(found, [";", "d", "{", ";", "}"]);
}

#[test]
fn the_tree_keeps_what_is_sound() {
    let text =
        "import a.;\nimport b.C;\nclass A {\n  int x y;\n  void f() {\n    g(;\n    h();\n  }\n}";
    let recovered = Start::parser().parse_recovering(text);
    let file = recovered.tree.unwrap();
    assert_eq!(recovered.errors.len(), 3);
    assert_eq!(file.imports.len(), 1);
    assert_eq!(complexities(&file)[0].name.text, "f");
}
