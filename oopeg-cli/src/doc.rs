//! `oopeg doc`

use std::path::PathBuf;

use clap::Args;
use oopeg_gen::internal::reference::with_reference;

use crate::terminal::{self, Failure};
use crate::{Search, output, pages};

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg doc lang.peg -o lang.html
  oopeg doc dialect.peg -I grammars > dialect.html")]
pub(crate) struct Doc {
    /// The grammar file
    grammar: PathBuf,
    /// Write the page to this file rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file even if OOPEG did not write it
    #[arg(long, requires = "output")]
    force: bool,
    #[command(flatten)]
    search: Search,
}

impl Doc {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let search_path = &self.search.search_path;
        with_reference(&self.grammar, search_path, |reference| {
            terminal::diagnostics(&reference.warnings);
            let page = pages::doc::page(reference, search_path);
            match &self.output {
                Some(file) => output::write(&[(file.clone(), page)], &reference.files, self.force),
                None => terminal::results(|out| out.write_all(page.as_bytes())),
            }
        })?
    }
}
