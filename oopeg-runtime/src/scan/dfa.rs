//! Regular expressions, as tables made when the grammar was compiled.

use crate::held::Held;

/// An anchored automaton. State 0 is dead and state 1 is the start.
///
/// A match shows one byte late, which lets `$` and `\b` look at what follows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// The column of each byte. The last column is for the end of the input.
    pub columns: Held<'static, u8>,
    /// The number of columns.
    pub stride: usize,
    /// The next state for each state and column, doubled, plus one if a match
    /// ended just before this byte.
    pub next: Held<'static, u16>,
}

impl Dfa {
    /// The end of the match that starts at `pos`. Sets `starved` if more input could change it.
    pub fn find(&self, input: &[u8], pos: usize, starved: &mut bool) -> Option<usize> {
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
        *starved |= self.is_undecided(state);
        let ends_here = pos <= input.len() && next[(state + 1) * self.stride - 1] & 1 == 1;
        if ends_here { Some(input.len()) } else { end }
    }

    /// Whether some next byte would give another match than the end of the input does.
    #[cold]
    fn is_undecided(&self, state: usize) -> bool {
        let row = |state: usize| &self.next[state * self.stride..][..self.stride];
        let Some((at_end, steps)) = row(state).split_last() else { return false };
        let goes_on = |step: u16| row(usize::from(step / 2)).iter().any(|&step| step != 0);
        steps.iter().any(|&step| step & 1 != at_end & 1 || goes_on(step))
    }
}
