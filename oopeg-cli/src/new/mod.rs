//! `oopeg new`: a crate to start from.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use clap::Args;

use crate::manifest::{Origin, package_name};
use crate::terminal::{self, Failure};

const STARTER: [(&str, &str); 4] = [
    ("grammar.peg", include_str!("starter/grammar.peg")),
    ("build.rs", include_str!("starter/build.rs")),
    ("src/main.rs", include_str!("starter/main.rs")),
    ("tests/corpus/basics.txt", include_str!("starter/basics.txt")),
];

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg new mylang && cd mylang && cargo run
  oopeg new mylang --path ../oopeg")]
pub(crate) struct New {
    /// The folder to make the crate in; no file that is there is replaced
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Take OOPEG from this git repository [default: where this command came from]
    #[arg(long, value_name = "URL")]
    git: Option<String>,
    /// Take OOPEG from this checkout
    #[arg(long, value_name = "DIR", conflicts_with = "git")]
    path: Option<PathBuf>,
}

impl New {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let origin = Origin::choose(self.git.as_deref(), self.path.as_deref())?;
        let name = package_name(&self.folder);
        let manifest = format!(
            "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
             [dependencies]\noopeg-runtime = {{ {} }}\n\n\
             [build-dependencies]\noopeg-gen = {{ {} }}\n",
            origin.keys("oopeg-runtime", false),
            origin.keys("oopeg-gen", false),
        );
        let mut files = vec![("Cargo.toml", &*manifest)];
        files.extend(STARTER);
        if let Some((file, _)) = files.iter().find(|(file, _)| self.has(file)) {
            let path = self.folder.join(file);
            return Err(Failure::Unusable
                .because(format!("{} exists; choose another folder", path.display())));
        }
        files.extend((!self.has(".gitignore")).then_some((".gitignore", "/target\n")));
        self.write(&files).map_err(|error| {
            Failure::Unusable.because(format!("cannot write to {}: {error}", self.folder.display()))
        })?;
        terminal::report(&format!(
            "Made the crate `{name}`. In its folder, try `cargo run`, and then edit grammar.peg.\n"
        ));
        Ok(())
    }

    fn has(&self, file: &str) -> bool {
        self.folder.join(file).symlink_metadata().is_ok()
    }

    /// Writes all the files, or none.
    fn write(&self, files: &[(&str, &str)]) -> io::Result<()> {
        let written = files.iter().try_for_each(|(file, text)| {
            oopeg_gen::internal::write_if_changed(&self.folder.join(file), text)
        });
        written.and_then(|()| stand_alone(&self.folder.join("Cargo.toml"))).inspect_err(|_| {
            files.iter().for_each(|(file, _)| drop(fs::remove_file(self.folder.join(file))));
        })
    }
}

/// Makes the crate a workspace of its own if it lies in one that does not list it, since cargo
/// would refuse to build it.
fn stand_alone(manifest: &Path) -> io::Result<()> {
    let manifest = manifest.canonicalize()?;
    let is_nested = manifest.ancestors().skip(2).any(|folder| folder.join("Cargo.toml").is_file());
    let is_refused = || {
        let mut cargo = Command::new("cargo");
        cargo.args(["locate-project", "--workspace", "--manifest-path"]).arg(&manifest);
        cargo.output().is_ok_and(|output| !output.status.success())
    };
    if is_nested && is_refused() {
        let text = fs::read_to_string(&manifest)? + "\n[workspace]\n";
        oopeg_gen::internal::write_if_changed(&manifest, &text)?;
    }
    Ok(())
}
