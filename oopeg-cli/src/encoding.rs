//! Turns a text into bytes in the way that a file's old text was.

use oopeg_runtime::Source;

/// What a [`Source`] can have been decoded from.
const ENCODINGS: [fn(&str) -> Vec<u8>; 3] = [
    |text| text.into(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

/// `new` with the encoding and byte-order mark that make `bytes` of `old`; or why there is none.
pub(crate) fn encode_like(new: &str, old: &str, bytes: &[u8]) -> Result<Vec<u8>, &'static str> {
    let mut ways = ENCODINGS.iter().flat_map(|encode| {
        ["", "\u{FEFF}"].map(|mark| move |text: &str| encode(&(mark.to_owned() + text)))
    });
    let encoded = ways.find(|encode| encode(old) == bytes).ok_or("it has changed meanwhile")?(new);
    // UTF-16 with no mark and little ASCII reads as another text.
    match Source::decode("", encoded.clone()) {
        Ok(read) if read.text() == new => Ok(encoded),
        _ => Err("its encoding would no longer be recognised; save it as UTF-8"),
    }
}
