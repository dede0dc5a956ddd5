//! Reads the text of a grammar file into an `ast`, with the parser that OOPEG
//! generates for itself from `oopeg.peg`.

mod convert;
mod foreign;
mod habits;
mod mistakes;
mod parser {
    include!("parser.rs");
}
mod stop;

use oopeg_runtime::Span;

use crate::files::FileId;
use crate::limits;
use crate::load::{Lost, Syntax};
use crate::report::Report;
use mistakes::Damage;
use parser::Visitor;

/// Enough for anything within [`limits::NESTING`], which is checked exactly later.
const MAX_DEPTH: usize = 20 * limits::NESTING;

pub(crate) fn read(file: FileId, text: &str, report: &mut Report) -> Syntax {
    let mut parser = parser::Start::parser().max_depth(MAX_DEPTH).trivia(true);
    let parsed = parser.parse_recovering(text);
    let damage = mistakes::explain(&parsed.errors, file, text, report);
    let mut lost = Lost { anything: damage != Damage::Declarations, ..Lost::default() };
    let Some(tree) = parsed.tree.filter(|_| damage != Damage::File) else {
        return Syntax { declarations: Vec::new(), lost: Lost { anything: true, ..lost } };
    };
    let trivia = parser.take_trivia();
    habits::Habits { file, text, trivia: &trivia, report }.visit_start(&tree);
    let mut converter = convert::Converter::new(file, text, &trivia, report);
    let declarations = converter.items(&tree.items);
    if !parsed.errors.is_empty() {
        note_skipped(text, &converter.read, &mut lost);
    }
    Syntax { declarations, lost }
}

/// Notes every word outside the spans that were `read` as one that may have been declared.
fn note_skipped(text: &str, read: &[Span], lost: &mut Lost) {
    let starts = std::iter::once(0).chain(read.iter().map(|span| span.end as usize));
    let ends = read.iter().map(|span| span.start as usize).chain([text.len()]);
    for (start, end) in starts.zip(ends) {
        let words = text[start..end].split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        lost.names.extend(words.map(String::from));
    }
    lost.anything |=
        ["import", "include", "using", "use"].iter().any(|word| lost.names.contains(*word));
}
