//! The engine's program, as static tables.

use oopeg_runtime::__private::{ByteSet, Program, Strings};
use oopeg_templates::Tables;
use proc_macro2::TokenStream;

use super::rules::site_text;

/// Text that the generator itself has put together, as tokens.
pub(super) fn tokens(code: &str) -> TokenStream {
    code.parse().expect("the generator writes balanced Rust")
}

fn list<T: ToString>(items: &[T]) -> String {
    format!("Borrowed(&[{}])", items.iter().map(T::to_string).collect::<Vec<_>>().join(", "))
}

fn set(ByteSet(words): &ByteSet) -> String {
    format!("ByteSet([{}])", words.map(|word| format!("{word:#x}")).join(", "))
}

/// The derived `Debug` of these plain types is also how Rust writes them.
fn each<T: std::fmt::Debug>(items: &[T]) -> Vec<String> {
    items.iter().map(|item| format!("{item:?}")).collect()
}

pub(super) fn tables(program: &Program) -> Tables {
    let routines = program.routines.iter().map(|routine| {
        let site = routine.site.map_or("None".into(), |site| format!("Some({})", site_text(site)));
        format!("Routine {{ start: {}, site: {site} }}", routine.start)
    });
    let classes = program.classes.iter().map(|class| {
        format!("_rt::Class {{ ascii: {}, wide: {} }}", set(&class.ascii), list(&class.wide))
    });
    let regexes = program.regexes.iter().map(|dfa| {
        format!(
            "Dfa {{ columns: {}, stride: {}, next: {} }}",
            list(&dfa.columns),
            dfa.stride,
            list(&dfa.next)
        )
    });
    let strings = match &program.strings {
        Strings::Static(strings) => each(strings),
        Strings::Owned(strings) => each(strings),
    };
    let arrays = [
        ("OPS", "Op", each(&program.ops)),
        ("ROUTINES", "Routine", routines.collect()),
        ("SETS", "ByteSet", program.sets.iter().map(set).collect()),
        ("CLASSES", "_rt::Class", classes.collect()),
        ("REGEXES", "Dfa", regexes.collect()),
        ("KINDS", "Kind", each(&program.kinds)),
        ("HOOKS", "Hook", each(&program.hooks)),
        ("STRINGS", "&str", strings),
    ];
    Tables { arrays: arrays.map(|(name, item, items)| (name.to_owned(), item, items)).into() }
}
