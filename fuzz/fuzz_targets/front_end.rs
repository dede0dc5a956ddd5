//! Any text is either refused with a diagnostic or gives a parser and valid Rust.

#![no_main]

use oopeg_gen::Config;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An import would read files of this machine.
    if text.contains("import") {
        return;
    }
    match Config::new().load_str(text) {
        Ok(_) => drop(oopeg_gen::internal::generate_str(&Config::new(), text).unwrap()),
        Err(error) => {
            assert!(error.diagnostics().iter().any(|it| it.is_error() && it.location().is_some()))
        }
    }
});
