//! Generates the parser.

fn main() -> Result<(), oopeg_gen::Error> {
    oopeg_gen::compile("calculator.peg")
}
