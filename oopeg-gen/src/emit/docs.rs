//! Doc comments. Text from a grammar stays text: it never becomes a doctest or ends a comment.

use oopeg_runtime::__private::printable;

/// How many characters of a rule are quoted.
const MOST_QUOTED: usize = 400;

fn comment(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("/// {line}").trim_end().to_owned() + "\n").collect()
}

/// A doc comment of our own, in one line.
pub(super) fn line(text: &str) -> String {
    comment([printable(text)])
}

/// A doc comment from the grammar, or if there is none the `fallback`.
pub(super) fn written(lines: &[String], fallback: &str) -> String {
    if lines.iter().all(|line| line.trim().is_empty()) {
        return line(fallback);
    }
    let (mut safe, mut lines) = (Vec::new(), lines.iter().map(|line| printable(line)));
    while let Some(line) = lines.next() {
        match ["```", "~~~"].into_iter().find(|fence| line.trim_start().starts_with(fence)) {
            Some(fence) => safe.extend(block(
                lines.by_ref().take_while(|line| !line.trim_start().starts_with(fence)).collect(),
            )),
            None => safe.push(prose(&line)),
        }
    }
    comment(safe)
}

/// A line in which no code block can start, by indentation, by a fence or inside HTML.
fn prose(line: &str) -> String {
    let text = line
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace("```", "\\`\\`\\`")
        .replace("~~~", "\\~\\~\\~");
    let indent = if line.starts_with("  ") { "  " } else { "" };
    format!("{indent}{}{text}", if text.starts_with('<') { "\\" } else { "" })
}

fn backticks_around(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(least - 1) + 1)
}

/// A block that rustdoc shows and does not run.
fn block(lines: Vec<String>) -> Vec<String> {
    let fence = backticks_around(&lines.join(" "), 3);
    [vec![format!("{fence}text")], lines, vec![fence]].concat()
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(MOST_QUOTED) {
        Some((end, _)) => printable(&text[..end]) + " …",
        None => printable(text),
    }
}

/// A further paragraph that quotes a rule.
pub(super) fn quotation(text: &str) -> String {
    comment([vec![String::new()], block(vec![shortened(text)])].concat())
}

/// A doc comment that quotes an alternative.
pub(super) fn alternative(text: &str) -> String {
    let text = shortened(text);
    let ticks = backticks_around(&text, 1);
    let padding = if ticks.len() > 1 { " " } else { "" };
    line(&format!("The alternative {ticks}{padding}{text}{padding}{ticks}."))
}
