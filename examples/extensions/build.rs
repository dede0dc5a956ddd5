//! Generates the parsers. They are compiled apart, so an edit in one does not reach the other.

fn main() -> Result<(), oopeg_gen::Error> {
    let config = oopeg_gen::Config::new().deny_warnings(true);
    config.compile("extensions.peg")?;
    config.compile("pointer_free.peg")
}
