//! `oopeg completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::Cli;
use crate::terminal::{self, Failure};

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg completions bash > ~/.local/share/bash-completion/completions/oopeg
  oopeg completions zsh > ~/.zfunc/_oopeg
  oopeg completions fish > ~/.config/fish/completions/oopeg.fish")]
pub(crate) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        // `generate` panics if it cannot write, so it does not get the real output.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "oopeg", &mut script);
        terminal::results(|out| out.write_all(&script))
    }
}
