//! Compiles the random grammars that the target `engines` runs.

use std::path::Path;

use oopeg_gen::internal::{generate_str, write_if_changed};

/// Under clippy nothing runs, so a few will do.
const GRAMMARS: u64 = if cfg!(clippy) { 2 } else { 24 };

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let (mut code, mut table) = (String::new(), String::new());
    for seed in 0..GRAMMARS {
        let module = generate_str(
            &oopeg_gen::Config::new(),
            &oopeg_testkit::random::grammar(seed).to_string(),
        )?
        .code;
        code += &format!("mod random{seed} {{ {module} }} hooks!(random{seed});\n");
        table += &format!(
            "|input| random{seed}::Hooked::parser(&mut Texts::default()).parse_flat(input).map(|tree| tree.to_string()),\n"
        );
    }
    let path = Path::new(&std::env::var("OUT_DIR")?).join("compiled.rs");
    Ok(write_if_changed(&path, &format!("{code}const COMPILED: &[Compiled] = &[{table}];\n"))?)
}
