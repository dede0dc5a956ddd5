//! The standard streams and the exit code.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::process::ExitCode;

use oopeg_gen::Diagnostic;
use oopeg_runtime::__private::printable;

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

/// Reads all of standard input.
pub(crate) fn input() -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    match io::stdin().read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes),
        Err(error) => {
            Err(Failure::Unusable.because(format!("cannot read standard input: {error}")))
        }
    }
}

fn is_colored(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Writes to standard error.
pub(crate) fn report(text: &str) {
    draw(&harmless(text));
}

/// Writes text whose control characters are our own to standard error. There is nowhere to
/// report that this fails.
pub(crate) fn draw(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(crate) fn diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        if is_colored(&io::stderr()) {
            draw(&format!("{}\n\n", diagnostic.colored()));
        } else {
            report(&format!("{diagnostic}\n\n"));
        }
    }
}

/// Shows an error that has been rendered without colours.
pub(crate) fn error(rendered: &str) {
    match rendered.strip_prefix("error").filter(|_| is_colored(&io::stderr())) {
        Some(rest) => draw(&format!("\x1b[1;91merror\x1b[0m{}", harmless(rest))),
        None => report(rendered),
    }
}

/// Writes to standard output: exactly to a file or a pipe, and harmlessly to a terminal.
pub(crate) fn results(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    styled(|out, _| if io::stdout().is_terminal() { write(&mut Screen(out)) } else { write(out) })
}

/// Writes to standard output, and tells `write` whether to use colours; it has to escape the
/// user's text itself. A reader that has seen enough and closed the pipe is no failure.
pub(crate) fn styled(
    write: impl FnOnce(&mut dyn Write, bool) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out, is_colored(&io::stdout())).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Unusable.because(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Replaces the characters that a terminal would act on, but for tabs and line ends.
fn harmless(text: &str) -> String {
    text.replace("\r\n", "\n").split('\n').map(harmless_line).collect::<Vec<_>>().join("\n")
}

/// The same for one line, so only tabs are kept.
pub(crate) fn harmless_line(line: &str) -> String {
    line.split('\t').map(printable).collect::<Vec<_>>().join("\t")
}

/// A terminal. Each write must hold whole characters.
struct Screen<'a>(&'a mut dyn Write);

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write_all(harmless(&String::from_utf8_lossy(bytes)).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_terminal_gets_no_control_characters() {
        let mut shown = Vec::new();
        write!(Screen(&mut shown), "é\x1b[2J\t\u{9b}\u{202e}\r\n\rb\x7f\n").unwrap();
        assert_eq!(String::from_utf8(shown).unwrap(), "é␛[2J\t��\n␍b�\n");
    }
}
