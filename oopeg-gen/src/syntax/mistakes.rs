//! Words the syntax errors of a grammar file.
//!
//! The parser's own list of what could come next has every suffix and operator in it. A message
//! keeps what the writer is likely to have left out.

use oopeg_runtime::{ErrorKind, ParseError, Span};

use super::stop::Stop;
use super::{convert, foreign};
use crate::files::{FileId, Place};
use crate::report::Report;

/// What is worth naming, in the order of a message.
const TELLING: [&str; 11] = [
    "`;`",
    "`,`",
    "`)`",
    "`]`",
    "`>`",
    "`}`",
    "a declaration",
    "an expression",
    "a name",
    "a literal",
    "a number",
];

pub(super) struct Mistake {
    pub(super) span: Span,
    pub(super) message: String,
    pub(super) help: &'static str,
}

/// How much of what was read around the errors can be trusted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Damage {
    /// Only the broken declarations are missing.
    Declarations,
    /// A brace was skipped, so declarations may have been read into the wrong block.
    Blocks,
    /// The file is in another language, so further errors would only be noise.
    File,
}

pub(super) fn explain(
    errors: &[ParseError],
    file: FileId,
    text: &str,
    report: &mut Report,
) -> Damage {
    let (mut damage, has_arrow) = (Damage::Declarations, text.contains("<-"));
    for error in errors {
        if error.kind() == ErrorKind::TooDeep {
            convert::too_deep(Place::new(file, error.span()), report);
            continue;
        }
        let stop = Stop::new(error, text);
        if damage == Damage::Blocks && stop.is_at(&["}"]) && stop.expects("a declaration") {
            continue;
        }
        let unended = unended(&stop);
        let foreign = foreign::recognise(&stop).filter(|_| unended.is_none());
        let is_foreign_file = foreign.is_some() && !has_arrow;
        let mistake = unended.or(foreign).unwrap_or_else(|| unexpected(&stop));
        report.error(Place::new(file, mistake.span), mistake.message).help(mistake.help);
        if is_foreign_file {
            return Damage::File;
        } else if stop.may_skip_brace() {
            damage = Damage::Blocks;
        }
    }
    damage
}

/// A comment or a terminal that is not closed.
fn unended(stop: &Stop<'_>) -> Option<Mistake> {
    if let Some(span) = stop.open_comment() {
        let (message, help) = ("this comment never ends".into(), "close it with `*/`");
        return Some(Mistake { span, message, help });
    }
    let (opener, distance) = stop.open_terminal().filter(|_| stop.is_at_line_end())?;
    let (what, help) = match opener {
        '~' => (
            "regular expression",
            "close it with `~`; for a sequence, which pest writes `a ~ b`, just write `a b`",
        ),
        '[' => ("class", "close it with `]` on the same line, and write a line break as `\\n`"),
        _ => ("literal", "close it on the same line, and write a line break as `\\n`"),
    };
    let message = format!("this {what} never ends");
    Some(Mistake { span: stop.back(distance, distance), message, help })
}

fn unexpected(stop: &Stop<'_>) -> Mistake {
    let telling: Vec<&str> = TELLING.into_iter().filter(|it| stop.expects(it)).collect();
    let expected = match &telling[..] {
        [] if stop.expects_arrow() => "`<-`, `=` or `==`".into(),
        [] => stop.error.expected().join(" or "),
        [only] => (*only).into(),
        [rest @ .., last] => format!("{} or {last}", rest.join(", ")),
    };
    let message = match stop.error.message().rsplit_once(", found ") {
        Some((_, found)) => format!("expected {expected}, found {found}"),
        None => stop.error.message().into(),
    };
    let help = about_the_character(stop).unwrap_or_else(|| about_the_place(stop));
    Mistake { span: stop.span(), message, help }
}

