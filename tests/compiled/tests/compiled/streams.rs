//! Streams: when items come, what goes wrong, and that reads do not matter.

use std::cell::Cell;
use std::error::Error;
use std::io::{self, Read};

use oopeg_runtime::{ErrorKind, ParseError, Streamed};
use oopeg_testkit::pieces::Pieces;
use oopeg_tests::items::*;

/// The offset and the text of each item, or the offset and the `Display` form of the error.
macro_rules! items {
    ($stream:expr) => {{
        let (mut stream, mut seen) = ($stream, Vec::new());
        while let Some(item) = stream.next() {
            seen.push(match item {
                Ok(item) => format!("{} {}", item.offset, &stream.text()[item.span]),
                Err(error) => format!("{} {:?} {error}", error.offset(), error.kind()),
            });
        }
        assert!(stream.next().is_none());
        seen
    }};
}

/// The same for every way to cut the input, which must all agree.
macro_rules! always {
    ($rule:ident, $input:expr) => {
        always!($rule, $input, 1 << 20)
    };
    ($rule:ident, $input:expr, $limit:expr) => {{
        let mut all =
            Pieces::all($input).map(|it| items!($rule::parser().stream(it).max_item_bytes($limit)));
        let first = all.next().unwrap();
        all.for_each(|other| assert_eq!(other, first));
        first
    }};
}

/// Gives its bytes, and then stands for a terminal that waits.
struct Prompt<'a>(&'a [u8]);

impl Read for Prompt<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() { Err(io::Error::other("waits")) } else { self.0.read(buffer) }
    }
}

fn before_waiting<T>(stream: impl Iterator<Item = Result<Streamed<T>, ParseError>>) -> usize {
    stream
        .take_while(|item| item.as_ref().map_err(|it| assert_eq!(it.kind(), ErrorKind::Io)).is_ok())
        .count()
}

#[test]
fn items_have_offsets_and_spans_of_their_own() {
    let input = "é=1; /* ; */ 😀 = [a, 22];\r\nc=3;/**/";
    assert_eq!(always!(Statement, input), ["0 é=1;", "14 😀 = [a, 22];", "31 c=3;"]);
    assert_eq!(always!(Far, "abbabbc"), ["0 a", "1 b", "2 b", "3 abbc"]);
    assert_eq!(always!(Keyword, "intinuuntil"), ["0 int", "3 in", "5 u", "6 until"]);
    assert_eq!(always!(Element, "<é></é><a></a>"), ["0 <é></é>", "9 <a></a>"]);
}

#[test]
fn spacing_alone_ends_a_stream_quietly() {
    assert_eq!(always!(Leading, " a; b;\n/**/ "), ["0 a;", "3 b;"]);
    assert_eq!(always!(Leading, " \n"), [""; 0]);
    assert_eq!(always!(Line, ""), [""; 0]);
}

#[test]
fn an_item_comes_as_soon_as_nothing_can_change_it() {
    macro_rules! early {
        ($rule:ident, $input:literal) => {
            before_waiting($rule::parser().stream(Prompt($input.as_bytes())))
        };
    }
    assert_eq!(early!(Line, "a\nb\n"), 2);
    assert_eq!(early!(Leading, "a; b;"), 2);
    assert_eq!(early!(Sentence, "one. two."), 2);
    assert_eq!(early!(Element, "<a></a>"), 1);
    assert_eq!(early!(Keyword, "until"), 1);
    assert_eq!(early!(Keyword, "uu"), 1);
    assert_eq!(early!(Keyword, "in"), 0);
    assert_eq!(early!(Far, "abbb"), 0);
    assert_eq!(early!(Number, "12"), 0);
    assert_eq!(early!(Number, "12 "), 1);
    assert_eq!(early!(Statement, "a=1"), 0);
    assert_eq!(early!(Statement, "a=1;"), 1);
    assert_eq!(early!(Statement, "a=1;\nb=2;\n"), 2);
    assert_eq!(early!(Statement, "a=1; /* to be continued"), 1);
}

#[test]
fn an_error_comes_after_the_items_before_it_and_counts_from_the_start() {
    assert_eq!(
        always!(Statement, "é=1;\r\n\rb=2; é==wrong"),
        ["0 é=1;", "8 b=2;", "16 Syntax 3:8: expected `[`, number or word, found `=`"]
    );
    let cut = always!(Statement, "a=1;b=[1");
    assert!(
        cut[1].starts_with("8 Syntax 1:9: ") && cut[1].ends_with("found end of input"),
        "{cut:?}"
    );
    assert!(always!(Leading, "a;WRONG b;")[1].ends_with("found `WRONG`"));
    assert_eq!(always!(Maybe, "xxy")[2], "2 Syntax 1:3: expected `x` or end of input, found `y`");
}

