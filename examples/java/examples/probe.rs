//! Answers the questions of `scripts/java_corpus.py`, one line of JSON for each line of input.
//!
//! | argument | input line | answer |
//! |---|---|---|
//! | `counts` | a path | its classes, methods and lambdas |
//! | `errors` | a path, then `start..end` for each token to delete, between tabs | the offsets of the errors, in the whole file |
//! | `optimized`, `unoptimized` | a path | whether that run-time engine gives the compiled parser's tree |

use std::error::Error;
use std::ops::Range;
use std::{env, fs, io};

use example_java::{NodeKind, Start};
use oopeg_runtime::engine::Grammar;

type Answer = Result<String, Box<dyn Error>>;

fn main() -> Result<(), Box<dyn Error>> {
    match env::args().nth(1).as_deref() {
        Some("counts") => answer_each(counts),
        Some("errors") => answer_each(errors),
        Some(engine @ ("optimized" | "unoptimized")) => {
            let config = oopeg_gen::Config::new().optimize(engine == "optimized");
            let grammar = config.load(concat!(env!("CARGO_MANIFEST_DIR"), "/java.peg"))?;
            answer_each(|path| same_tree(&grammar, path))
        }
        _ => Err("usage: probe counts|errors|optimized|unoptimized < LINES".into()),
    }
}

fn answer_each(answer: impl Fn(&str) -> Answer) -> Result<(), Box<dyn Error>> {
    for line in io::stdin().lines() {
        let line = line?;
        println!("{}", answer(&line).map_err(|error| format!("{line}: {error}"))?);
    }
    Ok(())
}

/// As in javac, an anonymous class is a class and a constructor is a method.
fn counts(path: &str) -> Answer {
    let text = fs::read_to_string(path)?;
    let tree = Start::parse_flat(&text)?;
    let count = |kinds: &[NodeKind]| tree.nodes().filter(|n| kinds.contains(&n.kind())).count();
    let classes = count(&[NodeKind::Body, NodeKind::Enum]);
    let methods = count(&[NodeKind::Method, NodeKind::Constructor]);
    Ok(format!("[{classes}, {methods}, {}]", count(&[NodeKind::Lambda])))
}

fn errors(line: &str) -> Answer {
    let mut fields = line.split('\t');
    let mut text = fs::read_to_string(fields.next().unwrap_or_default())?;
    let tokens = fields.map(range).collect::<Option<Vec<_>>>().ok_or("malformed range")?;
    let tokens: Vec<_> = tokens.into_iter().rev().map(|token| delete(&mut text, token)).collect();
    let restore = |offset: usize, token: &Range<usize>| {
        if offset >= token.start { offset + token.len() } else { offset }
    };
    let errors = Start::parser().parse_recovering(&text).errors;
    let offsets = errors.iter().map(|e| tokens.iter().rfold(e.span().start as usize, restore));
    Ok(format!("{:?}", offsets.collect::<Vec<_>>()))
}

/// Deletes a token, leaving a space if its neighbours would touch. Returns what is gone.
fn delete(text: &mut String, token: Range<usize>) -> Range<usize> {
    let spaced = text[..token.start].ends_with(char::is_whitespace)
        || text[token.end..].starts_with(char::is_whitespace);
    let gap = if spaced { "" } else { " " };
    text.replace_range(token.clone(), gap);
    token.start + gap.len()..token.end
}

fn range(text: &str) -> Option<Range<usize>> {
    let (start, end) = text.split_once("..")?;
    Some(start.parse().ok()?..end.parse().ok()?)
}

fn same_tree(grammar: &Grammar, path: &str) -> Answer {
    let text = fs::read_to_string(path)?;
    let compiled = Start::parse_flat(&text)?.to_string();
    let loaded = grammar.parser("Start")?.parse_flat(&text)?.to_string();
    Ok((compiled == loaded).to_string())
}
