//! Decoding, lines and columns.

use oopeg_runtime::Source;

fn decode(bytes: impl Into<Vec<u8>>) -> Result<String, String> {
    let source = Source::decode("in.txt", bytes.into());
    source.map(|source| source.text().into()).map_err(|error| error.to_string())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn utf8_and_utf16_decode_with_or_without_a_mark() {
    for text in ["", "ab", "grün 𝄞\r\nnext\r", "名前 = \"値\"\n"] {
        for marked in [text.into(), format!("\u{FEFF}{text}")] {
            assert_eq!(decode(marked.clone()).unwrap(), text);
            assert_eq!(decode(utf16(&marked, u16::to_le_bytes)).unwrap(), text);
            assert_eq!(decode(utf16(&marked, u16::to_be_bytes)).unwrap(), text);
        }
    }
}

#[test]
fn a_zero_byte_does_not_make_text_utf16() {
    for text in ["\0", "a\0", "\0a", "\0\0\0\0", "one\0two\0", "a\0b\0c"] {
        assert_eq!(decode(text).unwrap(), text);
    }
}

#[test]
fn other_encodings_are_refused_with_cause_and_place() {
    let cases: [(&[u8], &str); 6] = [
        (b"ok\r\n\xC3\xA9 \xE9", "in.txt:2:3: byte 0xE9 is not valid UTF-8"),
        (b"\xFF\xFE\0\0a\0\0\0", "in.txt:1:1: this is UTF-32"),
        (b"a\0\0\0b\0\0\0", "in.txt:1:1: this is UTF-32"),
        (b"\0\0\0a\0\0\0b", "in.txt:1:1: this is UTF-32"),
        (b"\xFF\xFEa\0\0\xD8b\0", "in.txt:1:2: this UTF-16 has half a surrogate pair"),
        (b"\xFE\xFF\0a\0", "in.txt:1:2: this UTF-16 ends inside a character"),
    ];
    for (bytes, start) in cases {
        let message = decode(bytes).unwrap_err();
        assert!(message.starts_with(start) && message.ends_with("as UTF-8"), "{message}");
    }
}

#[cfg(feature = "std")]
#[test]
fn a_missing_file_has_no_place() {
    let error = Source::read("no such file").unwrap_err();
    assert!(format!("{error:?}").starts_with("cannot read no such file: "));
    assert_eq!((error.offset(), error.location()), (None, None));
}

#[test]
fn every_line_end_counts_once_and_columns_count_characters() {
    let source = Source::new("", "a\nb\r\nc\ré𝄞d");
    let found = [0, 1, 2, 3, 4, 5, 7, 8, 9, 13, 14, 99].map(|at| source.location(at).to_string());
    assert_eq!(found.join(" "), "1:1 1:2 2:1 2:2 2:2 3:1 4:1 4:1 4:2 4:3 4:4 4:4");
}

#[test]
fn locations_are_right_all_through_a_long_text() {
    let source = Source::new("", "é\r\n€\rab\n".repeat(400) + "x" + &"é".repeat(2_000));
    let (mut line, mut column) = (1, 1);
    for (at, c) in source.char_indices() {
        let location = source.location(at as u32);
        assert_eq!((location.line, location.column), (line, column), "at {at}");
        match c {
            '\r' if source[at + 1..].starts_with('\n') => {}
            '\r' | '\n' => (line, column) = (line + 1, 1),
            _ => column += 1,
        }
    }
}
