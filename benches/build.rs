//! Generates the parsers that exist only for the benchmark.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

use oopeg_gen::Config;
use oopeg_gen::internal::{Pass, write_if_changed};

fn main() -> Result<(), Box<dyn Error>> {
    let out_dir = std::env::var("OUT_DIR")?;
    oopeg_gen::compile("grammars/naive.peg")?;
    oopeg_gen::compile("grammars/sums.peg")?;
    lalrpop::Configuration::new()
        .set_in_dir("grammars")
        .set_out_dir(&out_dir)
        .emit_rerun_directives(true)
        .process()?;
    #[cfg(feature = "imported")]
    for name in ["toml", "graphql"] {
        import(name, Path::new(&out_dir))?;
    }
    if cfg!(feature = "passes") {
        variants("json", "Start", Path::new(&out_dir))?;
        if cfg!(feature = "java") {
            variants("java", "java::Start", Path::new(&out_dir))?;
        }
    }
    Ok(())
}

/// Generates the parser for a downloaded pest grammar, from its import as it is.
#[cfg(feature = "imported")]
fn import(name: &str, out_dir: &Path) -> Result<(), Box<dyn Error>> {
    let original = format!("../corpora/pest/{name}.pest");
    println!("cargo::rerun-if-changed={original}");
    let imported = oopeg_import::import(Path::new(&original), oopeg_import::Format::Pest, &[])
        .map_err(|errors| format!("run scripts/pest_corpus.py first: {}", errors[0].message()))?;
    let path = out_dir.join(format!("{name}.peg"));
    write_if_changed(&path, &imported.text)?;
    Ok(oopeg_gen::compile(path)?)
}

/// Generates an example's parser with each pass off alone and with all off, and lists them in a
/// call of `variants!`. `start` is the path of the start rule in the generated module.
fn variants(example: &str, start: &str, out_dir: &Path) -> Result<(), Box<dyn Error>> {
    let each_off = Pass::ALL.into_iter().map(|off| {
        let others = Pass::ALL.into_iter().filter(|&pass| pass != off).collect();
        (format!("no_{off:?}").to_lowercase(), others)
    });
    let mut list = String::new();
    for (variant, passes) in each_off.chain([("none".to_owned(), Vec::new())]) {
        let name = format!("{example}_{variant}");
        let grammar = format!("../examples/{example}/{example}.peg");
        Config::new().passes(&passes).name(&name).compile(grammar)?;
        writeln!(list, "    {variant} {name:?} {variant}::{start},")?;
    }
    let path = out_dir.join(format!("{example}_variants.rs"));
    Ok(write_if_changed(&path, &format!("variants! {{\n{list}}}\n"))?)
}
