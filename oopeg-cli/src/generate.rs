//! `oopeg generate`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use oopeg_gen::internal::generate_with_files;

use crate::Search;
use crate::manifest::{Origin, package_name};
use crate::output::{self, MARK};
use crate::terminal::{self, Failure};

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg generate lang.peg -o src/syntax.rs
  oopeg generate lang.peg --crate lang-syntax --serde")]
pub(crate) struct Generate {
    /// The grammar file
    grammar: PathBuf,
    /// Write the module to this file rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a complete crate, named after this folder, that depends only on the runtime
    #[arg(long = "crate", value_name = "DIR", conflicts_with = "output")]
    folder: Option<PathBuf>,
    /// Let the crate take the runtime from this git repository
    #[arg(long, value_name = "URL", requires = "folder")]
    git: Option<String>,
    /// Let the crate take the runtime from this checkout of OOPEG
    #[arg(long, value_name = "DIR", requires = "folder", conflicts_with = "git")]
    path: Option<PathBuf>,
    /// What the parser may use
    #[arg(long, value_enum, default_value_t = Level::Std)]
    level: Level,
    /// Implement serde's `Serialize` and `Deserialize`
    #[arg(long)]
    serde: bool,
    /// Replace files even if OOPEG did not write them
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    search: Search,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Level {
    /// The standard library
    Std,
    /// `no_std` with an allocator
    Alloc,
    /// `no_std` with no allocator: recognising and flat trees only
    NoAlloc,
}

impl Generate {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let level = match self.level {
            Level::Std => oopeg_gen::Level::Std,
            Level::Alloc => oopeg_gen::Level::Alloc,
            Level::NoAlloc => oopeg_gen::Level::NoAlloc,
        };
        let config = self.search.config().level(level).serde(self.serde);
        let (generated, sources) = generate_with_files(&config, &self.grammar)?;
        let write = |files: &[(PathBuf, String)]| output::write(files, &sources, self.force);
        terminal::diagnostics(&generated.warnings);
        match (&self.output, &self.folder) {
            (Some(file), _) => write(&[(file.clone(), generated.code)]),
            (_, Some(folder)) => {
                let (header, code) = generated.code.split_once('\n').unwrap_or_default();
                let no_std = if self.level == Level::Std { "" } else { "\n#![no_std]\n" };
                let library = format!("{header}\n\n//! A parser and its tree.\n{no_std}{code}");
                write(&[
                    (
                        folder.join("Cargo.toml"),
                        self.manifest(folder, code.contains("::with_general! {"))?,
                    ),
                    (folder.join("src/lib.rs"), library),
                ])
            }
            _ => terminal::results(|out| out.write_all(generated.code.as_bytes())),
        }
    }

    fn manifest(&self, folder: &Path, is_general: bool) -> Result<String, Failure> {
        let name = package_name(folder);
        let origin = Origin::choose(self.git.as_deref(), self.path.as_deref())?;
        let wanted =
            [(self.level == Level::Alloc, "alloc"), (is_general, "general"), (self.serde, "serde")];
        let wanted: Vec<_> =
            wanted.into_iter().filter_map(|(is, name)| is.then_some(name)).collect();
        let mut features = String::new();
        features.extend((self.level != Level::Std).then_some(", default-features = false"));
        features.extend((!wanted.is_empty()).then(|| format!(", features = {wanted:?}")));
        Ok(format!(
            "# {MARK}. Remove this line to keep the file from being replaced.\n\n\
             [package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
             [dependencies]\noopeg-runtime = {{ {}{features} }}\n",
            origin.keys("oopeg-runtime", true),
        ))
    }
}
