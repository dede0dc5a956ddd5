//! Keeps recursion from overflowing the call stack.
//!
//! With `std`, work that runs low on stack continues on a segment from the heap.
//! Without it, nothing can be done here and the depth limit is the only bound.

#[cfg(feature = "std")]
use core::cell::Cell;

/// The room that guarded work may use before it reaches the next guard.
#[cfg(feature = "std")]
const RED_ZONE: usize = 256 * 1024;
#[cfg(feature = "std")]
const SEGMENT: usize = 8 * 1024 * 1024;

#[cfg(feature = "std")]
std::thread_local! {
    /// The lowest address and the size of a stretch of the stack that has room. It is empty except
    /// while a guard runs on that stack, so it never outlives a segment.
    static ROOM: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// Runs one level of a recursion, on a new segment if the stack is nearly full.
#[inline]
pub fn guard<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(feature = "std")]
    if !ROOM.with(|room| pointer().wrapping_sub(room.get().0) < room.get().1) {
        let (mut work, mut result) = (Some(work), None);
        with_room(&mut || result = work.take().map(|work| work()));
        return result.expect("the work is run");
    }
    work()
}

/// Not generic, so that it is compiled once rather than for every type of node.
#[cfg(feature = "std")]
#[cold]
fn with_room(work: &mut dyn FnMut()) {
    struct Outer((usize, usize));
    impl Drop for Outer {
        fn drop(&mut self) {
            ROOM.set(self.0);
        }
    }
    stacker::maybe_grow(RED_ZONE, SEGMENT, || {
        let floor = floor();
        let _outer = Outer(ROOM.replace((floor, pointer().saturating_sub(floor))));
        work();
    });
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
