fn main() -> Result<(), oopeg_gen::Error> {
    oopeg_gen::compile("grammar.peg")
}
