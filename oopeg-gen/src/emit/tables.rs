//! The engine's program, as static tables. They are laid out here, and not by `prettyplease`.

use oopeg_runtime::__private::{ByteSet, Cfg, Program, Strings};
use oopeg_templates::Tables;
use proc_macro2::TokenStream;

use super::rules::site_text;

/// How many numbers share a line.
const ROW: usize = 10;

/// Text that the generator itself has put together, as tokens.
pub(super) fn tokens(code: &str) -> TokenStream {
    code.parse().expect("the generator writes balanced Rust")
}

/// A list of numbers, as a field of an item.
fn list<T: std::fmt::Debug>(numbers: &[T]) -> String {
    if numbers.len() <= ROW {
        return format!("Borrowed(&{numbers:?})");
    }
    let mut rows = String::new();
    for row in numbers.chunks(ROW) {
        rows += &format!("            {},\n", format!("{row:?}").trim_matches(['[', ']']));
    }
    format!("Borrowed(&[\n{rows}        ])")
}

/// An item with a line for each field.
fn record(name: &str, fields: &[(&str, String)]) -> String {
    let lines: String =
        fields.iter().map(|(name, value)| format!("        {name}: {value},\n")).collect();
    format!("{name} {{\n{lines}    }}")
}

fn set(ByteSet(words): &ByteSet) -> String {
    format!("ByteSet([{}])", words.map(|word| format!("{word:#x}")).join(", "))
}

/// The derived `Debug` of these plain types is also how Rust writes them.
fn each<T: std::fmt::Debug>(items: &[T]) -> Vec<String> {
    items.iter().map(|item| format!("{item:?}")).collect()
}

pub(super) fn tables(program: &Program, cfg: Option<&Cfg>) -> Tables {
    let routines = program.routines.iter().map(|routine| {
        let site = routine.site.map_or("None".into(), |site| format!("Some({})", site_text(site)));
        format!("Routine {{ start: {}, site: {site} }}", routine.start)
    });
    let classes = program.classes.iter().map(|class| {
        record("_rt::Class", &[("ascii", set(&class.ascii)), ("wide", list(&class.wide))])
    });
    let regexes = program.regexes.iter().map(|dfa| {
        let (columns, next) = (list(&dfa.columns), list(&dfa.next));
        record("Dfa", &[("columns", columns), ("stride", dfa.stride.to_string()), ("next", next)])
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
    let general = cfg.into_iter().flat_map(|cfg| {
        let symbols = each(&cfg.symbols).into_iter().map(|symbol| format!("Symbol::{symbol}"));
        [
            ("SYMBOLS", "Symbol", symbols.collect()),
            ("ALTERNATIVES", "Alternative", each(&cfg.alternatives)),
            ("NONTERMINALS", "Nonterminal", each(&cfg.rules)),
        ]
    });
    let arrays = arrays.into_iter().chain(general);
    Tables { arrays: arrays.map(|(name, item, items)| (name.to_owned(), item, items)).collect() }
}
