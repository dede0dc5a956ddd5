//! Generates the readers of other tools' grammars.

fn main() -> Result<(), oopeg_gen::Error> {
    oopeg_gen::compile("src/rats/rats.peg")
}
