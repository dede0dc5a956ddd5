//! Runs of bytes, without vector instructions.

/// Skips bytes for as long as their being in one of `ranges` equals `inside`.
#[inline]
pub(crate) fn run<const N: usize>(
    input: &[u8],
    mut pos: usize,
    ranges: [(u8, u8); N],
    inside: bool,
) -> usize {
    while let Some(&byte) = input.get(pos) {
        if ranges.iter().any(|&(low, high)| byte.wrapping_sub(low) <= high - low) != inside {
            break;
        }
        pos += 1;
    }
    pos
}

/// The first position from `pos` on where these two bytes stand, or else the end.
#[inline]
pub(crate) fn find_pair(input: &[u8], pos: usize, pair: [u8; 2]) -> usize {
    let Some(rest) = input.get(pos..) else { return pos };
    pos + rest.windows(2).position(|bytes| bytes == pair).unwrap_or(rest.len())
}
