//! What the project's own command, bootstrap and tests need. It has no stability promise.

#[cfg(feature = "tools")]
pub use crate::diagnostic::{Remark, remark};
#[cfg(feature = "tools")]
pub use crate::format::format;
use crate::load::{Input, Syntax};
pub use crate::names::words::{camel as camel_case, of_literal, plural, snake as snake_case};
pub use crate::optimize::Pass;
pub use crate::output::write_if_changed;
pub use crate::pipeline::with_stack;
pub use crate::print::{Binding, escaped, suffix};
pub use crate::resolve::escapes::escape;
use crate::{Config, Diagnostic, Error, Generated, Level};

/// The input of [`generate_from`].
pub mod ast {
    pub use crate::ast::*;
}

/// What an editor asks about a grammar.
#[cfg(feature = "tools")]
pub mod ide {
    pub use crate::ide::{
        Description, Diagnosis, Finding, Index, Kind, Location, Suggestion, Summary, Symbol,
        outline, tidy,
    };
    pub use crate::load::{Buffers, Sources, identity};
}

/// Grammars with probes, for tools that watch a parse.
#[cfg(feature = "tools")]
pub mod probe {
    pub use oopeg_runtime::__private::Observer;

    pub use crate::probe::{
        Edit, Manner, Memo, Probe, Probed, Role, Rule, Spot, Subject, with_subject,
    };
    pub use crate::report::nearest;
}

/// Describes a grammar for its reference page.
#[cfg(feature = "tools")]
pub mod reference {
    pub use crate::reference::{Entry, EntryId, Expr, Kind, Reference, Rule, with_reference};
}

/// Says why a PEG rejects an input.
#[cfg(feature = "tools")]
pub mod why {
    pub use crate::why::{Answer, Cause, Question, why_str};
}

/// Turns the text of a file into declarations, or says why it cannot.
pub type OtherReader = dyn Fn(ast::FileId, &str) -> Result<Vec<ast::Declaration>, String> + Sync;

/// Generates the parser for a grammar's text, which another reader turns into declarations.
/// It is for the generator itself, which has a stack of its own and so does without `std`.
pub fn generate_from(grammar: &str, read: &OtherReader) -> Result<Generated, Error> {
    let read = |file, text: &str, report: &mut crate::report::Report| {
        let declarations = read(file, text).unwrap_or_else(|message| {
            report.error(None, message);
            Vec::new()
        });
        Syntax { declarations, ..Syntax::default() }
    };
    Config::new().level(Level::Alloc).generate_with(Input::Text(grammar), &read, &mut Vec::new())
}

/// Generates the parser for a grammar's text.
pub fn generate_str(config: &Config, grammar: &str) -> Result<Generated, Error> {
    config.generate_with(Input::Text(grammar), crate::READER, &mut Vec::new())
}

/// Generates the parser for a grammar file, and also returns the files that were read for it.
#[cfg(feature = "tools")]
pub fn generate_with_files(
    config: &Config,
    path: &std::path::Path,
) -> Result<(Generated, Vec<std::path::PathBuf>), Error> {
    let mut files = Vec::new();
    Ok((config.generate_with(Input::File(path), crate::READER, &mut files)?, files))
}

/// Checks a grammar's text, and returns its warnings.
pub fn check_str(grammar: &str) -> Result<Vec<Diagnostic>, Error> {
    Config::new().with_checked(Input::Text(grammar), |checked| Ok(checked.warnings))
}

/// Those of the passes that change the plan of a grammar.
pub fn fired_passes(grammar: &str, passes: &[Pass]) -> Result<Vec<Pass>, Error> {
    Config::new().with_checked(Input::Text(grammar), |checked| {
        Ok(checked.plan(crate::pipeline::Target::Engine, false, passes).1)
    })
}
