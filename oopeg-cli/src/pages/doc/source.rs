//! Writes a declaration as grammar text in HTML, with links and colours.
//!
//! The text is made from the resolved grammar, so it has the edits and none of the comments.

use oopeg_gen::internal::reference::{EntryId, Expr, Kind};
use oopeg_gen::internal::{Binding, suffix};
use unicode_width::UnicodeWidthStr;

use super::catalog::Catalog;
use crate::pages::escape;

/// The columns that a line should keep to.
const WIDTH: usize = 92;
/// Beyond this, nesting is not indented any further.
const DEEPEST_INDENT: usize = 48;

/// Text that may be broken into lines.
enum Layout {
    /// HTML, and the columns that it takes.
    Word(String, usize),
    /// Parts with nothing between them.
    Glued(Vec<Layout>),
    /// Parts with a space between them, or a line break where the next does not fit.
    Filled(Vec<Layout>),
    /// Alternatives with a bar between them: all on one line, or each on its own.
    Barred(&'static str, Vec<Layout>),
}

use Layout::{Barred, Filled, Glued, Word};

fn plain(text: &str) -> Layout {
    Word(escape(text), text.width())
}

fn colored(class: &str, text: &str) -> Layout {
    Word(format!("<span class=\"{class}\">{}</span>", escape(text)), text.width())
}

fn between(open: &str, inner: Layout, close: &str) -> Layout {
    Glued(vec![plain(open), inner, plain(close)])
}

fn with_commas(items: Vec<Layout>) -> Layout {
    let mut commas = std::iter::repeat_n(",", items.len().saturating_sub(1));
    Filled(items.into_iter().map(|item| between("", item, commas.next().unwrap_or(""))).collect())
}

impl Layout {
    /// The columns that it takes on one line.
    fn width(&self) -> usize {
        let (parts, gap) = match self {
            Word(_, width) => return *width,
            Glued(parts) => (parts, 0),
            Filled(parts) => (parts, 1),
            Barred(_, parts) => (parts, 3),
        };
        parts.iter().map(Self::width).sum::<usize>() + gap * parts.len().saturating_sub(1)
    }

    /// Appends to a text whose last line ends at `column`.
    fn write(&self, out: &mut String, column: &mut usize) {
        let (parts, bar) = match self {
            Word(html, width) => {
                *column += width;
                return out.push_str(html);
            }
            Glued(parts) => return parts.iter().for_each(|part| part.write(out, column)),
            Filled(parts) => (parts, ""),
            Barred(bar, parts) => (parts, *bar),
        };
        let fits = *column + self.width() <= WIDTH;
        if !fits && !bar.is_empty() && (out.ends_with('(') || out.ends_with("&lt;")) {
            // The bars line up below the bracket.
            plain(" ").write(out, column);
        }
        let indent = (*column).min(DEEPEST_INDENT);
        // A list of bare names is filled as a sequence is.
        let is_filled = bar.is_empty() || parts.iter().all(|part| matches!(part, Word(..)));
        for (index, part) in parts.iter().enumerate() {
            let is_full = *column + 1 + bar.len() + part.width() > WIDTH;
            if index > 0 && !fits && (is_full || !is_filled) {
                *out += &format!("\n{}{bar}", " ".repeat(indent.saturating_sub(bar.len())));
                *column = indent;
            } else if index > 0 {
                *out += &format!(" {bar}");
                *column += 1 + bar.len();
            }
            part.write(out, column);
        }
    }
}

/// The HTML of a whole declaration.
pub(super) fn declaration(catalog: &Catalog<'_>, id: EntryId) -> String {
    let (writer, entry) = (Writer { catalog, id }, catalog.entry(id));
    let simple = |keyword| Glued(vec![colored("form", keyword), plain(&entry.name), plain(";")]);
    let lines = match &entry.kind {
        Kind::Tree(_) => vec![simple("tree ")],
        Kind::Hook => vec![simple("extern ")],
        Kind::Rule(rule) => {
            let plains = rule.attributes.iter().map(|it| colored("note", &format!("#[{it}]")));
            let recover = rule.recover.iter().map(|expr| {
                let expr = writer.expr(expr, Binding::Choice);
                Glued(vec![colored("note", "#[recover("), expr, colored("note", ")]")])
            });
            let (open, close) = if rule.owner.is_some() { ("(", ")") } else { ("", ";") };
            let name = colored("name", &entry.name);
            plains.chain(recover).chain([between(open, writer.rule(id, name), close)]).collect()
        }
    };
    let lines = lines.iter().map(|line| {
        let mut html = String::new();
        line.write(&mut html, &mut 0);
        html
    });
    lines.collect::<Vec<_>>().join("\n")
}

struct Writer<'a> {
    catalog: &'a Catalog<'a>,
    /// The entry being written.
    id: EntryId,
}

