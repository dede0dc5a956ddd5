//! Two texts in, a unified diff out. No control character of theirs is left in it but the tab.

use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use crate::terminal::harmless_line;

/// After this long the diff settles for a longer list of changes, which is still right.
const PATIENCE: Duration = Duration::from_secs(2);

/// What turns the first text into the second, under their names. It is empty if they are equal.
pub(crate) fn unified(names: [&str; 2], [old, new]: [&str; 2], is_colored: bool) -> String {
    if old == new {
        return String::new();
    }
    let line = |style: &str, text: String| {
        let text = harmless_line(&text);
        if is_colored && !style.is_empty() {
            format!("\x1b[{style}m{text}\x1b[0m\n")
        } else {
            text + "\n"
        }
    };
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let diff = TextDiff::configure().timeout(PATIENCE).diff_slices(&old, &new);
    let mut shown =
        line("1", format!("--- {}", names[0])) + &line("1", format!("+++ {}", names[1]));
    for hunk in diff.unified_diff().iter_hunks() {
        shown += &line("36", hunk.header().to_string());
        for change in hunk.iter_changes() {
            let style = match change.tag() {
                ChangeTag::Equal => "",
                ChangeTag::Delete => "31",
                ChangeTag::Insert => "32",
            };
            let ended = change.value().strip_suffix('\n');
            shown += &line(style, format!("{}{}", change.tag(), ended.unwrap_or(change.value())));
            if ended.is_none() {
                shown += "\\ No newline at end of file\n";
            }
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::unified;

    #[test]
    fn changes_are_shown_with_their_context() {
        let diff = unified(["a", "b"], ["1\n2\n\t3\n", "1\n\x1b[2J\r\n\t3"], false);
        let expected = "--- a\n+++ b\n@@ -1,3 +1,3 @@\n 1\n-2\n-\t3\n+␛[2J␍\n+\t3\n\
                        \\ No newline at end of file\n";
        assert_eq!(diff, expected);
        assert_eq!(unified(["a", "b"], ["same", "same"], true), "");
    }

    #[test]
    fn colours_come_on_request() {
        let diff = unified(["a", "b"], ["1\n", "2\n"], true);
        assert!(diff.ends_with("\x1b[31m-1\x1b[0m\n\x1b[32m+2\x1b[0m\n"), "{diff:?}");
    }
}
