//! The excerpt under a message.

use oopeg_runtime::{Source, Span};

/// The line of text and the line of carets, without the gutter.
fn excerpt(text: &str, start: usize, end: usize) -> [String; 2] {
    let rendered = Source::new("in.txt", text).render(Span::new(start as u32, end as u32), "no");
    let lines: Vec<&str> = rendered.lines().collect();
    assert_eq!(lines.len(), 5, "{rendered}");
    [3, 4].map(|at| lines[at].split_once("| ").map_or("", |(_, rest)| rest).into())
}

#[test]
fn it_looks_like_rustc() {
    let source = Source::new("in.txt", "\n".repeat(9) + "let x = y;\n");
    let wanted = "error: unknown\n  --> in.txt:10:9\n   |\n10 | let x = y;\n   |         ^\n";
    assert_eq!(source.render(Span::new(17, 18), "unknown"), wanted);
}

#[test]
fn the_caret_follows_tabs_and_wide_characters() {
    assert_eq!(excerpt("\ta\tbc", 3, 5), ["    a    bc", "         ^^"]);
    assert_eq!(excerpt("名前 値;", 7, 10), ["名前 値;", "     ^^"]);
    assert_eq!(excerpt("e\u{301}🦀x", 7, 8), ["e\u{301}🦀x", "   ^"]);
}

#[test]
fn line_ends_are_not_shown() {
    assert_eq!(excerpt("one\r\ntwo\r\nthree", 6, 13), ["two", " ^^"]);
    assert_eq!(excerpt("one\rtwo\r", 4, 5), ["two", "^"]);
    for start in [3, 4] {
        assert_eq!(excerpt("one\r\ntwo", start, 5), ["one", "   ^"]);
    }
}

#[test]
fn the_end_of_input_has_a_caret() {
    assert_eq!(excerpt("one", 3, 3), ["one", "   ^"]);
    assert_eq!(excerpt("one\n", 4, 4), ["", "^"]);
    assert_eq!(excerpt("", 0, 0), ["", "^"]);
}

#[test]
fn a_span_of_another_text_does_not_panic() {
    assert_eq!(excerpt("é", 1, 99), ["é", "^"]);
    assert_eq!(excerpt("é", 99, 0), ["é", " ^"]);
}

#[test]
fn a_line_of_a_megabyte_is_cut_on_both_sides() {
    let half = "é".repeat(1 << 18);
    let [line, carets] = excerpt(&format!("{half}X{half}"), half.len(), half.len() + 1);
    assert!(line.starts_with("...é") && line.ends_with("é...") && line.len() < 400, "{line}");
    assert_eq!(line.chars().position(|c| c == 'X'), carets.find('^'));
}

#[test]
fn control_characters_are_shown_as_pictures() {
    assert_eq!(excerpt("\x1b[2J\u{202E}x", 7, 8), ["␛[2J\u{FFFD}x", "     ^"]);
}