#[test]
fn bytes_that_are_not_utf8_are_an_error_at_their_place() {
    let wanted = |byte| format!("5 InvalidUtf8 2:2: the input is not UTF-8 from the byte {byte}");
    assert_eq!(always!(Line, b"ab\n\xC3\xA9\xFFc\n"), ["0 ab\n", &wanted("0xFF")]);
    assert_eq!(always!(Line, b"ab\n\xC3\xA9\xF0\x9F"), ["0 ab\n", &wanted("0xF0")]);
    assert_eq!(always!(Statement, b"a=1;\nb\x80")[0], "0 a=1;");
}

#[test]
fn a_read_error_is_kept_and_an_interruption_is_not_one() {
    struct Shaky<'a>(bool, Prompt<'a>);
    impl Read for Shaky<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0 = !self.0;
            if self.0 { Err(io::ErrorKind::Interrupted.into()) } else { self.1.read(buffer) }
        }
    }
    let mut stream = Line::parser().stream(Shaky(false, Prompt(b"a\nbc")));
    assert_eq!(stream.next().unwrap().unwrap().text, "a\n");
    let error = stream.next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "2:3: cannot read the input: waits");
    assert!(error.source().unwrap().is::<io::Error>() && stream.next().is_none());
}

#[test]
fn an_item_may_be_exactly_as_long_as_the_limit() {
    let refusal = |at| format!("{at}: this item is too large (`max_item_bytes` is 4)");
    assert_eq!(always!(Line, "abc\nabcd\n", 4), ["0 abc\n", &refusal("4 TooLarge 2:1")]);
    assert_eq!(always!(Number, "1234 12345 ", 4), ["0 1234", &refusal("0 TooLarge 1:1")]);
    assert_eq!(always!(Number, "123 1234", 4), ["0 123", "4 1234"]);
    assert_eq!(always!(Word, "abc😀", 4), [refusal("0 TooLarge 1:1")]);
    let endless = Line::parser().stream(io::repeat(b'a')).max_item_bytes(300_000).next();
    assert_eq!(endless.unwrap().unwrap_err().kind(), ErrorKind::TooLarge);
}

struct Counter<'a> {
    words: usize,
    calls: &'a Cell<usize>,
}

impl Hooks for Counter<'_> {
    type Checkpoint = usize;

    fn checkpoint(&self) -> usize {
        self.words
    }

    fn rollback(&mut self, words: usize) {
        self.words = words;
    }

    fn count(&mut self, _: &str) -> bool {
        self.words += 1;
        self.calls.set(self.calls.get() + 1);
        true
    }
}

#[test]
fn hooks_see_each_item_once_and_a_broken_one_not_at_all() {
    for pieces in Pieces::all("a; b;  c;d?") {
        let mut hooks = Counter { words: 0, calls: &Cell::new(0) };
        assert_eq!(Counted::parser(&mut hooks).stream(pieces).flatten().count(), 3);
        assert_eq!(hooks.words, 3);
    }
}

#[test]
fn a_long_item_in_tiny_reads_is_not_parsed_again_for_each() {
    let input = format!("{};{}b;", "a".repeat(20_000), " ".repeat(20_000));
    let mut hooks = Counter { words: 0, calls: &Cell::new(0) };
    assert_eq!(Counted::parser(&mut hooks).stream(Pieces::bytes(&input)).flatten().count(), 2);
    assert!(hooks.calls.get() < 100, "{}", hooks.calls.get());
}

#[test]
fn each_item_has_its_trivia() {
    let mut stream = Statement::parser().trivia(true).stream(&b"a=1;b=/*x*/2;"[..]);
    let comments = [(); 2].map(|()| {
        stream.next().unwrap().unwrap();
        stream.take_trivia().nodes().iter().map(|node| node.span.range()).collect::<Vec<_>>()
    });
    assert_eq!(comments, [vec![], vec![2..7; 1]]);
}

#[test]
fn a_node_can_be_given_its_line_and_column() {
    let mut stream = Statement::parser().stream(Pieces::bytes("a=1;\né=2; b=3;"));
    let item = stream.nth(2).unwrap().unwrap();
    assert_eq!(stream.location(item.span.end).to_string(), "2:10");
}
