//! A device that takes lines of commands on standard input, with no `std` and no allocator.
//!
//! It answers each line with `ok` or an error. Given no input, it plays `demo.txt`.
//! There is no global allocator, so it would not build if anything could allocate.

#![no_std]
#![no_main]

mod board;
mod device;
mod lines;

mod protocol {
    oopeg_runtime::include_grammar!("protocol");
}

use core::fmt::{self, Write};

use oopeg_runtime::Storage;

use board::Serial;
use device::Device;
use lines::{Line, Lines};
use protocol::Start;

/// The most nodes that a line may make.
const TAPE: usize = 64;
/// Bounds the call stack.
const MAX_DEPTH: usize = 32;
/// Bounds the time, which a memo of fixed size does not.
const MAX_STEPS: u64 = 10_000;

/// The protocol has no `@push` and no hooks, so it needs no `STACK`.
type Memory = Storage<TAPE, 16, 0, 128>;

/// Returns whether every line of the input was carried out.
fn run() -> Result<bool, fmt::Error> {
    let mut console = Console { device: Device::default(), memory: Memory::new() };
    let mut lines = Lines::new(board::bytes());
    let (mut number, mut is_ok) = (0, true);
    while let Some(line) = lines.read() {
        number += 1;
        is_ok &= console.answer(number, line)?;
    }
    if number == 0 {
        for (number, line) in (1..).zip(include_str!("../demo.txt").lines()) {
            writeln!(Serial, "> {line}")?;
            console.answer(number, Ok(line))?;
        }
    }
    Ok(is_ok)
}

struct Console {
    device: Device,
    memory: Memory,
}

impl Console {
    /// Carries out a line and answers it. Returns whether the answer is `ok`.
    fn answer(&mut self, number: u64, line: Line<'_>) -> Result<bool, fmt::Error> {
        let refuse = |column: usize, message: &str| {
            writeln!(Serial, "error at {number}:{column}: {message}").map(|()| false)
        };
        let text = match line {
            Ok(text) => text,
            Err(bad) => return refuse(bad.before.chars().count() + 1, bad.message),
        };
        let mut parser = Start::parser().max_depth(MAX_DEPTH).max_steps(MAX_STEPS);
        let tree = match parser.parse_flat_in(&mut self.memory, text) {
            Ok(tree) => tree,
            Err(error) => return refuse(error.column(), error.message()),
        };
        match self.device.run(&tree, &mut Serial) {
            Ok(()) => writeln!(Serial, "ok").map(|()| true),
            Err(device::Error::Output) => Err(fmt::Error),
            Err(device::Error::At(span, message)) => {
                refuse(text[..span.start as usize].chars().count() + 1, message)
            }
        }
    }
}
