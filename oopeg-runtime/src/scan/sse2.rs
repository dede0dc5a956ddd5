//! Runs of bytes, sixteen at a time. The safe twins are in `portable`.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_setzero_si128,
};

use super::chunk;

const LANES: usize = 16;

/// Skips bytes for as long as their being in one of `ranges` equals `inside`.
/// No range may hold all 256 bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run<const N: usize>(
    input: &[u8],
    mut pos: usize,
    ranges: [(u8, u8); N],
    inside: bool,
) -> usize {
    while let Some(chunk) = chunk(input, pos) {
        let members = members(chunk, ranges);
        let stops = if inside { members ^ 0xFFFF } else { members };
        if stops != 0 {
            return pos + stops.trailing_zeros() as usize;
        }
        pos += LANES;
    }
    last_run(input, pos, ranges, inside)
}

/// The same near the end of the input. There is one copy of it, and not one for each run.
#[cold]
#[inline(never)]
fn last_run<const N: usize>(
    input: &[u8],
    pos: usize,
    ranges: [(u8, u8); N],
    inside: bool,
) -> usize {
    super::portable::run(input, pos, ranges, inside)
}

/// The first position from `pos` on where these two bytes stand, or else the end.
#[inline]
pub(crate) fn find_pair(input: &[u8], mut pos: usize, pair: [u8; 2]) -> usize {
    while let (Some(firsts), Some(seconds)) = (chunk(input, pos), chunk(input, pos + 1)) {
        let found = members(firsts, [(pair[0], pair[0])]) & members(seconds, [(pair[1], pair[1])]);
        if found != 0 {
            return pos + found.trailing_zeros() as usize;
        }
        pos += LANES;
    }
    super::portable::find_pair(input, pos, pair)
}

/// One bit for each byte that is in one of the ranges.
#[cfg_attr(not(debug_assertions), inline(always))]
fn members<const N: usize>(chunk: &[u8; LANES], ranges: [(u8, u8); N]) -> u32 {
    // SAFETY: this module is compiled only where SSE2 is enabled, and the
    // unaligned load reads exactly the bytes of `chunk`.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut found = _mm_setzero_si128();
        for (low, high) in ranges {
            let hits = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                // Move the range to the top of the signed bytes; one comparison then does.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x7F_u8.wrapping_sub(high) as i8));
                _mm_cmpgt_epi8(moved, _mm_set1_epi8(0x7E_u8.wrapping_sub(high - low) as i8))
            };
            found = _mm_or_si128(found, hits);
        }
        _mm_movemask_epi8(found) as u32
    }
}
