//! Generates the parsers.

fn main() -> Result<(), oopeg_gen::Error> {
    oopeg_gen::compile("json.peg")?;
    oopeg_gen::compile("stream.peg")
}
