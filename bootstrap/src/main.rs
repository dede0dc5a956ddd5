//! Rewrites `oopeg-gen/src/syntax/parser.rs` from `oopeg.peg`, without using it.

use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = Path::new(oopeg_bootstrap::SYNTAX);
    let code = oopeg_bootstrap::generate(&std::fs::read_to_string(folder.join("oopeg.peg"))?)?;
    Ok(oopeg_gen::internal::write_if_changed(
        &folder.join("parser.rs"),
        &oopeg_bootstrap::trim(&code),
    )?)
}
