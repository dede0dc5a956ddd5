//! Standard output, standard error and the exit code.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use oopeg_gen::Diagnostic;

/// A failure that has been reported already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Failure {
    /// An input was rejected, or a check failed.
    Rejected = 1,
    /// The grammar or the call is bad.
    Unusable = 2,
}

impl Failure {
    pub(crate) fn exit_code(self) -> ExitCode {
        ExitCode::from(self as u8)
    }

    /// Reports a message, and returns this failure.
    pub(crate) fn because(self, message: impl Display) -> Self {
        error(&format!("error: {message}\n"));
        self
    }
}

impl From<oopeg_gen::Error> for Failure {
    fn from(error: oopeg_gen::Error) -> Self {
        diagnostics(error.diagnostics());
        Self::Unusable
    }
}

/// Runs all the jobs, and returns the worst outcome.
pub(crate) fn worst(outcomes: impl Iterator<Item = Result<(), Failure>>) -> Result<(), Failure> {
    outcomes.filter_map(Result::err).max().map_or(Ok(()), Err)
}

fn is_colored() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// There is nowhere to report that standard error cannot be written.
pub(crate) fn report(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        report(&if is_colored() {
            format!("{}\n\n", diagnostic.colored())
        } else {
            format!("{diagnostic}\n\n")
        });
    }
}

/// Shows an error that has been rendered without colours.
pub(crate) fn error(rendered: &str) {
    match rendered.strip_prefix("error").filter(|_| is_colored()) {
        Some(rest) => report(&format!("\x1b[1;91merror\x1b[0m{rest}")),
        None => report(rendered),
    }
}

/// Writes to standard output. A reader that has seen enough and closed the pipe is no failure.
pub(crate) fn results(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Unusable.because(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
