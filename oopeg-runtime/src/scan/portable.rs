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
