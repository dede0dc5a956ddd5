//! The generator's calls, beyond those in the build script.

use oopeg_gen::{Config, Diagnostic, Error, Generated, Level, SampleError, Sampler};
use oopeg_runtime::Location;

use crate::lang::Sum;
use crate::{is_data, is_error, is_key, is_shared};

#[test]
fn code_and_warnings() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("signs.peg");
    std::fs::write(&path, "Start <- '+' / '++';").unwrap();

    let config = Config::new().level(Level::Alloc).out_dir(folder.path());
    let Generated { code, warnings, .. } = config.generate(&path)?;
    config.clone().compile(&path)?;
    assert_eq!(std::fs::read_to_string(folder.path().join("signs.rs")).unwrap(), code);
    assert!(config.expand(&path)?.contains("Start <- '+' / '++';"));

    let [warning]: [Diagnostic; 1] = config.check(&path)?.try_into().unwrap();
    assert_eq!(warnings[0], warning);
    assert_eq!((warning.is_error(), warning.lint()), (false, Some("prefix_capture")));
    assert_eq!(
        (warning.file(), warning.location()),
        (path.to_str(), Some(Location { line: 1, column: 16 }))
    );
    assert!(warning.to_string().contains(warning.message()) && warning.colored().contains('\x1b'));

    let error: Error = config.deny_warnings(true).check(&path).unwrap_err();
    assert!(error.diagnostics()[0].is_error());
    is_error::<Error>();
    is_data::<Generated>();
    is_key::<Level>();
    is_shared::<Config>();
    Ok(())
}

#[test]
fn random_sentences() -> Result<(), Box<dyn std::error::Error>> {
    let sampler: Sampler =
        Config::new().search_path("grammars/library").sampler("grammars/lang.peg")?;
    let sampler = sampler.clone().rule("Sum")?.size(30_usize);
    let sentence: String = sampler.sample(1_u64)?;
    sampler.grammar().parser("Sum")?.recognize(&sentence)?;
    Sum::recognize(&sampler.sample_with(2, Sum::parse)?)?;

    let _: SampleError = Config::new().sampler_str("Start <- !. 'a';")?.sample(1).unwrap_err();
    is_error::<SampleError>();
    is_shared::<Sampler>();
    Ok(())
}
