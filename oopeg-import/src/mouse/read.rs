//! Reads a file by recursive descent, and resolves its names.
//!
//! `a*+ b` becomes `(!b a)* b`. A comment goes to the alternative that it follows on its line,
//! or else to what it stands before.

use std::collections::HashMap;
use std::mem::take;
use std::ops::Range;

use super::Report;
use super::scan::{HALF_A_CHARACTER, Mistake, Read, Scanner, any_unit};
use super::set::Set;
use super::syntax::{Expr, Grammar, Kind, Rule, RuleId};

/// Levels of parentheses.
const NESTING: usize = 100;
/// Expressions in the end of a `*+` or `++`. It is written twice, so nested ones grow fast.
const END_SIZE: usize = 1_000;

pub(super) fn read(text: &str, report: &mut Report) -> Option<Grammar> {
    let scanner = Scanner::new(text);
    let mut reader = Reader { scanner, report, calls: Vec::new(), dropped: Vec::new(), depth: 0 };
    let (mut rules, mut mistakes) = (Vec::new(), Vec::new());
    while !reader.scanner.rest().is_empty() || (rules.is_empty() && mistakes.is_empty()) {
        match reader.rule() {
            Ok(rule) => rules.push(rule),
            Err(mistake) => {
                mistakes.push(mistake);
                reader.scanner.skip_rule();
            }
        }
    }
    if !mistakes.is_empty() {
        report_mistakes(text, mistakes, report);
        return None;
    }
    reader.resolve(&mut rules)?;
    reader.note_dropped_actions();
    Some(Grammar { rules, tail: reader.scanner.between })
}

fn report_mistakes(text: &str, mistakes: Vec<Mistake>, report: &mut Report) {
    let path = report.problems.source(report.file).name();
    let is_ours = text.contains("<-") && oopeg_gen::Config::new().check(path).is_ok();
    if is_ours {
        let help = "it needs no import; give it to `oopeg check`, `parse` or `generate`";
        return report.error(&mistakes[0].at, "this grammar is for OOPEG, not for Mouse", help);
    }
    mistakes.into_iter().for_each(|it| report.error(&it.at, it.message, it.help));
}

struct Reader<'a, 'b> {
    scanner: Scanner<'a>,
    report: &'a mut Report<'b>,
    /// Until names are resolved, a `Call` is an index in this.
    calls: Vec<(&'a str, Range<usize>)>,
    /// The actions that decide nothing.
    dropped: Vec<Range<usize>>,
    depth: usize,
}

impl Reader<'_, '_> {
    fn rule(&mut self) -> Read<Rule> {
        self.depth = 0;
        let (lead, start) = (take(&mut self.scanner.between), self.scanner.at);
        let name = self.scanner.name().ok_or_else(|| self.scanner.expected("a rule"))?;
        self.scanner.expect("=")?;
        let mut body = self.choice(Some(name))?;
        let is_named = self.scanner.rest().starts_with('<');
        let expected = is_named.then(|| self.scanner.quoted(1, '>')).transpose()?;
        body.comments.append(&mut self.scanner.trailing);
        body.comments.extend(self.scanner.own_lines());
        self.scanner.expect(";")?;
        Ok(Rule {
            lead,
            name: name.into(),
            at: start..start + name.len(),
            body,
            expected: expected.map(|units| String::from_utf16_lossy(&units)),
            comment: self.scanner.trailing.pop(),
        })
    }

    /// The alternatives of a rule, which is given, may have actions.
    fn choice(&mut self, rule: Option<&str>) -> Read<Expr> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.scanner.eat("/") {
            let mut comments = take(&mut self.scanner.trailing);
            comments.extend(self.scanner.own_lines());
            let start = self.scanner.at;
            let mut alternative = self.sequence()?;
            if let Some(rule) = rule {
                alternative = self.actions(alternative, start, rule, alternatives.len())?;
            }
            comments.append(&mut alternative.comments);
            comments.append(&mut self.scanner.trailing);
            alternatives.push(Expr { comments, ..alternative });
        }
        Ok(Expr::choice(alternatives))
    }

    /// Reads the actions of the alternative that starts at `from`.
    fn actions(&mut self, body: Expr, from: usize, rule: &str, index: usize) -> Read<Expr> {
        let (start, mut hook) = (self.scanner.at, None);
        if self.scanner.eat("{") {
            let (is_boolean, name) = (self.scanner.eat("&"), self.scanner.name());
            self.scanner.expect("}")?;
            let end = self.scanner.end;
            if is_boolean { hook = Some((name, from..end)) } else { self.dropped.push(start..end) }
        }
        let start = self.scanner.at;
        if self.scanner.eat("~") {
            self.scanner.expect("{")?;
            self.scanner.name();
            self.scanner.expect("}")?;
            self.dropped.push(start..self.scanner.end);
        }
        let Some((name, at)) = hook else { return Ok(body) };
        let is_alone = index == 0 && !self.scanner.rest().starts_with('/');
        let default = || if is_alone { rule.into() } else { format!("{rule}_{index}") };
        Ok(Kind::Hook(body.into(), name.map_or_else(default, Into::into)).at(at))
    }

    fn sequence(&mut self) -> Read<Expr> {
        let starts_item = |c: char| c.is_ascii_alphabetic() || "&!(_\"[^".contains(c);
        let mut items = vec![self.prefixed()?];
        while self.scanner.rest().starts_with(starts_item) {
            let mut comments = take(&mut self.scanner.trailing);
            let last = items.len() - 1;
            items[last].comments.append(&mut comments);
            comments = self.scanner.own_lines();
            let mut item = self.prefixed()?;
            comments.append(&mut item.comments);
            items.push(Expr { comments, ..item });
        }
        Ok(Expr::sequence(items))
    }

