//! Keeps recursion from overflowing the call stack.
//!
//! With `std`, work that runs low on stack continues on a segment from the heap.
//! Without it, nothing can be done here and the depth limit is the only bound.

/// The room that guarded work may use before it reaches the next guard.
#[cfg(feature = "std")]
const RED_ZONE: usize = 256 * 1024;
#[cfg(feature = "std")]
const SEGMENT: usize = 8 * 1024 * 1024;

/// Runs one level of a recursion, on a new segment if the stack is nearly full.
#[inline]
pub fn guard<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(feature = "std")]
    if stacker::remaining_stack().is_none_or(|remaining| remaining < RED_ZONE) {
        let (mut work, mut result) = (Some(work), None);
        on_new_segment(&mut || result = work.take().map(|work| work()));
        return result.expect("the work is run");
    }
    work()
}

/// Not generic, so that it is compiled once rather than for every type of node.
#[cfg(feature = "std")]
#[cold]
fn on_new_segment(work: &mut dyn FnMut()) {
    stacker::grow(SEGMENT, work);
}

/// Roughly the stack pointer. Stacks grow towards lower addresses.
#[inline(always)]
pub(crate) fn pointer() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    (&raw const marker) as usize
}

/// The address below which [`guard`] would move to a new segment. A hot
/// recursion keeps it, and compares it with [`pointer`].
#[inline]
pub(crate) fn floor() -> usize {
    #[cfg(feature = "std")]
    return match stacker::remaining_stack() {
        Some(remaining) => pointer().saturating_sub(remaining) + RED_ZONE,
        None => usize::MAX,
    };
    #[cfg(not(feature = "std"))]
    0
}
