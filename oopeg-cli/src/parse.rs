//! `oopeg parse`

use std::path::Path;

use clap::Args;
use oopeg_runtime::engine::Parser;
use oopeg_runtime::{Recovered, Source};

use crate::formats::Format;
use crate::running::{self, Job};
use crate::terminal::{self, Failure};

#[derive(Args)]
pub(crate) struct Parse {
    #[command(flatten)]
    job: Job,
    /// How to print the tree
    #[arg(long, value_enum, default_value = "tree")]
    format: Format,
    /// Go on after errors as `#[recover]` allows, and print the tree of what was sound
    #[arg(long)]
    recover: bool,
}

impl Parse {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let grammar = self.job.search.config().load(&self.job.grammar)?;
        let mut parser = self.job.parser(&grammar)?;
        terminal::worst(self.job.inputs().into_iter().map(|path| self.parse(&mut parser, path)))
    }

    /// An input is named in the output only if there are others to tell it from.
    fn label<'a>(&self, name: &'a str) -> Option<&'a str> {
        (self.job.inputs.len() > 1).then_some(name)
    }

    fn read(&self, path: &Path) -> Result<Source, Failure> {
        running::read(path)?.or_else(|error| {
            terminal::results(|out| {
                self.format.write_undecodable(out, self.label(&path.to_string_lossy()), &error)
            })?;
            Err(Failure::Rejected.because(error))
        })
    }

    fn parse(&self, parser: &mut Parser<'_>, path: &Path) -> Result<(), Failure> {
        let source = &self.read(path)?;
        let parsed = if self.recover {
            parser.parse_recovering(source)
        } else {
            match parser.parse_flat(source) {
                Ok(tree) => Recovered { tree: Some(tree), errors: Vec::new() },
                Err(error) => Recovered { tree: None, errors: vec![error] },
            }
        };
        terminal::results(|out| {
            self.format.write(out, self.label(&path.to_string_lossy()), &parsed)
        })?;
        for error in &parsed.errors {
            terminal::error(&error.render(source.name(), source));
        }
        if parsed.errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
    }
}
