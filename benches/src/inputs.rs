//! Finds and reads the files to parse.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Options, Result};

/// A text, and where it is from.
#[derive(Clone)]
pub struct Input {
    pub path: PathBuf,
    pub text: String,
}

impl Input {
    pub fn read(path: PathBuf) -> Result<Self> {
        match std::fs::read_to_string(&path) {
            Ok(text) => Ok(Self { path, text }),
            Err(error) => Err(format!("cannot read {}: {error}", path.display()).into()),
        }
    }
}

/// Inputs whose times are added up.
pub struct Workload {
    pub name: String,
    pub inputs: Vec<Input>,
}

impl Workload {
    /// Leaves out the inputs in which a peer finds errors, and says how many.
    #[cfg(any(feature = "c", feature = "java"))]
    pub fn keep_accepted(&mut self, peer: &str, mut accepts: impl FnMut(&str) -> bool) -> Result {
        let found = self.inputs.len();
        self.inputs.retain(|input| accepts(&input.text));
        match found - self.inputs.len() {
            0 => {}
            all if all == found => return Err(format!("{peer} finds errors in every file").into()),
            some => println!(
                "\nLeft out, because {peer} finds errors in them: {some} of {found} files."
            ),
        }
        Ok(())
    }

    /// One file, under its own name.
    pub fn single(input: Input) -> Self {
        let name = input.path.file_stem().unwrap_or_default().display().to_string();
        Self { name, inputs: vec![input] }
    }

    pub fn bytes(&self) -> usize {
        self.inputs.iter().map(|input| input.text.len()).sum()
    }
}

/// Reads the files that [`find`] gives.
pub fn read(folder: &Path, extension: &str, options: &Options, advice: &str) -> Result<Vec<Input>> {
    find(folder, extension, options, advice)?.into_iter().map(Input::read).collect()
}

/// The files below a folder that the options select, sorted. Finding none is an error, which ends
/// with the advice.
pub fn find(
    folder: &Path,
    extension: &str,
    options: &Options,
    advice: &str,
) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    walk(folder, &mut paths)
        .map_err(|error| format!("cannot read {}: {error}\n{advice}", folder.display()))?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    if paths.is_empty() {
        return Err(format!("{} has no .{extension} file\n{advice}", folder.display()).into());
    }
    paths.retain(|path| path.to_string_lossy().contains(&options.only));
    if paths.is_empty() {
        return Err(format!("no .{extension} file has `{}` in its path", options.only).into());
    }
    paths.sort();
    Ok(paths.into_iter().step_by(options.every).collect())
}

fn walk(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            walk(&path, paths)?;
        } else {
            paths.push(path);
        }
    }
    Ok(())
}
