//! A corpus file and the cases that differ in; the file with their outcomes out, in one step.
//!
//! Every other byte stays, and what is new gets the file's encoding and line ends.

use std::path::Path;
use std::{fs, io};

use oopeg_gen::internal::write_if_changed;
use oopeg_runtime::Source;

use super::verdicts::Mismatch;
use crate::encoding::encode_like;
use crate::paths::cannot;
use crate::terminal::Failure;

pub(super) fn write(path: &Path, file: &Source, cases: &[Mismatch<'_>]) -> Result<(), Failure> {
    if cases.is_empty() {
        return Ok(());
    }
    replace(path, file, &updated(file, cases)).map_err(|error| cannot("update", path, error))
}

fn replace(path: &Path, old: &str, new: &str) -> io::Result<()> {
    if !path.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    write_if_changed(path, &encode_like(new, old, &fs::read(path)?).map_err(io::Error::other)?)
}

/// The comments within an expectation that is replaced are kept above the new one.
fn updated(text: &str, cases: &[Mismatch<'_>]) -> String {
    let (mut new, mut copied) = (String::new(), 0);
    for Mismatch { case, actual, .. } in cases {
        let old = &case.expectation;
        let gap = if old.outcome.is_none() { &["", ""][..] } else { &[] };
        let comments = old.comments.iter().map(|at| &text[at.clone()]);
        let lines: Vec<&str> =
            gap.iter().copied().chain(comments).chain(actual.text.lines()).collect();
        new += &text[copied..old.at.start];
        new += &lines.join(line_end(&text[..case.input_at]));
        copied = old.at.end;
    }
    new + &text[copied..]
}

fn line_end(header: &str) -> &'static str {
    ["\r\n", "\r"].into_iter().find(|end| header.ends_with(end)).unwrap_or("\n")
}
