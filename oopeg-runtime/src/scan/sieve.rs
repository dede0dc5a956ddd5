//! Tells most names from a set of keywords with no branch, where a trie would take several that
//! cannot be predicted.

/// Tests whether the input may start with one of some words. It can err only by saying yes.
///
/// The words are dealt into buckets, and for each place and byte, a table has a bit for each bucket
/// with a word that allows that byte there.
#[repr(align(64))] // The letters of each table then share a cache line.
pub struct Sieve([[u8; 256]; Sieve::DEPTH]);

impl Sieve {
    /// How many bytes it looks at.
    pub const DEPTH: usize = 4;

    /// A sieve for words of up to `DEPTH` bytes, and for anything that starts with one of `firsts`.
    /// It errs least if similar words are next to each other.
    pub const fn new(firsts: &[u8], words: &[&[u8]]) -> Self {
        const FIRSTS: u8 = 0x80;
        let (mut tables, mut place) = ([[0; 256]; Self::DEPTH], 0);
        while place < Self::DEPTH {
            let (mut ended, mut at) = (if place == 0 { 0 } else { FIRSTS }, 0);
            while at < words.len() {
                ended |= if place < words[at].len() { 0 } else { bucket(at, words.len()) };
                at += 1;
            }
            (tables[place], at) = ([ended; 256], 0);
            while at < words.len() {
                if place < words[at].len() {
                    tables[place][words[at][place] as usize] |= bucket(at, words.len());
                }
                at += 1;
            }
            place += 1;
        }
        let mut at = 0;
        while at < firsts.len() {
            tables[0][firsts[at] as usize] |= FIRSTS;
            at += 1;
        }
        Self(tables)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn passes(&self, next: &[u8; Self::DEPTH]) -> bool {
        let buckets = |place: usize| self.0[place][usize::from(next[place])];
        buckets(0) & buckets(1) & buckets(2) & buckets(3) != 0
    }
}

const fn bucket(word: usize, words: usize) -> u8 {
    1 << (word * 7 / words)
}
