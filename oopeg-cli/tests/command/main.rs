//! The `oopeg` command, run as a user runs it.

mod advice;
mod building;
mod check;
mod corpus;
mod coverage;
mod doc;
mod fmt;
mod generate;
mod import;
mod manners;
mod new;
mod pages;
mod parse;
mod profile;
mod readings;
mod sample;
mod trace;
mod why;

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const LIST: &str = "Start <- Item*;
#[recover(';')]
Item <- Name '=' ('y' / 'n') ';' _;
Name <- [a-zé\"]+;
";

/// A folder to run in, which starts with `list.peg` in it.
struct Project(TempDir);

/// What a run gave.
#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Project {
    fn new() -> Self {
        let project = Self(tempfile::Builder::new().prefix("oopeg grün ").tempdir().unwrap());
        project.write("list.peg", LIST);
        project
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_oopeg"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // A run that fails early does not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert!(!err.contains('\x1b'), "colours in a pipe: {err}");
        Run { code: output.status.code().unwrap(), out, err }
    }
}

impl Run {
    /// The standard output of a run that succeeds with nothing to report.
    #[track_caller]
    fn success(self) -> String {
        assert_eq!((self.code, &*self.err), (0, ""));
        self.out
    }

    /// Asserts the exit code, and that a diagnostic is all that is printed.
    #[track_caller]
    fn reports(&self, code: i32, message: &str) {
        assert!(
            self.code == code && self.out.is_empty() && self.err.contains(message),
            "{self:#?}"
        );
    }
}
