//! Compiles the conformance cases, random grammars, hostile names and the grammars in `grammars/`.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use oopeg_gen::Config;
use oopeg_gen::internal::{Pass, write_if_changed};
use oopeg_testkit::{conformance, differential, names, random};

fn main() -> Result<(), oopeg_gen::Error> {
    println!("cargo::rerun-if-changed={}", conformance::FOLDER);
    println!("cargo::rerun-if-env-changed=OOPEG_COMPILED_SEEDS");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    write_if_changed(&out.join("cases.rs"), &(conformance_cases(&out)? + &random_grammars(&out)?))
        .unwrap();
    for (name, grammar) in names::hostile_grammars() {
        let path = out.join(format!("{name}.peg"));
        write_if_changed(&path, &grammar).unwrap();
        generate(
            &Config::new().derive("Hash").derive("Ord").serde(name == "hostile_rules"),
            &path,
            &out,
            name,
        )?;
    }
    for name in ["reflective", "shapes"] {
        let config = Config::new().serde(true).derive("Hash").derive("Ord");
        config.compile(format!("grammars/{name}.peg"))?;
    }
    for name in ["context", "deep", "general", "items", "linear", "prose", "recovery"] {
        oopeg_gen::compile(format!("grammars/{name}.peg"))?;
    }
    Ok(())
}

/// Unlike `compile`, this shows no warnings, which these grammars are full of.
fn generate(
    config: &Config,
    path: &Path,
    out: &Path,
    name: &str,
) -> Result<String, oopeg_gen::Error> {
    write_if_changed(&out.join(format!("{name}.rs")), &config.generate(path)?.code).unwrap();
    Ok(format!("mod {name} {{ oopeg_runtime::include_grammar!(\"{name}\"); }}\n"))
}

fn conformance_cases(out: &Path) -> Result<String, oopeg_gen::Error> {
    let (mut code, mut table) = (String::new(), String::new());
    for (index, case) in
        conformance::cases().iter().enumerate().filter(|(_, case)| !case.runs.is_empty())
    {
        let (name, path) = (format!("case{index}"), case.write(&out.join(index.to_string())));
        code += &generate(&Config::new(), &path, out, &name)?;
        let grammar = Config::new().load(&path)?;
        let (namespace, rule) =
            grammar.start_rule().unwrap().rsplit_once('.').unwrap_or(("self", "Start"));
        let module =
            format!("{name}.{}", namespace.to_lowercase()).replace(".self", "").replace('.', "::");
        writeln!(table, "({index}, observe!({module}::{rule})),").unwrap();
    }
    Ok(format!("{code}const CONFORMANCE: &[(usize, Observer)] = &[{table}];\n"))
}

/// Every other grammar has all passes, and the rest take the other sets in turn.
fn random_grammars(out: &Path) -> Result<String, oopeg_gen::Error> {
    let seeds = std::env::var("OOPEG_COMPILED_SEEDS").unwrap_or("0..40".into());
    let (start, end) = seeds.split_once("..").unwrap();
    let (mut code, mut table, sets) = (String::new(), String::new(), differential::pass_sets());
    for seed in start.parse::<u64>().unwrap()..end.parse().unwrap() {
        let (name, path) = (format!("random{seed}"), out.join(format!("random{seed}.peg")));
        write_if_changed(&path, &random::grammar(seed).to_string()).unwrap();
        let passes =
            if seed % 2 == 0 { &Pass::ALL[..] } else { &sets[seed as usize / 2 % sets.len()] };
        code += &generate(&Config::new().passes(passes), &path, out, &name)?;
        writeln!(code, "hooks!({name});").unwrap();
        writeln!(table, "({seed}, observe_hooked!({name}), check_memory!({name})),").unwrap();
    }
    Ok(format!("{code}const RANDOM: &[(u64, Observer, MemoryCheck)] = &[{table}];\n"))
}
