//! Writes expressions back as grammar text.

use oopeg_runtime::__private::{StackOp, printable};

use crate::grammar::{
    Alternative, Attributes, Expr, ExprKind, Grammar, HookId, Literal, Memo, RuleId, separator,
};
use crate::resolve::FORMS;

/// How loosely an expression binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    /// A terminal, a name, or anything in parentheses.
    Primary,
    /// An option or a repetition.
    Suffix,
    /// A predicate or a label.
    Prefix,
    /// `a b`
    Sequence,
    /// `a / b` or `a | b`
    Choice,
}

/// Says how the things that an expression names are to be written.
pub(crate) trait Spelling {
    fn grammar(&self) -> &Grammar;
    fn rule(&mut self, id: RuleId) -> String;
    fn hook(&mut self, id: HookId) -> String;
    fn parameter(&mut self, index: usize) -> String;
    /// `_`, given what it stands for.
    fn spacing(&mut self, body: &Expr) -> String;
    /// What to write in place of the expansion of a macro, if anything.
    fn expansion(&mut self, _: RuleId) -> Option<String> {
        None
    }
}

/// The text of an expression, in parentheses if it binds more loosely than `at_most`.
pub(crate) fn expr(it: &Expr, at_most: Binding, spelling: &mut dyn Spelling) -> String {
    let mut inner = |it: &Expr, at_most| expr(it, at_most, spelling);
    let (text, binding) = match &it.kind {
        ExprKind::Optional(body) => (inner(body, Binding::Primary) + "?", Binding::Suffix),
        ExprKind::Repeat { body, min, max } => {
            (inner(body, Binding::Primary) + &suffix(*min, *max), Binding::Suffix)
        }
        ExprKind::And(body) => (format!("&{}", inner(body, Binding::Prefix)), Binding::Prefix),
        ExprKind::Not(body) => (format!("!{}", inner(body, Binding::Prefix)), Binding::Prefix),
        ExprKind::Label(label, body) => {
            (format!("{}:{}", label.text, inner(body, Binding::Prefix)), Binding::Prefix)
        }
        ExprKind::Sequence(items) => (
            items.iter().map(|item| inner(item, Binding::Prefix)).collect::<Vec<_>>().join(" "),
            Binding::Sequence,
        ),
        ExprKind::Choice(alternatives) => (
            alternatives
                .iter()
                .map(|it| alternative(it, spelling))
                .collect::<Vec<_>>()
                .join(separator(alternatives)),
            Binding::Choice,
        ),
        ExprKind::Expansion(id, body) => {
            return spelling.expansion(*id).unwrap_or_else(|| expr(body, at_most, spelling));
        }
        _ => (primary(it, spelling), Binding::Primary),
    };
    if binding > at_most { format!("({text})") } else { text }
}

pub(crate) fn alternative(it: &Alternative, spelling: &mut dyn Spelling) -> String {
    let name = it.name.as_ref().map_or(String::new(), |name| format!("<{}> ", name.text));
    name + &expr(&it.expr, Binding::Sequence, spelling)
}

fn primary(it: &Expr, spelling: &mut dyn Spelling) -> String {
    match &it.kind {
        ExprKind::Literal(it) => literal(it),
        ExprKind::List(literals) => {
            format!("{{ {} }}", literals.iter().map(literal).collect::<Vec<_>>().join(", "))
        }
        ExprKind::Class(class) => class.1.clone(),
        ExprKind::Regex(regex) => regex.written.clone(),
        ExprKind::Commit => "$".into(),
        ExprKind::Call(id) => spelling.rule(*id),
        ExprKind::Macro(id, arguments) if arguments.is_empty() => spelling.rule(*id),
        ExprKind::Macro(id, arguments) => {
            let arguments: Vec<String> =
                arguments.iter().map(|it| expr(it, Binding::Choice, spelling)).collect();
            format!("{}<{}>", spelling.rule(*id), arguments.join(", "))
        }
        ExprKind::Parameter(index) => spelling.parameter(*index),
        ExprKind::Spacing(body) => spelling.spacing(body),
        ExprKind::Push(body) => format!("@push({})", expr(body, Binding::Choice, spelling)),
        ExprKind::Reflect { operand, .. } => {
            format!("@reflect({})", expr(operand.items()[0], Binding::Choice, spelling))
        }
        ExprKind::Test(hook, body) => {
            format!("@{}({})", spelling.hook(*hook), expr(body, Binding::Choice, spelling))
        }
        ExprKind::Scan(hook) => format!("@{}", spelling.hook(*hook)),
        ExprKind::Stack(StackOp::PeekSlice(low, high)) => {
            format!("@peek_slice({low}..{})", high.map_or(String::new(), |high| high.to_string()))
        }
        ExprKind::Stack(StackOp::PushText(index)) => {
            format!("@push_text('{}')", escaped(spelling.grammar().text(*index), "'"))
        }
        ExprKind::Stack(op) => FORMS
            .iter()
            .filter(|(_, form)| *form == Some(*op))
            .map(|(name, _)| format!("@{name}"))
            .collect(),
        _ => "…".into(),
    }
}

/// The suffix of a repetition.
pub fn suffix(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// What stands in the `#[expected]` of a rule, if it has one.
pub(crate) fn expected(attributes: &Attributes) -> impl Iterator<Item = String> {
    attributes.expected.iter().map(|name| format!("expected(\"{}\")", escaped(name, "\"")))
}

/// What stands in the attribute that asks for this, if one has to.
pub(crate) fn memo(memo: Memo) -> Option<String> {
    match memo {
        Memo::Automatic => None,
        Memo::Always(0) => Some("memo".into()),
        Memo::Always(window) => Some(format!("memo({window})")),
        Memo::Never => Some("no_memo".into()),
    }
}

pub(crate) fn literal(it: &Literal) -> String {
    format!("'{}'{}", escaped(&it.text, "'"), if it.fold { "i" } else { "" })
}

/// Text with escapes for backslashes, for what does not print, and for the `special` characters.
pub fn escaped(text: &str, special: &str) -> String {
    let escape = |c: char| match c {
        _ if c == '\\' || special.contains(c) => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if printable(c.encode_utf8(&mut [0; 4])).starts_with(c) && c != '\u{FEFF}' => c.into(),
        _ => c.escape_unicode().to_string(),
    };
    text.chars().map(escape).collect()
}

/// Writes every name unqualified, for a reader.
pub(crate) struct Plain<'a>(pub(crate) &'a Grammar);

impl Spelling for Plain<'_> {
    fn grammar(&self) -> &Grammar {
        self.0
    }

    fn rule(&mut self, id: RuleId) -> String {
        self.0.rules[id].item.name.clone()
    }

    fn hook(&mut self, id: HookId) -> String {
        self.0.hooks[id].item.name.clone()
    }

    fn parameter(&mut self, _: usize) -> String {
        "…".into()
    }

    fn spacing(&mut self, _: &Expr) -> String {
        "_".into()
    }

    fn expansion(&mut self, id: RuleId) -> Option<String> {
        self.0.rules[id].parameters.is_empty().then(|| self.rule(id))
    }
}
