//! A user's build script.

use oopeg_gen::{Config, Error, Level};

fn main() -> Result<(), Error> {
    oopeg_gen::compile("grammars/context.peg")?;
    oopeg_gen::compile("grammars/general.peg")?;
    Config::new().level(Level::NoAlloc).name("small").compile("grammars/library/words.peg")?;
    Config::default()
        .search_path("grammars/library")
        .file("grammars/dialect.peg")
        .derive("Hash")
        .derive("Ord")
        .attribute("#[doc(alias = \"node\")]")
        .serde(true)
        .level(Level::Std)
        .deny_warnings(true)
        .optimize(true)
        .compile("grammars/lang.peg")
}