/// Advice that follows from what was found.
fn about_the_character(stop: &Stop<'_>) -> Option<&'static str> {
    let found = stop.rest.chars().next()?;
    let after_word = stop.line.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let starts_line = stop.line.trim().is_empty();
    Some(match found {
        '‘' | '’' | '“' | '”' | '`' => {
            "write a literal in straight quotes: `'text'` or `\"text\"`"
        }
        '#' if stop.is_at(&["#x"]) => {
            "write a character by its code as `'\\x41'` or `'\\u{1F600}'`"
        }
        '#' => "a comment starts with `//`, and an attribute is written `#[name]`",
        _ if starts_line && stop.is_at(&["--", "%", ";;"]) => "a comment starts with `//`",
        '^' if stop.is_at(&["^\"", "^'"]) => "to ignore case, put an `i` after it: `'text'i`",
        '*' | '+' | '?' if stop.follows(&['*', '+', '?', '}']) => {
            "an expression takes one suffix; put parentheses around it to add another"
        }
        ',' if stop.follows(&['{']) => "give the lower bound too, as in `e{0,3}`",
        '<' if !stop.is_at(&["<-"]) && stop.line.ends_with(' ') => {
            "no space may come before a macro's `<`, and `<Name>` stands only at the start of an \
             alternative"
        }
        '\'' | '"' if stop.expects_arrow() && stop.expects("`:`") => {
            "an arrow follows the name; to name the rule in errors, put `#[expected(\"…\")]` first"
        }
        '(' if after_word && stop.expects_arrow() => {
            "a macro with parameters is written `Name<X, Y> == …;`"
        }
        '-' if stop.is_at(&["- "]) && stop.expects("an expression") => {
            "write `!b a` where EBNF writes `a - b`"
        }
        '/' if stop.is_at(&["/[", "/\\", "/^"]) => {
            "a regular expression stands between tildes: `~[a-z]+~`"
        }
        ']' if stop.follows(&[']']) => {
            "classes do not nest; write `[\\p{Alphabetic}]` for a property, and `\\]` for a bracket"
        }
        ')' if stop.expects("`;`") => "remove it, or add the `(` that it closes",
        '}' if stop.expects("a declaration") => "remove it; no block is open here",
        ';' if stop.expects("a declaration") => "remove it; no `;` follows a block or another `;`",
        _ if (found.is_alphanumeric() && (after_word || !found.is_ascii_alphabetic()))
            || (found == '-' && after_word && !stop.is_at(&["->"])) =>
        {
            "a name is an ASCII letter and then letters, digits and `_`; text goes in quotes"
        }
        _ if !found.is_ascii_graphic() && !found.is_ascii_whitespace() => {
            "outside literals, classes and comments, a grammar has only ASCII characters"
        }
        _ => return None,
    })
}

/// Advice that follows from what was expected.
fn about_the_place(stop: &Stop<'_>) -> &'static str {
    if let Some(form) = form_of(stop.line.trim()) {
        form
    } else if stop.expects("`;`") {
        "a declaration ends with `;`"
    } else if stop.expects("`)`") {
        "close the parenthesis"
    } else if stop.expects("`]`") {
        "close the attribute with `]`"
    } else if stop.expects("`>`") {
        "close the angle bracket with `>`"
    } else if stop.expects("`}`") && stop.expects("`,`") {
        "put `,` between the items in braces, and `}` after them"
    } else if stop.expects("`}`") && stop.expects("a number") {
        "a count is written `e{3}`, `e{2,}` or `e{2,5}`"
    } else if stop.expects("`:`") && stop.follows(&['?']) {
        "a cullable rule names its tree-type: `Name ?: Tree <- …;`"
    } else if stop.expects("a name") && stop.follows(&[']']) {
        "put the attribute before the rule that it is for"
    } else if stop.expects("`}`") && stop.rest.is_empty() {
        "close the block with `}`"
    } else if stop.expects("`{`") && stop.expects("`.`") {
        "open the block with `{`"
    } else if stop.expects("an expression") && stop.is_at(&[";", "/", "|", ")"]) {
        "write an expression here, or `''` to match nothing"
    } else {
        "a rule is written `Name <- expression;`"
    }
}

/// How to write the declaration that a word starts, or starts in another language.
fn form_of(word: &str) -> Option<&'static str> {
    Some(match word {
        "import" | "include" => "a file is imported with `import \"words.peg\";`",
        "using" | "use" => "write `using Namespace;`, or `using Alias = Namespace.Rule;`",
        "namespace" | "module" | "mod" => "a namespace is written `namespace Name { … }`",
        _ => return None,
    })
}
