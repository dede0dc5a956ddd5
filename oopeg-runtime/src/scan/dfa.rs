//! Regular expressions, as tables made when the grammar was compiled.

use alloc::borrow::Cow;

/// An anchored automaton. State 0 is dead and state 1 is the start.
///
/// A match shows one byte late, which lets `$` and `\b` look at what follows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// The column of each byte. The last column is for the end of the input.
    pub columns: Cow<'static, [u8]>,
    /// The number of columns.
    pub stride: usize,
    /// The next state for each state and column, doubled, plus one if a match
    /// ended just before this byte.
    pub next: Cow<'static, [u16]>,
}

impl Dfa {
    /// The end of the match that starts at `pos`.
    pub(crate) fn find(&self, input: &[u8], pos: usize) -> Option<usize> {
        let (columns, next) = (&*self.columns, &*self.next);
        let (mut state, mut end) = (1, None);
        for (at, &byte) in (pos..).zip(input.get(pos..)?) {
            let step = next[state * self.stride + usize::from(columns[usize::from(byte)])];
            if step & 1 == 1 {
                end = Some(at);
            }
            state = usize::from(step / 2);
            if state == 0 {
                return end;
            }
        }
        if next[(state + 1) * self.stride - 1] & 1 == 1 { Some(input.len()) } else { end }
    }
}
