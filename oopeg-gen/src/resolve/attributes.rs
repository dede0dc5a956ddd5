//! Reads and checks attributes.

use super::exprs::Context;
use super::{Resolver, terminals};
use crate::ast::{self, ExprKind};
use crate::grammar::{Attributes, Memo, RuleKind};
use crate::report::{Lint, nearest};

/// Each attribute, and how it is written.
pub(crate) const ATTRIBUTES: [(&str, &str); 6] = [
    ("expected", "#[expected(\"an expression\")]"),
    ("recover", "#[recover(';')]"),
    ("private", "#[private]"),
    ("memo", "#[memo]` or `#[memo(16)]"),
    ("no_memo", "#[no_memo]"),
    ("allow", "#[allow(unused_rule)]"),
];

impl<'a> Resolver<'a> {
    /// Sets the attributes of the rule that `context` is in.
    pub(super) fn rule_attributes(&mut self, meta: &'a ast::Meta, context: Context) {
        let allowed = self.spaces[context.scope.namespace].allowed.clone();
        let mut read = Attributes { allowed, ..Attributes::default() };
        let is_macro = self.grammar.rules[context.rule].kind == RuleKind::Macro;
        let mut seen: Vec<&ast::Attribute> = Vec::new();
        for attribute in &meta.attributes {
            let (name, at) = (&*attribute.name.text, context.scope.place(attribute.at));
            let topic =
                |attribute: &'a ast::Attribute| attribute.name.text.trim_start_matches("no_");
            if let Some(first) =
                seen.iter().find(|first| name != "allow" && topic(first) == topic(attribute))
            {
                let problem =
                    self.report.error(at, "this attribute repeats or contradicts another");
                problem.label(first.at, "the other one").help("remove one of them");
            }
            seen.push(attribute);
            let window = attribute.number.as_ref().map(|number| number.text.parse::<u32>());
            match (name, &attribute.arguments[..], window) {
                ("recover" | "memo" | "no_memo", ..) if is_macro => {
                    let problem =
                        self.report.error(at, format!("`{name}` does not apply to a macro"));
                    problem.help("define it with `=` to make it a rule");
                }
                ("expected", [ast::Expr { kind: ExprKind::Literal { text, .. }, .. }], _)
                    if text.text.len() > 2 =>
                {
                    read.expected = terminals::unquote(text, self.report);
                }
                ("recover", [expr], _) => read.recover = Some(self.expr(expr, context)),
                ("private", [], None) => read.private = true,
                ("memo", [], None) => read.memo = Memo::Always(0),
                ("memo", [], Some(Ok(window @ 1..))) => read.memo = Memo::Always(window),
                ("no_memo", [], None) => read.memo = Memo::Never,
                ("allow", [_, ..], _) => read.allowed.extend(self.lints(attribute)),
                _ => self.malformed(attribute),
            }
        }
        self.grammar.rules[context.rule].attributes = read;
    }

    /// The lints that a namespace allows.
    pub(super) fn namespace_attributes(&mut self, meta: &ast::Meta) -> Vec<Lint> {
        let mut allowed = Vec::new();
        for attribute in &meta.attributes {
            if attribute.name.text == "allow" && !attribute.arguments.is_empty() {
                allowed.extend(self.lints(attribute));
            } else {
                let problem =
                    self.report.error(attribute.at, "a namespace takes only `#[allow(lint)]`");
                problem.help("put other attributes before the rules that they are for");
            }
        }
        allowed
    }

    fn lints(&mut self, attribute: &ast::Attribute) -> Vec<Lint> {
        let lint = |argument: &ast::Expr| {
            let name = self.files.text(argument.at).to_owned();
            let lint = Lint::ALL.into_iter().find(|lint| lint.name() == name);
            if lint.is_none() {
                let help = suggest(&name, &Lint::ALL.map(Lint::name));
                self.report.error(argument.at, format!("there is no lint `{name}`")).help(help);
            }
            lint
        };
        attribute.arguments.iter().filter_map(lint).collect()
    }

    fn malformed(&mut self, attribute: &ast::Attribute) {
        let name = &attribute.name.text;
        match ATTRIBUTES.iter().find(|(known, _)| known == name) {
            Some((_, form)) => self
                .report
                .error(attribute.at, format!("malformed `{name}` attribute"))
                .help(format!("write `{form}`")),
            None => {
                let help = suggest(name, &ATTRIBUTES.map(|(name, _)| name));
                self.report
                    .error(attribute.name.at, format!("there is no attribute `{name}`"))
                    .help(help)
            }
        };
    }
}

fn suggest(name: &str, known: &[&str]) -> String {
    match nearest(name, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("choose from `{}`", known.join("`, `")),
    }
}
