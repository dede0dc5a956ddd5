//! The text of a corpus file in, its cases or its first mistake out.
//!
//! Users keep these files, so what is accepted here keeps its meaning for good. What is refused,
//! such as an unknown option, is free to get one.

use std::ops::Range;

use super::outcome::Expectation;
use super::{Mistake, escapes};

pub(super) const LAYOUT: &str =
    "a case is a line `===`, a name, a line `===`, the input, a line `---` and the expectation";
const OPTIONS: &str = "the options are `:rule(Name)`, `:recover`, `:escaped` and `:skip`";
const LOOKALIKES: &str = "if the input has lines of `=` or `-`, add a mark to those of the case \
                          itself, as in `===|` and `---|`";

#[derive(Default)]
pub(super) struct Case {
    pub(super) name: String,
    pub(super) name_at: Range<usize>,
    /// The rule to start from, and where the option stands.
    pub(super) rule: Option<(String, Range<usize>)>,
    pub(super) recovers: bool,
    pub(super) is_escaped: bool,
    pub(super) is_skipped: bool,
    pub(super) input: String,
    pub(super) input_at: usize,
    pub(super) expectation: Expectation,
}

/// A line without its end, which is LF, CRLF or CR.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) start: usize,
    pub(super) text: &'a str,
}

impl Line<'_> {
    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub(super) fn range(self) -> Range<usize> {
        self.start..self.end()
    }

    /// The line from this byte on, without the white space around that.
    pub(super) fn after(self, offset: usize) -> Self {
        let rest = self.text[offset..].trim_start();
        Self { start: self.end() - rest.len(), text: rest.trim_end() }
    }

    /// Whether it is blank or a comment.
    fn is_idle(self) -> bool {
        self.after(0).text.chars().next().is_none_or(|first| first == ';')
    }

    fn opens_case(self) -> bool {
        self.text.starts_with("===")
    }

    /// Whether it is three or more of a character, and then the mark.
    fn is_fence(self, of: char, mark: &str) -> bool {
        let run = self.text.trim_end().strip_suffix(mark);
        run.is_some_and(|run| run.len() >= 3 && run.chars().all(|c| c == of))
    }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let rest = &text[start..];
        let length = rest.find(['\r', '\n']).unwrap_or(rest.len());
        lines.push(Line { start, text: &rest[..length] });
        start += length + if rest[length..].starts_with("\r\n") { 2 } else { 1 };
    }
    lines
}

/// Takes the lines before the first that passes a test.
fn take_until<'l, 'a>(
    lines: &mut &'l [Line<'a>],
    test: impl Fn(Line<'a>) -> bool,
) -> &'l [Line<'a>] {
    let taken;
    (taken, *lines) = lines.split_at(lines.iter().take_while(|&&line| !test(line)).count());
    taken
}

pub(super) fn read(text: &str) -> Result<Vec<Case>, Mistake> {
    let lines = lines(text);
    let (mut rest, mut cases) = (&lines[..], Vec::new());
    if let Some(stray) = take_until(&mut rest, Line::opens_case).iter().find(|it| !it.is_idle()) {
        let help = format!("{LAYOUT}; a comment starts with `;`");
        return Err(Mistake::new(stray.range(), "this stands before the first case", help));
    }
    while let Some(&opening) = rest.split_off_first() {
        cases.push(case(opening, &mut rest)?);
    }
    Ok(cases)
}

fn case(opening: Line<'_>, rest: &mut &[Line<'_>]) -> Result<Case, Mistake> {
    let mark = opening.text.trim_start_matches('=').trim_end();
    if mark.contains(char::is_whitespace) {
        return Err(Mistake::new(opening.range(), "a name needs a line of its own", LAYOUT));
    }
    let mut up_to_fence = |of: char, lack: &str, help: &str| {
        let lines = take_until(rest, |it| it.is_fence('=', mark) || it.is_fence('-', mark));
        let fence = rest.split_off_first().filter(|it| it.is_fence(of, mark));
        let lack = || format!("this case has no line `{of}{of}{of}{mark}` after its {lack}");
        Ok((lines, *fence.ok_or_else(|| Mistake::new(opening.range(), lack(), help))?))
    };
    let mut case = header(opening, up_to_fence('=', "name", LAYOUT)?.0)?;
    let (input, divider) = up_to_fence('-', "input", &format!("add one; or {LOOKALIKES}"))?;
    let decode = |&line: &Line<'_>| match case.is_escaped {
        true => escapes::decode(line),
        false => Ok(line.text.to_owned()),
    };
    case.input = input.iter().map(decode).collect::<Result<Vec<_>, _>>()?.join("\n");
    case.input_at = input.first().unwrap_or(&divider).start;
    let expected = take_until(rest, Line::opens_case);
    if let Some(second) = expected.iter().find(|it| it.is_fence('-', mark)) {
        return Err(Mistake::new(second.range(), "this case has a second divider", LOOKALIKES));
    }
    case.expectation = Expectation::read(divider, expected)?;
    Ok(case)
}

fn header(opening: Line<'_>, lines: &[Line<'_>]) -> Result<Case, Mistake> {
    let mut case = Case::default();
    for line in lines.iter().filter(|it| !it.is_idle()).map(|it| it.after(0)) {
        if line.text.starts_with(':') {
            case.set_option(line)?;
        } else if case.name.is_empty() {
            (case.name, case.name_at) = (line.text.into(), line.range());
        } else {
            return Err(Mistake::new(line.range(), "this case has a name already", OPTIONS));
        }
    }
    if case.name.is_empty() {
        return Err(Mistake::new(opening.range(), "this case has no name", LAYOUT));
    }
    Ok(case)
}

impl Case {
    fn set_option(&mut self, line: Line<'_>) -> Result<(), Mistake> {
        let option = line.text.split(';').next().unwrap_or_default().trim_end();
        let rule = option.strip_prefix(":rule(").and_then(|rest| rest.strip_suffix(')'));
        let was_set = match (option, rule) {
            (_, Some(rule)) => self.rule.replace((rule.trim().into(), line.range())).is_some(),
            (":recover", _) => std::mem::replace(&mut self.recovers, true),
            (":escaped", _) => std::mem::replace(&mut self.is_escaped, true),
            (":skip", _) => std::mem::replace(&mut self.is_skipped, true),
            _ => {
                let help = format!("{OPTIONS}, each on a line of its own");
                return Err(Mistake::new(line.range(), "unknown option", help));
            }
        };
        match was_set {
            true => Err(Mistake::new(line.range(), "this option is given twice", "remove one")),
            false => Ok(()),
        }
    }
}
