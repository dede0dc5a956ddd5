//! All that depends on the machine: the entry point, a serial port and what a panic does.
//!
//! Here the board is a Unix process, and the port is its standard input and output.

// The C library is called through `extern`, and calls `main` by its name.
#![allow(unsafe_code)]

use core::ffi::{c_int, c_void};
use core::fmt::{self, Write};
use core::panic::PanicInfo;

#[link(name = "c")]
unsafe extern "C" {
    fn read(file: c_int, buffer: *mut c_void, length: usize) -> isize;
    fn write(file: c_int, buffer: *const c_void, length: usize) -> isize;
    safe fn abort() -> !;
}

/// The bytes that arrive, until the port closes or fails.
pub fn bytes() -> impl Iterator<Item = u8> {
    let receive = || {
        let mut byte = 0_u8;
        // SAFETY: there is room for one byte.
        (unsafe { read(0, (&raw mut byte).cast(), 1) } == 1).then_some(byte)
    };
    core::iter::from_fn(receive).fuse()
}

/// The sending side of the port.
pub struct Serial;

impl Write for Serial {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            // SAFETY: the pointer and the length are those of a slice.
            match unsafe { write(1, rest.as_ptr().cast(), rest.len()) } {
                ..=0 => return Err(fmt::Error),
                sent => rest = &rest[sent.unsigned_abs()..],
            }
        }
        Ok(())
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    c_int::from(crate::run() != Ok(true))
}

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    // If the port has failed, there is nobody to tell.
    let _ = writeln!(Serial, "{info}");
    abort()
}

/// The `core` that comes compiled for a Unix host names this, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