    fn prefixed(&mut self) -> Read<Expr> {
        let start = self.scanner.at;
        let prefix = match () {
            () if self.scanner.eat("&") => Kind::And,
            () if self.scanner.eat("!") => Kind::Not,
            () => return self.suffixed(),
        };
        Ok(prefix(self.suffixed()?.into()).at(start..self.scanner.end))
    }

    fn suffixed(&mut self) -> Read<Expr> {
        let start = self.scanner.at;
        let body = self.primary()?;
        let kind = match ["*+", "++", "*", "+", "?"].into_iter().find(|it| self.scanner.eat(it)) {
            None => return Ok(body),
            Some("?") => Kind::Optional(body.into()),
            Some("*") => Kind::Repeat(body.into(), 0),
            Some("+") => Kind::Repeat(body.into(), 1),
            Some(sign) => return self.until(start, body, u32::from(sign == "++")),
        };
        Ok(kind.at(start..self.scanner.end))
    }

    fn until(&mut self, start: usize, body: Expr, min: u32) -> Read<Expr> {
        let end = self.primary()?;
        if end.all(true).count() > END_SIZE {
            let message = "this is too large to end a repetition".into();
            return Err(Mistake { at: end.at, message, help: "make a rule of it" });
        }
        let mut barred = end.clone();
        each_mut(&mut barred, &mut |it| it.comments.clear());
        let item = Expr::sequence(vec![Kind::Not(barred.into()).at(body.at.clone()), body]);
        Ok(Expr::sequence(vec![Kind::Repeat(item.into(), min).at(start..self.scanner.end), end]))
    }

    fn primary(&mut self) -> Read<Expr> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        let kind = if rest.starts_with('(') {
            return self.group();
        } else if let Some(name) = self.scanner.name() {
            self.calls.push((name, start..self.scanner.end));
            Kind::Call(self.calls.len() - 1)
        } else if self.scanner.eat("_") {
            Kind::Set(any_unit())
        } else if rest.starts_with('"') {
            self.literal()?
        } else if rest.starts_with('[') {
            Kind::Set(self.scanner.range().map_or_else(|| self.class("["), Ok)?)
        } else if rest.starts_with("^[") {
            Kind::Set(any_unit().without(&self.class("^[")?))
        } else {
            return Err(self.scanner.expected("an expression"));
        };
        Ok(kind.at(start..self.scanner.end))
    }

    fn group(&mut self) -> Read<Expr> {
        self.depth += 1;
        if self.depth > NESTING {
            let message = format!("parentheses nest deeper than the limit of {NESTING}");
            let at = self.scanner.at..self.scanner.at + 1;
            return Err(Mistake { at, message, help: "make a rule of an inner part" });
        }
        self.scanner.expect("(")?;
        let body = self.choice(None)?;
        self.scanner.expect(")")?;
        self.depth -= 1;
        Ok(body)
    }

    fn literal(&mut self) -> Read<Kind> {
        let start = self.scanner.at;
        let units = self.scanner.quoted(1, '"')?;
        Ok(match (String::from_utf16(&units), &units[..]) {
            (Ok(text), _) => Kind::Text(text),
            (_, &[half]) => Kind::Set(Set::range(half.into(), half.into())),
            _ => {
                let (at, message) = (start..self.scanner.end, "this has half a character".into());
                return Err(Mistake { at, message, help: HALF_A_CHARACTER });
            }
        })
    }

    fn class(&mut self, open: &str) -> Read<Set> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        let units = self.scanner.quoted(open.len(), ']')?;
        let seems_range = |it: &[u8]| {
            it[1] == b'-' && it[0].is_ascii_alphanumeric() && it[2].is_ascii_alphanumeric()
        };
        if rest.as_bytes()[..self.scanner.end - start].windows(3).any(seems_range) {
            let help = "it stays so; Mouse has a range only alone in its brackets, as in `[a-z]`";
            self.report.note(&(start..self.scanner.end), "this `-` is a plain character", help);
        }
        Ok(Set::new(units.into_iter().map(|unit| (unit.into(), unit.into()))))
    }

    fn resolve(&mut self, rules: &mut [Rule]) -> Option<()> {
        let mut ids: HashMap<String, RuleId> = HashMap::new();
        for (id, Rule { name, at, .. }) in rules.iter().enumerate() {
            if ids.insert(name.clone(), id).is_some() {
                let help = "rename one, or join the two with `/`";
                self.report.error(at, format!("`{name}` is defined twice"), help);
            }
        }
        for (name, at) in self.calls.iter().filter(|(name, _)| !ids.contains_key(*name)) {
            self.report.error(at, format!("`{name}` is not defined"), "add a rule of this name");
        }
        let mut resolve = |expr: &mut Expr| {
            if let Kind::Call(index) = &mut expr.kind {
                *index = ids[self.calls[*index].0];
            }
        };
        (!self.report.problems.has_errors())
            .then(|| rules.iter_mut().for_each(|rule| each_mut(&mut rule.body, &mut resolve)))
    }

    fn note_dropped_actions(&mut self) {
        let message = match self.dropped.len() {
            0 => return,
            1 => "this action is dropped".into(),
            count => format!("{count} actions are dropped, of which this is the first"),
        };
        let help = "actions without `&` do not change the language; do their work in a visitor";
        self.report.note(&self.dropped[0], message, help);
    }
}

fn each_mut(expr: &mut Expr, change: &mut impl FnMut(&mut Expr)) {
    change(expr);
    expr.parts_mut().iter_mut().for_each(|part| each_mut(part, change));
}
