//! Compiles every `peg` block of the README and the manual. Each starts with `// NAME.peg`.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use oopeg_gen::internal::write_if_changed;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (root, out) =
        (Path::new("../..").canonicalize()?, PathBuf::from(std::env::var("OUT_DIR")?));
    println!("cargo::rerun-if-changed=../../README.md\ncargo::rerun-if-changed=../../docs");
    let mut pages = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs"))? {
        pages.push(entry?.path());
    }
    let (mut code, mut names) = (String::new(), Vec::new());
    for page in &pages {
        let text = fs::read_to_string(page)?;
        let module =
            page.file_stem().unwrap_or_default().to_string_lossy().to_lowercase().replace('-', "_");
        writeln!(code, "#[cfg(doctest)] #[doc = include_str!({page:?})] mod page_{module} {{}}")?;
        for grammar in text.split("```peg\n").skip(1).filter_map(|rest| rest.split("```").next()) {
            let name = grammar
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("// ")?.strip_suffix(".peg"));
            let name = name.filter(|&name| !names.contains(&name.to_owned()));
            let name = name.ok_or_else(|| {
                format!("a grammar in {} needs a name of its own", page.display())
            })?;
            write_if_changed(&out.join(format!("{name}.peg")), grammar)?;
            names.push(name.to_owned());
        }
    }
    for name in names {
        let generated = oopeg_gen::Config::new()
            .deny_warnings(true)
            .generate(out.join(format!("{name}.peg")))?;
        write_if_changed(&out.join(format!("{name}.rs")), &generated.code)?;
        writeln!(code, "mod r#{name} {{ oopeg_runtime::include_grammar!({name:?}); }}")?;
    }
    Ok(write_if_changed(&out.join("pages.rs"), &code)?)
}
