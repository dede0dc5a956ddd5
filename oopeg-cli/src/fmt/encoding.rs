//! Turns a text into bytes in the way that a file's old text was.

use oopeg_runtime::Source;

const ENCODINGS: [fn(&str) -> Vec<u8>; 3] = [
    |text| text.into(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

/// `new` with the encoding and byte-order mark that make `bytes` of `old`. It is `None` if that
/// would read as another text, as UTF-16 with no mark and little ASCII may.
pub(super) fn encode_like(new: &str, old: &str, bytes: &[u8]) -> Option<Vec<u8>> {
    let mut ways = ENCODINGS.iter().flat_map(|encode| {
        ["", "\u{FEFF}"].map(|mark| move |text: &str| encode(&(mark.to_owned() + text)))
    });
    let encoded = ways.find(|encode| encode(old) == bytes)?(new);
    Source::decode("", encoded.clone()).is_ok_and(|read| read.text() == new).then_some(encoded)
}
