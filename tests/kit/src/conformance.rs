//! The cases in `tests/conformance`.

use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

/// The folder of the cases.
pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../conformance");

/// A grammar, and what is to come of it.
pub struct Case {
    /// What it shows.
    pub name: String,
    /// The path and text of each file, the main one first.
    pub files: Vec<(String, String)>,
    /// Inputs, each with its tree or the offset of its error.
    pub runs: Vec<(String, Result<String, usize>)>,
    /// A word that the grammar's error must contain.
    pub refused: Option<String>,
    /// The lint that must fire; if it is empty, none may.
    pub warns: Option<String>,
}

impl Case {
    /// Writes the files into a folder, and returns the path of the main one.
    pub fn write(&self, folder: &Path) -> PathBuf {
        for (path, text) in &self.files {
            oopeg_gen::internal::write_if_changed(&folder.join(path), text).unwrap();
        }
        folder.join(&self.files[0].0)
    }
}

/// Every case, in a fixed order.
pub fn cases() -> Vec<Case> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let tables =
        paths.iter().map(|path| fs::read_to_string(path).unwrap().parse::<Table>().unwrap());
    tables
        .flat_map(|table| table["case"].as_array().unwrap().iter().map(case).collect::<Vec<_>>())
        .collect()
}

fn case(case: &Value) -> Case {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let others = case.get("files").and_then(Value::as_table).into_iter().flatten();
    let run = |run: &Value| {
        (
            text(&run["input"]),
            run.get("tree").map(text).ok_or_else(|| run["error_at"].as_integer().unwrap() as usize),
        )
    };
    Case {
        name: text(&case["name"]),
        files: [("g.peg".into(), text(&case["grammar"]))]
            .into_iter()
            .chain(others.map(|(path, file)| (path.clone(), text(file))))
            .collect(),
        runs: case.get("runs").and_then(Value::as_array).into_iter().flatten().map(run).collect(),
        refused: case.get("refused").map(text),
        warns: case.get("warns").map(text),
    }
}