impl Writer<'_> {
    fn link(&self, id: EntryId) -> Layout {
        let name = self.catalog.name(id, self.id);
        Word(self.catalog.link(id, &escape(&name)), name.width())
    }

    fn rule(&self, id: EntryId, name: Layout) -> Layout {
        let (rule, mut parts) = (self.catalog.rule(id), vec![name]);
        if !rule.parameters.is_empty() {
            parts.push(between("<", colored("label", &rule.parameters.join(", ")), ">"));
        }
        if let Some((tree, is_cullable)) = rule.tree {
            parts.extend([plain(if is_cullable { " ?: " } else { " : " }), self.link(tree)]);
        }
        parts.extend([plain(&format!(" {} ", rule.arrow)), self.expr(&rule.body, Binding::Choice)]);
        Glued(parts)
    }

    /// An expression, in parentheses if it binds more loosely than `at_most`.
    fn expr(&self, expr: &Expr, at_most: Binding) -> Layout {
        let prefixed = |prefix: &str, class, body| {
            (Glued(vec![colored(class, prefix), self.expr(body, Binding::Prefix)]), Binding::Prefix)
        };
        let (layout, binding) = match expr {
            Expr::Repeat(body, min, max) => {
                let suffix = if (*min, *max) == (0, Some(1)) { "?" } else { &suffix(*min, *max) };
                (between("", self.expr(body, Binding::Primary), suffix), Binding::Suffix)
            }
            Expr::And(body) => prefixed("&", "form", body),
            Expr::Not(body) => prefixed("!", "form", body),
            Expr::Label(label, body) => prefixed(&format!("{label}:"), "label", body),
            Expr::Sequence(items) => (Filled(self.all(items, Binding::Prefix)), Binding::Sequence),
            Expr::Choice { is_ordered, alternatives } => {
                let parts = alternatives.iter().map(|(name, expr)| self.alternative(name, expr));
                (Barred(if *is_ordered { "/ " } else { "| " }, parts.collect()), Binding::Choice)
            }
            Expr::Literal(text) => return colored("literal", text),
            Expr::List(literals) => {
                let literals = literals.iter().map(|text| colored("literal", text));
                return between("{ ", with_commas(literals.collect()), " }");
            }
            Expr::Pattern(text) => return colored("pattern", text),
            Expr::Commit => return colored("form", "$"),
            Expr::Spacing(rule) => return rule.map_or_else(|| plain("_"), |id| self.link(id)),
            Expr::Use(id, arguments) if arguments.is_empty() => return self.link(*id),
            Expr::Use(id, arguments) => {
                let arguments = with_commas(self.all(arguments, Binding::Choice));
                return Glued(vec![self.link(*id), between("<", arguments, ">")]);
            }
            Expr::Inline(id) => return between("(", self.rule(*id, self.link(*id)), ")"),
            Expr::Parameter(name) => return colored("label", name),
            Expr::Form(text, operand) => return self.form(colored("form", text), operand),
            Expr::Hook(id, operand) => {
                return self.form(Glued(vec![colored("form", "@"), self.link(*id)]), operand);
            }
        };
        if binding > at_most { between("(", layout, ")") } else { layout }
    }

    fn all(&self, exprs: &[Expr], at_most: Binding) -> Vec<Layout> {
        exprs.iter().map(|expr| self.expr(expr, at_most)).collect()
    }

    fn alternative(&self, name: &Option<String>, expr: &Expr) -> Layout {
        let expr = self.expr(expr, Binding::Sequence);
        let Some(name) = name else { return expr };
        Glued(vec![colored("label", &format!("<{name}> ")), expr])
    }

    fn form(&self, name: Layout, operand: &Option<Box<Expr>>) -> Layout {
        let Some(operand) = operand else { return name };
        Glued(vec![name, between("(", self.expr(operand, Binding::Choice), ")")])
    }
}
