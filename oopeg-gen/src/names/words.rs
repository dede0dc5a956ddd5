//! Turns the words of a grammar into Rust identifiers.

use heck::{ToSnakeCase, ToUpperCamelCase};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
    fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true \
    try type typeof unsafe unsized use virtual where while yield";

/// A name that is safe wherever an identifier is wanted.
pub(crate) fn escape(name: &str) -> String {
    match name {
        "self" | "Self" | "super" | "crate" => format!("{name}_"),
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("r#{name}"),
        _ => name.into(),
    }
}

/// `snake_case`, not yet escaped.
pub fn snake(name: &str) -> String {
    if name == "_" { "spacing".into() } else { name.to_snake_case() }
}

/// `UpperCamelCase`, escaped.
pub fn camel(name: &str) -> String {
    escape(&name.to_upper_camel_case())
}

/// The variant for a rule, with the prefix that its visitor method has, if any.
pub(crate) fn variant(rule: &str, method: &str) -> String {
    camel(if method == snake(rule) { rule } else { method })
}

/// The name of a field that holds several.
pub fn plural(name: &str) -> String {
    match name.strip_suffix('y') {
        Some(stem) if stem.ends_with(|c: char| c.is_ascii_alphabetic() && !"aeiou".contains(c)) => {
            format!("{stem}ies")
        }
        _ if ["s", "x", "z", "ch", "sh"].iter().any(|ending| name.ends_with(ending)) => {
            format!("{name}es")
        }
        _ => format!("{name}s"),
    }
}

/// The name of a variant for a literal: `'+'` is `Plus`, `'<='` is `LessEqual`, `'if'` is `If`.
pub fn of_literal(text: &str) -> Option<String> {
    let mut words = String::new();
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.ends_with(|c: char| c.is_ascii_alphanumeric());
    for c in text.chars() {
        match c {
            _ if c.is_ascii_alphanumeric() => words.push(c),
            '_' | '-' | ' ' if is_word => words.push('_'),
            _ => words.extend(["_", symbol(c)?, "_"]),
        }
    }
    Some(camel(&words)).filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))
}

fn symbol(c: char) -> Option<&'static str> {
    const NAMES: &str = "space bang quote hash dollar percent ampersand apostrophe open_paren close_paren star plus comma \
        minus dot slash colon semicolon less equal greater question at open_bracket backslash close_bracket caret \
        underscore backtick open_brace pipe close_brace tilde tab newline return";
    NAMES.split(' ').nth(" !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\t\n\r".find(c)?)
}
