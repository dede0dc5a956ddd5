//! `oopeg import`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use oopeg_import::Format;

use crate::paths::{cannot, is_among, shown};
use crate::terminal::{self, Failure};

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg import lang.pest -o lang.peg
  oopeg import Java.peg --from mouse -o java-imported.peg")]
pub(crate) struct Import {
    /// The grammar to translate
    file: PathBuf,
    /// Write the grammar to this file rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The tool that it is for; by default `.pest` is pest, `.peg` Mouse and `.rats` Rats!
    #[arg(long, value_enum, value_name = "TOOL")]
    from: Option<Tool>,
    /// A folder in which to look for the modules of a Rats! grammar; may be repeated
    #[arg(short = 'I', long, value_name = "DIR")]
    search_path: Vec<PathBuf>,
    /// Replace the output if it exists
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Tool {
    Pest,
    Mouse,
    Rats,
}

impl Import {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let format = self.format()?;
        self.may_write(std::slice::from_ref(&self.file))?;
        let imported = oopeg_import::import(&self.file, format, &self.search_path)
            .inspect_err(|diagnostics| terminal::diagnostics(diagnostics))
            .map_err(|_| Failure::Unusable)?;
        self.may_write(&imported.files)?;
        terminal::diagnostics(&imported.notes);
        match &self.output {
            Some(path) => oopeg_gen::internal::write_if_changed(path, &imported.text)
                .map_err(|error| cannot("write", path, error)),
            None => terminal::results(|out| out.write_all(imported.text.as_bytes())),
        }
    }

    /// Mouse's files end in `.peg` as ours do, so the original is easily named as the output.
    fn may_write(&self, originals: &[PathBuf]) -> Result<(), Failure> {
        let Some(path) = &self.output else { return Ok(()) };
        let exists = path.is_file() || (path.is_symlink() && !path.exists());
        let refusal = if is_among(path, originals) {
            "is the original; give the new grammar another name"
        } else if exists && !self.force {
            "exists; pass --force to replace it"
        } else {
            return Ok(());
        };
        Err(Failure::Unusable.because(format!("{} {refusal}", shown(path))))
    }

    fn format(&self) -> Result<Format, Failure> {
        let given = self.from.map(|tool| match tool {
            Tool::Pest => Format::Pest,
            Tool::Mouse => Format::Mouse,
            Tool::Rats => Format::Rats,
        });
        given.or_else(|| Format::of(&self.file)).ok_or_else(|| {
            let name = shown(&self.file);
            Failure::Unusable.because(format!(
                "the extension of {name} names no tool; pass --from pest, mouse or rats"
            ))
        })
    }
}
