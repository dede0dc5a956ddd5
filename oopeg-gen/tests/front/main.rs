//! The generator's front end, as a user meets it: from files to diagnostics and output.

mod build_script;
mod compose;
mod diagnostics;
mod expand;
mod limits;
mod mutations;
mod saved_files;
mod scale;
mod support;
mod variants;
