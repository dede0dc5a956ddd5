//! Recognises the notation of another tool at a syntax error, and says what OOPEG writes.

use super::mistakes::Mistake;
use super::stop::Stop;

const PEST: &str = "OOPEG writes `Name <- a b / c;` where pest writes `name = { a ~ b | c }`: \
                    no braces, no `~`, `/` between alternatives and `;` at the end";
const EBNF: &str = "OOPEG writes `Name <- a b* c? / d;` where EBNF writes \
                    `name = a, { b }, [ c ] | d;`, and a comment starts with `//`";
const BNF: &str = "OOPEG writes `Name <- A 'b' / C;` where BNF writes `<name> ::= <a> \"b\" | <c>`";
const ANTLR: &str = "OOPEG writes `Name <- a b / c;` where ANTLR and yacc write `name : a b | c ;`; \
                     there is no header and no lexer, and `_` skips spacing";
const RUST_PEG: &str = "OOPEG writes `Name <- A [0-9]+;` where rust-peg writes \
                        `rule name() -> T = a() ['0'..='9']+ { … }`; the types are inferred";
const ACTION: &str = "a grammar has no code: each rule with `<-` makes a typed node, and a visitor \
                      or an evaluator computes from those";

pub(super) fn recognise(stop: &Stop<'_>) -> Option<Mistake> {
    let found = |span, message: &str, help| Some(Mistake { span, message: message.into(), help });
    let line = stop.line.trim_start();
    let keyword = line.split([' ', '\t', '(']).next().filter(|word| word.len() < line.len());
    let header = |message, help| found(stop.back(line.len(), keyword?.len()), message, help);
    let head = stop.expects_arrow() || stop.expects("a name");

    if let Some(mistake) = braces(stop) {
        Some(mistake)
    } else if head && matches!(keyword, Some("rule" | "pub")) {
        header("a rule starts with its name", RUST_PEG)
    } else if head && matches!(keyword, Some("grammar" | "lexer" | "parser" | "fragment")) {
        header("a rule starts with its name, and a grammar has no header", ANTLR)
    } else if let Some(distance) = defining_colon(stop).filter(|_| head) {
        found(stop.back(distance, 1), "a rule is not defined with `:`", ANTLR)
    } else if line.is_empty() && stop.is_at(&["%token", "%start", "%left", "%%", "%{"]) {
        found(stop.span(), "a grammar has no directives", ANTLR)
    } else if stop.is_at(&["<"]) && stop.expects("a declaration") {
        found(stop.span(), "the name of a rule has no angle brackets", BNF)
    } else if stop.is_at(&["(*"]) && line.is_empty() {
        found(stop.back(0, 2), "a comment does not start with `(*`", EBNF)
    } else if stop.is_at(&[","]) && stop.expects("an expression") && stop.expects("`;`") {
        found(stop.span(), "the items of a sequence are not separated by `,`", EBNF)
    } else {
        None
    }
}

/// Braces that hold something other than literals or a count.
fn braces(stop: &Stop<'_>) -> Option<Mistake> {
    let brace = if stop.is_at(&["{"]) { stop.before.len() } else { stop.before.rfind('{')? };
    let (head, inside) = stop.before.split_at(brace);
    let span = stop.back(inside.len(), 1);
    let bare = head.trim_end().trim_end_matches(['_', '@', '$', '!']).trim_end();
    let is_first = inside.trim_end() == "{" && stop.expects("a literal");
    let content = stop.rest.split(['}', '\n']).next().unwrap_or_default().trim();
    let is_name = content.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');

    let (message, help) = if bare.ends_with('=')
        && !bare.ends_with("==")
        && !inside.contains(['}', ',', ';'])
        && !stop.is_at(&[";"])
    {
        ("braces hold a list of literals, not the body of a rule", PEST)
    } else if !is_first || stop.is_at(&[",", "}"]) {
        return None;
    } else if is_name && !content.is_empty() {
        ("braces hold a list of literals or a count, not a name", "write `e*` to repeat `e`")
    } else {
        ("braces hold a list of literals or a count, not code", ACTION)
    };
    Some(Mistake { span, message: message.into(), help })
}

/// How far back the `:` of `name : a b | c ;` is. It reads as that of a tree-type, until the
/// declaration turns out to have no arrow.
fn defining_colon(stop: &Stop<'_>) -> Option<usize> {
    let (head, after) = stop.before.rsplit_once(':')?;
    let is_path = |word: &str| word.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
    let mut line = stop.rest.split([';', '\n']).take(1);
    let has_arrow = line.any(|rest| rest.contains("<-"));
    (is_path(after.trim()) && !head.trim_end().ends_with('?') && !has_arrow)
        .then_some(after.len() + 1)
}
