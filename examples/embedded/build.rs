//! Generates a parser that needs no allocator.

use oopeg_gen::{Config, Error, Level};

fn main() -> Result<(), Error> {
    Config::new().level(Level::NoAlloc).compile("protocol.peg")
}
