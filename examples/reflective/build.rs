//! Generates the parser.

fn main() -> Result<(), oopeg_gen::Error> {
    oopeg_gen::Config::new().deny_warnings(true).compile("reflective.peg")
}
