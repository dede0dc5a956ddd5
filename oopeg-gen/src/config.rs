//! The builder behind `compile`.

use std::path::{Path, PathBuf};

use oopeg_runtime::engine;

use crate::diagnostic::{Diagnostic, Error};
use crate::load::{Input, Reader};
use crate::optimize::Pass;
use crate::pipeline::{self, Checked, Request};
use crate::{cargo, emit, expand, output};

/// Options for turning a grammar into a parser.
///
/// ```no_run
/// // In build.rs:
/// oopeg_gen::Config::new().search_path("grammars").derive("Hash").compile("lang.peg")?;
/// # Ok::<(), oopeg_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    files: Vec<PathBuf>,
    search_path: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    name: Option<String>,
    types: emit::Options,
    deny_warnings: bool,
    pub(crate) passes: Vec<Pass>,
}

/// How much of Rust's libraries a generated parser needs. Each level asks for a feature of
/// `oopeg-runtime`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Everything, at any depth. It needs the default feature, `std`.
    #[default]
    Std,
    /// `no_std` with an allocator: typed trees, but no streams, and the call stack does not grow.
    /// It needs the feature `alloc`.
    Alloc,
    /// `no_std` with no allocator: recognising and flat trees, in an `oopeg_runtime::Storage`.
    /// Each rule is a unit struct, and there are no node types or visitors. It needs no feature.
    NoAlloc,
}

/// What [`Config::generate`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// The contents of a Rust module.
    pub code: String,
    /// The grammar's warnings.
    pub warnings: Vec<Diagnostic>,
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

impl Config {
    /// The options that [`compile`](crate::compile) uses.
    pub fn new() -> Self {
        Self {
            files: Vec::new(),
            search_path: Vec::new(),
            out_dir: None,
            name: None,
            types: emit::Options::default(),
            deny_warnings: false,
            passes: Pass::ALL.into(),
        }
    }

    /// Adds a further grammar file, to be compiled as one with the main file.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Adds a folder in which `import` looks, after the folder of the importing file.
    pub fn search_path(mut self, folder: impl Into<PathBuf>) -> Self {
        self.search_path.push(folder.into());
        self
    }

