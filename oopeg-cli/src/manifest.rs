//! What the commands that write a `Cargo.toml` share: the package's name, and where it gets OOPEG.

use std::path::{Path, PathBuf};

use serde_json::json;

use crate::paths::canonical;
use crate::terminal::Failure;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Names that cargo keeps for its folders, or that would clash with a crate that ours needs.
const TAKEN: &str = "build deps examples incremental alloc core std test proc-macro crate self \
                     super oopeg-gen oopeg-runtime oopeg-templates";

/// A name that cargo accepts, made from that of the package's folder.
pub(crate) fn package_name(folder: &Path) -> String {
    let folder = canonical(folder);
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
    let name = name.trim_matches('-');
    if TAKEN.split(' ').any(|taken| taken == name.replace('_', "-")) {
        format!("{name}-parser")
    } else if name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.into()
    } else {
        format!("parser{name}")
    }
}

/// Where a package gets OOPEG's crates.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Registry,
    /// A repository, and perhaps a key such as `branch` with its value.
    Git(String, Option<(String, String)>),
    Checkout(PathBuf),
}

impl Origin {
    /// What `--git` or `--path` says. With neither, it is where this command came from.
    pub(crate) fn choose(git: Option<&str>, path: Option<&Path>) -> Result<Self, Failure> {
        match (git, path) {
            (Some(url), _) if url.trim().is_empty() => {
                Err(Failure::Unusable.because("`--git` needs the URL of a repository"))
            }
            (Some(url), _) => Ok(Self::Git(url.into(), None)),
            (_, Some(path)) => Self::checkout(path).ok_or_else(|| {
                Failure::Unusable.because(format!(
                    "{} is no checkout of OOPEG: it has no oopeg-runtime/Cargo.toml",
                    path.display()
                ))
            }),
            _ => Ok(Self::installed()
                .or_else(|| Self::checkout(Path::new(env!("CARGO_MANIFEST_DIR")).parent()?))
                .unwrap_or(Self::Registry)),
        }
    }

    /// The keys of a dependency on one of the crates. If `is_exact`, no other version will do.
    pub(crate) fn keys(&self, name: &str, is_exact: bool) -> String {
        let mut keys = Vec::new();
        if is_exact || *self == Self::Registry {
            keys.push(("version", format!("{}{VERSION}", if is_exact { "=" } else { "" })));
        }
        match self {
            Self::Registry => {}
            Self::Git(url, reference) => {
                keys.push(("git", url.clone()));
                keys.extend(reference.iter().map(|(key, value)| (&**key, value.clone())));
            }
            Self::Checkout(root) => keys.push(("path", root.join(name).to_string_lossy().into())),
        }
        let keys: Vec<String> =
            keys.iter().map(|(key, value)| format!("{key} = {}", json!(value))).collect();
        keys.join(", ")
    }

    fn checkout(folder: &Path) -> Option<Self> {
        let root = folder.canonicalize().ok()?;
        root.join("oopeg-runtime/Cargo.toml").is_file().then_some(Self::Checkout(root))
    }

    /// The repository that `cargo install` took this command from, as cargo has noted it.
    fn installed() -> Option<Self> {
        let command = std::env::current_exe().ok()?;
        let record = command.parent()?.parent()?.join(".crates.toml");
        Self::recorded(&std::fs::read_to_string(record).ok()?)
    }

    fn recorded(record: &str) -> Option<Self> {
        let (_, rest) = record.split_once(&format!("\"oopeg-cli {VERSION} (git+"))?;
        let (source, _commit) = rest.split_once('#')?;
        let (url, query) = source.split_once('?').unwrap_or((source, ""));
        let reference =
            query.split_once('=').map(|(key, value)| (key.into(), value.replace("%2F", "/")));
        Some(Self::Git(url.into(), reference))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_from_a_repository_passes_that_on() {
        let keys = |source: &str| {
            let record = format!("[v1]\n\"oopeg-cli {VERSION} ({source})\" = [\"oopeg\"]\n");
            Origin::recorded(&record).map(|origin| origin.keys("oopeg-gen", false))
        };
        assert_eq!(keys("git+file:///oopeg#1f2e").unwrap(), r#"git = "file:///oopeg""#);
        assert_eq!(
            keys("git+file:///oopeg?branch=a%2Fb#1f2e").unwrap(),
            r#"git = "file:///oopeg", branch = "a/b""#
        );
        assert_eq!(keys("path+file:///oopeg/oopeg-cli"), None);
    }
}
