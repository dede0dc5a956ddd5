//! The text of a file, and the way between the front end's offsets and the editor's positions.

use oopeg_gen::internal::ide::tidy;
use oopeg_runtime::Span;
use serde_json::{Value, json};

use super::protocol::Position;

const MARK: char = '\u{FEFF}';

/// What the columns of positions count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf16,
}

impl Encoding {
    fn width(self, text: &str) -> usize {
        match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.encode_utf16().count(),
        }
    }
}

pub(super) struct Text {
    /// As the front end holds it. Tidying moves no line, and no column but those of the first.
    pub(super) tidy: String,
    /// The line end that the editor has, going by the first.
    pub(super) line_end: &'static str,
    /// The byte-order mark, if the editor has it as part of the text.
    mark: String,
    line_starts: Vec<usize>,
    encoding: Encoding,
}

impl Text {
    pub(super) fn new(text: &str, encoding: Encoding) -> Self {
        let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let (tidy, mark) = (tidy(text), text.chars().take_while(|&c| c == MARK).collect());
        let line_starts = [0].into_iter().chain(tidy.match_indices('\n').map(|(at, _)| at + 1));
        Self { line_starts: line_starts.collect(), tidy, line_end, mark, encoding }
    }

    /// The offset of a position, unless there is no such line. A column beyond the end of the
    /// line counts as the end, and one inside a character as its start.
    pub(super) fn offset(&self, Position { line, character }: Position) -> Option<u32> {
        let start = *self.line_starts.get(usize::try_from(line).ok()?)?;
        let line = self.tidy[start..].split('\n').next().unwrap_or_default();
        let mut column = self.margin(start);
        let beyond = line.char_indices().find(|&(at, c)| {
            column += self.encoding.width(&line[at..at + c.len_utf8()]);
            column as u64 > character
        });
        Some((start + beyond.map_or(line.len(), |(at, _)| at)) as u32)
    }

    /// The columns before the tidy text in the line that starts here.
    fn margin(&self, start: usize) -> usize {
        if start == 0 { self.encoding.width(&self.mark) } else { 0 }
    }

    fn position(&self, offset: u32) -> Value {
        let mut offsets = 0..=self.tidy.len().min(offset as usize);
        let offset = offsets.rfind(|&at| self.tidy.is_char_boundary(at)).unwrap_or(0);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let start = self.line_starts[line];
        let character = self.margin(start) + self.encoding.width(&self.tidy[start..offset]);
        json!({ "line": line, "character": character })
    }

    pub(super) fn range(&self, span: Span) -> Value {
        json!({ "start": self.position(span.start), "end": self.position(span.end) })
    }

    /// The text after the editor has replaced a range of it.
    pub(super) fn edited(&self, range: [Position; 2], new: &str) -> Self {
        let [start, end] =
            range.map(|at| self.offset(at).map_or(self.tidy.len(), |at| at as usize));
        // Removing the mark is an edit that starts before it and ends after it.
        let [is_before, is_still_before] = range.map(|at| (at.line, at.character) == (0, 0));
        let mark = if is_before && !is_still_before { "" } else { &self.mark };
        let text = [mark, &self.tidy[..start], new, &self.tidy[end.max(start)..]].concat();
        Self { line_end: self.line_end, ..Self::new(&text, self.encoding) }
    }
}
