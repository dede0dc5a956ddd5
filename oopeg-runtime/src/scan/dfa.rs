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
        let (mut state, mut at, mut end) = (1, pos, None);
        while let Some(&byte) = input.get(at) {
            let row = &next[state * self.stride..];
            let step_on = |byte: u8| row[usize::from(columns[usize::from(byte)])];
            let step = step_on(byte);
            // While the state stays the same, no step has to wait for the one before it.
            if usize::from(step / 2) == state {
                at += input[at + 1..].iter().take_while(|&&byte| step_on(byte) == step).count();
            }
            if step & 1 == 1 {
                end = Some(at);
            }
            (state, at) = (usize::from(step / 2), at + 1);
            if state == 0 {
                return end;
            }
        }
        if pos <= input.len() && next[(state + 1) * self.stride - 1] & 1 == 1 {
            Some(input.len())
        } else {
            end
        }
    }
}
