//! Puts the entries of a file one below the other, and lines up neighbours: the arrows of rules
//! that take one line each, and the comments at the ends of lines.

use super::node::{Entry, Kind, Node, Rule, columns};
use super::printer::{self, Line};
use super::{INDENT, WIDTH};

pub(super) fn write(entries: &[Entry<'_>]) -> String {
    let mut lines = Vec::new();
    block(entries, 0, &mut lines);
    let mut text = String::new();
    for run in lines.chunk_by(|above, below| is_remarked(above) && is_remarked(below)) {
        let widest = run.iter().map(|line| columns(&line.code)).max().unwrap_or_default();
        let fits = run.iter().all(|line| widest + 1 + columns(&line.comment) <= WIDTH);
        let width = if fits { widest } else { 0 };
        text.extend(run.iter().map(|Line { code, comment }| match &**comment {
            "" => format!("{code}\n"),
            _ => format!("{code:width$} {comment}\n"),
        }));
    }
    text
}

/// Whether a line ends with a comment that may line up with others. One at a brace stays there.
fn is_remarked(Line { code, comment }: &Line) -> bool {
    !comment.is_empty() && !code.contains('\n') && !code.ends_with('{') && code.trim_start() != "}"
}

fn block(mut entries: &[Entry<'_>], indent: usize, lines: &mut Vec<Line>) {
    let line = |text: &str, comment: &str| Line {
        code: " ".repeat(indent) + text,
        comment: comment.into(),
    };
    while let Some(entry) = entries.first() {
        let (rows, taken) = table(entries, indent);
        entries = &entries[taken.max(1)..];
        match entry {
            _ if taken > 0 => align(&rows, indent, lines),
            Entry::Blank => lines.push(Line::default()),
            Entry::Comment(text) => lines.push(line(text, "")),
            Entry::Attribute { node, .. } | Entry::Plain(node) => {
                lines.extend(printer::plain(node, indent))
            }
            Entry::Rule { rule, end } => lines.extend(printer::rule(rule, end, indent)),
            Entry::Block { head, entries, end } => {
                lines.extend(printer::plain(head, indent));
                match lines.last_mut().filter(|_| entries.is_empty() && !head.size.ends_line) {
                    Some(last) => {
                        *last = Line { code: last.code.clone() + "}", ..line("", &end.after) }
                    }
                    None => {
                        block(entries, indent + INDENT, lines);
                        lines.push(line("}", &end.after));
                    }
                }
            }
        }
    }
}

/// The rows that the entries start with, and how many entries those are. Rules with one
/// attribute each have it on their line, if there are several of them.
fn table(entries: &[Entry<'_>], indent: usize) -> (Vec<Row>, usize) {
    let attributed = entries.chunks(2).map_while(|pair| match pair {
        [Entry::Attribute { node, is_alone: true }, rule] => Row::new(Some(node), rule, indent),
        _ => None,
    });
    let rows: Vec<Row> = attributed.collect();
    if let count @ 2.. = rows.len() {
        return (rows, 2 * count);
    }
    let rows: Vec<Row> = entries.iter().map_while(|rule| Row::new(None, rule, indent)).collect();
    let count = rows.len();
    (rows, count)
}

/// A rule that takes one line.
struct Row {
    /// With a space after it.
    attribute: String,
    name: String,
    /// `: Tree` or `?: Tree`
    member: Option<String>,
    arrow: String,
    /// All after the arrow.
    rest: String,
    comment: String,
}

impl Row {
    fn new(attribute: Option<&Node<'_>>, entry: &Entry<'_>, indent: usize) -> Option<Self> {
        let Entry::Rule { rule, end } = entry else { return None };
        let Rule { name, member, arrow, .. } = &**rule;
        let lead = attribute.map_or(Some(0), |it| Some(it.size.width()? + 1))?;
        if indent + lead + rule.size().width()? >= WIDTH
            || attribute.is_some_and(|it| it.size.ends_line)
        {
            return None;
        }
        let [Line { code, comment }] = <[Line; 1]>::try_from(printer::rule(rule, end, 0)).ok()?;
        let text = |node| printer::plain(node, 0).swap_remove(0).code;
        let (name, member) = (text(name), member.as_ref().map(text));
        let Kind::Token(arrow) = &arrow.kind else { return None };
        let head = name.len() + member.as_ref().map_or(0, |it| 1 + it.len()) + 1 + arrow.text.len();
        let attribute = attribute.map_or(String::new(), |it| text(it) + " ");
        Some(Self {
            attribute,
            name,
            member,
            arrow: arrow.text.into(),
            rest: code[head..].into(),
            comment,
        })
    }

    /// The columns of its member before the colon, and from that on.
    fn around_colon(&self) -> Option<(usize, usize)> {
        let member = self.member.as_ref()?;
        let (before, after) = member.split_at(usize::from(member.starts_with('?')));
        Some((before.len(), columns(after)))
    }
}

/// The columns that the parts of some rows need.
#[derive(Clone, Copy, Default)]
struct Tabs {
    attribute: usize,
    /// From the name to the colon.
    colon: usize,
    /// From the colon to the end of the arrow.
    member: usize,
    /// From the name to the end of the arrow, where there is no colon.
    plain: usize,
    rest: usize,
}

impl Tabs {
    fn with(self, row: &Row) -> Self {
        let (name, arrow) = (columns(&row.name) + 1, row.arrow.len());
        let (colon, member, plain) = match row.around_colon() {
            Some((before, after)) => (name + before, after + 1 + arrow, 0),
            None => (0, 0, name + arrow),
        };
        Self {
            attribute: self.attribute.max(columns(&row.attribute)),
            colon: self.colon.max(colon),
            member: self.member.max(member),
            plain: self.plain.max(plain),
            rest: self.rest.max(columns(&row.rest)),
        }
    }

    fn head(self) -> usize {
        self.plain.max(self.colon + self.member)
    }

    fn line(self, row: &Row, indent: usize) -> Line {
        let Row { attribute, name, arrow, rest, .. } = row;
        let left = match (&row.member, row.around_colon()) {
            (Some(member), Some((before, _))) => {
                format!("{name:0$}{member}", self.head() - self.member - before)
            }
            _ => name.clone(),
        };
        let (lead, head) = (self.attribute, self.head() - arrow.len());
        let code = format!("{:indent$}{attribute:lead$}{left:head$}{arrow}{rest}", "");
        Line { code, comment: row.comment.clone() }
    }
}

/// A row that would make a line too long starts a table of its own.
fn align(mut rows: &[Row], indent: usize, lines: &mut Vec<Line>) {
    while let [first, others @ ..] = rows {
        let (mut tabs, mut count) = (Tabs::default().with(first), 1);
        for row in others {
            let wider = tabs.with(row);
            if indent + wider.attribute + wider.head() + wider.rest > WIDTH {
                break;
            }
            (tabs, count) = (wider, count + 1);
        }
        lines.extend(rows[..count].iter().map(|row| tabs.line(row, indent)));
        rows = &rows[count..];
    }
}