    /// Sets the folder that [`compile`](Self::compile) writes to. The default is cargo's `OUT_DIR`.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Sets the name that `include_grammar!` takes. The default is the stem of the grammar's file.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Derives a further trait for every node, tree-type and choice. A derive that is not
    /// in the prelude needs its full path.
    ///
    /// `Hash`, `PartialOrd` and `Ord` ignore `span` and `id`, as `==` does. Either of the
    /// last two brings the other.
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.types.derives.push(path.into());
        self
    }

    /// Puts an attribute, such as `#[non_exhaustive]`, on every node, tree-type and choice.
    pub fn attribute(mut self, attribute: impl Into<String>) -> Self {
        self.types.attributes.push(attribute.into());
        self
    }

    /// Sets whether the types implement `Serialize` and `Deserialize`. They then need the
    /// `serde` feature of `oopeg-runtime`.
    pub fn serde(mut self, serde: bool) -> Self {
        self.types.serde = serde;
        self
    }

    /// Sets what the generated code may use. The default is [`Level::Std`].
    pub fn level(mut self, level: Level) -> Self {
        self.types.level = level;
        self
    }

    /// Sets whether warnings are errors.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.deny_warnings = deny;
        self
    }

    /// Sets whether the optimiser runs, as it does by default. Only the speed depends on it.
    pub fn optimize(self, optimize: bool) -> Self {
        self.passes(if optimize { &Pass::ALL } else { &[] })
    }

    /// Runs only these passes of the optimiser.
    #[doc(hidden)]
    pub fn passes(mut self, passes: &[Pass]) -> Self {
        self.passes = passes.into();
        self
    }

    /// Generates the parser from a build script, for `oopeg_runtime::include_grammar!`.
    ///
    /// It tells cargo which files to watch and shows warnings as cargo's. The output
    /// is written only if it differs, and in one step.
    ///
    /// # Errors
    /// If [`generate`](Self::generate) fails; earlier output is then replaced by a
    /// `compile_error!`, so that it cannot be used by mistake. Also if there is neither an
    /// [`out_dir`](Self::out_dir) nor an `OUT_DIR`, or the output cannot be written.
    pub fn compile(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let target = self.target(path.as_ref())?;
        let mut watched = Vec::new();
        let generated = self.generate_with(Input::File(path.as_ref()), crate::READER, &mut watched);
        watched.iter().for_each(|path| cargo::watch(path));
        let code = match &generated {
            Ok(generated) => &generated.code,
            Err(_) => {
                "::core::compile_error!(\"the grammar has errors; see the output of the build script\");\n"
            }
        };
        let written = output::write_if_changed(&target, code);
        generated?.warnings.iter().for_each(cargo::warn);
        written.map_err(|error| {
            Error::other(
                format!("cannot write {}: {error}", target.display()),
                "check that the output folder can be written to",
            )
        })
    }

    /// Generates the parser and writes nothing.
    ///
    /// # Errors
    /// If the grammar has errors, a file cannot be read, a derive or an attribute is malformed, or
    /// the [`Level`] cannot have what is asked for.
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<Generated, Error> {
        self.generate_with(Input::File(path.as_ref()), crate::READER, &mut Vec::new())
    }

    /// Checks a grammar, and returns its warnings.
    ///
    /// # Errors
    /// If it has errors or a file cannot be read.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<Vec<Diagnostic>, Error> {
        self.with_checked(Input::File(path.as_ref()), |checked| Ok(checked.warnings))
    }

    /// Loads a grammar for the run-time engine.
    ///
    /// # Errors
    /// If it has errors, a file cannot be read, or it has general rules and `oopeg-runtime` lacks
    /// the feature `general`.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<engine::Grammar, Error> {
        self.with_checked(Input::File(path.as_ref()), |checked| checked.runnable(&self.passes))
    }

    /// Loads a grammar for the run-time engine from its text. Imports use the search path.
    ///
    /// # Errors
    /// As for [`load`](Self::load).
    pub fn load_str(&self, grammar: &str) -> Result<engine::Grammar, Error> {
        self.with_checked(Input::Text(grammar), |checked| checked.runnable(&self.passes))
    }

    /// Writes a grammar out as one plain file that parses identically: imports are
    /// merged, instances made and edits applied.
    ///
    /// The text is not formatted: a rule takes one line, however long, and only doc comments are
    /// kept. `oopeg fmt` lays it out as `oopeg expand` does.
    ///
    /// # Errors
    /// If it has errors or a file cannot be read.
    pub fn expand(&self, path: impl AsRef<Path>) -> Result<String, Error> {
        self.with_checked(Input::File(path.as_ref()), |checked| {
            Ok(expand::expand(&checked.written))
        })
    }

    fn target(&self, grammar: &Path) -> Result<PathBuf, Error> {
        let folder =
            self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Error::other(
                "`OUT_DIR` is not set".into(),
                "call `compile` from a build script, or set `Config::out_dir`",
            )
        })?;
        let mut name = self
            .name
            .as_ref()
            .map_or(grammar.file_stem().unwrap_or_default(), |name| name.as_ref())
            .to_owned();
        name.push(".rs");
        Ok(folder.join(name))
    }

    fn request<'a>(&'a self, main: Input<'a>) -> Request<'a> {
        let inputs =
            std::iter::once(main).chain(self.files.iter().map(|path| Input::File(path))).collect();
        Request { inputs, search_path: &self.search_path, deny_warnings: self.deny_warnings }
    }

    pub(crate) fn with_checked<T: Send>(
        &self,
        input: Input<'_>,
        then: impl FnOnce(Checked) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        pipeline::with_stack(|| {
            then(pipeline::check(&self.request(input), crate::READER, &mut Vec::new())?)
        })
    }

    pub(crate) fn generate_with(
        &self,
        input: Input<'_>,
        read: Reader<'_>,
        watched: &mut Vec<PathBuf>,
    ) -> Result<Generated, Error> {
        pipeline::with_stack(|| {
            let checked = pipeline::check(&self.request(input), read, watched)?;
            self.types.check(&checked.grammar)?;
            let code = emit::emit(
                &checked,
                &checked.plan(pipeline::Target::Rust, false, &self.passes).0,
                &checked.program(pipeline::Target::Rust, true, &self.passes),
                &self.types,
            )?;
            Ok(Generated { code, warnings: checked.warnings })
        })
    }
}
