//! Cuts a generated parser down to what the generator calls, as every user compiles what is left.
//!
//! It goes by the layout of generated code. If it cuts too much, the generator does not compile.

/// How the items start that the generator has no use for.
const UNUSED: [&str; 14] = [
    "impl ::core::str::FromStr ",
    "impl From<",
    "impl Node ",
    "impl PartialEq ",
    "impl _rt::Rule ",
    "impl _rt::Typed ",
    "pub const fn index(",
    "pub fn accept",
    "pub fn evaluate_with<",
    "pub fn new(",
    "pub fn parse(",
    "pub fn parse_flat(",
    "pub fn recognize(",
    "pub struct Through",
];

/// The exceptions: the way in, and the types that a walk merges by position.
const USED: [&str; 4] = [
    "impl _rt::Rule for super::Start {",
    "impl _rt::Typed for super::Start {",
    "impl Node for super::Bar {",
    "impl Node for super::Expr {",
];

/// The code without the items and derives that the generator never uses.
pub fn trim(code: &str) -> String {
    let mut code = without(code, &is_unused);
    loop {
        let rest = without(&code, &|item| is_orphan(item, &code));
        if rest == code {
            return code;
        }
        code = rest;
    }
}

fn is_unused(item: &[&str]) -> bool {
    let head = item[0].trim_start();
    let is_trait = |role| head.starts_with("pub trait ") && head.contains(role);
    let is_impl = head.starts_with("impl");
    (UNUSED.iter().any(|start| head.starts_with(start)) && !USED.contains(&head))
        || (is_trait("Visitor") && !head.starts_with("pub trait Visitor"))
        || is_trait("EvaluatorWith")
        || (is_impl && item.iter().any(|line| line.contains(" for Through")))
        || (is_impl
            && head != "impl Start {"
            && item.iter().any(|line| line.contains("fn parser(")))
}

/// Whether an item is an empty `impl`, or a function of the rules that nothing calls.
fn is_orphan(item: &[&str], code: &str) -> bool {
    let head = item[0].trim_start();
    match head.strip_prefix("pub fn ").and_then(|rest| rest.split_once("<const TREE")) {
        Some((name, _)) => !code.contains(&format!("{name}::<")),
        None => head.starts_with("impl") && item.len() == 2,
    }
}

/// Drops the items that are `unwanted`, with their docs and attributes.
fn without(code: &str, unwanted: &dyn Fn(&[&str]) -> bool) -> String {
    let (lines, mut kept, mut at) = (Vec::from_iter(code.lines()), Vec::<&str>::new(), 0);
    while at < lines.len() {
        let item = item(&lines[at..]);
        if unwanted(item) {
            while kept.pop_if(|line| is_preamble(line)).is_some() {}
            at += item.len();
            continue;
        }
        let (line, opens) = (lines[at], kept.last().is_some_and(|last| last.ends_with('{')));
        let is_derive = line.trim_start().starts_with("#[derive(Clone, Debug, ");
        if !(is_derive || (opens && line.is_empty())) {
            kept.push(line);
        }
        at += 1;
    }
    kept.join("\n") + "\n"
}

fn is_preamble(line: &str) -> bool {
    line.is_empty() || ["///", "#["].iter().any(|start| line.trim_start().starts_with(start))
}

/// The lines of the item that starts with the first, if that is one.
fn item<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_last = |line: &&str| indent(line) == indent(lines[0]) && line.ends_with(['}', ';']);
    let is_item = ["impl", "pub "].iter().any(|start| lines[0].trim_start().starts_with(start));
    let last =
        if is_item && !lines[0].ends_with(',') { lines.iter().position(is_last) } else { None };
    &lines[..=last.unwrap_or(0)]
}
